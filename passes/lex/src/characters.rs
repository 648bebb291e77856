//! Classes of characters. A table answers faster than a row of comparisons.

pub struct Class([bool; 256]);

pub static BLANK: Class = Class::of(b" \t\n\x0b\x0c\r");
pub static DIGIT: Class = Class::of(b"0123456789");
pub static LETTER_OR_DIGIT: Class =
    Class::of(b"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789");

/// The book has no `|`. With it, `||` reaches pass 2 whole, which knows what was meant.
pub static OP_CHARACTER: Class = Class::of(br"+-*/=<>\&@%^?|");

impl Class {
    const fn of(members: &[u8]) -> Class {
        let mut table = [false; 256];
        let mut index = 0;
        while index < members.len() {
            table[members[index] as usize] = true;
            index += 1;
        }
        Class(table)
    }

    pub fn has(&self, byte: u8) -> bool {
        self.0[usize::from(byte)]
    }
}
