// The C interface of a Verilated core. It follows the model's own sources in one translation unit,
// with PCM_MODEL naming the model's class and PCM_ENTRY the one symbol to export. PCM_PORTS(IN, OUT) calls
// one of its two macros for each port but the clock. src/cosim/verilated.rs declares the same Interface.
#include <cstdint>
#include <cstring>
#include <exception>
#include <memory>
#include <string>

#include "verilated.h"
#if VM_TRACE
#include "verilated_vcd_c.h"
#endif
#if VM_COVERAGE
#include "verilated_cov.h"
#endif

namespace {

struct Instance {
  VerilatedContext context;
  std::unique_ptr<PCM_MODEL> core;
#if VM_TRACE
  VerilatedVcdC waveform;
#endif
  std::string error;

  void settle(uint8_t clock) {
    core->aclk = clock;
    core->eval();
#if VM_TRACE
    if (waveform.isOpen()) waveform.dump(context.time());
    context.timeInc(5000);
#endif
  }
};

// The runtime turns $finish, $stop and its own faults into exceptions, which must not cross into Rust.
template <class Action>
const char* guarded(Instance* instance, Action action) {
  try {
    action();
    return nullptr;
  } catch (const std::exception& fault) {
    instance->error = fault.what();
    return instance->error.c_str();
  }
}

// Registers start with random values, drawn from `seed`; with zeros if it is -1, and with ones if it is -2.
// Under coverage they start at 0, or else even a constant would seem to toggle.
const char* create(Instance** made, int32_t seed, const char* waveform_path) {
  Instance* instance = *made = new Instance;
  return guarded(instance, [&] {
    Verilated::threadContextp(&instance->context);
    instance->context.threads(1);
    instance->context.randReset(VM_COVERAGE || seed == -1 ? 0 : seed == -2 ? 1 : 2);
    instance->context.randSeed(seed);
    const char* no_arguments[] = {"cosim"};
    instance->context.commandArgs(1, no_arguments);
    instance->context.traceEverOn(VM_TRACE);
    instance->core.reset(new PCM_MODEL(&instance->context));
#if VM_TRACE
    if (waveform_path) {
      instance->core->trace(&instance->waveform, 99);
      // Some versions would take it from a context that has no model yet, and write 1 s.
      instance->waveform.set_time_resolution("1ps");
      instance->waveform.open(waveform_path);
    }
#endif
  });
}

#define TO_CORE(port) std::memcpy(&core.port, at, sizeof core.port), at += sizeof core.port;
#define FROM_CORE(port) std::memcpy(at, &core.port, sizeof core.port), at += sizeof core.port;
#define SKIP(port) at += sizeof core.port;

// One clock cycle. `pins` holds the ports end to end, and gets the outputs that the rising edge samples.
const char* step(Instance* instance, uint8_t* pins) {
  return guarded(instance, [&] {
    PCM_MODEL& core = *instance->core;
    uint8_t* at = pins;
    PCM_PORTS(TO_CORE, SKIP)
    instance->settle(0);
    at = pins;
    PCM_PORTS(SKIP, FROM_CORE)
    instance->settle(1);
  });
}

// Another thread may call this while `step` is caught in a loop.
void write_coverage(Instance* instance, const char* path) {
#if VM_COVERAGE
  try {
    if (path) instance->context.coveragep()->write(path);
  } catch (const std::exception&) {
    // The caller finds no file.
  }
#endif
}

void destroy(Instance* instance, const char* coverage_path) {
  guarded(instance, [&] {
#if VM_TRACE
    instance->waveform.close();
#endif
    write_coverage(instance, coverage_path);
    instance->core.reset();
  });
  delete instance;
}

struct Interface {
  size_t ports;
  const size_t* port_bytes;
  decltype(create)* create_instance;
  decltype(step)* step_instance;
  decltype(destroy)* destroy_instance;
  decltype(write_coverage)* write_instance_coverage;
};

#define BYTES_OF(port) sizeof(static_cast<PCM_MODEL*>(nullptr)->port),
const size_t PORT_BYTES[] = {PCM_PORTS(BYTES_OF, BYTES_OF)};
const Interface INTERFACE = {sizeof PORT_BYTES / sizeof *PORT_BYTES, PORT_BYTES, create, step, destroy, write_coverage};

}  // namespace

extern "C" __attribute__((visibility("default"))) const void* PCM_ENTRY() { return &INTERFACE; }
