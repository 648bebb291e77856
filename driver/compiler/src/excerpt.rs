//! A part of a stream's text form, for a reader. Unlike the whole, no pass can take it.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use ir_formats::declare::{Operators, mnemonic};
use ir_formats::tables::Entry;

use crate::machine::Code;
use crate::replacement::{first_word, is_header};
use crate::{Result, Stream, before};

#[derive(Clone, Debug)]
pub struct Excerpt {
    lines: Option<RangeInclusive<usize>>,
    is_brief: bool,
}

impl Excerpt {
    /// It has only the records under these source `lines`. If it is brief, it lacks the spans, and
    /// the table records that only travel through the pass.
    pub fn new(lines: Option<RangeInclusive<usize>>, is_brief: bool) -> Excerpt {
        Excerpt { lines, is_brief }
    }

    /// `all` are the streams of the same compilation.
    pub fn of(&self, stream: &Stream, all: &[Stream]) -> Result<String> {
        let text = stream.text()?;
        if self.lines.is_none() && !self.is_brief {
            return Ok(text);
        }
        let earlier = all.iter().find(|it| self.is_brief && Some(it.stage) == before(stream.stage));
        let travellers = earlier.map_or(Ok(HashSet::new()), table_records)?;

        let mut excerpt = String::new();
        let mut is_wanted = self.lines.is_none();
        for line in text.lines().filter(|&it| !(it.is_empty() || it == "end" || is_header(it))) {
            let number = source_line(line);
            if let Some((lines, number)) = self.lines.as_ref().zip(number) {
                is_wanted = lines.contains(&number);
            }
            if is_wanted && !travellers.contains(&bare(line)) {
                let has_span = self.is_brief && number.is_none();
                excerpt += line.rsplit_once(" @").filter(|_| has_span).map_or(line, |it| it.0);
                excerpt.push('\n');
            }
        }
        Ok(excerpt)
    }

    /// The instructions that come from its lines. It is `None` if all the code is wanted.
    pub fn of_code(&self, code: &dyn Code) -> Option<String> {
        let lines = self.lines.as_ref()?;
        let wanted = code.addresses().into_iter().filter_map(|address| {
            code.line(address).filter(|line| lines.contains(line))?;
            Some(format!("{address:5}: {}\n", code.instruction(address)?.text))
        });
        Some(wanted.collect())
    }
}

/// The number in a comment such as `# 3: n := n + 1`.
fn source_line(line: &str) -> Option<usize> {
    line.strip_prefix("# ")?.split_once(':')?.0.parse().ok()
}

fn table_records(stream: &Stream) -> Result<HashSet<String>> {
    let mut operators: Vec<_> = Entry::OWN.iter().map(|it| mnemonic(it.variant)).collect();
    operators.push("annotation".to_owned());
    let is_table_record = |line: &&str| operators.iter().any(|it| it == first_word(line));
    Ok(stream.text()?.lines().filter(is_table_record).map(bare).collect())
}

/// A record without the names beside its indices, which a later pass may spell otherwise.
fn bare(line: &str) -> String {
    let words = line.split_whitespace().filter_map(|word| word.split(':').next());
    words.collect::<Vec<_>>().join(" ")
}
