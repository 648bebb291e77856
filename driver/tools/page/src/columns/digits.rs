//! Many small numbers in one text, which a browser reads far faster than a list in JSON.

use serde::Serialize;

/// Each number is written as a stream does it, but with five bits in a character: from `^` up if
/// more are to come, and else from `0` up.
#[derive(Default, Serialize)]
pub struct Digits(String);

impl Digits {
    pub fn push(&mut self, number: i32) {
        let mut folded = ((number << 1) ^ (number >> 31)) as u32;
        while folded >= 32 {
            self.0.push(char::from(b'^' + (folded % 32) as u8));
            folded /= 32;
        }
        self.0.push(char::from(b'0' + (folded % 32) as u8));
    }
}
