//! The options that choose a channel, for `sim`, `channel`, `design` and `cosim`.

use super::values::choice_of;
use crate::channel::Channel;

#[derive(clap::Args, Clone, Copy, Debug)]
pub(super) struct ChannelArgs {
    /// What the coded bits go through
    #[arg(long, default_value_t = Channel::DEFAULT, value_parser = choice_of::<Channel>())]
    pub channel: Channel,
}
