//! Options that belong to an architecture, such as `--pes`.
//!
//! An architecture declares its own, and the flags and the keys of `pcm.toml` follow from that.

use std::collections::BTreeMap;

use super::Arch;
use crate::choice::Choice;
use crate::error::{Result, ensure, invalid};

/// The values of own options, each under its [`OwnOption::key`].
pub(crate) type OwnValues = BTreeMap<String, usize>;

/// A whole number that tunes one architecture. Two architectures may each declare the same key.
#[derive(Clone, Copy, Debug)]
pub(crate) struct OwnOption {
    /// The key in `pcm.toml`. The flag has `-` in place of `_`.
    pub key: &'static str,
    /// What `--help` calls the value.
    pub value_name: &'static str,
    pub help: &'static str,
}

impl OwnOption {
    /// Every architecture's own options, with the architecture.
    pub fn all() -> impl Iterator<Item = (Arch, Self)> {
        let of = |arch: Arch| arch.design().own_options().iter().map(move |&option| (arch, option));
        Arch::ALL.iter().flat_map(move |&(arch, ..)| of(arch))
    }

    pub fn flag(self) -> String {
        self.key.replace('_', "-")
    }
}

/// Refuses the values that `arch` does not take, naming the architectures that do.
pub(super) fn ensure_taken(arch: Arch, values: &OwnValues) -> Result<()> {
    for (key, value) in values {
        let declared: Vec<(Arch, OwnOption)> =
            OwnOption::all().filter(|(_, option)| option.key == key).collect();
        let (_, option) = declared.first().ok_or_else(|| {
            let known: Vec<String> =
                OwnOption::all().map(|(arch, option)| format!("{} for {arch}", option.key)).collect();
            invalid!("no architecture has an option {key:?}; there are {}", known.join(", "))
        })?;
        let owners: Vec<String> = declared.iter().map(|(owner, _)| owner.to_string()).collect();
        ensure!(
            declared.iter().any(|&(owner, _)| owner == arch),
            "--{} {value} is for --arch {}, not {arch}; leave it out",
            option.flag(),
            owners.join(" or ")
        );
    }
    Ok(())
}
