//! `pcm-rtl man`.

use std::fs;
use std::path::{Path, PathBuf};

use clap::{Command, CommandFactory};
use clap_mangen::Man;

use super::output::print;
use super::{Cli, Verdict};
use crate::error::{IoContext, Result, invalid};
use crate::formats::atomic;

const EXAMPLES: &str = "\
Examples:
  pcm-rtl man decode | man -l -
  pcm-rtl man --out ~/.local/share/man/man1";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Print this command's page [default: the main page]
    #[arg(conflicts_with = "out")]
    command: Option<String>,
    /// Write every page into this folder
    #[arg(long, short, value_name = "DIR")]
    out: Option<PathBuf>,
}

impl Args {
    pub fn run(self) -> Result<Verdict> {
        let mut main = Cli::command().disable_help_subcommand(true);
        main.build();
        if let Some(folder) = self.out {
            fs::create_dir_all(&folder).cannot("create", &folder)?;
            for command in main.get_subcommands().chain([&main]) {
                write_page(command, &folder.join(Man::new(command.clone()).get_filename()))?;
            }
            print(&format!("Wrote {} pages to {}", main.get_subcommands().count() + 1, folder.display()))?;
        } else if let Some(name) = self.command {
            let command = main.find_subcommand(&name);
            write_page(
                command.ok_or_else(|| invalid!("{name:?} is not a command; pcm-rtl --help lists them"))?,
                Path::new("-"),
            )?;
        } else {
            write_page(&main, Path::new("-"))?;
        }
        Ok(Verdict::Done)
    }
}

fn write_page(command: &Command, path: &Path) -> Result<()> {
    let source = concat!(env!("CARGO_PKG_NAME"), " ", env!("CARGO_PKG_VERSION"));
    let mut page = Vec::new();
    Man::new(command.clone().after_help(None::<&str>))
        .source(source)
        .render(&mut page)
        .cannot("write", path)?;
    // clap_mangen would put the examples under "EXTRA", and run their lines together.
    if let Some(after) = command.get_after_help().map(ToString::to_string) {
        let mut section = String::from(".SH EXAMPLES\n");
        for line in after.lines().filter(|&line| line != "Examples:") {
            section += &format!("\\&{}\n.br\n", line.trim_start().replace('\\', "\\e").replace('-', "\\-"));
        }
        page.extend(section.bytes());
    }
    atomic::write(path, page)
}
