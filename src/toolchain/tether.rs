//! Ends outside programs, and all that they have started, with the run that needs them. `build.rs` includes this file too.
//!
//! They share a process group with a shell that waits for a line from us, and then kills the group. The shell's
//! wait also ends if this process dies, so not even `kill -9` leaves a compiler running.

use std::io::{self, Write};
use std::process::{Child, Command, Stdio};

use crate::leftovers::Leftover;

const KEEPER: &str = "read -r line; kill -s KILL 0";

/// Dropping it ends the programs. Where there is no shell, it holds none.
pub(crate) struct Tether(Option<(u32, Leftover)>);

impl Tether {
    pub fn new() -> Self {
        let start = || {
            let mut command = Command::new("/bin/sh");
            command.args(["-c", KEEPER]).stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
            let mut keeper = in_group(&mut command, 0)?.spawn()?;
            Ok((keeper.id(), move || {
                // Closing the pipe would not do, since a host that has forked holds it too.
                let _ = keeper.stdin.take().map(|mut pipe| pipe.write_all(b"\n"));
                let _ = keeper.wait();
            }))
        };
        Self(Leftover::new(start).ok())
    }

    pub fn spawn(&self, command: &mut Command) -> io::Result<Child> {
        match self.0 {
            Some((group, _)) => in_group(command, group)?.spawn(),
            None => command.spawn(),
        }
    }

    pub fn cut(&self) {
        self.0.iter().for_each(|(_, keeper)| keeper.remove());
    }
}

/// Group 0 is a new one.
#[cfg(unix)]
fn in_group(command: &mut Command, group: u32) -> io::Result<&mut Command> {
    use std::os::unix::process::CommandExt;
    Ok(command.process_group(group.try_into().map_err(io::Error::other)?))
}

#[cfg(not(unix))]
fn in_group(_: &mut Command, _: u32) -> io::Result<&mut Command> {
    Err(io::ErrorKind::Unsupported.into())
}
