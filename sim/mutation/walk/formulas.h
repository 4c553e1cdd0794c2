// Boolean formulas of AND gates over free variables.
#pragma once
#include <array>
#include <map>
#include <random>

#include "solver.h"

// Twice the number of a node, plus 1 if it is inverted.
using Formula = uint32_t;
using Vector = std::vector<Formula>;
constexpr Formula NO = 0, YES = 1;

class Formulas {
 public:
  // A formula's values on random variables. They tell most unequal formulas apart without the solver.
  using Samples = std::array<uint64_t, 8>;
  // A variable has no inputs. `next` leads on through the nodes that have the same hash.
  // A node is stored if a register takes it.
  struct Node { Formula high = NO, low = NO; uint32_t next = 0; bool is_stored = false; };

  std::vector<Node> nodes{1};

  Samples sample(Formula formula) const {
    Samples found = samples[formula >> 1];
    for (uint64_t& word : found) word ^= -uint64_t(formula & 1);
    return found;
  }
  bool seems_never(Formula formula) const { return sample(formula) == Samples{}; }
  bool seem_equal(Formula a, Formula b) const { return sample(a) == sample(b); }

  Formula variable() {
    nodes.emplace_back();
    for (uint64_t& word : samples.emplace_back()) word = random();
    return 2 * nodes.size() - 2;
  }

  Vector variables(size_t count) {
    Vector made(count);
    for (Formula& each : made) each = variable();
    return made;
  }

  // A gate that is there already is used again, so equal logic gives equal formulas.
  Formula both(Formula a, Formula b) {
    const Formula high = std::max(a, b), low = std::min(a, b);
    if (low == NO || low == (high ^ 1)) return NO;
    if (low == YES || low == high) return high;
    uint32_t& head = head_of(high, low);
    for (uint32_t node = head; node; node = nodes[node].next) {
      if (nodes[node].high == high && nodes[node].low == low) return 2 * node;
    }
    Samples result = sample(high), other = sample(low);
    for (size_t word = 0; word < result.size(); word++) result[word] &= other[word];
    samples.push_back(result);
    nodes.push_back({high, low, head});
    return 2 * (head = nodes.size() - 1);
  }

  Formula either(Formula a, Formula b) { return both(a ^ 1, b ^ 1) ^ 1; }
  Formula differ(Formula a, Formula b) { return either(both(a, b ^ 1), both(a ^ 1, b)); }

  // Of unsigned numbers, with the lowest bit first.
  Formula is_less(const Vector& a, const Vector& b) {
    Formula less = NO;
    for (size_t bit = 0; bit < a.size(); bit++) {
      less = either(both(a[bit] ^ 1, b[bit]), both(less, either(a[bit] ^ 1, b[bit])));
    }
    return less;
  }

  void store(Formula formula) { nodes[formula >> 1].is_stored = true; }

  // Forgets the newest nodes.
  void shrink(size_t count) {
    for (; nodes.size() > count; nodes.pop_back()) {
      if (const Node& last = nodes.back(); last.high) head_of(last.high, last.low) = last.next;
    }
    samples.resize(count);
  }

 private:
  static constexpr int HASH_BITS = 23;
  std::vector<Samples> samples{1};
  std::vector<uint32_t> heads = std::vector<uint32_t>(1 << HASH_BITS);
  std::mt19937_64 random;

  // Gates that are made together have near inputs, and then near places in the cache.
  uint32_t& head_of(Formula high, Formula low) { return heads[(4 * high + low * 2654435761u % 61) % heads.size()]; }
};
