//! Encodes and decodes whole messages between a host and a plugin.

pub use crate::encoding::Wire;
use crate::{Error, Result};

/// The words of a value.
pub fn encode(value: &impl Wire) -> Vec<u64> {
    let mut words = Vec::with_capacity(1024);
    value.write(&mut words);
    words
}

/// The value that the words hold.
pub fn decode<W: Wire>(mut words: &[u64]) -> Result<W> {
    W::read(&mut words)
        .ok_or_else(|| Error::plugin("a message between host and plugin is malformed"))
}
