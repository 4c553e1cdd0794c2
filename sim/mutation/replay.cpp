// Replays the recorded pins of a regression on many mutants and many jobs at once.
//
//   replay VALID BEAT MUTANT...
//
// The outputs in the mask BEAT count only while the one in VALID is high. Prints `mutant job cycle` for each mutant
// whose outputs differ from the RTL's, with the first job in which they do. Mutant 0 is the original, which runs in
// every job as a check of the gates and of this simulator.
#include <cinttypes>
#include <cstring>
#include <list>
#include <map>
#include <set>

#include "gates.h"

namespace {

constexpr int WORDS = 8;
using Lanes = uint64_t __attribute__((vector_size(8 * WORDS)));
using Wide = Gates<Lanes>;

struct Job {
  uint64_t key;
  // For each cycle, two words of outputs and then the inputs.
  Bus pins;
  size_t number, cycle = 0;
  Lanes lanes{};
};

class Recording {
 public:
  explicit Recording(size_t words_per_cycle) : words_per_cycle(words_per_cycle) {
    FILE* jobs = open_or_fail("jobs.txt", "r");
    for (uint64_t key, start; std::fscanf(jobs, "%" SCNu64 " %" SCNu64, &key, &start) == 2;) {
      keys.push_back(key);
      starts.push_back(start);
    }
    std::fclose(jobs);
    std::fseek(pins, 0, SEEK_END);
    starts.push_back(std::ftell(pins) / 4 / words_per_cycle);
    std::rewind(pins);
  }

  bool is_at_end() const { return next == keys.size(); }

  Job take() {
    Job job{keys[next], Bus((starts[next + 1] - starts[next]) * words_per_cycle), next};
    if (std::fread(job.pins.data(), 4, job.pins.size(), pins) != job.pins.size()) fail("cannot read", "pins.bin");
    next++;
    return job;
  }

  const size_t words_per_cycle;

 private:
  FILE* pins = open_or_fail("pins.bin", "rb");
  std::vector<uint64_t> keys, starts;
  size_t next = 0;
};

struct Replay {
  const uint64_t valid, beat;
  std::set<uint32_t> alive;
  const Netlist netlist{"netlist.bin"};
  Wide gates{netlist};
  Recording recording{2 + (netlist.inputs.size() + 31) / 32};
  std::list<Job> running{};
  uint32_t mutant_in[64 * WORDS]{};
  std::map<uint32_t, std::pair<size_t, size_t>> differences{};

  bool has_room() const {
    size_t used = 0;
    for (int word = 0; word < WORDS; word++) used += __builtin_popcountll(gates.live[word]);
    return used + alive.size() <= 64 * WORDS;
  }

  void start(Job job) {
    for (uint32_t mutant : alive) {
      const int lane = Wide::first(~(gates.live | job.lanes));
      job.lanes |= Wide::only(lane);
      mutant_in[lane] = mutant;
      gates.drive(netlist.selector, Wide::only(lane), &mutant);
    }
    gates.power_up(job.lanes, job.key);
    running.push_back(std::move(job));
  }

  const uint32_t* pins_of(const Job& job) const { return &job.pins[job.cycle * recording.words_per_cycle]; }

  Lanes differing(const Job& job) {
    uint64_t expected;
    std::memcpy(&expected, pins_of(job), 8);
    const uint64_t ignored = expected & valid ? 0 : beat;
    Lanes found{};
    for (size_t bit = 0; bit < netlist.outputs.size(); bit++) {
      if (!(ignored >> bit & 1)) found |= gates[netlist.outputs[bit]] ^ Wide::every(expected >> bit & 1);
    }
    return found & job.lanes;
  }

  // Earlier jobs go on with the mutant, since they may yet show a difference too.
  void drop(uint32_t mutant, const Job& job) {
    differences[mutant] = {job.number, job.cycle};
    alive.erase(mutant);
    Lanes its{};
    for (int lane = 0; lane < 64 * WORDS; lane++) its[lane / 64] |= uint64_t(mutant_in[lane] == mutant) << lane % 64;
    for (Job& other : running) {
      if (other.number < job.number) continue;
      gates.live &= ~(other.lanes & its);
      other.lanes &= ~its;
    }
  }

  void cycle() {
    for (Job& job : running) gates.drive(netlist.inputs, job.lanes, pins_of(job) + 2);
    gates.settle();
    for (Job& job : running) {
      // Before the first edge the outputs mean nothing.
      for (Lanes found; job.cycle > 0 && Wide::any(found = differing(job));) drop(mutant_in[Wide::first(found)], job);
      job.cycle++;
    }
    gates.clock();
    running.remove_if([&](const Job& job) {
      const bool has_ended = job.cycle * recording.words_per_cycle == job.pins.size();
      if (has_ended) gates.live &= ~job.lanes;
      return has_ended;
    });
  }

  void run() {
    while (alive.count(0) && !(running.empty() && recording.is_at_end())) {
      while (!recording.is_at_end() && has_room()) start(recording.take());
      cycle();
    }
  }
};

}  // namespace

int main(int count, char** arguments) {
  if (count < 3 || count - 3 >= 64 * WORDS) fail("usage, with fewer than 512 mutants:", "replay VALID BEAT MUTANT...");
  std::set<uint32_t> mutants{0};
  for (int i = 3; i < count; i++) mutants.insert(std::atoi(arguments[i]));
  Replay replay{std::strtoull(arguments[1], nullptr, 10), std::strtoull(arguments[2], nullptr, 10), mutants};
  replay.run();
  for (auto [mutant, place] : replay.differences) std::printf("%u %zu %zu\n", mutant, place.first, place.second);
}
