// Asks the solver whether formulas can be true.
//
// The solver gets only a window of the gates that are nearest to a question, and the signals that feed these are
// free. So a formula that is never true in a window is never true.
#pragma once
#include <unordered_map>
#include <utility>

#include "formulas.h"

// The most gates of a window, and the most registers that it goes back through.
struct Reach { size_t gates, registers; };
// In ever greater tries.
constexpr Reach WINDOWS[] = {{300, 8}, {60'000, 1}, {60'000, 2}, {60'000, 3}, {60'000, 5}, {60'000, 12}};
constexpr size_t ALL_WINDOWS = std::size(WINDOWS);
constexpr Reach WHOLE = {SIZE_MAX, 0};
constexpr uint64_t MOST_CONFLICTS = 10'000, FEW_CONFLICTS = 500;

// After so many solutions in one window, a fault has most likely spread, and the other questions wait for the next.
constexpr size_t MOST_SOLUTIONS = 8;

// Clauses that hold for all values of the variables, and that a window could be too small to show.
struct Fact {
  // A window gets the fact if it has one of these.
  Vector about;
  std::vector<Vector> clauses;
  // The gates behind the clauses go with it, as far as these.
  Vector ends;
};

// A solver, and its names for the nodes that it has.
class Window {
 public:
  Solver solver;

  explicit Window(const Formulas& formulas) : formulas(formulas) { solver.add({name(YES)}); }

  Literal name(Formula formula) {
    auto [entry, is_new] = entries.try_emplace(formula >> 1);
    if (is_new) entry->second.name = solver.variable();
    return entry->second.name ^ (formula & 1);
  }

  // Goes back from `roots` as far as `reach` allows, but not beyond `ends`.
  void add_gates(const Vector& roots, Reach reach, const Vector& ends = {}) {
    visit++;
    // The nodes that lie behind so many registers.
    std::vector<Vector> layers(reach.registers + 2);
    auto is_new = [&](Formula formula) {
      name(formula);
      return std::exchange(entries[formula >> 1].visit, visit) != visit;
    };
    auto find = [&](Formula formula, size_t layer) {
      if (is_new(formula)) layers[layer + formulas.nodes[formula >> 1].is_stored].push_back(formula & ~1u);
    };
    for (Formula end : ends) is_new(end);
    for (Formula root : roots) find(root, 0);
    for (size_t layer = 0; layer <= reach.registers; layer++) {
      for (size_t i = 0; i < layers[layer].size() && reach.gates; i++, reach.gates--) {
        const Formula gate = layers[layer][i];
        const Formulas::Node& node = formulas.nodes[gate >> 1];
        if (!node.high) continue;
        find(node.high, layer), find(node.low, layer);
        solver.work += 4;
        if (std::exchange(entries[gate >> 1].has_gate, true)) continue;
        const Literal out = name(gate), a = name(node.high), b = name(node.low);
        solver.add({out ^ 1, a}), solver.add({out ^ 1, b}), solver.add({out, a ^ 1, b ^ 1});
        solver.work += 40;
      }
    }
  }

  // A larger window would be the same.
  bool is_whole() const {
    auto is_cut = [&](const auto& entry) { return formulas.nodes[entry.first].high && !entry.second.has_gate; };
    return std::none_of(entries.begin(), entries.end(), is_cut);
  }

  bool needs(const Fact& fact) const {
    auto is_here = [&](Formula formula) { return formula > YES && entries.count(formula >> 1); };
    return std::any_of(fact.about.begin(), fact.about.end(), is_here);
  }

  void add(const Fact& fact) {
    for (Vector clause : fact.clauses) {
      add_gates(clause, WINDOWS[0], fact.ends);
      for (Formula& each : clause) each = name(each);
      solver.add(clause);
    }
  }

 private:
  struct Entry { Literal name; uint32_t visit = 0; bool has_gate = false; };
  const Formulas& formulas;
  std::unordered_map<uint32_t, Entry> entries;
  uint32_t visit = 0;
};

struct Prover {
  Formulas& formulas;
  std::vector<Fact> facts{};
  // No question is asked once the work has passed its limit.
  uint64_t work = 0, most_work = ~0ull;

  // For each question, whether one of the first `windows` shows that it is never true.
  std::vector<bool> are_never(const Vector& questions, size_t windows, uint64_t conflicts = MOST_CONFLICTS) {
    std::vector<bool> proved(questions.size());
    std::vector<size_t> open;
    for (size_t i = 0; i < questions.size(); i++) {
      proved[i] = questions[i] == NO;
      if (!proved[i] && formulas.seems_never(questions[i])) open.push_back(i);
    }
    for (size_t size = 0; size < windows && !open.empty() && work < most_work; size++) {
      Window window(formulas);
      Vector roots;
      for (size_t i : open) roots.push_back(questions[i]);
      // Questions of one cycle have most of a large window in common.
      if (size > 0) window.add_gates(roots, WINDOWS[size]);
      else for (Formula root : roots) window.add_gates({root}, WINDOWS[0]);
      if (window.is_whole()) windows = size;
      std::vector<const Fact*> needed;
      for (const Fact& fact : facts) {
        if (size > 0 && window.needs(fact)) needed.push_back(&fact);
      }
      for (const Fact* fact : needed) window.add(*fact);

      std::vector<bool> is_possible(questions.size());
      size_t solutions = 0;
      for (size_t i : open) {
        is_possible[i] = is_possible[i] || solutions > MOST_SOLUTIONS;
        if (is_possible[i] || work + window.solver.work > most_work) continue;
        // In the largest windows, a hard question mostly has a rare solution.
        const uint64_t allowed = size < 4 ? conflicts : FEW_CONFLICTS;
        const Solver::Answer answer = window.solver.solve(window.name(questions[i]), allowed);
        proved[i] = answer == Solver::IMPOSSIBLE;
        if (answer != Solver::POSSIBLE) continue;
        solutions += size > 0 && conflicts == MOST_CONFLICTS;
        for (size_t other : open) {
          if (window.solver.is_true(window.name(questions[other]))) is_possible[other] = true;
        }
      }
      // A larger window does not help where the solver gave up.
      open.erase(std::remove_if(open.begin(), open.end(), [&](size_t i) { return !is_possible[i]; }), open.end());
      work += window.solver.work;
    }
    return proved;
  }

  // Keeps what has been proved of a formula that a constant is about to replace.
  void note_never(Formula formula) {
    Vector near{formula};
    for (size_t i = 0; i < near.size() && near.size() < 60; i++) {
      const Formulas::Node& node = formulas.nodes[near[i] >> 1];
      if (node.high) near.push_back(node.high), near.push_back(node.low);
    }
    facts.push_back({near, {{formula ^ 1}}, {}});
  }

  bool is_never(Formula question, size_t windows) { return are_never({question}, windows)[0]; }

  // The values of `asked` in some case that meets the condition. It is empty if there is no such case.
  // For formulas of one cycle.
  Vector example(Formula condition, const Vector& asked) {
    Window window(formulas);
    window.add_gates({condition}, WHOLE);
    window.add_gates(asked, WHOLE);
    Vector values;
    if (window.solver.solve(window.name(condition), UINT64_MAX) == Solver::IMPOSSIBLE) return values;
    for (Formula each : asked) values.push_back(window.solver.is_true(window.name(each)));
    return values;
  }
};
