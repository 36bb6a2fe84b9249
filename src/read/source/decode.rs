//! Turns bytes into UTF-8 whose lines all end in `\n`.
//!
//! A byte-order mark decides the encoding, then the caller, then what the file declares. Failing
//! those it is UTF-8 until a byte says otherwise, which may be a long way in. Text that has been
//! ASCII so far then switches to the likeliest code page; text that has shown itself to be UTF-8
//! stays so, and only its stray bytes are read as Windows-1252.

use std::io::Read;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::Stream;
use crate::read::fault::{file_fault, quoted, stream_fault};
use crate::{Error, Result};

const CHUNK_BYTES: u64 = 256 << 10;
const DECLARATION_BYTES: usize = 1024;
/// The most bytes of lines with accents to show the encoding detector, which is slow.
const EVIDENCE_BYTES: usize = 16 << 10;
/// Text has fewer control characters than one in this many; random bytes have one in nine.
const BYTES_PER_CONTROL: usize = 24;

pub(super) struct Decoder<'a> {
    stream: Stream<'a>,
    /// Read but not decoded: between calls, at most the start of one character.
    bytes: Vec<u8>,
    /// `None` for UTF-8.
    transcoder: Option<encoding_rs::Decoder>,
    started: bool,
    /// Whether the text is known to be UTF-8, whatever bytes follow.
    surely_utf8: bool,
    after_carriage_return: bool,
    guessed: bool,
    stray_bytes: usize,
    nuls: usize,
}

impl<'a> Decoder<'a> {
    pub fn new(stream: Stream<'a>, label: Option<&str>) -> Result<Self> {
        let mut decoder = Self {
            stream,
            bytes: Vec::new(),
            transcoder: None,
            started: false,
            surely_utf8: false,
            after_carriage_return: false,
            guessed: false,
            stray_bytes: 0,
            nuls: 0,
        };
        let unknown =
            |label| Error::Invalid(format!("{} is not an encoding; try windows-1252", quoted(label)));
        let named = |label: &'_ str| Encoding::for_label_no_replacement(label.as_bytes());
        let chosen = label.map(|label| named(label).ok_or_else(|| unknown(label))).transpose()?;
        decoder.read(DECLARATION_BYTES as u64)?;
        let (marked, mark_length) = Encoding::for_bom(&decoder.bytes).unzip();
        decoder.bytes.drain(..mark_length.unwrap_or(0));
        match marked
            .or(chosen)
            .or_else(|| unmarked_utf16(&decoder.bytes))
            .or_else(|| declared(&decoder.bytes))
        {
            Some(encoding) if encoding == UTF_8 => decoder.surely_utf8 = true,
            encoding => decoder.transcoder = encoding.map(Encoding::new_decoder_without_bom_handling),
        }
        Ok(decoder)
    }

    /// Appends some more text, and says whether that was the last.
    pub fn append(&mut self, text: &mut String) -> Result<bool> {
        let last = self.read(CHUNK_BYTES)?;
        let start = text.len();
        let clean =
            if self.transcoder.is_some() { self.transcode(text, last) } else { self.take_utf8(text, last) };
        let has_nul = memchr::memchr(0, &text.as_bytes()[start..]).is_some();
        if (!self.started || !clean || has_nul) && is_binary(&text[start..]) {
            text.truncate(start);
            return Err(file_fault("this is binary data, not text in any format that lsqt reads"));
        }
        self.started = true;
        if let Some(transcoder) = self.transcoder.as_ref().filter(|_| !clean) {
            let name = transcoder.encoding().name();
            return Err(file_fault(format!(
                "the text is cut short or is not {name}; --encoding names another"
            )));
        }
        if has_nul {
            let fresh = text.split_off(start);
            self.nuls += fresh.matches('\0').count();
            text.push_str(&fresh.replace('\0', " "));
        }
        self.unify_line_ends(text, start);
        Ok(last)
    }

