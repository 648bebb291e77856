//! Applies fixes to a file as it was saved.
//!
//! An edit counts bytes of the clean text. The file has its own encoding and line ends, and perhaps
//! invisible characters, and all of that stays as it is wherever no edit falls.

use std::ops::Range;

use ir_formats::{Fix, fix};

use super::files::{Encoding, clean_text, plain};

/// The bytes of a source file after these fixes, of which those that overlap an earlier one are
/// left out. `None` if the file is no text, or if its encoding cannot hold what a fix writes.
pub fn mend<'a>(file: &[u8], fixes: impl IntoIterator<Item = &'a Fix>) -> Option<Vec<u8>> {
    let fixes: Vec<_> = fixes.into_iter().collect();
    let text = clean_text(file.to_vec(), None).ok()?;
    let encoding = Encoding::of(file);
    let saved = encoding.decode(file.to_vec());
    let line_end = match saved.find(['\r', '\n']).map(|at| &saved[at..]) {
        Some(rest) if rest.starts_with("\r\n") => "\r\n",
        Some(rest) => &rest[..1],
        None => "\n",
    };

    let mut characters = clean_characters(file, &saved, encoding).peekable();
    let (mut mended, mut copied) = (Vec::with_capacity(file.len()), 0);
    // The end in the file of the last character that has been passed.
    let mut passed = 0;
    for edit in fix::edits(&text, fixes.iter().copied()) {
        while let Some((_, bytes)) = characters.next_if(|&(at, _)| at < edit.span.start) {
            passed = bytes.end;
        }
        let start = characters.peek().map_or(passed, |(_, bytes)| bytes.start);
        mended.extend(&file[copied..start]);
        mended.extend(encoding.encode(&edit.text.replace('\n', line_end)));
        passed = start;
        while let Some((_, bytes)) = characters.next_if(|&(at, _)| at < edit.span.end) {
            passed = bytes.end;
        }
        copied = passed;
    }
    mended.extend(&file[copied..]);
    let is_faithful = clean_text(mended.clone(), None).ok()? == fix::apply(&text, fixes);
    is_faithful.then_some(mended)
}

/// For each character of the clean text, its offset there and its bytes in the file.
fn clean_characters(
    file: &[u8],
    saved: &str,
    encoding: Encoding,
) -> impl Iterator<Item = (u32, Range<usize>)> {
    let mut characters = saved.chars().peekable();
    let (mut offset, mut end) = (0, 0);
    std::iter::from_fn(move || {
        loop {
            let (character, start) = (characters.next()?, end);
            end += encoding.length(character, &file[end..]);
            if character == '\r' && characters.next_if_eq(&'\n').is_some() {
                end += encoding.length('\n', &file[end..]);
            }
            if let Some(clean) = plain(character) {
                let at = offset;
                offset += clean.len_utf8() as u32;
                return Some((at, start..end));
            }
        }
    })
}
