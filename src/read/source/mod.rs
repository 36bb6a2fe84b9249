//! The layer under every reader: counts bytes, decompresses them and decodes them to text.

pub(super) mod archive;
mod decode;
mod text;
mod unpack;

pub(super) use text::TextWindow;
pub(super) use unpack::{Meter, Packing, Stream, within_size_limit};
