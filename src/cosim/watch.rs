//! A run that is made to be looked at.

use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use super::pins::Registers;
use crate::hdl::Top;

pub(super) struct Watch {
    /// The other top, if the job has it, runs as ever.
    pub top: Top,
    pub registers: Registers,
    /// The run ends after this one, with a fault.
    pub last_cycle: u64,
    /// Where the simulator dumps its signals.
    pub waveform: Option<PathBuf>,
    pub notes: Mutex<Vec<(u64, Note)>>,
}

/// What the harness knows in a cycle, and the core's signals do not show.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Note {
    /// The frame that is on offer or next to be, unless all have gone in.
    pub frame_in: Option<u64>,
    pub awaited: Option<Awaited>,
}

/// The beat that must come out next.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Awaited {
    pub frame: u64,
    /// The bytes that are kept.
    pub data: Vec<u8>,
    pub user: u16,
    pub id: u32,
    pub is_last: bool,
}

impl Watch {
    pub fn of(top: Top) -> Self {
        Self {
            top,
            registers: Registers::Random,
            last_cycle: u64::MAX,
            waveform: None,
            notes: Mutex::default(),
        }
    }

    /// A note holds until the next.
    pub fn note(&self, cycle: u64, note: Note) {
        let mut notes = self.notes.lock().unwrap_or_else(PoisonError::into_inner);
        if notes.last().is_none_or(|(_, last)| *last != note) {
            notes.push((cycle, note));
        }
    }

    pub fn take_notes(&self) -> Vec<(u64, Note)> {
        std::mem::take(&mut self.notes.lock().unwrap_or_else(PoisonError::into_inner))
    }
}
