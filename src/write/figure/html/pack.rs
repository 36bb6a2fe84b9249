//! JSON with arrays of numbers beside it, compressed. `unpack` in `web/src/data.js` undoes it.

use std::io::{self, Write};

use bytemuck::Pod;
use flate2::Compression;
use flate2::write::ZlibEncoder;
use serde_json::{Value, json};

/// Arrays of 32-bit words, each stored a byte plane at a time: high bytes vary little, and so vanish.
#[derive(Default)]
pub(super) struct Pack {
    planes: Vec<u8>,
}

impl Pack {
    /// Stores numbers or colours, and gives what stands for them in the JSON.
    pub fn words(&mut self, words: impl IntoIterator<Item = u32>) -> Value {
        self.array("u32", words)
    }

    pub fn floats(&mut self, floats: impl IntoIterator<Item = f32>) -> Value {
        self.array("f32", floats)
    }

    fn array<Word: Pod>(&mut self, kind: &str, words: impl IntoIterator<Item = Word>) -> Value {
        let (at, words) =
            (self.planes.len(), Vec::from_iter(words.into_iter().map(bytemuck::cast::<_, u32>)));
        for plane in 0..4 {
            self.planes.extend(words.iter().map(|word| word.to_le_bytes()[plane]));
        }
        json!({"array": kind, "at": at, "length": words.len()})
    }

    /// The length of the JSON, the JSON and the arrays, as one zlib stream.
    pub fn finish(self, json: &[u8]) -> io::Result<Vec<u8>> {
        let mut out = ZlibEncoder::new(Vec::new(), Compression::default());
        [&(json.len() as u32).to_le_bytes(), json, &self.planes]
            .iter()
            .try_for_each(|part| out.write_all(part))?;
        out.finish()
    }
}
