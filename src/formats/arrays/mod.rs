//! Files that hold named arrays. They are read into memory whole.

mod console;
mod inflate;
mod mat;
mod npz;
mod octave;
pub(super) mod variable;
pub(super) mod write;

pub(crate) use self::inflate::gunzipped;
use self::variable::Variable;
use super::input::{HEAD_BYTES, Input};
use super::signature::Signature;
use super::text;
use crate::error::{Result, ensure};

/// For a MATLAB or `.npz` file, both as it is and unpacked.
pub(super) const MAX_BYTES: usize = 256 << 20;
const MAX_TEXT_BYTES: usize = 32 << 20;
const MAX_VARIABLES: usize = 4096;
const TOO_LARGE: &str =
    "save only the array that is needed, or save it as a .npy or raw file, which has no limit";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Workspace {
    Mat,
    Npz,
    /// What Octave's `save` writes by default.
    Octave,
    /// What MATLAB or Octave prints for a matrix that is wider than the window.
    Console,
}

impl Workspace {
    pub fn of(input: &mut Input) -> Result<Option<Self>> {
        Ok(match Signature::of_input(input)? {
            Signature::Mat => Some(Self::Mat),
            Signature::Zip => Some(Self::Npz),
            Signature::Text => Self::of_text(&text::head(input, HEAD_BYTES)?),
            _ => None,
        })
    }

    pub fn of_text(head: &str) -> Option<Self> {
        if octave::is_marked(head) {
            Some(Self::Octave)
        } else {
            console::is_marked(head).then_some(Self::Console)
        }
    }

    pub fn read(self, input: &mut Input) -> Result<Vec<Variable>> {
        let name = input.name().to_owned();
        let mut text = |way_out| text::decode(&input.read_all(MAX_TEXT_BYTES, way_out)?, &name);
        let variables = match self {
            Self::Octave => octave::read(
                &text("save it with -v7, or add --in-format text if it holds one matrix")?,
                &name,
            ),
            Self::Console => console::read(&text("save the matrix to a file with save")?, &name),
            Self::Mat => mat::read(&input.read_all(MAX_BYTES, TOO_LARGE)?, &name),
            Self::Npz => npz::read(&input.read_all(MAX_BYTES, TOO_LARGE)?, &name),
        }?;
        ensure!(!variables.is_empty(), "{} holds no array; check that it is the right file", name.display());
        Ok(variables)
    }
}

fn ensure_room(variables: usize, name: &std::path::Path) -> Result<()> {
    ensure!(
        variables < MAX_VARIABLES,
        "{} holds more than the limit of {MAX_VARIABLES} arrays; save only the one that is needed",
        name.display()
    );
    Ok(())
}
