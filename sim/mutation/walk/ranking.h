// What follows from a list core's sorter.
//
// Many faults in a long list do no harm only because its paths are in order. To see that, a SAT solver would have
// to find that 16 keys fill 16 places, which takes it far too long. So it shows only that the sorter's gates count
// the keys that come before each key. The order is total, so these counts are a permutation that sorts the keys.
#pragma once
#include <cstdio>
#include <set>

#include "circuit.h"
#include "prover.h"

class Ranking {
 public:
  Ranking(const Circuit& circuit, Prover& prover) : circuit(circuit), prover(prover), formulas(prover.formulas) {
    if (circuit.keys.empty()) return;
    const size_t kept = formulas.nodes.size();
    const Vector inputs = formulas.variables(circuit.inputs);
    Vector state = formulas.variables(circuit.registers());
    for (uint32_t index : circuit.sorts) state[index] = YES;
    find_places(circuit.simulate(formulas, inputs, state, false));
    formulas.shrink(kept);
  }

  // Adds the facts of one cycle. `sorted` has the keys in order from when the sorter last mattered, on this way.
  void add_facts(const Vector& values, const std::vector<uint8_t>& matters, std::vector<Vector>& sorted) {
    if (places.empty()) return;
    const std::vector<Vector> keys = keys_in(values), paths(keys.begin(), keys.begin() + places.size());
    if (seen.insert(paths).second) add_order_of(paths, sorted);
    auto does_matter = [&](Formula signal) { return matters[signal >> 1]; };
    if (std::none_of(places.back().begin() + 1, places.back().end(), does_matter) || !sorts(values, keys)) return;

    if (seen.count(keys) == 0) add_costs_of(keys);
    Fact one_each;
    sorted.assign(places.size(), Vector(circuit.key_bits, NO));
    for (size_t place = 0; place < places.size(); place++) {
      // The first key has the number 0, which takes no gate. It has each place that no other has.
      Vector row{YES};
      for (size_t i = 1; i < keys.size(); i++) {
        row.push_back(Circuit::value_of(values, places[place][i]));
        row[0] = formulas.both(row[0], row[i] ^ 1);
        for (size_t other = 1; other < i; other++) one_each.clauses.push_back({row[i] ^ 1, row[other] ^ 1});
      }
      for (size_t i = 0; i < keys.size(); i++) {
        for (size_t bit = 0; bit < circuit.key_bits; bit++) {
          sorted[place][bit] = formulas.either(sorted[place][bit], formulas.both(row[i], keys[i][bit]));
        }
      }
      one_each.about.insert(one_each.about.end(), row.begin() + 1, row.end());
    }
    one_each.ends = one_each.about;
    if (seen.insert(keys).second) prover.facts.push_back(one_each);
  }

 private:
  const Circuit& circuit;
  Prover& prover;
  Formulas& formulas;
  // For each place in the list and each key, the signal that says that the key goes there.
  std::vector<Vector> places;
  std::set<std::vector<Vector>> seen;

  std::vector<Vector> keys_in(const Vector& values) const {
    std::vector<Vector> keys(circuit.keys.size() / circuit.key_bits);
    for (size_t i = 0; i < circuit.keys.size(); i++) {
      keys[i / circuit.key_bits].push_back(values[circuit.node_of_register(circuit.keys[i])]);
    }
    return keys;
  }

  // Key j comes before key i, for i < j, as a register has it.
  Formula overtakes(const Vector& values, size_t i, size_t j) const {
    return values[circuit.node_of_register(circuit.comparisons[j * (j - 1) / 2 + i])];
  }

  // Whether the sorter is given the true comparisons of the keys in this cycle.
  bool sorts(const Vector& values, const std::vector<Vector>& keys) {
    if (circuit.comparisons.empty()) return values[circuit.node_of_register(circuit.sorts[0])] == YES;
    Vector errors;
    for (size_t j = 0; j < keys.size(); j++) {
      for (size_t i = 0; i < j; i++) {
        errors.push_back(formulas.differ(overtakes(values, i, j), formulas.is_less(keys[j], keys[i])));
        if (!formulas.seems_never(errors.back())) return false;
      }
    }
    return prover.are_never(errors, 3) == std::vector<bool>(errors.size(), true);
  }

