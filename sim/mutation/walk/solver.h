// A small SAT solver that learns clauses from conflicts, after Een and Sorensson's MiniSat (2003).
// The walk asks many thousands of easy questions, so the cost of setting one up matters most.
#pragma once
#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <vector>

// Twice the number of a variable, plus 1 if it is inverted.
using Literal = uint32_t;
using Literals = std::vector<Literal>;

class Solver {
 public:
  enum Answer { POSSIBLE, IMPOSSIBLE, UNDECIDED };

  // The clauses visited so far. A limit on it gives the same verdicts on every machine.
  uint64_t work = 0;

  Literal variable() {
    variables.emplace_back();
    values.resize(2 * variables.size(), UNSET);
    watches.resize(2 * variables.size());
    offer(variables.size() - 1);
    return 2 * variables.size() - 2;
  }

  // The clauses must have a solution, as those of gates and of true facts do.
  void add(Literals clause) {
    undo(0);
    std::sort(clause.begin(), clause.end());
    size_t kept = 0;
    for (Literal literal : clause) {
      if (values[literal] == 1 || (kept && clause[kept - 1] == (literal ^ 1))) return;
      if (values[literal] == UNSET && !(kept && clause[kept - 1] == literal)) clause[kept++] = literal;
    }
    clause.resize(kept);
    if (kept == 0) std::abort();
    kept == 1 ? set(clause[0], NONE) : void(attach(clause));
  }

  Answer solve(Literal assumption, uint64_t most_conflicts) {
    undo(0);
    for (uint64_t conflicts = 0;;) {
      if (const uint32_t conflict = propagate(); conflict != NONE) {
        if (levels.empty()) std::abort();
        learn(conflict);
        if (++conflicts > most_conflicts) return UNDECIDED;
        if (conflicts % RESTART == 0) undo(0);
        if (levels.empty() && learnt.size() > most_learnt) forget();
        continue;
      }
      if (values[assumption] == 0) return IMPOSSIBLE;
      const Literal choice = values[assumption] == UNSET ? assumption : choose();
      if (choice == NONE) return POSSIBLE;
      levels.push_back(trail.size());
      set(choice, NONE);
    }
  }

  // In the solution that was found last.
  bool is_true(Literal literal) const { return values[literal] == 1; }

 private:
  static constexpr uint32_t NONE = ~0u, RESTART = 100;
  static constexpr uint8_t UNSET = 2;
  struct Variable {
    double activity = 0;
    uint32_t level = 0, reason = NONE, place = NONE;
    bool was_false = true, seen = false;
  };
  struct Watch { uint32_t clause; Literal other; };
  struct Learnt { uint32_t clause, levels; };

  std::vector<Variable> variables;
  std::vector<uint8_t> values;
  std::vector<std::vector<Watch>> watches;
  // Each clause is its size and then its literals, of which the first two are watched.
  std::vector<uint32_t> clauses, heap, levels;
  std::vector<Learnt> learnt;
  Literals trail;
  size_t propagated = 0, most_learnt = 4000;
  double bump = 1;

  Variable& of(Literal literal) { return variables[literal >> 1]; }

  uint32_t attach(const Literals& clause) {
    const uint32_t at = clauses.size();
    clauses.push_back(clause.size());
    clauses.insert(clauses.end(), clause.begin(), clause.end());
    for (int i : {0, 1}) watches[clause[i]].push_back({at, clause[1 - i]});
    return at;
  }

  void set(Literal literal, uint32_t reason) {
    values[literal] = 1, values[literal ^ 1] = 0;
    of(literal).level = levels.size(), of(literal).reason = reason;
    trail.push_back(literal);
  }

  void undo(size_t level) {
    if (levels.size() <= level) return;
    for (; trail.size() > levels[level]; trail.pop_back()) {
      const Literal literal = trail.back();
      values[literal] = values[literal ^ 1] = UNSET;
      of(literal).was_false = literal & 1;
      offer(literal >> 1);
    }
    levels.resize(level);
    propagated = trail.size();
  }

  // Gives a clause whose literals are all false, if there is one.
  uint32_t propagate() {
    while (propagated < trail.size()) {
      const Literal fallen = trail[propagated++] ^ 1;
      std::vector<Watch>& list = watches[fallen];
      work += 1 + list.size();
      for (size_t i = 0; i < list.size(); i++) {
        if (values[list[i].other] == 1) continue;
        const uint32_t at = list[i].clause;
        Literal *clause = &clauses[at + 1], *end = clause + clauses[at];
        if (clause[0] == fallen) std::swap(clause[0], clause[1]);
        list[i].other = clause[0];
        if (values[clause[0]] == 1) continue;
        Literal* spare = std::find_if(clause + 2, end, [&](Literal literal) { return values[literal] != 0; });
        if (spare != end) {
          std::swap(clause[1], *spare);
          watches[clause[1]].push_back(list[i]);
          list[i--] = list.back();
          list.pop_back();
        } else if (values[clause[0]] == 0) {
          return at;
        } else {
          set(clause[0], at);
        }
      }
    }
    return NONE;
  }

