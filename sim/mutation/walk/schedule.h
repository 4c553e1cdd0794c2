// The phases of a core's fixed program, and which can follow which.
#pragma once
#include <set>

#include "circuit.h"
#include "prover.h"

// Registers and their known values.
using Constants = std::map<uint32_t, Formula>;

inline Constants constants_in(const Vector& state) {
  Constants found;
  for (size_t index = 0; index < state.size(); index++) {
    if (state[index] <= YES) found[index] = state[index];
  }
  return found;
}

inline Vector with(Vector state, const Constants& constants) {
  for (auto [index, value] : constants) state[index] = value;
  return state;
}

struct Phase {
  Constants control;
  std::vector<size_t> successors{};
  size_t entries = 0;
  // The registers whose values after this phase may reach a port. This only guides the effort.
  std::vector<bool> matters_after{};
};

class Schedule {
 public:
  // Every reset leads to this phase, whatever the phase before.
  static constexpr size_t START = 0;
  std::vector<Phase> phases;
  Constants after_reset;
  // A variable for each register, apart from those that are set for good.
  Vector free_state;

  Schedule(const Circuit& circuit, Formulas& formulas) : circuit(circuit), formulas(formulas) {
    free_state = formulas.variables(circuit.registers());
    for (uint32_t index : circuit.settled) free_state[index] = YES;
    const Vector inputs = formulas.variables(circuit.inputs);
    const size_t kept = formulas.nodes.size();
    find_control();

    after_reset = constants_in(circuit.next_state(circuit.simulate(formulas, inputs, free_state, true)));
    Constants start;
    for (uint32_t index : control) {
      if (after_reset.count(index)) start[index] = after_reset[index];
    }
    number_of(start);
    std::vector<Vector> values;
    for (size_t phase = 0; phase < phases.size(); phase++) {
      formulas.shrink(kept);
      values.push_back(circuit.simulate(formulas, inputs, with(free_state, phases[phase].control), false));
      for (const Constants& next : cases_of(circuit.next_state(values.back()))) {
        const size_t number = number_of(next);
        phases[phase].successors.push_back(number);
        phases[number].entries++;
      }
    }
    formulas.shrink(kept);
    find_what_matters(values);
  }

  // Ways through the schedule meet here.
  bool is_junction(size_t phase) const { return phase == START || phases[phase].entries > 1; }

  // The nodes that the ports and the registers that matter depend on, given which are constant.
  std::vector<uint8_t> nodes_that_matter(size_t phase, const Vector& values) const {
    std::vector<uint8_t> matters(circuit.nodes());
    for (Formula output : circuit.outputs) matters[output >> 1] = true;
    for (size_t index = 0; index < circuit.registers(); index++) {
      matters[circuit.next_states[index] >> 1] |= phases[phase].matters_after[index];
    }
    for (size_t node = circuit.nodes() - 1; node >= circuit.first_gate(); node--) {
      if (!matters[node]) continue;
      const Formula a = circuit.inputs_of(node)[0], b = circuit.inputs_of(node)[1];
      const bool a_decides = Circuit::value_of(values, a) == NO;
      matters[a >> 1] |= a_decides || Circuit::value_of(values, b) != NO;
      matters[b >> 1] |= !a_decides;
    }
    return matters;
  }

 private:
  const Circuit& circuit;
  Formulas& formulas;
  Vector control;
  std::map<Constants, size_t> numbers;

  size_t number_of(const Constants& values) {
    auto [entry, is_new] = numbers.try_emplace(values, phases.size());
    if (is_new) phases.push_back({values, {}, 0, std::vector<bool>(circuit.registers())});
    return entry->second;
  }

  // The counters, and the registers that depend on nothing but these and what they depend on.
  void find_control() {
    std::vector<bool> allowed(circuit.nodes());
    for (uint32_t index : circuit.counters) {
      allowed[circuit.node_of_register(index)] = allowed[circuit.next_states[index] >> 1] = true;
    }
    for (uint32_t index : circuit.selector) allowed[1 + index] = true;
    for (size_t node = circuit.nodes() - 1; node >= circuit.first_gate(); node--) {
      if (allowed[node]) allowed[circuit.inputs_of(node)[0] >> 1] = allowed[circuit.inputs_of(node)[1] >> 1] = true;
    }
    std::set<uint32_t> found(circuit.counters.begin(), circuit.counters.end());
    for (size_t before = 0; before != found.size();) {
      before = found.size();
      // For each node, the one other input or register that it depends on, if there is just one.
      constexpr uint32_t NONE = 0, MANY = ~0u;
      std::vector<uint32_t> other(circuit.nodes());
      for (size_t node = 1; node < circuit.first_gate(); node++) other[node] = allowed[node] ? NONE : node;
      for (size_t node = circuit.first_gate(); node < circuit.nodes(); node++) {
        const uint32_t a = other[circuit.inputs_of(node)[0] >> 1], b = other[circuit.inputs_of(node)[1] >> 1];
        other[node] = a == NONE ? b : b == NONE || b == a ? a : MANY;
      }
      for (size_t index = 0; index < circuit.registers(); index++) {
        const size_t own = circuit.node_of_register(index), needed = other[circuit.next_states[index] >> 1];
        if (needed == NONE || needed == own) found.insert(index), allowed[own] = true;
      }
    }
    control.assign(found.begin(), found.end());
  }

  // One for each value that the counters can have.
  std::vector<Constants> cases_of(const Vector& state) {
    Prover prover{formulas};
    Vector asked;
    for (uint32_t index : control) asked.push_back(state[index]);
    std::vector<Constants> cases;
    for (Formula rest = YES;;) {
      const Vector example = prover.example(rest, asked);
      if (example.empty()) return cases;
      Formula this_case = YES;
      for (size_t i = 0; i < control.size(); i++) {
        if (std::count(circuit.counters.begin(), circuit.counters.end(), control[i])) {
          this_case = formulas.both(this_case, asked[i] ^ example[i] ^ 1);
        }
      }
      Vector otherwise;
      for (size_t i = 0; i < control.size(); i++) otherwise.push_back(formulas.both(this_case, asked[i] ^ example[i]));
      const std::vector<bool> is_fixed = prover.are_never(otherwise, ALL_WINDOWS);
      Constants& known = cases.emplace_back();
      for (size_t i = 0; i < control.size(); i++) {
        if (is_fixed[i]) known[control[i]] = example[i];
      }
      rest = formulas.both(rest, this_case ^ 1);
    }
  }

  void find_what_matters(const std::vector<Vector>& values) {
    for (std::set<size_t> waiting = all_phases(); !waiting.empty();) {
      const size_t phase = waiting.extract(std::prev(waiting.end())).value();
      const std::vector<uint8_t> matters = nodes_that_matter(phase, values[phase]);
      for (size_t before = 0; before < phases.size(); before++) {
        if (!std::count(phases[before].successors.begin(), phases[before].successors.end(), phase)) continue;
        for (size_t index = 0; index < circuit.registers(); index++) {
          if (!matters[circuit.node_of_register(index)] || phases[before].matters_after[index]) continue;
          phases[before].matters_after[index] = true;
          waiting.insert(before);
        }
      }
    }
  }

  std::set<size_t> all_phases() const {
    std::set<size_t> all;
    for (size_t phase = 0; phase < phases.size(); phase++) all.insert(phase);
    return all;
  }
};
