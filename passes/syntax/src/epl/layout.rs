//! The layout rules, by which indentation shows how far a body extends.
//!
//! A line's indent is the width of the white space that starts it. The anchor of a sequence is the
//! indent of the line that holds its `if`, `else`, `while` or `proc`.

use std::cell::Cell;

use ir_formats::Span;

use crate::parser::Parser;

const TAB: u32 = 8;

/// Measures indents. It remembers the last, so that a long line is searched only once.
#[derive(Default)]
pub struct Lines {
    /// An offset in the source, and the indent of its line.
    last: Cell<Option<(u32, u32)>>,
}

impl Lines {
    fn indent(&self, p: &Parser, offset: u32) -> u32 {
        let known = self.last.get().filter(|&(last, _)| last <= offset);
        let before = p.text(Span::new(known.map_or(0, |(last, _)| last), offset));
        let indent = match (before.rsplit_once('\n'), known) {
            (Some((_, line)), _) => width_of_blanks(line),
            (None, Some((_, indent))) => indent,
            (None, None) => width_of_blanks(before),
        };
        self.last.set(Some((offset, indent)));
        indent
    }
}

fn width_of_blanks(line: &str) -> u32 {
    let widen = |width, blank| if blank == '\t' { width / TAB * TAB + TAB } else { width + 1 };
    line.chars().take_while(|blank| blank.is_whitespace()).fold(0, widen)
}

/// Where a sequence of commands stands.
#[derive(Clone, Copy)]
pub struct Layout<'a> {
    lines: &'a Lines,
    /// The main sequence has none, nor has one in `begin ... end`.
    anchor: Option<u32>,
    /// The least anchor of the `if`s around it that an `else` could join.
    open_if: Option<u32>,
}

impl<'a> Layout<'a> {
    pub fn new(lines: &'a Lines) -> Self {
        Layout { lines, anchor: None, open_if: None }
    }

    /// The layout between `begin` and `end`.
    pub fn bracketed(self) -> Self {
        Layout::new(self.lines)
    }

    /// The layout of the body whose keyword is the current token.
    pub fn anchored(self, p: &Parser) -> Self {
        Layout { anchor: Some(self.lines.indent(p, place(p).start)), ..self }
    }

    /// The same for the first branch of an `if`.
    pub fn branch(self, p: &Parser) -> Self {
        let branch = self.anchored(p);
        Layout { open_if: self.open_if.into_iter().chain(branch.anchor).min(), ..branch }
    }

    /// The indent of the line that the current token starts, if it starts one.
    fn leading(self, p: &Parser) -> Option<u32> {
        starts_line(p).then(|| self.lines.indent(p, place(p).start))
    }

    /// Whether what starts at the current token is indented enough to belong here.
    pub fn goes_on(self, p: &Parser) -> bool {
        self.anchor.is_none_or(|anchor| self.leading(p).is_none_or(|indent| indent > anchor))
    }

    /// Whether the `else` at the current token joins the `if` whose branch this is.
    pub fn takes_else(self, p: &Parser) -> bool {
        self.allows_else(p, self.anchor)
    }

    /// Whether it joins any `if` around this sequence.
    pub fn awaits_else(self, p: &Parser) -> bool {
        self.allows_else(p, self.open_if)
    }

    fn allows_else(self, p: &Parser, anchor: Option<u32>) -> bool {
        anchor.is_some_and(|anchor| self.leading(p).is_none_or(|indent| anchor <= indent))
    }
}

/// Whether the current token is the first on its line.
pub fn starts_line(p: &Parser) -> bool {
    p.line_break_between(p.previous().span, place(p))
}

/// A token that a repair has put in has no place of its own, and counts as part of the next.
fn place(p: &Parser) -> Span {
    if p.span().start == p.span().end { p.peek(1).span } else { p.span() }
}
