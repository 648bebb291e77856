//! Assembly text to tokens. Any character at all is a token or part of one, so nothing fails here.

use std::fmt;

use ir_formats::Span;
use ir_formats::source::cut;

pub struct Lexicon {
    /// Each of these starts a comment, which goes to the end of its line.
    pub comments: &'static [&'static str],
    /// Whether the end of a line is a token, or only a blank.
    pub has_lines: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Letters, digits and `# $ @ _`, with no digit first.
    Word,
    Number,
    /// One character between single quotes.
    Character(char),
    /// Any other character.
    Mark,
    LineEnd,
    End,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub span: Span,
    /// Whether a line has ended since the token before.
    pub starts_line: bool,
}

pub struct Scanner<'a> {
    text: &'a str,
    lexicon: &'static Lexicon,
    next: Token<'a>,
    previous: Span,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str, lexicon: &'static Lexicon) -> Self {
        Scanner { text, lexicon, next: scan(text, 0, lexicon), previous: Span::default() }
    }

    pub fn text(&self) -> &'a str {
        self.text
    }

    pub fn peek(&self) -> Token<'a> {
        self.next
    }

    /// The place of the token that was taken last.
    pub fn previous(&self) -> Span {
        self.previous
    }

    pub fn advance(&mut self) -> Token<'a> {
        self.previous = self.next.span;
        let after_next = self.after_next();
        std::mem::replace(&mut self.next, after_next)
    }

    pub fn take(&mut self, kind: Kind) -> Option<Token<'a>> {
        (self.next.kind == kind).then(|| self.advance())
    }

    pub fn accept(&mut self, text: &str) -> bool {
        (self.next.text == text).then(|| self.advance()).is_some()
    }

    /// Whether a token of this kind comes next, and a colon after it.
    pub fn is_at_label(&self, kind: Kind) -> bool {
        self.next.kind == kind && self.after_next().text == ":"
    }

    fn after_next(&self) -> Token<'a> {
        scan(self.text, self.next.span.end as usize, self.lexicon)
    }
}

/// The first token at or after an offset.
fn scan<'a>(text: &'a str, offset: usize, lexicon: &Lexicon) -> Token<'a> {
    let is_blank = |c: char| c.is_whitespace() && !(c == '\n' && lexicon.has_lines);
    let mut rest = text[offset..].trim_start_matches(is_blank);
    while lexicon.comments.iter().any(|opener| rest.starts_with(opener)) {
        rest = rest.trim_start_matches(|c| c != '\n').trim_start_matches(is_blank);
    }
    let is_in_word = |c: char| c.is_alphanumeric() || "#$@_".contains(c);
    let run = |belongs: fn(char) -> bool| rest.find(|c| !belongs(c)).unwrap_or(rest.len());
    let mut characters = rest.chars();
    let (kind, length) = match [characters.next(), characters.next(), characters.next()] {
        [None, ..] => (Kind::End, 0),
        [Some('\n'), ..] => (Kind::LineEnd, 1),
        [Some('0'..='9'), ..] => (Kind::Number, run(|c| c.is_ascii_digit())),
        [Some('\''), Some(c), Some('\'')] if c != '\n' => (Kind::Character(c), c.len_utf8() + 2),
        [Some(c), ..] if is_in_word(c) => (Kind::Word, run(is_in_word)),
        [Some(c), ..] => (Kind::Mark, c.len_utf8()),
    };
    let start = text.len() - rest.len();
    let span = Span::new(start as u32, (start + length) as u32);
    Token { kind, text: &rest[..length], span, starts_line: text[offset..start].contains('\n') }
}

/// As a message names it.
impl fmt::Display for Token<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.kind {
            Kind::LineEnd => f.write_str("the end of the line"),
            Kind::End => f.write_str("the end of the file"),
            _ if self.text.contains(char::is_control) => f.write_str("a control character"),
            _ => write!(f, "`{}`", cut(self.text, 60)),
        }
    }
}
