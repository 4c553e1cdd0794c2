//! CRC-aided list decoding (Tal and Vardy 2015) with LLR path metrics (Balatsoukas-Stimming et al. 2015).
//!
//! At an unknown bit every path takes its hard decision. Then the opposite decisions, best first,
//! fill the list and replace its worst path for as long as they are strictly better. Among equal
//! metrics the first in the list is taken, as the best and as the worst.

use super::arithmetic::{FloatArithmetic, decide};
use super::strategy::BlockDecoder;
use crate::code::{Code, polar_transform};

/// The list decoder of one block.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scl<A> {
    pub arithmetic: A,
    pub list: usize,
}

/// A path that leaves a subtree.
struct Path {
    /// Which of the paths that entered the subtree it continues.
    parent: usize,
    metric: f32,
    /// The subtree's codeword.
    sums: Vec<bool>,
}

impl<A: FloatArithmetic> Scl<A> {
    /// Decodes the positions of `known`. `llrs` holds those of each entering path in turn.
    fn descend(&self, llrs: &[f32], metrics: &[f32], known: &[Option<bool>]) -> Vec<Path> {
        if let [bit] = *known {
            return self.extend(llrs, metrics, bit);
        }
        let (size, half) = (known.len(), known.len() / 2);
        let pairs = |path: usize| llrs[path * size..][..half].iter().zip(&llrs[path * size + half..][..half]);

        let mut child = Vec::with_capacity(self.list * half);
        for path in 0..metrics.len() {
            child.extend(pairs(path).map(|(&a, &b)| self.arithmetic.f(a, b)));
        }
        let lefts = self.descend(&child, metrics, &known[..half]);

        child.clear();
        for left in &lefts {
            child.extend(
                pairs(left.parent).zip(&left.sums).map(|((&a, &b), &sum)| self.arithmetic.g(a, b, sum)),
            );
        }
        let metrics: Vec<f32> = lefts.iter().map(|left| left.metric).collect();
        let rights = self.descend(&child, &metrics, &known[half..]);

        let join = |right: Path| {
            let left = &lefts[right.parent];
            let upper = left.sums.iter().zip(&right.sums).map(|(left, right)| left ^ right);
            let sums = upper.chain(right.sums.iter().copied()).collect();
            Path { parent: left.parent, metric: right.metric, sums }
        };
        rights.into_iter().map(join).collect()
    }

    /// Extends the paths by one bit.
    fn extend(&self, llrs: &[f32], metrics: &[f32], known: Option<bool>) -> Vec<Path> {
        let path = |parent: usize, bit: bool| {
            let llr = llrs[parent];
            let agreeing = metrics[parent] + self.arithmetic.agreement_penalty(llr);
            let metric = if bit == decide(llr) { agreeing } else { agreeing + llr.abs() };
            Path { parent, metric, sums: vec![bit] }
        };
        let parents = 0..llrs.len();
        if let Some(bit) = known {
            return parents.map(|parent| path(parent, bit)).collect();
        }
        let mut paths: Vec<Path> = parents.clone().map(|parent| path(parent, decide(llrs[parent]))).collect();
        let mut opposites: Vec<Path> = parents.map(|parent| path(parent, !decide(llrs[parent]))).collect();
        opposites.sort_by(|a, b| a.metric.total_cmp(&b.metric));
        for opposite in opposites {
            if paths.len() < self.list {
                paths.push(opposite);
                continue;
            }
            let worst = (0..self.list)
                .fold(0, |worst, i| if paths[i].metric > paths[worst].metric { i } else { worst });
            if opposite.metric >= paths[worst].metric {
                break;
            }
            paths[worst] = opposite;
        }
        paths
    }
}

impl<A: FloatArithmetic> BlockDecoder<f32> for Scl<A> {
    /// Delivers the best path that passes the CRC, or else the best.
    fn decode(&self, code: &Code, llrs: &[f32], known: &[Option<bool>], u: &mut [bool]) {
        let mut paths = self.descend(llrs, &[0.0], known);
        paths.sort_by(|a, b| a.metric.total_cmp(&b.metric));
        paths.iter_mut().for_each(|path| polar_transform(&mut path.sums));
        let chosen = paths.iter().find(|path| super::passes_crc(code, &path.sums));
        u.copy_from_slice(&chosen.unwrap_or(&paths[0]).sums);
    }
}
