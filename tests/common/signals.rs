//! Runs that a test ends with a signal.

use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Child, Command, Stdio};

/// Starts `pcm-rtl` in `folder`, with its standard output in a pipe.
pub fn started(folder: &Path, arguments: &str) -> Child {
    prepared(folder, arguments).spawn().unwrap()
}

/// The same, before it is started.
pub fn prepared(folder: &Path, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_pcm-rtl"));
    // Tests started in the background or under nohup inherit these as ignored, and so would the run.
    // SAFETY: `signal` may be called between fork and exec.
    unsafe {
        command.pre_exec(|| {
            libc::signal(libc::SIGINT, libc::SIG_DFL);
            libc::signal(libc::SIGHUP, libc::SIG_DFL);
            Ok(())
        });
    }
    command.args(arguments.split(' ')).current_dir(folder).stdout(Stdio::piped());
    command
}

/// Sends a signal such as `INT`.
pub fn send(signal: &str, child: &Child) {
    let kill = format!("kill -{signal} {}", child.id());
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
}
