// The observer's circuit, as walks.py writes it for the walk.
#pragma once
#include <istream>

#include "formulas.h"

// Its signals are numbered as in aig.py: after the constant come the inputs, the registers and the gates.
struct Circuit {
  uint32_t inputs, key_bits;
  Vector next_states, outputs, gates;
  // Inputs: the bits of the mutant's number from the lowest, and those that end a reset.
  Vector selector, resets;
  // Registers: those that count through the program, those that stay set after power-up, and the sorter's keys
  // and their comparisons.
  Vector counters, settled, keys, comparisons;

  explicit Circuit(std::istream& text) {
    text >> inputs >> key_bits;
    for (Vector* list : {&next_states, &outputs, &gates, &selector, &resets, &counters, &settled, &keys, &comparisons}) {
      size_t count = 0;
      text >> count;
      list->resize(count);
      for (Formula& each : *list) text >> each;
    }
    if (!text) std::abort();
  }

  size_t registers() const { return next_states.size(); }
  size_t node_of_register(size_t index) const { return 1 + inputs + index; }
  size_t first_gate() const { return node_of_register(registers()); }
  size_t nodes() const { return first_gate() + gates.size() / 2; }
  const Formula* inputs_of(size_t node) const { return &gates[2 * (node - first_gate())]; }

  static Formula value_of(const Vector& values, Formula signal) { return values[signal >> 1] ^ (signal & 1); }

  // The original's nodes in one cycle.
  Vector simulate(Formulas& formulas, Vector free_inputs, const Vector& state, bool in_reset) const {
    for (uint32_t index : selector) free_inputs[index] = NO;
    for (uint32_t index : resets) free_inputs[index] = !in_reset;
    Vector values{NO};
    values.reserve(nodes());
    values.insert(values.end(), free_inputs.begin(), free_inputs.end());
    values.insert(values.end(), state.begin(), state.end());
    for (size_t i = 0; i < gates.size(); i += 2) {
      values.push_back(formulas.both(value_of(values, gates[i]), value_of(values, gates[i + 1])));
    }
    return values;
  }

  Vector next_state(const Vector& values) const {
    Vector state = next_states;
    for (Formula& each : state) each = value_of(values, each);
    return state;
  }
};
