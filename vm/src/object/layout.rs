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
    pub const ALL: [Layout; 5] =
        [Layout::Wide, Layout::Wide0, Layout::Wide0Gapless, Layout::Packed, Layout::Five];

    pub fn name(self) -> &'static str {
        ["wide", "wide0", "wide0gapless", "packed", "five"][self as usize]
    }

    /// The likeliest layout, whether or not the file is sound.
    pub fn of(bytes: &[u8]) -> Layout {
        Layout::shown_by(bytes).unwrap_or(match bytes {
            // A packed file has so low a first byte only if it starts with LOAD, before there is
            // anything to load.
            [0..16, ..] => Layout::Five,
            _ => Layout::Packed,
        })
    }

    /// The layout, if the file starts or ends as only that layout does.
    pub(super) fn shown_by(bytes: &[u8]) -> Option<Layout> {
        match bytes {
            // In another layout this would be `LOAD(0) d[CB]`, with which nothing starts.
            [0, 0, 0, ..] => Some(Layout::of_wide(bytes)),
            [.., 0xf0, 0, 0, 0] => Some(Layout::Packed),
            [.., 0x0e, 0, 0, 0, 0] => Some(Layout::Five),
            _ => None,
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
        if self.is_gapless() {
            match fields.op {
                GAP..HALT => fields.op += 1,
                HALT => return Err(unknown_op_code(HALT)),
                _ => {}
            }
        }
        if self.counts_from_zero() && fields.base() == Some(Register::PB) {
            fields.d = fields.d.saturating_add(1);
        }
        Ok(fields)
    }

    /// The bytes of these fields, unless one of them is too large for this layout.
    pub(super) fn encode(self, mut fields: Fields) -> Result<Vec<u8>, String> {
        if self.counts_from_zero() && fields.calls_primitive() {
            fields.n = 0;
        }
        if self.counts_from_zero() && fields.base() == Some(Register::PB) {
            fields.d = fields.d.saturating_sub(1);
        }
        if self.is_gapless() && fields.op > GAP {
            fields.op -= 1;
        }
        let Fields { op, r, n, d } = fields;
        if !matches!(self, Layout::Packed | Layout::Five) {
            return Ok([op, r, n, d].map(i32::to_be_bytes).concat());
        }
        let n = u8::try_from(n).map_err(|_| format!("{n} does not fit the 8 bits of n"))?;
        let d = i16::try_from(d).map_err(|_| format!("{d} does not fit the 16 bits of d"))?;
        Ok(match self {
            Layout::Packed => [[(op << 4 | r) as u8, n], d.to_be_bytes()].concat(),
            _ => [&[op as u8, r as u8, n], &d.to_le_bytes()[..]].concat(),
        })
    }

    fn is_gapless(self) -> bool {
        matches!(self, Layout::Wide0Gapless | Layout::Five)
    }

    /// Whether `id` is primitive 0, and not 1 as in the book.
    fn counts_from_zero(self) -> bool {
        !matches!(self, Layout::Wide | Layout::Packed)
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
        f.pad(self.name())
    }
}

/// Whether a file is an object file rather than text.
///
/// Every layout is full of zero bytes. In text a zero is a stray among plain characters, or else
/// the text is in UTF-16 or UTF-32. Then it starts with a byte-order mark, or nearly every pair of
/// bytes is a zero beside a plain character.
pub fn is_binary(bytes: &[u8]) -> bool {
    let is_marked = matches!(bytes, [0xff, 0xfe, ..] | [0xfe, 0xff, ..] | [0, 0, 0xfe, 0xff, ..]);
    let pairs = bytes.as_chunks::<2>().0;
    let is_utf16 = |character: fn([u8; 2]) -> u16| {
        let plain = pairs.iter().filter(|&&pair| matches!(character(pair), 9 | 10 | 13 | 32..127));
        pairs.len() >= "HALT".len() && plain.count() * 4 > pairs.len() * 3
    };
    let plain = bytes.iter().filter(|byte| matches!(byte, 9 | 10 | 13 | 32..127)).count();
    let has_only_strays = plain > "HALT".len() && plain * 2 > bytes.len();
    bytes.contains(&0)
        && !(has_only_strays
            || is_marked
            || is_utf16(u16::from_le_bytes)
            || is_utf16(u16::from_be_bytes))
}
