//! Integers as bytes: seven bits a byte, the low bits first, the top bit set on all but the last.
//! A signed integer is first folded so that 0, -1, 1, -2 become 0, 1, 2, 3.

use super::Packer;
use crate::Span;
use crate::arithmetic::Real;
use crate::declare::{Argument, Kind, Table};
use crate::tables::Tables;

const UNDEFINED: &str = "an index is used before the record that defines it";

#[derive(Default)]
pub struct Encoder {
    pub bytes: Vec<u8>,
}

impl Encoder {
    #[inline(always)]
    pub fn byte(&mut self, byte: u8) {
        self.bytes.push(byte);
    }

    #[inline(always)]
    pub fn count(&mut self, mut count: u32) {
        while count >= 0x80 {
            self.byte(count as u8 | 0x80);
            count >>= 7;
        }
        self.byte(count as u8);
    }

    #[inline(always)]
    pub fn integer(&mut self, integer: i32) {
        self.count(fold(integer));
    }

    /// A record's span counts from the start of the one before, which keeps it short.
    #[inline(always)]
    pub fn span_after(&mut self, previous: Span, span: Span) {
        self.integer(span.start.wrapping_sub(previous.start) as i32);
        self.count(span.end.saturating_sub(span.start));
    }
}

#[inline(always)]
pub(super) fn fold(integer: i32) -> u32 {
    ((integer << 1) ^ (integer >> 31)) as u32
}

#[inline(always)]
pub(super) const fn unfold(folded: u32) -> i32 {
    (folded >> 1) as i32 ^ -((folded & 1) as i32)
}

/// A count whose first byte is not its last, and how many more bytes it takes. If it has more than
/// 32 bits, they are said to be 5.
#[inline(always)]
fn long_count(first: u8, rest: &[u8]) -> (u32, u32) {
    let low = u32::from(first & 0x7f);
    match *rest {
        [a @ ..0x80, ..] => (low | u32::from(a) << 7, 1),
        [a, b @ ..0x80, ..] => (low | u32::from(a & 0x7f) << 7 | u32::from(b) << 14, 2),
        _ => longest_count(low, rest),
    }
}

#[inline(never)]
fn longest_count(mut count: u32, rest: &[u8]) -> (u32, u32) {
    for length in 1..=4 {
        let byte = rest.get(length as usize - 1).copied().unwrap_or(0);
        count |= u32::from(byte & 0x7f) << (7 * length);
        if byte < if length < 4 { 0x80 } else { 0x10 } {
            return (count, length);
        }
    }
    (count, 5)
}

/// The integers of one byte.
static UNFOLDED: [i32; 128] = {
    let (mut table, mut byte) = ([0; 128], 0);
    while byte < table.len() {
        table[byte] = unfold(byte as u32);
        byte += 1;
    }
    table
};

/// Decodes one record. It never stops early: the caller asks afterwards whether the bytes ran
/// out or were faulty, so that a sound record costs one test and not one for each argument.
pub struct Decoder<'a> {
    bytes: &'a [u8],
    at: usize,
    tables: &'a Tables,
    fault: Option<&'static str>,
}

impl<'a> Decoder<'a> {
    #[inline(always)]
    pub fn new(bytes: &'a [u8], tables: &'a Tables) -> Self {
        Decoder { bytes, at: 0, tables, fault: None }
    }

    /// Starts in the middle of the bytes.
    #[inline(always)]
    pub(super) fn starting_at(at: usize, bytes: &'a [u8], tables: &'a Tables) -> Self {
        Decoder { bytes, at, tables, fault: None }
    }

    /// How many bytes have been decoded.
    #[inline(always)]
    pub fn position(&self) -> usize {
        self.at
    }

    #[inline(always)]
    pub fn ran_out(&self) -> bool {
        self.at > self.bytes.len()
    }

    #[inline(always)]
    pub fn fault(&self) -> Option<&'static str> {
        self.fault
    }

    #[inline(always)]
    pub fn reject(&mut self, fault: &'static str) {
        self.fault = Some(fault);
    }

    /// Rejects an index that no record has defined, so that a pass can use any that it is given.
    #[inline(always)]
    pub fn require(&mut self, table: Table, index: i64) {
        if !self.tables.has(table, index) {
            self.reject(UNDEFINED);
        }
    }

    /// Decodes an index that is about to be defined.
    pub fn without_table_check<T>(&mut self, decode: impl FnOnce(&mut Self) -> T) -> T {
        let earlier = self.fault.take();
        let index = decode(self);
        self.fault = earlier.or(self.fault.filter(|&fault| fault != UNDEFINED));
        index
    }

    #[inline(always)]
    pub fn byte(&mut self) -> u8 {
        let byte = self.bytes.get(self.at).copied().unwrap_or(0);
        self.at += 1;
        byte
    }

    #[inline(always)]
    pub fn count(&mut self) -> u32 {
        let first = self.byte();
        if first < 0x80 {
            return first.into();
        }
        let (count, length) = long_count(first, self.bytes.get(self.at..).unwrap_or_default());
        self.at += length.min(4) as usize;
        if length > 4 {
            self.reject("an integer has more than 32 bits");
        }
        count
    }

    #[inline(always)]
    pub fn integer(&mut self) -> i32 {
        unfold(self.count())
    }

    /// The count is not trusted: the list grows only while there are bytes for it.
    pub fn list<T>(&mut self, decode: impl Fn(&mut Self) -> T) -> Vec<T> {
        let count = self.count() as usize;
        let mut items = Vec::new();
        while items.len() < count && !self.ran_out() && self.fault.is_none() {
            items.push(decode(self));
        }
        items
    }

    #[inline(always)]
    pub fn span_after(&mut self, previous: Span) -> Span {
        let start = previous.start.wrapping_add(self.integer() as u32);
        Span::new(start, start.saturating_add(self.count()))
    }

    /// Decodes the span that ends a record, and gives the position after it too, if all is well.
    #[inline(always)]
    pub(super) fn last_span_after(mut self, previous: Span) -> Option<(Span, usize)> {
        // Most spans are short, and near the one before.
        if let Some(&length) = self.bytes.get(self.at.wrapping_add(1))
            && let Some(&distance) = self.bytes.get(self.at)
            && distance | length < 0x80
        {
            let start = previous.start.wrapping_add(UNFOLDED[usize::from(distance)] as u32);
            return Some((Span::new(start, start.saturating_add(length.into())), self.at + 2));
        }
        let span = self.span_after(previous);
        (!self.ran_out() && self.fault.is_none()).then_some((span, self.at))
    }
}

