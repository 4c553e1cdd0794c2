// Proves mutants equivalent by following the schedule of a core that runs a fixed program.
//
//   walk WORK MUTANT... < circuit
//
// Prints each mutant, 1 if it is proved, and the millions of units of work that this took. WORK limits those.
//
// A model checker has to rediscover the whole schedule before it can see that a wrong value is never used. Here the
// states of the sequencer are listed first. Both cores are then simulated along them on free variables, so the control
// signals are constants and most logic folds away. Where ways through the schedule meet, only two things are kept:
// which registers are constant, and which are equal in both cores. The others become new variables, and the walk is
// repeated until nothing changes. That can only add behaviour, so ports that agree on every way agree for ever.
#include <iostream>

#include "ranking.h"
#include "schedule.h"

namespace {

// The original in one cycle.
struct Cycle {
  Vector values;
  size_t phase;
  bool in_reset;
  // The phases that may follow. Each has its next cycles, or none if it is a junction.
  std::vector<std::pair<size_t, std::vector<Cycle>>> ways{};
};

class Walk {
 public:
  const Circuit& circuit;
  Formulas formulas;
  Prover prover{formulas};
  const Schedule schedule{circuit, formulas};
  std::map<size_t, std::vector<Cycle>> from_junction;
  Cycle power_up;

  explicit Walk(const Circuit& circuit) : circuit(circuit) {
    // Every register starts at zero, and two cycles of reset follow.
    power_up = reset_cycle(Schedule::START, Vector(circuit.registers(), NO), 0);
    power_up.ways[0].second = {reset_cycle(Schedule::START, circuit.next_state(power_up.values), 1)};

    meet(Schedule::START, schedule.after_reset);
    while (!changed.empty()) {
      const size_t phase = changed.extract(changed.begin()).value();
      from_junction[phase] = follow(phase, with(schedule.free_state, constants[phase]), 0, {});
    }
  }

 private:
  Ranking ranking{circuit, prover};
  std::map<size_t, Constants> constants;
  std::set<size_t> changed;
  // Each way is a proof of its own, so all can use the same variables, and then share many formulas.
  std::vector<Vector> inputs_by_depth;
  std::map<Formula, bool> is_constant;

  Vector simulate(const Vector& state, bool in_reset, size_t depth) {
    while (inputs_by_depth.size() <= depth) inputs_by_depth.push_back(formulas.variables(circuit.inputs));
    return circuit.simulate(formulas, inputs_by_depth[depth], state, in_reset);
  }

  Cycle reset_cycle(size_t phase, const Vector& state, size_t depth) {
    return {simulate(state, true, depth), phase, true, {{Schedule::START, {}}}};
  }

  // Simulates the original, with and without a reset, up to the next junctions.
  std::vector<Cycle> follow(size_t phase, const Vector& state, size_t depth, std::vector<Vector> sorted) {
    std::vector<Cycle> cycles{reset_cycle(phase, state, depth), {simulate(state, false, depth), phase, false}};
    Cycle& running = cycles.back();
    ranking.add_facts(running.values, schedule.nodes_that_matter(phase, running.values), sorted);
    const Vector next = with_proved_constants(circuit.next_state(running.values), phase);
    for (size_t after : schedule.phases[phase].successors) {
      const Vector reached = with(next, schedule.phases[after].control);
      running.ways.push_back({after, {}});
      if (schedule.is_junction(after)) meet(after, constants_in(reached));
      else running.ways.back().second = follow(after, reached, depth + 1, sorted);
    }
    return cycles;
  }

  // Folding misses some constants, such as a saturated metric with a cost added.
  Vector with_proved_constants(Vector state, size_t phase) {
    auto rare_value = [&](Formula formula) { return formula ^ !formulas.seems_never(formula); };
    Vector questions;
    for (size_t index = 0; index < state.size(); index++) {
      formulas.store(state[index]);
      const Formula rare = rare_value(state[index]);
      if (!schedule.phases[phase].matters_after[index] || !formulas.seems_never(rare)) continue;
      if (is_constant.try_emplace(rare).second) questions.push_back(rare);
    }
    const std::vector<bool> proved = prover.are_never(questions, 4, FEW_CONFLICTS);
    for (size_t i = 0; i < questions.size(); i++) {
      is_constant[questions[i]] = proved[i];
      if (proved[i] && questions[i] != NO) prover.note_never(questions[i]);
    }
    for (Formula& each : state) {
      const auto found = is_constant.find(rare_value(each));
      if (found != is_constant.end() && found->second) each ^= found->first;
    }
    return state;
  }

  void meet(size_t junction, const Constants& reached) {
    auto [entry, is_new] = constants.try_emplace(junction, reached);
    Constants common;
    std::set_intersection(reached.begin(), reached.end(), entry->second.begin(), entry->second.end(),
                          std::inserter(common, common.end()));
    if (is_new || common != entry->second) changed.insert(junction);
    entry->second = common;
  }
};

// A mutant, simulated beside the original.
class Twin {
 public:
  Twin(Walk& walk, uint32_t number) : walk(walk), circuit(walk.circuit), formulas(walk.formulas), number(number) {}
  ~Twin() { formulas.shrink(nodes_before); }

