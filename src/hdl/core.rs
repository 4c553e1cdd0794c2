//! The checked parameters of one core.

use super::{Arch, Timing, Top};
use crate::code::{Code, FixedPoint};
use crate::error::{Result, ensure, invalid};

const MAX_N: usize = 2048;
const MAX_OUT_BYTES: usize = 2048;
const MAX_NAME_LENGTH: usize = 64;

/// The options of `gen`, named after their flags. `None` takes the default.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct CoreOptions {
    pub arch: Option<Arch>,
    pub name: Option<String>,
    pub lanes: Option<usize>,
    pub out_bytes: Option<usize>,
    pub pes: Option<usize>,
    pub stage_depth: Option<usize>,
    pub encoder: bool,
}

/// A core that can be generated.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Core {
    pub code: Code,
    pub format: FixedPoint,
    pub arch: Arch,
    /// The prefix of every module: a plain identifier, safe in any file that `gen` writes.
    pub name: String,
    /// LLRs per input beat.
    pub lanes: usize,
    /// Bytes per output beat.
    pub out_bytes: usize,
    /// Set for `fast` alone.
    pub pes: Option<usize>,
    /// Set for `unrolled` alone.
    pub stage_depth: Option<usize>,
    /// Whether an encoder comes with the decoder.
    pub encoder: bool,
}

impl CoreOptions {
    pub fn build(&self, code: Code, format: FixedPoint) -> Result<Core> {
        let arch = self
            .arch
            .ok_or_else(|| invalid!("no architecture is chosen; add --arch is, lli, fast or unrolled"))?;
        ensure!(
            code.n() <= MAX_N,
            "--n {} is more than the {MAX_N} that a core can have; use --n {MAX_N} or less",
            code.n()
        );
        ensure!(
            !code.is_systematic(),
            "--systematic is for the software commands; the cores are non-systematic"
        );
        if let Some(pes) = self.pes {
            ensure!(arch == Arch::Fast, "--pes {pes} is for --arch fast, not {arch}; leave it out");
        }
        if let Some(depth) = self.stage_depth {
            ensure!(
                arch == Arch::Unrolled,
                "--stage-depth {depth} is for --arch unrolled, not {arch}; leave it out"
            );
        }
        let mut options = self.clone();
        arch.design().complete(&code, &mut options)?;

        let name = options.name.unwrap_or_else(|| "pcm".to_owned());
        ensure!(
            name.starts_with(|first: char| first.is_ascii_alphabetic())
                && name.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_')
                && name.len() <= MAX_NAME_LENGTH,
            "--name {name:?} is not a Verilog identifier: a letter, then letters, digits or _, \
             {MAX_NAME_LENGTH} at most; try --name my_pcm"
        );
        let lanes = options.lanes.unwrap_or(16);
        let frame = code.frame_bits();
        ensure!(
            lanes.is_power_of_two() && frame.is_multiple_of(lanes),
            "--lanes {lanes} is not a power of two that divides the {frame} LLRs of a frame; use 1, 2, 4 .. {}",
            1_usize << frame.trailing_zeros()
        );
        let out_bytes = options.out_bytes.unwrap_or(4);
        ensure!(
            (1..=MAX_OUT_BYTES).contains(&out_bytes),
            "--out-bytes {out_bytes} is not from 1 to {MAX_OUT_BYTES}; a whole payload takes {}",
            code.payload_bits().div_ceil(8)
        );
        let CoreOptions { pes, stage_depth, encoder, .. } = options;
        Ok(Core { code, format, arch, name, lanes, out_bytes, pes, stage_depth, encoder })
    }
}

impl Core {
    /// The decoder, and the encoder if there is one.
    pub fn tops(&self) -> &'static [Top] {
        if self.encoder { &[Top::Decoder, Top::Encoder] } else { &[Top::Decoder] }
    }

    pub fn timing(&self) -> Timing {
        self.arch.design().timing(self)
    }

    pub fn input_beats(&self) -> usize {
        self.code.frame_bits() / self.lanes
    }

    pub fn payload_bytes(&self) -> usize {
        self.code.payload_bits().div_ceil(8)
    }

    pub fn output_beats(&self) -> usize {
        self.payload_bytes().div_ceil(self.out_bytes)
    }

    /// The options that give exactly this core.
    pub fn options(&self) -> CoreOptions {
        CoreOptions {
            arch: Some(self.arch),
            name: Some(self.name.clone()),
            lanes: Some(self.lanes),
            out_bytes: Some(self.out_bytes),
            pes: self.pes,
            stage_depth: self.stage_depth,
            encoder: self.encoder,
        }
    }

    /// The flags that give this core, or `None` if its sets came from a file. They need no quoting.
    pub fn flags(&self) -> Option<String> {
        let (code, format, origin) = (&self.code, self.format, self.code.origin());
        let construction = origin.construction.filter(|_| origin.sets_follow_ranking)?;
        let flags = [
            Some(format!("--arch {} --n {} --k {}", self.arch, code.n(), code.k())),
            Some(format!("--mutual {} --blocks {}", code.mutual_positions().len(), code.blocks())),
            Some(format!("--sharing {} --crc {} --crc-init {}", code.sharing(), code.crc(), code.crc_init())),
            Some(format!("--construction {construction}")),
            origin.design_snr.map(|snr| format!("--design-snr {snr}")),
            Some(format!("--bit-order {} --llr-bits {}", code.bit_order(), format.llr_bits())),
            Some(format!("--internal-bits {} --llr-scale {}", format.internal_bits(), format.scale())),
            Some(format!("--name {} --lanes {} --out-bytes {}", self.name, self.lanes, self.out_bytes)),
            self.pes.map(|pes| format!("--pes {pes}")),
            self.stage_depth.map(|depth| format!("--stage-depth {depth}")),
            self.encoder.then(|| "--encoder".to_owned()),
        ];
        Some(flags.into_iter().flatten().collect::<Vec<_>>().join(" "))
    }

    /// The command that makes this core again, from the folder that it is in.
    pub fn command(&self) -> String {
        format!("pcm-rtl gen {} --out .", self.flags().unwrap_or_else(|| "--config pcm.toml".to_owned()))
    }
}