    /// The encoding, unless it is UTF-8.
    pub fn encoding(&self) -> Option<&'static str> {
        self.transcoder.as_ref().map(|transcoder| transcoder.encoding().name())
    }

    pub fn warnings(&self) -> impl Iterator<Item = String> {
        let guess = self.encoding().filter(|_| self.guessed).map(|name| {
            format!("the text is not UTF-8 and was read as {name}; if names look wrong, set --encoding")
        });
        let strays = (self.stray_bytes > 0).then(|| {
            format!(
                "bytes that are not UTF-8 ({}) were read as windows-1252; see --encoding",
                self.stray_bytes
            )
        });
        let nuls = (self.nuls > 0).then(|| format!("NUL bytes ({}) were read as spaces", self.nuls));
        [guess, strays, nuls].into_iter().flatten()
    }

    fn read(&mut self, count: u64) -> Result<bool> {
        self.bytes.reserve(count as usize);
        let read = self.stream.by_ref().take(count).read_to_end(&mut self.bytes).map_err(stream_fault)?;
        Ok((read as u64) < count)
    }

    /// Returns whether every byte was valid, stopping at the first that is not.
    fn transcode(&mut self, text: &mut String, last: bool) -> bool {
        let Some(transcoder) = &mut self.transcoder else { return false };
        // Decoding into `text` itself would touch all its spare capacity on every call.
        let room = transcoder.max_utf8_buffer_length_without_replacement(self.bytes.len());
        let mut fresh = String::with_capacity(room.unwrap_or_default());
        let (outcome, _) = transcoder.decode_to_string_without_replacement(&self.bytes, &mut fresh, last);
        text.push_str(&fresh);
        self.bytes.clear();
        outcome == DecoderResult::InputEmpty
    }

    /// Returns whether every byte was valid.
    fn take_utf8(&mut self, text: &mut String, last: bool) -> bool {
        let whole = if last { self.bytes.len() } else { whole_characters(&self.bytes) };
        let bytes = &self.bytes[..whole];
        let valid = std::str::from_utf8(bytes).inspect(|valid| text.push_str(valid)).is_ok();
        if valid {
            self.surely_utf8 = self.surely_utf8 || !bytes.is_ascii();
        } else if self.surely_utf8 || is_mostly_utf8(bytes) {
            self.surely_utf8 = true;
            for chunk in bytes.utf8_chunks() {
                text.push_str(chunk.valid());
                text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
                self.stray_bytes += chunk.invalid().len();
            }
        } else {
            self.transcoder = Some(likeliest(bytes).new_decoder_without_bom_handling());
            self.guessed = true;
            self.started = false;
            return self.transcode(text, last);
        }
        self.bytes.drain(..whole);
        valid
    }

    fn unify_line_ends(&mut self, text: &mut String, start: usize) {
        if text.len() == start {
            return;
        }
        let split_pair = std::mem::replace(&mut self.after_carriage_return, text.ends_with('\r'));
        if !split_pair && memchr::memchr(b'\r', &text.as_bytes()[start..]).is_none() {
            return;
        }
        let fresh = text.split_off(start);
        let past_feed = |at: usize| at + usize::from(fresh.as_bytes().get(at) == Some(&b'\n'));
        let mut from = if split_pair { past_feed(0) } else { 0 };
        for end in memchr::memchr_iter(b'\r', fresh.as_bytes()) {
            text.push_str(&fresh[from..end]);
            text.push('\n');
            from = past_feed(end + 1);
        }
        text.push_str(&fresh[from..]);
    }
}

/// How many bytes come before a last character that may be incomplete.
fn whole_characters(bytes: &[u8]) -> usize {
    let tail = bytes.iter().rev().take(3).take_while(|byte| !byte.is_ascii()).position(|&byte| byte >= 0xc0);
    bytes.len() - tail.map_or(0, |from_end| from_end + 1)
}

fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut valid, mut invalid) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        valid += chunk.valid().chars().filter(|character| !character.is_ascii()).count();
        invalid += chunk.invalid().len();
    }
    // Double-byte code pages make valid UTF-8 by chance, but never this often.
    valid >= invalid
}

fn likeliest(bytes: &[u8]) -> &'static Encoding {
    let lines = bytes.split_inclusive(|&byte| byte == b'\n').filter(|line| !line.is_ascii());
    let evidence: Vec<u8> = lines.flatten().copied().collect();
    let from = evidence.iter().position(|byte| !byte.is_ascii()).unwrap_or(0).saturating_sub(16);
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&evidence[from..evidence.len().min(from + EVIDENCE_BYTES)], false);
    detector.guess(None, Utf8Detection::Deny)
}

fn is_binary(text: &str) -> bool {
    let controls = text.bytes().filter(|byte| matches!(byte, 0..=8 | 0x0e..=0x19 | 0x1c..=0x1f)).count();
    controls > 1 && controls * BYTES_PER_CONTROL > text.len()
}

/// UTF-16 shows in mostly ASCII text as a zero in every other byte.
fn unmarked_utf16(head: &[u8]) -> Option<&'static Encoding> {
    let zeros = |parity: usize| head.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let (even, odd, most) = (zeros(0), zeros(1), head.len() / 6 + 1);
    [(UTF_16LE, odd, even), (UTF_16BE, even, odd)]
        .into_iter()
        .find_map(|(encoding, high, low)| (high > most && low * 16 <= high).then_some(encoding))
}

/// The code page in an XML declaration or a DOT `charset`, unless the bytes plainly are UTF-8.
fn declared(head: &[u8]) -> Option<&'static Encoding> {
    let text = String::from_utf8_lossy(head);
    let setting = match text.trim_start().strip_prefix("<?xml") {
        Some(declaration) => declaration.split("?>").next()?.split_once("encoding")?.1,
        None => text.split_once("graph")?.1.split_once('{')?.1.split_once("charset")?.1,
    };
    let value = setting.trim_start().strip_prefix('=')?.trim_start_matches([' ', '"', '\'']);
    let label = value.split(|c: char| !(c.is_ascii_alphanumeric() || "-_".contains(c))).next()?;
    let encoding = Encoding::for_label_no_replacement(label.as_bytes())?;
    let belied = !head.is_ascii() && is_mostly_utf8(head);
    (encoding.is_ascii_compatible() && encoding != UTF_8 && !belied).then_some(encoding)
}
