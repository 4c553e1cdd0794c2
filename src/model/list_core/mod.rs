//! The bit-true model of the `list` core: joint list decoding on a pruned tree.
//!
//! The list is always full. It starts as copies of one path, all but the first with a saturated metric.
//! A split lines up the paths as they are, then the same paths flipped, and keeps the better half,
//! best first. Of equal metrics the earlier in that line wins, and of equal LLRs the earlier is the
//! weaker. Every sum saturates, and after a leaf that sorts the best metric is taken from all.

#[cfg(test)]
mod tests;
pub(crate) mod tree;

use super::arithmetic::{Arithmetic, decide};
use super::strategy::Round;
use crate::code::{Code, polar_transform};
use tree::{Kind, Leaf, Node};

/// The core's decoder. Its metrics are whole numbers in fixed point, which an `f32` holds exactly.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ListCore<A> {
    pub arithmetic: A,
    pub list: usize,
    pub max_metric: f32,
}

/// The path that is delivered, and what a regression wants to know about it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Choice {
    pub round: Round,
    /// Its place in the final list, where 0 has the best metric.
    pub place: usize,
    pub events: Events,
}

/// What happened in some split of a frame.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Events {
    /// The last path kept and the first dropped had the same metric, below saturation.
    pub tie: bool,
    /// A path was kept with a saturated metric, after the copies at the start had gone.
    pub saturation: bool,
    splits: usize,
}

/// A path that leaves a subtree.
#[derive(Clone, Debug)]
struct Path {
    /// Which of the paths that entered the subtree it continues.
    parent: usize,
    metric: f32,
    /// The subtree's codeword.
    sums: Vec<bool>,
}

impl<A: Arithmetic> ListCore<A> {
    /// Decodes the LLRs of all blocks, in natural order. Delivers the best of the paths with the
    /// fewest failed CRCs.
    pub fn decode(&self, code: &Code, llrs: &[A::Llr]) -> Choice {
        self.decode_tree(code, &Node::root(code, self.list), llrs)
    }

    fn decode_tree(&self, code: &Code, root: &Node, llrs: &[A::Llr]) -> Choice {
        let (n, blocks) = (code.n(), code.blocks());
        let interleaved: Vec<A::Llr> = (0..root.size).map(|i| llrs[i % blocks * n + i / blocks]).collect();
        let mut metrics = vec![self.max_metric; self.list];
        metrics[0] = 0.0;
        let mut events = Events::default();
        let paths = self.descend(root, &interleaved.repeat(self.list), &metrics, &mut events);

        let round = |path: &Path| {
            let mut u: Vec<bool> = (0..root.size).map(|i| path.sums[i % n * blocks + i / n]).collect();
            u.chunks_exact_mut(n).for_each(polar_transform);
            Round::from_u(code, u)
        };
        let rounds = paths.iter().map(round).enumerate();
        let (place, round) = rounds.min_by_key(|(_, round)| round.failures(code)).expect("the list is full");
        Choice { round, place, events }
    }

    /// Decodes a subtree. `llrs` holds those of each entering path in turn.
    fn descend(&self, node: &Node, llrs: &[A::Llr], metrics: &[f32], events: &mut Events) -> Vec<Path> {
        let (size, half) = (node.size, node.size / 2);
        let [left, right] = match &node.kind {
            Kind::Skipped => return all_zeros(size, metrics),
            Kind::Leaf(leaf) => {
                let llrs: Vec<f32> = llrs.iter().map(|&llr| llr.into()).collect();
                return self.leaf(*leaf, &llrs.chunks_exact(size).collect::<Vec<_>>(), metrics, events);
            }
            Kind::Branch(children) => &**children,
        };
        let pairs = |path: usize| llrs[path * size..][..half].iter().zip(&llrs[path * size + half..][..half]);

        let mut child = Vec::with_capacity(self.list * half);
        for path in 0..self.list {
            child.extend(pairs(path).map(|(&a, &b)| self.arithmetic.f(a, b)));
        }
        let lefts = self.descend(left, &child, metrics, events);

        child.clear();
        for Path { parent, sums, .. } in &lefts {
            child.extend(pairs(*parent).zip(sums).map(|((&a, &b), &sum)| self.arithmetic.g(a, b, sum)));
        }
        let metrics: Vec<f32> = lefts.iter().map(|left| left.metric).collect();
        let mut paths = self.descend(right, &child, &metrics, events);

        for path in &mut paths {
            let left = &lefts[path.parent];
            let upper = left.sums.iter().zip(&path.sums).map(|(left, right)| left ^ right);
            path.sums = upper.chain(path.sums.iter().copied()).collect();
            path.parent = left.parent;
        }
        paths
    }

