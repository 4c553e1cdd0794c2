//! A flag for each option that an architecture declares as its own.

use clap::{Arg, ArgMatches, Command};

use super::values::whole_number;
use crate::hdl::{OwnOption, OwnValues};

#[derive(Clone, Debug, Default)]
pub(super) struct OwnArgs(pub OwnValues);

impl clap::Args for OwnArgs {
    fn augment_args(command: Command) -> Command {
        OwnOption::all().fold(command, |command, (_, option)| {
            if command.get_arguments().any(|known| known.get_id() == option.key) {
                return command;
            }
            let meanings: Vec<String> = OwnOption::all()
                .filter(|(_, other)| other.key == option.key)
                .map(|(arch, other)| format!("For --arch {arch}: {}", other.help))
                .collect();
            command.arg(
                Arg::new(option.key)
                    .long(option.flag())
                    .value_name(option.value_name)
                    .help(meanings.join(". "))
                    .allow_negative_numbers(true)
                    .value_parser(whole_number::<usize>),
            )
        })
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for OwnArgs {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let given = |key: &str| Some((key.to_owned(), *matches.get_one(key)?));
        Ok(Self(OwnOption::all().filter_map(|(_, option)| given(option.key)).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        self.0.extend(Self::from_arg_matches(matches)?.0);
        Ok(())
    }
}
