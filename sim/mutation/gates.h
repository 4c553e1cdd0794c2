// Simulates the gates that netlist.py lists. Each bit of a signal is a lane: a copy of the core, with a mutant and
// inputs of its own. `Lanes` is a vector of 64-bit words.
#pragma once
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <vector>

using Bus = std::vector<uint32_t>;

[[noreturn]] inline void fail(const char* what, const char* path) {
  std::fprintf(stderr, "%s %s\n", what, path);
  std::_Exit(3);
}

inline FILE* open_or_fail(const char* path, const char* mode) {
  FILE* file = std::fopen(path, mode);
  if (!file) fail("cannot open", path);
  return file;
}

struct Netlist {
  static constexpr uint32_t UNKNOWN = 2;
  struct Ram { uint32_t offset, size, width; Bus initial; };
  struct Read { uint32_t gates_before, ram; Bus address, data; };
  struct Write { uint32_t ram; Bus address, enables, data; };

  uint32_t slots;
  // A gate is four slots: its output, what selects, what 0 gives and what 1 gives.
  Bus inputs, selector, outputs, registers, next_states, gates;
  std::vector<Ram> rams;
  std::vector<Read> reads;
  std::vector<Write> writes;

  explicit Netlist(const char* path) {
    FILE* file = open_or_fail(path, "rb");
    auto words = [&](size_t count) {
      Bus read(count);
      if (std::fread(read.data(), 4, count, file) != count) fail("cannot read", path);
      return read;
    };
    auto word = [&] { return words(1)[0]; };
    auto bus = [&] { return words(word()); };
    slots = word();
    for (Bus* each : {&inputs, &selector, &outputs, &registers, &next_states, &gates}) *each = bus();
    for (uint32_t left = word(); left; left--) rams.push_back({word(), word(), word(), bus()});
    for (uint32_t left = word(); left; left--) reads.push_back({word(), word(), bus(), bus()});
    for (uint32_t left = word(); left; left--) writes.push_back({word(), bus(), bus(), bus()});
    std::fclose(file);
  }
};

template <class Lanes>
class Gates {
 public:
  static constexpr int WORDS = sizeof(Lanes) / 8;
  // Keeps a vector's alignment in a container.
  struct Signal { Lanes lanes{}; };

  static bool any(Lanes lanes) {
    uint64_t all = 0;
    for (int word = 0; word < WORDS; word++) all |= lanes[word];
    return all;
  }
  static bool has(const Lanes& lanes, int lane) { return lanes[lane / 64] >> lane % 64 & 1; }
  static int first(Lanes lanes) {
    int word = 0;
    while (!lanes[word]) word++;
    return 64 * word + __builtin_ctzll(lanes[word]);
  }
  static Lanes only(int lane) {
    Lanes lanes{};
    lanes[lane / 64] = 1ull << lane % 64;
    return lanes;
  }
  static Lanes every(bool bit) { return Lanes{} - uint64_t(bit); }
  static void assign(Lanes& target, Lanes where, Lanes value) { target ^= (target ^ value) & where; }

  // The RAMs serve these lanes only.
  Lanes live{};

  explicit Gates(const Netlist& netlist)
      : netlist(netlist), values(netlist.slots), sampled(netlist.registers.size()), written(netlist.rams.size()) {
    (*this)[1] = every(true);
    for (auto& ram : netlist.rams) contents.emplace_back(ram.size * ram.width);
    for (auto& read : netlist.reads) addresses.emplace_back(read.address.size());
  }

  Lanes& operator[](uint32_t slot) { return values[slot].lanes; }

