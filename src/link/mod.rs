//! Streams users' data through the encoder, the channel and the decoder.
