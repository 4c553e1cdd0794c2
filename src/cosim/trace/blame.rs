//! Chooses among the signals that first differ in the same cycle.
//!
//! A wrong value spreads through the logic at once, so there may be hundreds. The fault starts at one that is in an
//! edited module, and is worked out only from values that agree.

use std::collections::{HashMap, HashSet};

use super::outline::{Clause, Module, Outline};
use super::vcd::Variable;

/// Where a variable stands in the Verilog.
pub(super) struct Place<'a> {
    name: &'a str,
    pub module: &'a str,
    /// The scopes down to that module's instance.
    instance: &'a [String],
    /// The module that has the instance, and which of its instances that is.
    parent: Option<(&'a str, usize)>,
}

fn without_index(name: &str) -> &str {
    name.split(['[', '(']).next().unwrap_or(name)
}

impl<'a> Place<'a> {
    pub fn of(variable: &'a Variable, outline: &'a Outline, top: &'a str) -> Self {
        let mut place =
            Self { name: without_index(&variable.name), module: top, instance: &[], parent: None };
        let mut outer = "";
        for (depth, scope) in variable.scopes.iter().map(|scope| without_index(scope)).enumerate() {
            if let Some(module) = outline.0.get(place.module)
                && let Some(index) = module.instance(scope, outer)
            {
                (place.parent, place.module) = (Some((place.module, index)), module.instances[index].module);
                place.instance = &variable.scopes[..=depth];
            }
            outer = scope;
        }
        place
    }
}

/// Why a signal may be where the fault starts. The least is the likeliest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Blame {
    is_far_from_edits: bool,
    /// Something that it is worked out from differs too.
    follows_another: bool,
    has_no_edited_clause: bool,
    pub line: Option<usize>,
    pub source: usize,
}

pub(super) struct Suspects<'a> {
    outline: &'a Outline<'a>,
    /// For each edited module, the clauses that only one version has. Those of the edited one come first.
    edits: HashMap<&'a str, [Vec<&'a Clause<'a>>; 2]>,
    different: HashSet<(&'a [String], &'a str)>,
}

impl<'a> Suspects<'a> {
    pub fn new([edited, sound]: &'a [Outline<'a>; 2], places: &[Place<'a>]) -> Self {
        let both = edited.0.iter().filter_map(|(&name, own)| Some((name, own, sound.0.get(name)?)));
        let same = |own: &Module, sound: &Module| {
            own.clauses.iter().map(|it| &it.words).eq(sound.clauses.iter().map(|it| &it.words))
        };
        let edits = both.filter(|(_, own, sound)| !same(own, sound));
        Self {
            outline: edited,
            edits: edits
                .map(|(name, own, sound)| (name, [only_in(own, sound), only_in(sound, own)]))
                .collect(),
            different: places.iter().map(|place| (place.instance, place.name)).collect(),
        }
    }

    /// The edited connection that gives a port or a parameter its value.
    fn by_connection(&self, place: &Place, module: &Module) -> Option<Blame> {
        let (parent, instance) = place.parent?;
        let clause =
            self.edits.get(parent)?[0].iter().find(|clause| clause.connects(instance, place.name))?;
        let is_parameter = |clause: &Clause| clause.words[0] == "parameter" && clause.targets == [place.name];
        (module.inputs.contains(place.name) || module.clauses.iter().any(is_parameter)).then(|| Blame {
            is_far_from_edits: false,
            follows_another: false,
            has_no_edited_clause: false,
            line: Some(clause.line),
            source: self.outline.0[parent].source,
        })
    }

    pub fn blame(&self, place: &Place) -> Blame {
        let unknown = Module::default();
        let module = self.outline.0.get(place.module).unwrap_or(&unknown);
        if let Some(blame) = self.by_connection(place, module) {
            return blame;
        }
        let assigns = |clause: &&Clause| clause.targets.contains(&place.name);
        let drivers: Vec<&Clause> = module.clauses.iter().filter(assigns).collect();
        let reads_a_difference = |clause: &&Clause| {
            let mut read = clause.words.iter().filter(|word| !clause.targets.contains(word));
            !clause.is_clocked && read.any(|&word| self.different.contains(&(place.instance, word)))
        };
        let edits = self.edits.get(place.module).filter(|_| !module.inputs.contains(place.name));
        let [added, removed] =
            [0, 1].map(|side| edits.and_then(|edits| edits[side].iter().copied().find(assigns)));
        Blame {
            is_far_from_edits: edits.is_none(),
            follows_another: drivers.is_empty() || drivers.iter().any(reads_a_difference),
            has_no_edited_clause: added.or(removed).is_none(),
            line: added.or(drivers.first().copied()).map(|clause| clause.line),
            source: module.source,
        }
    }
}

/// The clauses of `one` that `other` lacks, or has less often.
fn only_in<'a>(one: &'a Module<'a>, other: &'a Module<'a>) -> Vec<&'a Clause<'a>> {
    let mut surplus: HashMap<&[&str], isize> = HashMap::new();
    for (module, count) in [(one, 1), (other, -1)] {
        module.clauses.iter().for_each(|clause| *surplus.entry(&clause.words).or_default() += count);
    }
    one.clauses.iter().filter(|clause| surplus[clause.words.as_slice()] > 0).collect()
}
