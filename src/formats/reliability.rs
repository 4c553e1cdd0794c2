//! `--reliability FILE`: all positions, ranked.

use super::listing::Listing;
use super::polar_order::{doubt, violations};
use crate::error::{Result, ensure, invalid};

/// The positions below `n`, least reliable first, and a line that says how they were read.
pub(crate) fn order(listing: &Listing, n: usize) -> Result<(Vec<usize>, String)> {
    let (name, length) = (listing.name.display(), listing.len());
    ensure!(!listing.is_mask(), "{name} is a mask of 0 and 1, not a ranking; pass it with --frozen");
    listing.ensure_distinct()?;
    ensure!(
        length.is_power_of_two(),
        "{name} lists {length} positions, but a ranking holds all of a power of two, such as N = {n}; \
         if these are the frozen or the information positions, pass it with --frozen{}",
        listing.header_doubt()
    );
    let base = usize::from(listing.values().all(|value| value > 0));
    if let Some(entry) = listing.entries.iter().find(|entry| entry.value - base >= length) {
        return Err(invalid!(
            "{name}, {}: {} is beyond {}, the last of {length} positions counted from {base}; \
             if these are the frozen or the information positions, pass it with --frozen",
            entry.place,
            entry.value,
            length - 1 + base
        ));
    }
    ensure!(length >= n, "{name} ranks {length} positions, but --n is {n}; use --n {length} or less");

    let (mut order, form) = least_reliable_first(listing.values().map(|value| value - base).collect());
    order.retain(|&position| position < n);
    let nested =
        if length > n { format!(", of which the lowest {n} are kept for --n {n}") } else { String::new() };
    let doubt = match listing.values().is_sorted() {
        true => "; they only count up, so check that no column is missing".to_owned(),
        false => doubt(&inverse(&order)),
    };
    Ok((order, listing.report(&format!("{length} positions counted from {base}, {form}{nested}{doubt}"))))
}

/// The inverse permutation: the rank of each position from their order, and the other way round.
fn inverse(permutation: &[usize]) -> Vec<usize> {
    let mut inverse = vec![0; permutation.len()];
    permutation.iter().enumerate().for_each(|(index, &value)| inverse[value] = index);
    inverse
}

fn least_reliable_first(values: Vec<usize>) -> (Vec<usize>, &'static str) {
    let directed = |mut order: Vec<usize>, forms: [&'static str; 2]| {
        let pairs = order.len() / 2 * order.len().ilog2() as usize;
        let wrong = violations(&inverse(&order));
        if 2 * wrong > pairs {
            order.reverse();
        }
        (wrong.min(pairs - wrong), order, forms[usize::from(2 * wrong > pairs)])
    };
    let as_ranks =
        ["as the rank of each, the least reliable lowest", "as the rank of each, the most reliable lowest"];
    let ranks = directed(inverse(&values), as_ranks);
    let order = directed(values, ["least reliable first", "most reliable first"]);
    // Ranks are the rarer form, so they must fit much better.
    let (_, order, form) = if 4 * ranks.0 < order.0 { ranks } else { order };
    (order, form)
}
