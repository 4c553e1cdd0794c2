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
    const Vector free = circuit.simulate(formulas, inputs, state, false);
    const std::vector<Vector> keys = keys_in(free);
    for (size_t j = 0, bit = 0; j < keys.size(); j++) {
      for (size_t i = 0; i < j; i++) state[circuit.comparisons[bit++]] = formulas.is_less(keys[j], keys[i]);
    }
    find_places(free, circuit.simulate(formulas, inputs, state, false));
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

  // For each place of the list, whether just so many keys come before key i.
  Vector places_of(const Vector& values, size_t i) {
    Vector tally(places.size(), NO);
    tally[0] = YES;
    for (size_t j = 0; j < 2 * places.size(); j++) {
      if (j == i) continue;
      const Formula is_before = overtakes(values, std::min(i, j), std::max(i, j)) ^ (j < i);
      for (size_t count = tally.size(); count-- > 0;) {
        const Formula grows = count > 0 ? formulas.both(tally[count - 1], is_before) : NO;
        tally[count] = formulas.either(formulas.both(tally[count], is_before ^ 1), grows);
      }
    }
    return tally;
  }

  // Random comparisons seldom put a key first, so the gates are sought with true ones. The proof is for any.
  void find_places(const Vector& free, const Vector& compared) {
    std::map<Formulas::Samples, Vector> alike;
    for (Formula signal = 0; signal < 2 * circuit.nodes(); signal++) {
      alike[formulas.sample(Circuit::value_of(compared, signal))].push_back(signal);
    }
    const size_t count = circuit.keys.size() / circuit.key_bits;
    places.assign(count / 2, Vector(count));
    for (size_t i = 1; i < count; i++) {
      const Vector wanted = places_of(free, i), likely = places_of(compared, i);
      for (size_t place = 0; place < places.size(); place++) {
        const Vector& signals = alike[formulas.sample(likely[place])];
        const auto found = std::find_if(signals.begin(), signals.end(), [&](Formula signal) {
          return prover.is_never(formulas.differ(wanted[place], Circuit::value_of(free, signal)), 2);
        });
        if (found == signals.end()) {
          std::fprintf(stderr, "no gate says that key %zu of the sorter has place %zu\n", i, place);
          std::exit(1);
        }
        places[place][i] = *found;
      }
    }
  }
};