impl Argument for i32 {
    const KIND: Kind = Kind::Integer;

    #[inline(always)]
    fn encode(&self, to: &mut Encoder) {
        to.integer(*self);
    }

    #[inline(always)]
    fn pack(&self, to: &mut Packer) -> bool {
        to.integer(*self);
        true
    }

    #[inline(always)]
    fn decode(from: &mut Decoder) -> Self {
        from.integer()
    }
}

impl Argument for u32 {
    const KIND: Kind = Kind::Count;

    #[inline(always)]
    fn encode(&self, to: &mut Encoder) {
        to.count(*self);
    }

    #[inline(always)]
    fn pack(&self, to: &mut Packer) -> bool {
        to.count(*self);
        true
    }

    #[inline(always)]
    fn decode(from: &mut Decoder) -> Self {
        from.count()
    }
}

impl Argument for bool {
    const KIND: Kind = Kind::Boolean;

    #[inline(always)]
    fn encode(&self, to: &mut Encoder) {
        to.byte(u8::from(*self));
    }

    #[inline(always)]
    fn pack(&self, to: &mut Packer) -> bool {
        to.byte(u8::from(*self));
        true
    }

    #[inline(always)]
    fn decode(from: &mut Decoder) -> Self {
        let byte = from.byte();
        if byte > 1 {
            from.reject("a truth value is neither 0 nor 1");
        }
        byte == 1
    }
}

impl Argument for char {
    const KIND: Kind = Kind::Character;

    #[inline(always)]
    fn encode(&self, to: &mut Encoder) {
        to.count(u32::from(*self));
    }

    #[inline(always)]
    fn pack(&self, to: &mut Packer) -> bool {
        to.count(u32::from(*self));
        true
    }

    #[inline(always)]
    fn decode(from: &mut Decoder) -> Self {
        char::from_u32(from.count()).unwrap_or_else(|| {
            from.reject("no character has this code");
            '\0'
        })
    }
}

impl Argument for String {
    const KIND: Kind = Kind::Text;

    fn encode(&self, to: &mut Encoder) {
        to.count(self.len() as u32);
        to.bytes.extend_from_slice(self.as_bytes());
    }

    fn decode(from: &mut Decoder) -> Self {
        let length = from.count() as usize;
        let start = from.at;
        // The length is not trusted, and the position must not wrap round on a 32-bit host.
        from.at = start.saturating_add(length).min(from.bytes.len() + 1);
        let bytes = from.bytes.get(start..from.at).unwrap_or_default();
        String::from_utf8(bytes.to_vec()).unwrap_or_else(|_| {
            from.reject("a text is not UTF-8");
            String::new()
        })
    }
}

impl Argument for Span {
    const KIND: Kind = Kind::Span;

    fn encode(&self, to: &mut Encoder) {
        to.count(self.start);
        to.count(self.end.saturating_sub(self.start));
    }

    fn decode(from: &mut Decoder) -> Self {
        let start = from.count();
        Span::new(start, start.saturating_add(from.count()))
    }
}

impl<T: Argument> Argument for Vec<T> {
    const KIND: Kind = Kind::List(&T::KIND);

    fn encode(&self, to: &mut Encoder) {
        to.count(self.len() as u32);
        for item in self {
            item.encode(to);
        }
    }

    fn decode(from: &mut Decoder) -> Self {
        from.list(T::decode)
    }
}

impl Argument for Real {
    const KIND: Kind = Kind::Real;

    #[inline(always)]
    fn encode(&self, to: &mut Encoder) {
        to.count(self.0[0] as u32);
        to.count(self.0[1] as u32);
    }

    #[inline(always)]
    fn pack(&self, to: &mut Packer) -> bool {
        to.count(self.0[0] as u32);
        to.count(self.0[1] as u32);
        true
    }

    #[inline(always)]
    fn decode(from: &mut Decoder) -> Self {
        let real = Real([from.count() as i32, from.count() as i32]);
        if !f64::from(real).is_finite() {
            from.reject("a real is not finite");
        }
        real
    }
}
