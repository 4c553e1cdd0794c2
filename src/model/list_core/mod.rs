//! The bit-true model of the `list` and `nr` cores: list decoding on a pruned tree. PCM's blocks are
//! decoded jointly, and those of 5G one after the other.
//!
//! The list is always full. It starts as copies of one path, all but the first with a saturated metric.
//! A split lines up the paths as they are, then the same paths flipped, and keeps the better half,
//! best first. Of equal metrics the earlier in that line wins, and of equal LLRs the earlier is the
//! weaker. Every sum saturates, and after a leaf that sorts the best metric is taken from all.
//! A metric that still needs its guard bits then saturates, so that it overtakes no other path.

mod run_time_tree;
#[cfg(test)]
mod tests;
pub(crate) mod tree;

use super::arithmetic::{Arithmetic, decide};
use super::strategy::Round;
use super::{CoreSearch, MetricLimits};
use crate::code::parity::register_bit;
use crate::code::{Code, polar_transform};
use tree::{Kind, Leaf, Node};

/// The core's decoder. Its metrics are whole numbers in fixed point, which an `f32` holds exactly.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ListCore<A> {
    arithmetic: A,
    list: usize,
    cuts_as_it_runs: bool,
    max_metric: f32,
    /// A metric that is above this once the best has been taken from it saturates.
    max_kept: f32,
}

/// The path that is delivered, and what a regression wants to know about it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Choice {
    pub round: Round,
    /// Its place in the final list, where 0 has the best metric. Of two lists, the later place.
    pub place: usize,
    pub events: Events,
}

/// A path of the final list.
pub(crate) struct Finalist {
    /// Laid out as [`Code::message`] does.
    pub message: Vec<bool>,
    /// One for each sort, the last first.
    pub moves: Vec<Move>,
}

/// What one sort did with a path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Move {
    pub from: usize,
    pub to: usize,
    pub flips: bool,
}

/// What happened in some split of a frame.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Events {
    /// The last path kept and the first dropped had the same metric, below saturation.
    pub tie: bool,
    /// A path was kept with a saturated metric, after the copies at the start had gone.
    pub saturation: bool,
    splits: usize,
    /// Those of each sort of the last block in turn, best first.
    moves: Vec<Move>,
}

/// A path that leaves a subtree.
#[derive(Clone, Debug)]
struct Path {
    /// Which of the paths that entered the subtree it continues.
    parent: usize,
    metric: f32,
    /// The subtree's codeword.
    sums: Vec<bool>,
    /// The sums that parity-check bits are read from.
    register: u8,
}

/// What a path takes with it from one subtree to the next.
#[derive(Clone, Copy)]
struct State {
    metric: f32,
    register: u8,
}

impl Node {
    /// The tree of the blocks that a core decodes together.
    pub fn root(code: &Code, search: CoreSearch) -> Self {
        let list = search.list;
        match search.cuts_as_it_runs {
            true => run_time_tree::root(code, tree::max_splits(list)),
            false => Self::with_splits(code, tree::max_splits(list)),
        }
    }
}

impl<A: Arithmetic> ListCore<A> {
    /// Without limits, no metric saturates.
    pub fn new(arithmetic: A, search: CoreSearch, limits: Option<MetricLimits>) -> Self {
        let [max_metric, max_kept] =
            limits.map_or([f32::INFINITY; 2], |limits| [limits.sum, limits.kept].map(f32::from));
        let CoreSearch { list, cuts_as_it_runs } = search;
        Self { arithmetic, list, cuts_as_it_runs, max_metric, max_kept }
    }

    /// Decodes the LLRs of all blocks, in natural order. Delivers the best of the paths with the
    /// fewest failed CRCs.
    pub fn decode(&self, code: &Code, llrs: &[A::Llr]) -> Choice {
        self.decode_tree(code, &self.root(code), llrs)
    }

    /// The paths that the CRCs choose from, best first. Blocks that are decoded apart are joined by their places.
    pub fn finalists(&self, code: &Code, llrs: &[A::Llr]) -> Vec<Finalist> {
        let (root, mut events) = (self.root(code), Events::default());
        let mut all = vec![(Vec::new(), Vec::new()); self.list];
        for llrs in llrs.chunks_exact(root.size) {
            let list = self.final_list(code, &root, llrs, &mut events);
            for (mut place, (u, (decided, moves))) in list.into_iter().zip(&mut all).enumerate() {
                decided.extend(u);
                for sort in events.moves.chunks_exact(self.list).rev() {
                    moves.push(sort[place]);
                    place = sort[place].from;
                }
            }
        }
        all.into_iter()
            .map(|(u, moves)| Finalist { message: Round::from_u(code, u).message, moves })
            .collect()
    }

    fn root(&self, code: &Code) -> Node {
        Node::root(code, CoreSearch { list: self.list, cuts_as_it_runs: self.cuts_as_it_runs })
    }

    fn decode_tree(&self, code: &Code, root: &Node, llrs: &[A::Llr]) -> Choice {
        let (mut events, mut place, mut decided) = (Events::default(), 0, Vec::with_capacity(llrs.len()));
        for llrs in llrs.chunks_exact(root.size) {
            let failures =
                |u: &[bool]| u.chunks_exact(code.n()).filter(|u| !super::passes_crc(code, u)).count();
            let list = self.final_list(code, root, llrs, &mut events).into_iter();
            let (winner, u) = list.enumerate().min_by_key(|(_, u)| failures(u)).expect("the list is full");
            place = place.max(winner);
            decided.extend(u);
        }
        Choice { round: Round::from_u(code, decided), place, events }
    }