  // Resolves the conflict until one literal of the present level is left, and goes back to where that one follows.
  void learn(uint32_t at) {
    Literals clause{NONE};
    size_t open = 0, index = trail.size();
    for (uint32_t skipped = 0; clause[0] == NONE; skipped = 1) {
      for (uint32_t i = skipped; i < clauses[at]; i++) {
        const Literal literal = clauses[at + 1 + i];
        if (of(literal).seen || of(literal).level == 0) continue;
        of(literal).seen = true;
        favour(literal >> 1);
        of(literal).level == levels.size() ? void(open++) : clause.push_back(literal);
      }
      while (!of(trail[--index]).seen) {}
      of(trail[index]).seen = false;
      at = of(trail[index]).reason;
      if (--open == 0) clause[0] = trail[index] ^ 1;
    }
    Literals marked = clause;
    auto follows = [&](Literal literal) { return is_implied(literal, marked, 0); };
    clause.erase(std::remove_if(clause.begin() + 1, clause.end(), follows), clause.end());
    for (Literal literal : marked) of(literal).seen = false;

    std::sort(clause.begin() + 1, clause.end(), [&](Literal a, Literal b) { return of(a).level > of(b).level; });
    uint32_t spanned = 0;
    for (size_t i = 1; i < clause.size(); i++) spanned += of(clause[i]).level != of(clause[i - 1]).level;
    undo(clause.size() > 1 ? of(clause[1]).level : 0);
    if (clause.size() > 1) learnt.push_back({attach(clause), spanned});
    set(clause[0], clause.size() > 1 ? learnt.back().clause : NONE);
    bump /= 0.95;
  }

  // Whether the marked literals already make this one false.
  bool is_implied(Literal literal, Literals& marked, int depth) {
    const uint32_t at = of(literal).reason;
    if (at == NONE || depth > 8) return false;
    for (uint32_t i = 1; i < clauses[at]; i++) {
      const Literal cause = clauses[at + 1 + i];
      if (of(cause).seen || of(cause).level == 0) continue;
      if (!is_implied(cause, marked, depth + 1)) return false;
      of(cause).seen = true;
      marked.push_back(cause);
    }
    return true;
  }

  // Drops the half of the learnt clauses that spans the most levels. At level 0 no reason is needed again.
  void forget() {
    std::stable_sort(learnt.begin(), learnt.end(), [](Learnt a, Learnt b) { return a.levels < b.levels; });
    for (size_t i = learnt.size() / 2; i < learnt.size(); i++) clauses[learnt[i].clause] = 0;
    learnt.resize(learnt.size() / 2);
    auto is_dropped = [&](Watch watch) { return !clauses[watch.clause]; };
    for (auto& list : watches) list.erase(std::remove_if(list.begin(), list.end(), is_dropped), list.end());
    most_learnt += 300;
  }

  // The heap has the variable of the most recent conflicts on top.
  void put(uint32_t variable, uint32_t place) { heap[place] = variable, variables[variable].place = place; }

  void raise(uint32_t variable, uint32_t place) {
    for (; place && variables[heap[(place - 1) / 2]].activity < variables[variable].activity; place = (place - 1) / 2) {
      put(heap[(place - 1) / 2], place);
    }
    put(variable, place);
  }

  void offer(uint32_t variable) {
    if (variables[variable].place != NONE) return;
    heap.push_back(variable);
    raise(variable, heap.size() - 1);
  }

  void favour(uint32_t variable) {
    if ((variables[variable].activity += bump) > 1e100) {
      for (Variable& each : variables) each.activity *= 1e-100;
      bump *= 1e-100;
    }
    if (variables[variable].place != NONE) raise(variable, variables[variable].place);
  }

  Literal choose() {
    while (!heap.empty()) {
      const uint32_t best = heap[0], last = heap.back();
      auto activity = [&](uint32_t place) { return variables[heap[place]].activity; };
      heap.pop_back();
      uint32_t place = 0;
      for (uint32_t child; (child = 2 * place + 1) < heap.size(); place = child) {
        child += child + 1 < heap.size() && activity(child + 1) > activity(child);
        if (activity(child) <= variables[last].activity) break;
        put(heap[child], place);
      }
      if (!heap.empty()) put(last, place);
      variables[best].place = NONE;
      work += 4;
      if (values[2 * best] == UNSET) return 2 * best + variables[best].was_false;
    }
    return NONE;
  }
};
