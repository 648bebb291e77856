//! Standard output for a program that may write any bytes, as one in Parva can.

use std::io::{self, IsTerminal, Write};

/// A file or a pipe gets the bytes as they are. A Windows console takes only characters.
pub fn output() -> Box<dyn Write> {
    let output = io::stdout();
    match cfg!(windows) && output.is_terminal() {
        true => Box::new(Characters { output, unfinished: Vec::new() }),
        false => Box::new(output),
    }
}

/// Passes UTF-8 on, and takes any other byte for the character of that code in Latin-1.
struct Characters<W: Write> {
    output: W,
    /// The last bytes, if they may be the start of a character.
    unfinished: Vec<u8>,
}

impl<W: Write> Write for Characters<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let all = [&std::mem::take(&mut self.unfinished), bytes].concat();
        let mut text = String::new();
        let mut chunks = all.utf8_chunks().peekable();
        while let Some(chunk) = chunks.next() {
            text += chunk.valid();
            let may_go_on =
                str::from_utf8(chunk.invalid()).is_err_and(|it| it.error_len().is_none());
            match may_go_on && chunks.peek().is_none() {
                true => self.unfinished = chunk.invalid().to_vec(),
                false => text += &latin_1(chunk.invalid()),
            }
        }
        self.output.write_all(text.as_bytes())?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }
}

impl<W: Write> Drop for Characters<W> {
    fn drop(&mut self) {
        let rest = latin_1(&self.unfinished);
        let _too_late_to_say_so = self.output.write_all(rest.as_bytes()).and(self.output.flush());
    }
}

fn latin_1(bytes: &[u8]) -> String {
    bytes.iter().copied().map(char::from).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_bytes_become_characters_however_they_are_cut() {
        let bytes = [b"caf\xe9 ", "café € ".as_bytes(), b"\xff\xe9"].concat();
        for piece in 1..=bytes.len() {
            let mut shown = Vec::new();
            let mut console = Characters { output: &mut shown, unfinished: Vec::new() };
            for bytes in bytes.chunks(piece) {
                console.write_all(bytes).unwrap();
            }
            drop(console);
            assert_eq!(String::from_utf8(shown).unwrap(), "café café € ÿé");
        }
    }
}
