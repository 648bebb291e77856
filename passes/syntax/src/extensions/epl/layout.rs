//! The layout rules, by which indentation shows how far a body extends.
//!
//! A line's indent is the width of the white space that starts it. The anchor of a sequence is the
//! indent of the line that holds its `if`, `else`, `while` or `proc`.

use ir_formats::Span;

use crate::parser::Parser;
use crate::recovery::indentation;

/// Where a sequence of commands stands.
#[derive(Clone, Copy)]
pub struct Layout {
    /// The main sequence has none, nor has one in `begin ... end`.
    anchor: Option<u32>,
    /// The least anchor of the `if`s around it that an `else` could join.
    open_if: Option<u32>,
}

impl Layout {
    /// The layout of the main sequence, and that between `begin` and `end`.
    pub const FREE: Layout = Layout { anchor: None, open_if: None };

    /// The layout of the body whose keyword is the current token.
    pub fn anchored(self, p: &Parser) -> Self {
        Layout { anchor: Some(indent(p)), ..self }
    }

    /// The same for the first branch of an `if`.
    pub fn branch(self, p: &Parser) -> Self {
        let branch = self.anchored(p);
        Layout { open_if: self.open_if.into_iter().chain(branch.anchor).min(), ..branch }
    }

    /// The indent of the line that the current token starts, if it starts one.
    fn leading(p: &Parser) -> Option<u32> {
        starts_line(p).then(|| indent(p))
    }

    /// Whether what starts at the current token is indented enough to belong here.
    pub fn goes_on(self, p: &Parser) -> bool {
        self.anchor.is_none_or(|anchor| Layout::leading(p).is_none_or(|indent| indent > anchor))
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
        anchor.is_some_and(|anchor| Layout::leading(p).is_none_or(|indent| anchor <= indent))
    }
}

/// Whether the current token is the first on its line.
pub fn starts_line(p: &Parser) -> bool {
    p.line_break_between(p.previous().span, place(p))
}

/// The indent of the line that holds the current token.
fn indent(p: &Parser) -> u32 {
    indentation::lines(p).at(place(p).start).indent
}

/// A token that a repair has put in has no place of its own, and counts as part of the next.
fn place(p: &Parser) -> Span {
    if p.span().start == p.span().end { p.peek(1).span } else { p.span() }
}