    fn leaf(&self, leaf: Leaf, llrs: &[&[f32]], metrics: &[f32], events: &mut Events) -> Vec<Path> {
        // A codeword costs the magnitudes of the LLRs whose signs it goes against.
        let charged = |parent: usize, sums: Vec<bool>| {
            let against = llrs[parent].iter().zip(&sums).filter(|&(&llr, &bit)| decide(llr) != bit);
            let cost: f32 = against.map(|(llr, _)| llr.abs()).sum();
            Path { parent, metric: (metrics[parent] + cost).min(self.max_metric), sums }
        };
        let weakest: Vec<Vec<usize>> = match leaf {
            Leaf::Free { .. } | Leaf::Parity { .. } => llrs.iter().map(|llrs| weakest_first(llrs)).collect(),
            _ => Vec::new(),
        };
        let likeliest = |parent: usize| {
            let is_signs = matches!(leaf, Leaf::Free { .. } | Leaf::Parity { .. } | Leaf::Hard);
            let mut sums: Vec<bool> = llrs[parent].iter().map(|&llr| is_signs && decide(llr)).collect();
            if matches!(leaf, Leaf::Parity { .. }) {
                sums[weakest[parent][0]] ^= sums.iter().fold(false, |parity, bit| parity ^ bit);
            }
            charged(parent, sums)
        };
        let flipped = |path: &Path, split: usize| {
            let mut sums = path.sums.clone();
            match leaf {
                Leaf::Frozen { .. } | Leaf::Hard => return None,
                Leaf::Repetition => sums.fill(true),
                Leaf::Free { .. } => sums[weakest[path.parent][split]] ^= true,
                Leaf::Parity { .. } => {
                    sums[weakest[path.parent][0]] ^= true;
                    sums[weakest[path.parent][split + 1]] ^= true;
                }
            }
            Some(charged(path.parent, sums))
        };

        let mut paths: Vec<Path> = (0..self.list).map(likeliest).collect();
        for split in 0..leaf.sorts() {
            let others: Vec<Path> = paths.iter().filter_map(|path| flipped(path, split)).collect();
            paths.extend(others);
            self.keep_best(&mut paths, events);
        }
        if leaf.sorts() > 0 {
            let best = paths[0].metric;
            paths.iter_mut().for_each(|path| path.metric -= best);
        }
        paths
    }

    fn keep_best(&self, paths: &mut Vec<Path>, events: &mut Events) {
        paths.sort_by(|a, b| a.metric.total_cmp(&b.metric));
        if let Some(dropped) = paths.get(self.list) {
            let worst = paths[self.list - 1].metric;
            events.splits += 1;
            events.tie |= worst == dropped.metric && worst < self.max_metric;
            events.saturation |= worst == self.max_metric && events.splits > tree::max_splits(self.list);
        }
        paths.truncate(self.list);
    }
}

fn all_zeros(size: usize, metrics: &[f32]) -> Vec<Path> {
    let path = |(parent, &metric)| Path { parent, metric, sums: vec![false; size] };
    metrics.iter().enumerate().map(path).collect()
}

/// The indices of `llrs` by rising magnitude.
fn weakest_first(llrs: &[f32]) -> Vec<usize> {
    let mut indices: Vec<usize> = (0..llrs.len()).collect();
    indices.sort_by(|&a, &b| llrs[a].abs().total_cmp(&llrs[b].abs()));
    indices
}
