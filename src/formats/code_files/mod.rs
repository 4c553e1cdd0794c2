//! The files of `--frozen` and `--reliability`, and those of `code --export`.

pub(crate) mod export;
mod frozen;
mod known;
mod list_parser;
mod listing;
mod numbering;
pub(crate) mod polar_order;
mod readings;
mod reliability;
mod script;
mod sources;
mod table;
mod tokens;

use std::path::{Path, PathBuf};

pub(crate) use self::known::{FrozenForm, FrozenOrder, IndexOrder, Known, Purpose};
use self::listing::Listing;
use self::sources::{Candidate, Contents};
use super::arrays::variable::named;
use super::input::Input;
use super::reading::Remarks;
use super::text::listed;
use crate::error::{Result, ensure, invalid};

/// Positions, and what the user should know of how they were read.
pub(crate) type Found = (Vec<usize>, Remarks);

/// The lists of numbers in a file, one of which is wanted.
pub(crate) struct CodeFile {
    path: PathBuf,
    purpose: Purpose,
    contents: Contents,
}

impl CodeFile {
    /// `wanted` holds the names of the variables or columns that may be taken.
    pub fn read(path: &Path, purpose: Purpose, wanted: &[String]) -> Result<Self> {
        // Standard input is for the data, so `-` is only a name here.
        Self::parse(Input::open_file(path)?, purpose, wanted)
    }

    pub fn parse(input: Input, purpose: Purpose, wanted: &[String]) -> Result<Self> {
        let path = input.name().to_owned();
        let mut contents = Contents::read(input, purpose)?;
        let chosen = named(contents.named.iter().map(|candidate| &*candidate.name), wanted);
        if !chosen.is_empty() {
            let all = std::mem::take(&mut contents.named).into_iter().enumerate();
            contents.named =
                all.filter(|(index, _)| chosen.contains(index)).map(|(_, candidate)| candidate).collect();
            contents.whole = None;
        } else if contents.whole.is_none() && contents.named.len() > 1 {
            ensure!(
                wanted.is_empty(),
                "{} holds no variable {}, but {}; add --variable with one of these",
                path.display(),
                wanted.join(" or "),
                listed(contents.named.iter().map(|candidate| candidate.name.clone()))
            );
        }
        // A variable that is called `frozen` is meant, even if it has a fault and `snr = [1 2 3]` has none.
        let is_meant = |candidate: &Candidate| listing::names_frozen(&candidate.name).is_some();
        if purpose == Purpose::Set && contents.named.iter().any(is_meant) {
            contents.named.retain(is_meant);
        }
        Ok(Self { path, purpose, contents })
    }

    /// The block length that the file gives, for want of `--n`. A ranking of `nested_from` positions
    /// or more may serve shorter codes too, and so gives none.
    pub fn length(&self, nested_from: usize) -> Option<usize> {
        let of = |candidate: &Candidate| {
            let listing = candidate.listing.as_ref().ok()?;
            match self.purpose {
                Purpose::Set => listing.mask_length(),
                Purpose::Ranking => {
                    Some(listing.len()).filter(|&count| count < nested_from || listing.holds_scores())
                }
            }
            .filter(|&length| length.is_power_of_two() && length >= 16)
        };
        let lengths: Vec<usize> = self.contents.named.iter().filter_map(of).collect();
        let agreed = lengths.first().copied().filter(|first| lengths.iter().all(|length| length == first));
        let stated = self.contents.n.filter(|_| self.purpose == Purpose::Set);
        agreed.or(self.contents.whole.as_ref().and_then(of)).or(stated)
    }

    /// The information positions of a set, or the positions of a ranking with the least reliable
    /// first. `n` is a power of two.
    pub fn positions(&self, n: usize, known: Known) -> Result<Found> {
        let (positions, mut remarks) = self.chosen(|listing| match self.purpose {
            Purpose::Set => frozen::info_set(listing, n, known),
            Purpose::Ranking => reliability::order(listing, n, known),
        })?;
        if let Some(stated) = self.contents.n.filter(|&stated| stated != n && self.purpose == Purpose::Set) {
            remarks.warnings.push(format!(
                "{} says that N is {stated}, but was read for N = {n}; check --n",
                self.path.display()
            ));
        }
        Ok((positions, remarks))
    }

    /// The whole file if it reads well, or else the only one of its variables or columns that does.
    fn chosen(&self, read: impl Fn(&Listing) -> Result<Found>) -> Result<Found> {
        let read = |candidate: &Candidate| {
            candidate.listing.as_ref().map_err(|error| invalid!("{error}")).and_then(&read)
        };
        let (whole, named) = (self.contents.whole.as_ref().map(read), &self.contents.named);
        let is_sound =
            |found: &Result<Found>| found.as_ref().is_ok_and(|(_, remarks)| remarks.warnings.is_empty());
        match (whole, &named[..]) {
            (Some(whole), _) if is_sound(&whole) => whole,
            (None, [only]) => read(only),
            (whole, _) => {
                let results: Vec<_> = named.iter().map(|candidate| (candidate, read(candidate))).collect();
                let fault = results.iter().find_map(|(_, found)| Some(found.as_ref().err()?.to_string()));
                let mut fits: Vec<(&Candidate, Found)> = results
                    .into_iter()
                    .filter(|(_, found)| is_sound(found))
                    .filter_map(|(candidate, found)| Some((candidate, found.ok()?)))
                    .collect();
                let (file, flag) = (self.path.display(), self.contents.flag);
                let quoted = |name| shlex::try_quote(name).unwrap_or_default();
                match (whole, &fits[..]) {
                    (Some(whole), []) => whole,
                    (None, []) => Err(invalid!(
                        "{file} holds {}, and none of them fits as it stands; check --n, or choose one with {flag} NAME{}",
                        listed(named.iter().map(|candidate| candidate.name.clone())),
                        fault.map(|fault| format!(". The first fault: {fault}")).unwrap_or_default()
                    )),
                    (_, [(_, (first, _)), rest @ ..])
                        if rest.iter().all(|(_, (other, _))| other == first) =>
                    {
                        Ok(fits.swap_remove(0).1)
                    }
                    (_, [(first, _), ..]) => Err(invalid!(
                        "{file} holds several lists that fit: {}; choose one, as with {flag} {}",
                        listed(fits.iter().map(|(candidate, _)| candidate.name.clone())),
                        quoted(&first.name)
                    )),
                }
            }
        }
    }
}
