//! The five ways in which the book's tools and their ports lay out an instruction in bytes.
//!
//! No layout has a header, so a file is known by its content. Fields come in the order op, r, n, d.

use std::fmt;

use ir_formats::formats::code::Register;

use super::fields::{Fields, GAP, HALT, unknown_op_code};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Layout {
    /// Four big-endian 32-bit numbers. The Java tools write this.
    Wide,
    /// As `Wide`, but the primitives count from 0.
    Wide0,
    /// As `Wide0`, and the op-codes do not skip 9.
    Wide0Gapless,
    /// One big-endian word of 4, 4, 8 and 16 bits, as in the book.
    Packed,
    /// Three bytes and a little-endian 16-bit number, numbered as in `Wide0Gapless`.
    Five,
}

impl Layout {
    /// The likeliest layout, whether or not the file is sound.
    pub fn of(bytes: &[u8]) -> Layout {
        match bytes {
            // In another layout this would be `LOAD(0) d[CB]`, with which nothing starts.
            [0, 0, 0, ..] => Layout::of_wide(bytes),
            [.., 0xf0, 0, 0, 0] => Layout::Packed,
            [.., 0x0e, 0, 0, 0, 0] => Layout::Five,
            // It does not end in HALT. A packed file has so low a first byte only if it starts
            // with LOAD, before there is anything to load.
            [0..16, ..] => Layout::Five,
            _ => Layout::Packed,
        }
    }

    /// HALT tells the op-codes, wherever it stands, and calls of primitives tell their numbers.
    fn of_wide(bytes: &[u8]) -> Layout {
        let all = || bytes.chunks_exact(Layout::Wide.size()).map(|word| Layout::Wide.split(word));
        let has_bare = |op| all().any(|fields| fields == Fields { op, ..Fields::default() });
        let links = || all().filter(|it| it.calls_primitive()).map(|it| Register(it.n as u32));
        if links().any(|link| link == Register::SB) {
            Layout::Wide
        } else if has_bare(HALT - 1) && !has_bare(HALT) {
            Layout::Wide0Gapless
        } else if links().any(|link| link == Register::CB) {
            Layout::Wide0
        } else {
            Layout::Wide
        }
    }

    /// The bytes of one instruction.
    pub fn size(self) -> usize {
        match self {
            Layout::Wide | Layout::Wide0 | Layout::Wide0Gapless => 16,
            Layout::Packed => 4,
            Layout::Five => 5,
        }
    }

    /// The fields in these bytes, with the book's numbers for op-codes and primitives.
    pub(super) fn decode(self, word: &[u8]) -> Result<Fields, String> {
        let mut fields = self.split(word);
        if matches!(self, Layout::Wide0Gapless | Layout::Five) {
            match fields.op {
                GAP..HALT => fields.op += 1,
                HALT => return Err(unknown_op_code(HALT)),
                _ => {}
            }
        }
        if !matches!(self, Layout::Wide | Layout::Packed) && fields.base() == Some(Register::PB) {
            fields.d = fields.d.saturating_add(1);
        }
        Ok(fields)
    }

    fn split(self, word: &[u8]) -> Fields {
        let byte = |at: usize| i32::from(word[at]);
        let [op, r, n, d] = match self {
            Layout::Packed => {
                [byte(0) >> 4, byte(0) & 15, byte(1), i16::from_be_bytes([word[2], word[3]]).into()]
            }
            Layout::Five => {
                [byte(0), byte(1), byte(2), i16::from_le_bytes([word[3], word[4]]).into()]
            }
            _ => std::array::from_fn(|field| i32::from_be_bytes(word.as_chunks().0[field])),
        };
        Fields { op, r, n, d }
    }
}

impl fmt::Display for Layout {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(&format!("{self:?}").to_lowercase())
    }
}

/// Whether a file is an object file rather than text.
///
/// Every layout is full of zero bytes. Text has them only in UTF-16 or UTF-32, and then it starts
/// with a byte-order mark, or else nearly every pair of bytes is a zero beside a plain character.
pub fn is_binary(bytes: &[u8]) -> bool {
    let is_marked = matches!(bytes, [0xff, 0xfe, ..] | [0xfe, 0xff, ..] | [0, 0, 0xfe, 0xff, ..]);
    let pairs = bytes.as_chunks::<2>().0;
    let is_utf16 = |character: fn([u8; 2]) -> u16| {
        let plain = pairs.iter().filter(|&&pair| matches!(character(pair), 9 | 10 | 13 | 32..127));
        pairs.len() >= "HALT".len() && plain.count() * 4 > pairs.len() * 3
    };
    bytes.contains(&0)
        && !(is_marked || is_utf16(u16::from_le_bytes) || is_utf16(u16::from_be_bytes))
}
