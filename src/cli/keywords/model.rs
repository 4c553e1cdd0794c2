//! A code and a decoder as the Python package holds them.

use super::parse::{Call, Value, parse};
use crate::api::code::{Export, document};
use crate::api::describe::describe;
use crate::api::{BatchDecoder, BatchEncoder, BatchOptions, Llr, Monitor, batch, limits};
use crate::cli::channel::NoiseArgs;
use crate::cli::decoder_args::DecoderArgs;
use crate::cli::nr_args::AnyCodeArgs;
use crate::cli::values::ThreadArgs;
use crate::code::{Code, FixedPoint};
use crate::config::Config;
use crate::error::Result;
use crate::link::Sender;
use crate::model::Numbers;

#[derive(clap::Args)]
pub(super) struct DecoderKeywords {
    #[command(flatten)]
    threads: ThreadArgs,
    #[command(flatten)]
    decoder: DecoderArgs,
    #[command(flatten)]
    code: AnyCodeArgs,
}

#[derive(clap::Args)]
pub(super) struct ChannelKeywords {
    #[command(flatten)]
    noise: NoiseArgs,
    #[command(flatten)]
    threads: ThreadArgs,
}

/// A checked code, with the options that gave it. Later keywords override those as flags do a `pcm.toml`.
#[derive(Clone, Debug)]
pub struct Model {
    config: Config,
    code: Code,
    format: FixedPoint,
}

/// A decoder, with the code that its keywords left.
#[derive(Debug)]
pub struct ModelDecoder {
    /// The code.
    pub model: Model,
    /// The decoder.
    pub decoder: BatchDecoder,
    /// Its threads.
    pub options: BatchOptions,
}

impl Call {
    /// `model` is the code that the keywords add to.
    pub fn new(model: Option<&Model>, keywords: Vec<(String, Value)>, monitor: &Monitor) -> Self {
        Self { stored: model.map(|model| model.config.clone()), keywords, monitor: monitor.clone() }
    }

    fn model(&self, code: AnyCodeArgs) -> Result<Model> {
        Model::of(code.called_by(self.caller()?).config()?)
    }
}

fn batch_options(threads: ThreadArgs) -> Result<BatchOptions> {
    threads.threads.map(|count| limits::threads(Some(count))).transpose()?;
    Ok(BatchOptions { threads: threads.threads, ..BatchOptions::default() })
}

impl Model {
    pub(super) fn of(config: Config) -> Result<Self> {
        Ok(Self { code: config.code()?, format: config.format()?, config })
    }

    /// The code that the keywords describe.
    pub fn new(call: &Call) -> Result<Self> {
        call.model(parse(call)?)
    }

    /// The options as they were given, for [`Self::from_state`] in another process.
    pub fn state(&self) -> Result<String> {
        self.config.to_toml()
    }

    /// The inverse of [`Self::state`].
    pub fn from_state(state: &str) -> Result<Self> {
        Self::of(Config::parse(state)?)
    }

    /// Writes what `code --export config` does.
    pub fn save(&self, path: &std::path::Path) -> Result<()> {
        Export::Config.write(&self.code, self.format, 0, path)
    }

    /// What `code --json` prints, with the frame's length, the stored architecture and a line for people.
    pub fn document(&self) -> String {
        let mut fields = document(&self.code, self.format);
        fields["frame_bits"] = self.code.frame_bits().into();
        fields["arch"] = self.config.core.arch.map(|arch| arch.to_string()).into();
        fields["summary"] = describe(&self.code).into();
        fields.to_string()
    }

    /// Encodes whole frames.
    pub fn encode(&self, call: &Call, payloads: &[u8], coded: &mut [u8]) -> Result<()> {
        BatchEncoder::new(&self.code).encode(payloads, coded, &batch_options(parse(call)?)?, &call.monitor)
    }

    /// Writes the bytes that a core takes, and warns as a decoder of them would.
    pub fn quantise<L: Llr>(&self, llrs: &[L], bytes: &mut [i8], monitor: &Monitor) -> Result<()> {
        batch::quantise(self.format, llrs, bytes)?;
        batch::inspect(&self.code, Numbers::Fixed(self.format), llrs, monitor)
    }

    /// Sends whole frames through the noise that `pcm-rtl channel` gives them.
    pub fn channel(&self, call: &Call, coded: &[u8], llrs: &mut [f32]) -> Result<()> {
        let ChannelKeywords { noise, threads } = parse(call)?;
        let channel = Sender::new(&self.code, noise.medium.channel, noise.ebn0, noise.seed);
        batch::send(&channel, coded, llrs, &batch_options(threads)?, &call.monitor)
    }
}

impl ModelDecoder {
    /// The decoder that the keywords describe.
    pub fn new(call: &Call) -> Result<Self> {
        let DecoderKeywords { threads, decoder, code } = parse(call)?;
        let model = call.model(code)?;
        let decoder = BatchDecoder::new(&model.code, decoder.settings(&model.config, &call.monitor)?)?;
        Ok(Self { model, decoder, options: batch_options(threads)? })
    }
}
