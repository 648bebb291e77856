//! What a terminal would show of a run: its output, with what was typed in between.
//!
//! A program may write for ever, so only the latest output is kept, and less still is shown.

use septet_compiler::machine::Time;

const KEPT_BYTES: usize = 4 << 20;
const SHOWN_BYTES: usize = 50_000;
const SHOWN_LINES: usize = 1_000;

/// A text, and whether it is `written`, `typed` or our own `remark`.
pub type Piece = (String, &'static str);

#[derive(Default)]
pub struct Transcript {
    /// The output, but for the `dropped` bytes at its start.
    kept: Vec<u8>,
    dropped: usize,
    echoes: Vec<Echo>,
}

struct Echo {
    time: Time,
    /// How many bytes had been written.
    after: usize,
    text: String,
}

impl Transcript {
    pub fn write(&mut self, bytes: &[u8]) {
        self.kept.extend(bytes);
        if self.kept.len() > 2 * KEPT_BYTES {
            let excess = self.kept.len() - KEPT_BYTES;
            self.kept.drain(..excess);
            self.dropped += excess;
        }
    }

    pub fn echo(&mut self, time: Time, after: usize, text: String) {
        self.echoes.push(Echo { time, after, text });
    }

    /// What was typed before a time, among the first `written` bytes of the output.
    pub fn until(&self, time: Time, written: usize) -> Vec<Piece> {
        let end = written.saturating_sub(self.dropped).min(self.kept.len());
        let mut at = start_of_tail(&self.kept[..end]);
        let hidden = written - (end - at);
        let mut pieces = Vec::new();
        if hidden > 0 {
            pieces.push((format!("{hidden} bytes of earlier output are not shown."), "remark"));
        }
        let text =
            |from: usize, to: usize| String::from_utf8_lossy(&self.kept[from..to]).into_owned();
        for echo in self.echoes.iter().filter(|echo| echo.time < time && echo.after >= hidden) {
            let next = echo.after.saturating_sub(self.dropped).clamp(at, end);
            pieces.extend([(text(at, next), "written"), (echo.text.clone(), "typed")]);
            at = next;
        }
        pieces.push((text(at, end), "written"));
        pieces
    }
}

/// Where the part begins that is shown. That is never within a character.
fn start_of_tail(output: &[u8]) -> usize {
    let earliest = output.len().saturating_sub(SHOWN_BYTES);
    let mut line_ends = (earliest..output.len()).rev().filter(|&at| output[at] == b'\n');
    let start = line_ends.nth(SHOWN_LINES).map_or(earliest, |at| at + 1);
    (start..output.len()).find(|&at| output[at] & 0xc0 != 0x80).unwrap_or(output.len())
}
