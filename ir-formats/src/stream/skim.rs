//! Reads a header without keeping its source text, for a pass that never quotes the source.
//!
//! Getting fresh memory from the system for a long text costs more than passing the text on.

use std::io::ErrorKind;

use super::start::{HEADER_BYTES, decode, undecodable};
use super::{CHUNK, Input, Result, StreamError};
use crate::{Header, Language};

/// Says whether a pass needs the text of a source in this language.
pub type NeedsText = fn(Language) -> bool;

/// Gives the header, and the length of its text without the blanks at the end.
pub(super) fn read_header(input: Input, needs_text: NeedsText) -> Result<(Header, usize)> {
    // These are the fields of a header. In bincode a text is its length and then its bytes.
    let (language, machine, optimize, source_name, length): (_, _, _, _, u64) = decode(input)?;
    if length > HEADER_BYTES as u64 {
        return Err(undecodable());
    }
    let (mut text, mut before, mut trimmed_length) = (String::new(), 0, 0);
    read_text(input, length as usize, |piece| {
        if needs_text(language) {
            text.push_str(piece);
        }
        let trimmed = piece.trim_end();
        if !trimmed.is_empty() {
            trimmed_length = before + trimmed.len();
        }
        before += piece.len();
    })?;
    Ok((Header { language, machine, optimize, source_name, text }, trimmed_length))
}

/// Checks that this many bytes are UTF-8, and hands them over piece by piece.
fn read_text(input: Input, mut left: usize, mut take: impl FnMut(&str)) -> Result<()> {
    let mut buffer = vec![0; left.min(CHUNK)];
    // A piece may end within a character, whose first bytes are then kept for the next.
    let mut kept = 0;
    while left > 0 {
        let bytes = &mut buffer[..left.min(CHUNK)];
        input.read_exact(&mut bytes[kept..]).map_err(|error| match error.kind() {
            ErrorKind::UnexpectedEof => StreamError::CutShort,
            _ => error.into(),
        })?;
        let piece = str::from_utf8(bytes)
            .or_else(|error| str::from_utf8(&bytes[..error.valid_up_to()]))
            .unwrap_or_default();
        if piece.is_empty() {
            return Err(undecodable());
        }
        take(piece);
        let used = piece.len();
        bytes.copy_within(used.., 0);
        kept = bytes.len() - used;
        left -= used;
    }
    Ok(())
}
