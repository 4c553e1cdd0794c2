// The functions that stand_in.v imports. They run in the subject's folder, on the one thread of `cosim --threads 1`.
// STAND_IN in the environment says what to do:
//   record               write each job's key and first cycle to jobs.txt, and each cycle's pins to pins.bin
//   name                 print the first job's key, and exit
//   job MUTANT KEY       let this mutant run that job, and stop the jobs that follow
//   onwards MUTANT KEY   let it run that job and all that follow
// The RTL runs the other jobs.
#include <cinttypes>
#include <memory>
#include <sstream>
#include <string>

#include "gates.h"

namespace {

using Narrow = Gates<uint64_t __attribute__((vector_size(8)))>;

enum Driver { RTL, GATES, STOP };

struct StandIn {
  std::string mode;
  uint32_t mutant = 0;
  uint64_t wanted_key = 0, cycles = 0;
  const Netlist netlist{"netlist.bin"};
  std::unique_ptr<Narrow> gates;
  FILE *jobs = nullptr, *pins = nullptr;
  Driver driver = RTL;
  bool is_settled = false;
  uint64_t outputs = 0;

  StandIn() {
    std::istringstream(std::getenv("STAND_IN")) >> mode >> mutant >> wanted_key;
    if (mode == "record") jobs = open_or_fail("jobs.txt", "w"), pins = open_or_fail("pins.bin", "wb");
  }
};

StandIn& the_stand_in() {
  static StandIn one;
  return one;
}

}  // namespace

extern "C" int stand_in_power_up(uint64_t key) {
  StandIn& self = the_stand_in();
  if (self.mode == "name") {
    std::printf("%" PRIu64 "\n", key);
    std::fflush(stdout);
    std::_Exit(0);
  }
  if (self.jobs) {
    std::fprintf(self.jobs, "%" PRIu64 " %" PRIu64 "\n", key, self.cycles);
  } else if (self.driver != RTL && self.mode == "job") {
    self.driver = STOP;
  } else if (self.driver == GATES || key == self.wanted_key) {
    self.driver = GATES;
    self.gates = std::make_unique<Narrow>(self.netlist);
    self.gates->power_up(Narrow::only(0), key);
    self.gates->drive(self.netlist.selector, Narrow::only(0), &self.mutant);
    self.is_settled = false;
  }
  return self.driver;
}

// Verilator may ask many times in a cycle. The inputs change only when the clock falls.
extern "C" uint64_t stand_in_outputs(uint8_t clock, const uint32_t* inputs) {
  StandIn& self = the_stand_in();
  if (self.driver == GATES && !clock && !self.is_settled) {
    Narrow& gates = *self.gates;
    gates.drive(self.netlist.inputs, Narrow::only(0), inputs);
    gates.settle();
    self.is_settled = true;
    self.outputs = 0;
    for (size_t bit = 0; bit < self.netlist.outputs.size(); bit++) {
      self.outputs |= uint64_t(Narrow::has(gates[self.netlist.outputs[bit]], 0)) << bit;
    }
  }
  return self.outputs;
}

extern "C" void stand_in_edge(const uint32_t* inputs, uint64_t outputs) {
  StandIn& self = the_stand_in();
  if (self.pins) {
    std::fwrite(&outputs, 8, 1, self.pins);
    std::fwrite(inputs, 4, (self.netlist.inputs.size() + 31) / 32, self.pins);
    self.cycles++;
  } else if (self.driver == GATES) {
    self.gates->clock();
    self.is_settled = false;
  }
}