  // The solver may use so many of the windows.
  bool is_equivalent(size_t most_windows) {
    windows = most_windows;
    differing.clear(), changed.clear(), open.clear();
    if (!agrees(walk.power_up, {})) return false;
    while (!changed.empty()) {
      const size_t phase = changed.extract(changed.begin()).value();
      State state;
      for (uint32_t index : differing[phase]) state[index] = own[index];
      for (const Cycle& cycle : walk.from_junction.at(phase)) {
        if (!agrees(cycle, state)) return false;
      }
    }
    return true;
  }

 private:
  // Only the registers that may differ from the original's.
  using State = std::map<uint32_t, Formula>;

  Walk& walk;
  const Circuit& circuit;
  Formulas& formulas;
  const uint32_t number;
  const size_t nodes_before = formulas.nodes.size();
  // The values of the registers that differ at a junction.
  const Vector own = formulas.variables(circuit.registers());
  size_t windows = 0;
  std::map<size_t, std::set<uint32_t>> differing;
  std::set<size_t> changed;
  // The questions that were asked: those that are never true, and the others.
  std::set<Formula> never, open;

  Vector simulate(const Vector& original, const State& state) {
    Vector values = original;
    for (size_t bit = 0; bit < circuit.selector.size(); bit++) values[1 + circuit.selector[bit]] = number >> bit & 1;
    for (auto [index, value] : state) values[circuit.node_of_register(index)] = value;
    const Formula* inputs = circuit.gates.data();
    for (size_t node = circuit.first_gate(); node < values.size(); node++, inputs += 2) {
      const Formula a = inputs[0], b = inputs[1];
      if (values[a >> 1] == original[a >> 1] && values[b >> 1] == original[b >> 1]) continue;
      values[node] = formulas.both(Circuit::value_of(values, a), Circuit::value_of(values, b));
    }
    return values;
  }

  // The indices of those signals that are not shown to be equal in both cores. The solver gets the `wanted` ones.
  template <class Wanted>
  Vector unequal(const Vector& signals, const Vector& original, const Vector& values, size_t tries, Wanted wanted) {
    Vector found, questions;
    std::map<uint32_t, Formula> asked;
    for (size_t index = 0; index < signals.size(); index++) {
      const Formula a = Circuit::value_of(original, signals[index]), b = Circuit::value_of(values, signals[index]);
      if (a == b) continue;
      if (b >> 1 >= nodes_before) formulas.store(b);
      asked[index] = wanted(index) && formulas.seem_equal(a, b) ? formulas.differ(a, b) : YES;
      if (!never.count(asked[index]) && !open.count(asked[index])) questions.push_back(asked[index]);
    }
    const std::vector<bool> proved = walk.prover.are_never(questions, tries);
    for (size_t i = 0; i < questions.size(); i++) {
      if (proved[i] || tries == windows) (proved[i] ? never : open).insert(questions[i]);
    }
    for (auto [index, question] : asked) {
      if (!never.count(question)) found.push_back(index);
    }
    return found;
  }

  // Whether the ports agree in this cycle, and on every way up to the next junctions.
  bool agrees(const Cycle& cycle, const State& state) {
    State after;
    {
      const Vector values = simulate(cycle.values, state);
      if (!unequal(circuit.outputs, cycle.values, values, windows, [](size_t) { return true; }).empty()) return false;
      const Phase& phase = walk.schedule.phases[cycle.phase];
      auto matters = [&](size_t index) { return phase.matters_after[index]; };
      // Nothing relies on what a reset leaves in the datapath, so no effort is spent on it.
      const size_t tries = cycle.in_reset ? 0 : windows;
      for (uint32_t index : unequal(circuit.next_states, cycle.values, values, tries, matters)) {
        after[index] = Circuit::value_of(values, circuit.next_states[index]);
      }
    }
    for (const auto& [phase, cycles] : cycle.ways) {
      if (cycles.empty()) meet(phase, after);
      for (const Cycle& following : cycles) {
        if (!agrees(following, after)) return false;
      }
    }
    return true;
  }

  void meet(size_t junction, const State& state) {
    if (differing.try_emplace(junction).second) changed.insert(junction);
    for (auto [index, value] : state) {
      if (differing[junction].insert(index).second) changed.insert(junction);
    }
  }
};

}  // namespace

int main(int count, char** arguments) {
  constexpr uint64_t MILLION = 1'000'000;
  std::ios::sync_with_stdio(false);
  const Circuit circuit(std::cin);
  Walk walk(circuit);
  for (int i = 2; i < count; i++) {
    const uint32_t number = std::atoi(arguments[i]);
    walk.prover.work = 0;
    walk.prover.most_work = std::atoi(arguments[1]) * MILLION;
    // Most need no solver, and most others only the small windows.
    Twin twin(walk, number);
    const bool proved = twin.is_equivalent(0) || twin.is_equivalent(3) || twin.is_equivalent(ALL_WINDOWS);
    std::cout << number << ' ' << proved << ' ' << walk.prover.work / MILLION << std::endl;
  }
}
