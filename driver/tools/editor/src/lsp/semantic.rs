//! Colours for the tokens, and for each identifier by what it means.

use ir_formats::Span;
use ir_formats::formats::ir1::Op;
use ir_formats::tables::Mode;
use lsp_types::{
    Position, SemanticToken, SemanticTokenModifier, SemanticTokenType, SemanticTokens,
    SemanticTokensLegend, SemanticTokensParams,
};

use super::View;
use crate::analysis::{Index, Kind, Token};

/// In the order of the legend.
#[derive(Clone, Copy)]
enum Colour {
    Keyword,
    Number,
    String,
    Comment,
    Pragma,
    Type,
    Function,
    Variable,
    Parameter,
    Field,
}

const DECLARATION: u32 = 1;
const READ_ONLY: u32 = 2;
const STANDARD: u32 = 4;

pub fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend {
        token_types: vec![
            SemanticTokenType::KEYWORD,
            SemanticTokenType::NUMBER,
            SemanticTokenType::STRING,
            SemanticTokenType::COMMENT,
            SemanticTokenType::MACRO,
            SemanticTokenType::TYPE,
            SemanticTokenType::FUNCTION,
            SemanticTokenType::VARIABLE,
            SemanticTokenType::PARAMETER,
            SemanticTokenType::PROPERTY,
        ],
        token_modifiers: vec![
            SemanticTokenModifier::DECLARATION,
            SemanticTokenModifier::READONLY,
            SemanticTokenModifier::DEFAULT_LIBRARY,
        ],
    }
}

pub fn tokens(view: &View, _: SemanticTokensParams) -> Option<SemanticTokens> {
    let (text, index) = (&view.analysis.text, view.analysis.index()?);
    let mut painter = Painter { view, data: Vec::new(), latest: Position::default(), painted: 0 };
    for token in &index.tokens {
        // What pass 1 has passed over is a comment.
        painter.paint(Span::new(painter.painted, token.span.start), Some((Colour::Comment, 0)));
        painter.paint(token.span, colour(index, token, token.span.text(text)));
    }
    painter.paint(Span::new(painter.painted, text.len() as u32), Some((Colour::Comment, 0)));
    Some(SemanticTokens { result_id: None, data: painter.data })
}

fn colour(index: &Index, token: &Token, text: &str) -> Option<(Colour, u32)> {
    let plain = match token.op {
        Op::Symbol { .. } if text.starts_with(char::is_alphabetic) => Colour::Keyword,
        Op::Integer { .. } | Op::Real { .. } => Colour::Number,
        Op::Character { .. } | Op::StringLiteral { .. } => Colour::String,
        Op::Pragma { .. } => Colour::Pragma,
        _ => return by_meaning(index, token),
    };
    Some((plain, 0))
}

fn by_meaning(index: &Index, token: &Token) -> Option<(Colour, u32)> {
    let symbol = &index.symbols[token.meaning?];
    let colour = match symbol.kind {
        _ if symbol.is_routine() => Colour::Function,
        Kind::Type => Colour::Type,
        Kind::Parameter => Colour::Parameter,
        Kind::Field => Colour::Field,
        _ => Colour::Variable,
    };
    let is_read_only = symbol.kind == Kind::Constant
        || matches!(symbol.mode, Some(Mode::Value | Mode::In | Mode::Univ));
    let modifiers = [
        (index.is_declaration(token), DECLARATION),
        (is_read_only, READ_ONLY),
        (symbol.declared.is_none(), STANDARD),
    ];
    Some((colour, modifiers.iter().filter(|(holds, _)| *holds).map(|(_, bit)| bit).sum()))
}

struct Painter<'a> {
    view: &'a View,
    data: Vec<SemanticToken>,
    /// Where the latest coloured piece starts, since each is placed from the one before.
    latest: Position,
    /// The offset up to which the text has been dealt with.
    painted: u32,
}

impl Painter<'_> {
    /// Colours a span line by line, without the blanks at the ends of each.
    fn paint(&mut self, span: Span, colour: Option<(Colour, u32)>) {
        let span = Span::new(span.start.max(self.painted), span.end.max(self.painted));
        self.painted = span.end;
        let Some((colour, modifiers)) = colour else { return };
        let mut start = span.start;
        for line in span.text(&self.view.analysis.text).split_inclusive('\n') {
            let first = start + (line.len() - line.trim_start().len()) as u32;
            start += line.len() as u32;
            if line.trim().is_empty() {
                continue;
            }
            let range = self.view.mapping.range(Span::new(first, first + line.trim().len() as u32));
            let delta_line = range.start.line - self.latest.line;
            self.data.push(SemanticToken {
                delta_line,
                delta_start: range.start.character
                    - if delta_line == 0 { self.latest.character } else { 0 },
                length: range.end.character.saturating_sub(range.start.character),
                token_type: colour as u32,
                token_modifiers_bitset: modifiers,
            });
            self.latest = range.start;
        }
    }
}
