//! Measures indentation, for the repairs, the lints, and the layout rules of EPL.

use crate::parser::Parser;
use crate::token::Token;

const TAB: u32 = 8;

/// All the lines of the source. They are measured when the first is asked for.
pub struct Lines(Vec<Line>);

#[derive(Clone, Copy)]
pub struct Line {
    pub start: u32,
    /// Where the white space at its start ends, and how wide that is.
    pub text: u32,
    pub indent: u32,
}

impl Lines {
    fn of(source: &str) -> Lines {
        let mut lines = Vec::new();
        let mut start = 0;
        for line in source.split('\n') {
            let blanks = &line[..line.len() - line.trim_start().len()];
            lines.push(Line { start, text: start + blanks.len() as u32, indent: width(blanks) });
            start += line.len() as u32 + 1;
        }
        Lines(lines)
    }

    /// The line that holds this offset.
    pub fn at(&self, offset: u32) -> Line {
        self.0[self.0.partition_point(|line| line.start <= offset) - 1]
    }

    /// The indentation of the line on which this token stands.
    pub fn indent(&self, token: Token) -> u32 {
        self.at(token.span.start).indent
    }

    /// The same, if the token is the first on its line.
    pub fn leading(&self, token: Token) -> Option<u32> {
        let line = self.at(token.span.start);
        (line.text == token.span.start && token.span.start < token.span.end).then_some(line.indent)
    }
}

pub fn lines<'p>(p: &'p Parser) -> &'p Lines {
    p.recovery.lines.get_or_init(|| Lines::of(p.source()))
}

/// The white space before the text at this offset, if that starts its line. It needs no table of lines.
pub fn leading(source: &str, offset: u32) -> Option<&str> {
    let before = source.get(..offset as usize)?;
    let earlier = before.trim_end_matches([' ', '\t']);
    (earlier.is_empty() || earlier.ends_with('\n')).then(|| &before[earlier.len()..])
}

/// How many columns this white space takes at the start of a line.
fn width(blanks: &str) -> u32 {
    let mut width = 0;
    for blank in blanks.chars() {
        width += if blank == '\t' { TAB - width % TAB } else { 1 };
    }
    width
}
