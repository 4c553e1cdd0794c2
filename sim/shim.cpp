// The C interface of a Verilated core. It follows the model's own sources in one translation unit,
// with PCM_MODEL naming the model's class and PCM_ENTRY the one symbol to export.
// src/cosim/verilated.rs declares the same structures.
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

// The ports that have one width in every core.
struct Wires {
  uint64_t word;
  uint16_t m_user;
  uint8_t resetn, s_valid, s_last, m_ready;
  uint8_t s_ready, m_valid, m_last, busy, done;
  uint8_t word_valid, word_ready;
};

// The others, as little-endian bytes.
struct Buses {
  uint8_t *s_data, *s_keep, *m_data, *m_keep;
};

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

// Registers start with random values, drawn from `seed`. Under coverage they start at 0, or else even
// a constant would seem to toggle.
const char* create(Instance** made, int32_t seed, const char* waveform_path) {
  Instance* instance = *made = new Instance;
  return guarded(instance, [&] {
    Verilated::threadContextp(&instance->context);
    instance->context.threads(1);
    instance->context.randReset(VM_COVERAGE ? 0 : 2);
    instance->context.randSeed(seed);
    const char* no_arguments[] = {"cosim"};
    instance->context.commandArgs(1, no_arguments);
    instance->context.traceEverOn(VM_TRACE);
    instance->core.reset(new PCM_MODEL(&instance->context));
#if VM_TRACE
    if (waveform_path) {
      instance->core->trace(&instance->waveform, 99);
      instance->waveform.open(waveform_path);
    }
#endif
  });
}

// One clock cycle. The outputs are those that the rising edge samples.
const char* step(Instance* instance, Wires* wires, const Buses* buses) {
  return guarded(instance, [&] {
    PCM_MODEL& core = *instance->core;
    core.aresetn = wires->resetn;
    core.s_axis_tvalid = wires->s_valid;
    core.s_axis_tlast = wires->s_last;
    core.m_axis_tready = wires->m_ready;
    std::memcpy(&core.s_axis_tdata, buses->s_data, sizeof core.s_axis_tdata);
#if PCM_ENCODER
    std::memcpy(&core.s_axis_tkeep, buses->s_keep, sizeof core.s_axis_tkeep);
#endif
#if PCM_WORDS
    core.s_axis_config_tdata = wires->word;
    core.s_axis_config_tvalid = wires->word_valid;
#endif
    instance->settle(0);

    wires->s_ready = core.s_axis_tready & 1;
    wires->m_valid = core.m_axis_tvalid & 1;
    wires->m_last = core.m_axis_tlast & 1;
    wires->m_user = core.m_axis_tuser;
    std::memcpy(buses->m_data, &core.m_axis_tdata, sizeof core.m_axis_tdata);
#if !PCM_ENCODER
    std::memcpy(buses->m_keep, &core.m_axis_tkeep, sizeof core.m_axis_tkeep);
    wires->busy = core.busy & 1;
    wires->done = core.done & 1;
#endif
#if PCM_WORDS
    wires->word_ready = core.s_axis_config_tready & 1;
#endif
    instance->settle(1);
  });
}

void destroy(Instance* instance, const char* coverage_path) {
  guarded(instance, [&] {
#if VM_TRACE
    instance->waveform.close();
#endif
#if VM_COVERAGE
    if (coverage_path) instance->context.coveragep()->write(coverage_path);
#endif
    instance->core.reset();
  });
  delete instance;
}

struct Interface {
  // The bytes that `step` reads or writes in each of the buses.
  size_t s_data, s_keep, m_data, m_keep;
  decltype(create)* create_instance;
  decltype(step)* step_instance;
  decltype(destroy)* destroy_instance;
};

#define PORT_BYTES(port) sizeof(static_cast<PCM_MODEL*>(nullptr)->port)
#if PCM_ENCODER
const size_t S_KEEP_BYTES = PORT_BYTES(s_axis_tkeep), M_KEEP_BYTES = 0;
#else
const size_t S_KEEP_BYTES = 0, M_KEEP_BYTES = PORT_BYTES(m_axis_tkeep);
#endif
const Interface INTERFACE = {
    PORT_BYTES(s_axis_tdata), S_KEEP_BYTES, PORT_BYTES(m_axis_tdata), M_KEEP_BYTES, create, step, destroy,
};

}  // namespace

extern "C" __attribute__((visibility("default"))) const void* PCM_ENTRY() { return &INTERFACE; }