  // The paths are in order if they are the sorted keys, or if the solver shows it from earlier facts.
  void add_order_of(const std::vector<Vector>& paths, const std::vector<Vector>& sorted) {
    Vector changes, disorders;
    Fact order;
    for (size_t place = 0; place < paths.size(); place++) {
      for (size_t bit = 0; bit < circuit.key_bits; bit++) {
        changes.push_back(sorted.empty() ? YES : formulas.differ(paths[place][bit], sorted[place][bit]));
        order.about.push_back(paths[place][bit]);
      }
      for (size_t i = 0; i < place; i++) disorders.push_back(formulas.is_less(paths[place], paths[i]));
    }
    auto seems_never = [&](Formula formula) { return formulas.seems_never(formula); };
    bool are_sorted_keys = std::all_of(changes.begin(), changes.end(), seems_never);
    if (are_sorted_keys) are_sorted_keys = prover.are_never(changes, 3) == std::vector<bool>(changes.size(), true);
    const std::vector<bool> proved = prover.are_never(disorders, are_sorted_keys ? 0 : 2, FEW_CONFLICTS);
    for (size_t i = 0; i < disorders.size(); i++) {
      if (are_sorted_keys || proved[i]) order.clauses.push_back({disorders[i] ^ 1});
    }
    order.ends = order.about;
    if (!order.clauses.empty()) prover.facts.push_back(order);
  }

  // No flip makes a metric better.
  void add_costs_of(const std::vector<Vector>& keys) {
    for (size_t path = 0; path < places.size(); path++) {
      const Vector &staying = keys[path], &flipped = keys[places.size() + path];
      const Formula gains = formulas.is_less(flipped, staying);
      if (!prover.is_never(gains, 3)) continue;
      Vector both = staying;
      both.insert(both.end(), flipped.begin(), flipped.end());
      prover.facts.push_back({both, {{gains ^ 1}}, both});
    }
  }

  // Each comparison has its like among the gates, so the counts are proved on those alone.
  void find_places(const Vector& values) {
    const std::vector<Vector> keys = keys_in(values);
    std::map<Formulas::Samples, Vector> alike;
    for (Formula signal = 0; signal < 2 * circuit.nodes(); signal++) {
      alike[formulas.sample(Circuit::value_of(values, signal))].push_back(signal);
    }
    // The signal that is proved equal to a formula. NO stands for none.
    auto signal_of = [&](Formula formula) {
      if (formulas.seems_never(formula) || formulas.seems_never(formula ^ 1)) return NO;
      for (Formula signal : alike[formulas.sample(formula)]) {
        if (prover.is_never(formulas.differ(formula, Circuit::value_of(values, signal)), 2)) return signal;
      }
      return NO;
    };
    auto as_in_gates = [&](Formula formula) {
      const Formula signal = signal_of(formula);
      return signal == NO ? formula : Circuit::value_of(values, signal);
    };

    const size_t count = keys.size(), kept = count / 2;
    places.assign(kept, Vector(count));
    for (size_t i = 1; i < count; i++) {
      // Each is a one-hot number. They are numbered as a heap.
      std::vector<Vector> tallies(2 * count, Vector(kept, NO));
      for (size_t j = 0; j < count; j++) {
        const size_t earlier = std::min(i, j), later = std::max(i, j);
        const Formula swaps = circuit.comparisons.empty() || i == j ? formulas.is_less(keys[later], keys[earlier])
                                                                    : overtakes(values, earlier, later);
        tallies[count + j][1] = as_in_gates(swaps ^ (j < i));
        tallies[count + j][0] = tallies[count + j][1] ^ 1;
      }
      for (size_t node = count - 1; node > 0; node--) {
        for (size_t sum = 0; sum < kept; sum++) {
          Formula& total = tallies[node][sum];
          for (size_t part = 0; part <= sum; part++) {
            total = formulas.either(total, formulas.both(tallies[2 * node][part], tallies[2 * node + 1][sum - part]));
          }
          total = as_in_gates(total);
        }
      }
      for (size_t place = 0; place < kept; place++) {
        if ((places[place][i] = signal_of(tallies[1][place])) != NO) continue;
        std::fprintf(stderr, "no gate says that key %zu of the sorter has place %zu\n", i, place);
        std::exit(1);
      }
    }
  }
};