  // Registers and RAMs start with random values, which depend on `key` alone.
  void power_up(Lanes lanes, uint64_t key) {
    auto random = [state = key | 1]() mutable {
      state = state * 6364136223846793005ull + 1442695040888963407ull;
      return state >> 63;
    };
    for (uint32_t slot : netlist.registers) assign((*this)[slot], lanes, every(random()));
    for (size_t ram = 0; ram < contents.size(); ram++) {
      const Bus& initial = netlist.rams[ram].initial;
      for (size_t bit = 0; bit < contents[ram].size(); bit++) {
        assign(contents[ram][bit].lanes, lanes, every(initial[bit] == Netlist::UNKNOWN ? random() : initial[bit]));
      }
      written[ram].lanes |= lanes;
    }
    live |= lanes;
  }

  void drive(const Bus& bus, Lanes lanes, const uint32_t* bits) {
    for (size_t bit = 0; bit < bus.size(); bit++) {
      assign((*this)[bus[bit]], lanes, every(bits[bit / 32] >> bit % 32 & 1));
    }
  }

  void settle() {
    size_t done = 0;
    for (size_t port = 0; port < netlist.reads.size(); port++) {
      evaluate(done, netlist.reads[port].gates_before);
      done = netlist.reads[port].gates_before;
      read(netlist.reads[port], addresses[port]);
    }
    evaluate(done, netlist.gates.size() / 4);
  }

  void clock() {
    for (auto& ram : written) ram.lanes = Lanes{};
    for (auto& port : netlist.writes) write(port);
    for (size_t i = 0; i < sampled.size(); i++) sampled[i] = values[netlist.next_states[i]];
    for (size_t i = 0; i < sampled.size(); i++) values[netlist.registers[i]] = sampled[i];
  }

 private:
  const Netlist& netlist;
  std::vector<Signal> values, sampled, written;
  std::vector<std::vector<Signal>> contents, addresses;

  void evaluate(size_t from, size_t to) {
    Signal* const slot = values.data();
    for (const uint32_t *gate = netlist.gates.data() + 4 * from, *end = gate + 4 * (to - from); gate < end; gate += 4) {
      const Lanes low = slot[gate[2]].lanes;
      slot[gate[0]].lanes = low ^ ((low ^ slot[gate[3]].lanes) & slot[gate[1]].lanes);
    }
  }

  // Calls `action` once for each address that some of `lanes` have. Its word is null outside the RAM.
  template <class Action>
  void by_address(uint32_t ram, const Bus& address, Lanes lanes, Action action) {
    const Netlist::Ram& shape = netlist.rams[ram];
    while (any(lanes)) {
      const int lane = first(lanes);
      Lanes alike = lanes;
      uint32_t index = -shape.offset;
      for (size_t bit = 0; bit < address.size(); bit++) {
        const bool is_set = has((*this)[address[bit]], lane);
        index += uint32_t(is_set) << bit;
        alike &= ~((*this)[address[bit]] ^ every(is_set));
      }
      action(alike, index < shape.size ? &contents[ram][index * shape.width] : nullptr);
      lanes &= ~alike;
    }
  }

  // A lane keeps its data until its address or its RAM changes.
  void read(const Netlist::Read& port, std::vector<Signal>& before) {
    Lanes stale = written[port.ram].lanes;
    for (size_t bit = 0; bit < before.size(); bit++) {
      stale |= before[bit].lanes ^ (*this)[port.address[bit]];
      before[bit] = values[port.address[bit]];
    }
    by_address(port.ram, port.address, stale & live, [&](Lanes alike, const Signal* word) {
      for (size_t bit = 0; bit < port.data.size(); bit++) {
        assign((*this)[port.data[bit]], alike, word ? word[bit].lanes : Lanes{});
      }
    });
  }

  void write(const Netlist::Write& port) {
    Lanes enabled{};
    for (uint32_t slot : port.enables) enabled |= (*this)[slot];
    written[port.ram].lanes |= enabled;
    by_address(port.ram, port.address, enabled & live, [&](Lanes alike, Signal* word) {
      for (size_t bit = 0; word && bit < port.data.size(); bit++) {
        assign(word[bit].lanes, alike & (*this)[port.enables[bit]], (*this)[port.data[bit]]);
      }
    });
  }
};
