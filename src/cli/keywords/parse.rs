//! Spells keywords as flags, and gives them to clap.

use std::ffi::{OsStr, OsString};

use clap::{Arg, ArgAction, Command};

use crate::api::Monitor;
use crate::cli::code_args::Caller;
use crate::cli::values::whole_number;
use crate::code::CodeOptions;
use crate::config::Config;
use crate::error::{Result, ensure, invalid};

/// Keys of `pcm.toml` that have no flag. A program holds these lists in memory, where a shell has files.
const SETS: [&str; 4] = ["info_set", "mutual_set", "reliability_order", "sent"];

/// What a keyword was given.
#[derive(Clone, Debug)]
pub enum Value {
    /// True or false.
    Switch(bool),
    /// A number, a name or a path, as it would be typed.
    Word(OsString),
    /// Several of those.
    List(Vec<OsString>),
}

/// The arguments of one call.
#[derive(Debug)]
pub struct Call {
    pub(super) stored: Option<Config>,
    pub(super) keywords: Vec<(String, Value)>,
    pub(super) monitor: Monitor,
}

impl Call {
    pub(super) fn caller(&self) -> Result<Caller> {
        let positions = |key: &str| match self.keywords.iter().find(|(name, _)| name == key) {
            None => Ok(None),
            Some((_, Value::List(words))) => {
                let list: Result<_> =
                    words.iter().map(|word| whole_number(&word.to_string_lossy())).collect();
                list.map(Some).map_err(|error| invalid!("{key} lists positions, but {error}"))
            }
            Some(_) => Err(invalid!("{key} takes a list of positions, counted from 0")),
        };
        let [info_set, mutual_set, reliability_order, sent] = SETS.map(positions);
        let (info_set, mutual_set, reliability) = (info_set?, mutual_set?, reliability_order?);
        let sets = CodeOptions { info_set, mutual_set, reliability, sent: sent?, ..CodeOptions::default() };
        Ok(Caller { stored: self.stored.clone(), sets, monitor: self.monitor.clone() })
    }
}

fn command<T: clap::Args>() -> Command {
    let command = T::augment_args(Command::new("pcm-rtl").no_binary_name(true).disable_help_flag(true));
    command.mut_args(|arg| if arg.get_id() == "out" { arg.required(false) } else { arg })
}

/// A function returns its document, so it has no `json`.
fn keyword(arg: &Arg) -> Option<String> {
    arg.get_long().filter(|&long| long != "json").map(|long| long.replace('-', "_"))
}

pub(super) fn names<T: clap::Args>() -> Vec<String> {
    let mut names: Vec<String> = command::<T>().get_arguments().filter_map(keyword).collect();
    if names.iter().any(|name| name == "config") {
        names.extend(SETS.map(String::from));
    }
    names
}

pub(super) fn parse<T: clap::Args + clap::FromArgMatches>(call: &Call) -> Result<T> {
    let (command, mut words) = (command::<T>(), Vec::new());
    for (name, value) in call.keywords.iter().filter(|(name, _)| !SETS.contains(&name.as_str())) {
        let arg = command.get_arguments().find(|arg| keyword(arg).as_ref() == Some(name));
        words.extend(spelled(arg.ok_or_else(|| invalid!("there is no keyword {name}"))?, name, value)?);
    }
    command.try_get_matches_from(words).and_then(|matches| T::from_arg_matches(&matches)).map_err(|error| {
        let text = error.render().to_string();
        let complaint = text.trim_start_matches("error: ").split("\n\nUsage:").next().unwrap_or_default();
        invalid!("{}", complaint.trim_end())
    })
}

fn spelled(arg: &Arg, name: &str, value: &Value) -> Result<Vec<OsString>> {
    let flag = OsString::from(format!("--{}", name.replace('_', "-")));
    // After `=`, a value that starts with a dash is still a value.
    let with = |word: &OsString| [flag.as_os_str(), word].join(OsStr::new("="));
    match (arg.get_action(), value) {
        (ArgAction::SetTrue, &Value::Switch(is_on)) => Ok(is_on.then_some(flag).into_iter().collect()),
        (ArgAction::SetTrue, _) => Err(invalid!("{name} is True or False")),
        (_, Value::Switch(_)) => Err(invalid!("{name} takes a value, and not True or False")),
        (_, Value::Word(word)) => Ok(vec![with(word)]),
        (ArgAction::Append, Value::List(words)) => Ok(words.iter().map(with).collect()),
        (_, Value::List(words)) => {
            let advice = match name {
                "frozen" => "; it names a file, and info_set takes the information positions",
                "reliability" => "; it names a file, and reliability_order takes the positions, worst first",
                _ => "",
            };
            ensure!(matches!(name, "ebn0" | "esn0"), "{name} takes one value, and not a list{advice}");
            Ok(vec![with(&words.join(OsStr::new(",")))])
        }
    }
}
