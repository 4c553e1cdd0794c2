//! How fast a program simulates once it has started.

use std::io::{self, Read, Seek};
use std::process::{Command, Stdio};
use std::time::Instant;

/// A whole batch in both programs. Every run is a multiple of it.
const FEWEST_BLOCKS: u64 = 128;
/// What `ru_maxrss` counts in.
const MEMORY_UNIT: f64 = if cfg!(target_os = "macos") { 1.0 } else { 1024.0 };

pub struct Speed {
    pub per_cpu_second: f64,
    pub per_wall_second: f64,
    pub megabytes: f64,
}

struct Cost {
    cpu_seconds: f64,
    wall_seconds: f64,
    megabytes: f64,
}

fn cpu_seconds(usage: &libc::rusage) -> f64 {
    [usage.ru_utime, usage.ru_stime].iter().map(|time| time.tv_sec as f64 + time.tv_usec as f64 / 1e6).sum()
}

/// The processor time that this process has used.
pub fn own_cpu_seconds() -> f64 {
    // SAFETY: `rusage` is plain integers, and the pointer is to a live local.
    cpu_seconds(&unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        libc::getrusage(libc::RUSAGE_SELF, &raw mut usage);
        usage
    })
}

fn run(command: &mut Command) -> io::Result<Cost> {
    let mut log = tempfile::tempfile()?;
    let start = Instant::now();
    let id = command.stdout(Stdio::null()).stderr(log.try_clone()?).spawn()?.id();
    let mut status = 0;
    // SAFETY: `rusage` is plain integers, both pointers are to live locals, and nothing else waits
    // for this child.
    let (waited, usage) = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        (libc::wait4(id.cast_signed(), &raw mut status, 0, &raw mut usage), usage)
    };
    let wall_seconds = start.elapsed().as_secs_f64();
    if waited < 0 || status != 0 {
        let mut message = String::new();
        log.rewind()?;
        log.read_to_string(&mut message)?;
        return Err(io::Error::other(message));
    }
    let cpu_seconds = cpu_seconds(&usage);
    Ok(Cost { cpu_seconds, wall_seconds, megabytes: usage.ru_maxrss as f64 * MEMORY_UNIT / 1e6 })
}

#[derive(Clone, Copy)]
pub struct Timer {
    pub seconds: f64,
}

impl Timer {
    /// Lengthens the run until it takes about `seconds` more than the shortest one, which stands
    /// for the cost of starting. `command` simulates a number of blocks.
    pub fn speed(self, command: impl Fn(u64) -> Command) -> Result<Speed, String> {
        let cost = |blocks| {
            let mut command = command(blocks);
            run(&mut command).map_err(|error| format!("{} failed: {error}", command.get_program().display()))
        };
        let (start_up, mut blocks) = (cost(FEWEST_BLOCKS)?, 8 * FEWEST_BLOCKS);
        loop {
            let whole = cost(blocks)?;
            let seconds = whole.cpu_seconds - start_up.cpu_seconds;
            if seconds >= 0.7 * self.seconds {
                let added = (blocks - FEWEST_BLOCKS) as f64;
                let per_wall_second = added / (whole.wall_seconds - start_up.wall_seconds);
                return Ok(Speed {
                    per_cpu_second: added / seconds,
                    per_wall_second,
                    megabytes: whole.megabytes,
                });
            }
            let factor = (self.seconds / seconds.max(0.0)).min(30.0);
            blocks = ((blocks as f64 * factor) as u64).next_multiple_of(FEWEST_BLOCKS);
        }
    }
}