    /// The vectors u of each path, for the blocks that are decoded together.
    fn final_list(&self, code: &Code, root: &Node, llrs: &[A::Llr], events: &mut Events) -> Vec<Vec<bool>> {
        let (n, width) = (code.n(), root.size / code.n());
        let mut states = vec![State { metric: self.max_metric, register: 0 }; self.list];
        states[0].metric = 0.0;
        events.splits = 0;
        events.moves.clear();
        let interleaved: Vec<A::Llr> = (0..root.size).map(|i| llrs[i % width * n + i / width]).collect();
        let u = |path: &Path| {
            let mut u: Vec<bool> = (0..root.size).map(|i| path.sums[i % n * width + i / n]).collect();
            u.chunks_exact_mut(n).for_each(polar_transform);
            u
        };
        self.descend(root, &interleaved.repeat(self.list), &states, events).iter().map(u).collect()
    }

    /// Decodes a subtree. `llrs` holds those of each entering path in turn.
    fn descend(&self, node: &Node, llrs: &[A::Llr], states: &[State], events: &mut Events) -> Vec<Path> {
        let (size, half) = (node.size, node.size / 2);
        let [left, right] = match &node.kind {
            Kind::Skipped => return all_zeros(size, states),
            Kind::Leaf(leaf) => {
                let llrs: Vec<f32> = llrs.iter().map(|&llr| llr.into()).collect();
                let mut paths =
                    self.leaf(*leaf, &llrs.chunks_exact(size).collect::<Vec<_>>(), states, events);
                if !matches!(leaf, Leaf::Frozen { .. } | Leaf::Check { .. }) {
                    paths.iter_mut().for_each(|path| path.register ^= register_sums(node.first, &path.sums));
                }
                return paths;
            }
            Kind::Branch(children) => &**children,
        };
        let pairs = |path: usize| llrs[path * size..][..half].iter().zip(&llrs[path * size + half..][..half]);

        let mut child = Vec::with_capacity(self.list * half);
        for path in 0..self.list {
            child.extend(pairs(path).map(|(&a, &b)| self.arithmetic.f(a, b)));
        }
        let lefts = self.descend(left, &child, states, events);

        child.clear();
        for Path { parent, sums, .. } in &lefts {
            child.extend(pairs(*parent).zip(sums).map(|((&a, &b), &sum)| self.arithmetic.g(a, b, sum)));
        }
        let states: Vec<State> =
            lefts.iter().map(|left| State { metric: left.metric, register: left.register }).collect();
        let mut paths = self.descend(right, &child, &states, events);

        for path in &mut paths {
            let left = &lefts[path.parent];
            let upper = left.sums.iter().zip(&path.sums).map(|(left, right)| left ^ right);
            path.sums = upper.chain(path.sums.iter().copied()).collect();
            path.parent = left.parent;
        }
        paths
    }

    fn leaf(&self, leaf: Leaf, llrs: &[&[f32]], states: &[State], events: &mut Events) -> Vec<Path> {
        // A codeword costs the magnitudes of the LLRs whose signs it goes against.
        let charged = |parent: usize, sums: Vec<bool>| {
            let against = llrs[parent].iter().zip(&sums).filter(|&(&llr, &bit)| decide(llr) != bit);
            let cost: f32 = against.map(|(llr, _)| llr.abs()).sum();
            let State { metric, register } = states[parent];
            Path { parent, metric: (metric + cost).min(self.max_metric), sums, register }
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
            if let Leaf::Check { register_bit } = leaf {
                sums[0] = states[parent].register >> register_bit & 1 == 1;
            }
            charged(parent, sums)
        };
        let flipped = |path: &Path, split: usize| {
            let mut sums = path.sums.clone();
            match leaf {
                Leaf::Frozen { .. } | Leaf::Hard | Leaf::Check { .. } => return None,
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
            for path in &mut paths {
                path.metric -= best;
                if path.metric > self.max_kept {
                    path.metric = self.max_metric;
                    events.saturation |= events.splits > tree::max_splits(self.list);
                }
            }
        }
        paths
    }

    fn keep_best(&self, paths: &mut Vec<Path>, events: &mut Events) {
        let mut line: Vec<(usize, Path)> = paths.drain(..).enumerate().collect();
        line.sort_by(|(_, a), (_, b)| a.metric.total_cmp(&b.metric));
        for (to, (place, path)) in line.into_iter().enumerate() {
            if to < self.list {
                events.moves.push(Move { from: place % self.list, to, flips: place >= self.list });
            }
            paths.push(path);
        }
        if let Some(dropped) = paths.get(self.list) {
            let worst = paths[self.list - 1].metric;
            events.splits += 1;
            events.tie |= worst == dropped.metric && worst < self.max_metric;
            events.saturation |= worst == self.max_metric && events.splits > tree::max_splits(self.list);
        }
        paths.truncate(self.list);
    }
}

fn all_zeros(size: usize, states: &[State]) -> Vec<Path> {
    let path =
        |(parent, &State { metric, register })| Path { parent, metric, sums: vec![false; size], register };
    states.iter().enumerate().map(path).collect()
}

/// What the bits of a leaf with this codeword add to a path's register.
fn register_sums(first: usize, codeword: &[bool]) -> u8 {
    let mut u = codeword.to_vec();
    polar_transform(&mut u);
    (first..).zip(u).fold(0, |sums, (position, bit)| sums ^ u8::from(bit) << register_bit(position))
}

/// The indices of `llrs` by rising magnitude.
fn weakest_first(llrs: &[f32]) -> Vec<usize> {
    let mut indices: Vec<usize> = (0..llrs.len()).collect();
    indices.sort_by(|&a, &b| llrs[a].abs().total_cmp(&llrs[b].abs()));
    indices
}
