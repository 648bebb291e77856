//! Comments that are never closed, and those written out of habit as in another language.
//!
//! Invariant: text is taken for a foreign comment only where no valid program could hold it.

use ir_formats::codes::lex::{FOREIGN_COMMENT, UNCLOSED_COMMENT};
use ir_formats::formats::ir1::Op;
use ir_formats::formats::ir1::Symbol::{self, *};
use ir_formats::{Fix, Message, Span};

use super::{Recovery, is_word_character, title};
use crate::scanner::Scanner;

/// How many characters after its mark are looked at to tell whether a comment is meant.
const LOOKAHEAD: usize = 80;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Comment {
    pub open: &'static str,
    /// `None` if the comment runs to the end of its line.
    pub close: Option<&'static str>,
}

impl Comment {
    pub const fn line(open: &'static str) -> Comment {
        Comment { open, close: None }
    }

    pub const fn between(open: &'static str, close: &'static str) -> Comment {
        Comment { open, close: Some(close) }
    }
}

pub const SLASHES: Comment = Comment::line("//");
pub const DASHES: Comment = Comment::line("--");
pub const HASH: Comment = Comment::line("#");
pub const SLASH_STAR: Comment = Comment::between("/*", "*/");
pub const PARENTHESIS_STAR: Comment = Comment::between("(*", "*)");
pub const DOCSTRING: Comment = Comment::between(r#"""""#, r#"""""#);
pub const BRACES: Comment = Comment::between("{", "}");

pub struct Memory {
    /// For each byte, a bit for each foreign comment whose mark can have it first, and second.
    first: [u8; 256],
    second: [u8; 256],
    /// The marks of foreign comments that are also symbols of the language.
    symbols: Vec<Comment>,
    /// Ends of comments that the rest of the text is known to lack.
    absent: Vec<&'static str>,
}

impl Memory {
    pub fn new(foreign: &[Comment], symbols: &[Symbol]) -> Self {
        let (mut first, mut second) = ([0; 256], [0; 256]);
        for (index, comment) in foreign.iter().enumerate() {
            let mark = comment.open.as_bytes();
            first[usize::from(mark[0])] |= 1 << index;
            for byte in 0..=u8::MAX {
                if mark.get(1).is_none_or(|&wanted| wanted == byte) {
                    second[usize::from(byte)] |= 1 << index;
                }
            }
        }
        let is_symbol = |comment: &&Comment| symbols.iter().any(|it| it.text() == comment.open);
        let symbols = foreign.iter().filter(is_symbol).copied().collect();
        Memory { first, second, symbols, absent: Vec::new() }
    }
}

/// A comment, where its mark starts, and where it ends.
struct Found {
    comment: Comment,
    start: usize,
    end: usize,
}

impl Recovery {
    /// Skips the comment of the language's own that comes next.
    pub fn skip_comment(&mut self, scanner: &mut Scanner, comment: Comment) {
        scanner.advance(comment.open.len());
        if let Some(end) = self.end_of(comment, scanner.text, scanner.at) {
            scanner.at = end;
            return;
        }
        let close = comment.close.unwrap_or_default();
        let advice = format!("close it with `{close}`");
        let error = scanner
            .error(UNCLOSED_COMMENT, "this comment is never closed")
            .label("it runs to the end of the file")
            .help(&advice);
        // Most comments end on their line, and the rest of the program is worth checking.
        scanner.at = end_of_line(scanner.text, scanner.at);
        scanner.reject(error.fix(Fix::new(advice).insert(scanner.at as u32, format!(" {close}"))));
    }

    /// Reports and skips a foreign comment, if that is what starts with the byte `first`.
    #[inline]
    pub fn skips_foreign_comment(&mut self, scanner: &mut Scanner, first: u8) -> bool {
        let second = scanner.peek(1).unwrap_or(b' ');
        let marks = &self.comments;
        marks.first[usize::from(first)] & marks.second[usize::from(second)] != 0
            && !self.is_plain_operator(scanner)
            && self.skips_foreign_comments(scanner)
    }

    /// Whether this is the `//` of `n // 10`, or the like: a symbol with a number after it.
    fn is_plain_operator(&self, scanner: &Scanner) -> bool {
        let after = |mark: &Comment| scanner.rest().strip_prefix(mark.open);
        let Some(after) = self.comments.symbols.iter().find_map(after) else { return false };
        let operand = after.trim_ascii_start();
        let rest = operand.trim_start_matches(|it: char| it.is_ascii_alphanumeric());
        rest.starts_with([';', ')', '\n']) && !no_operator_can_follow(scanner)
    }

    /// Comments with no token between them are one mistake, with one fix.
    #[cold]
    fn skips_foreign_comments(&mut self, scanner: &mut Scanner) -> bool {
        let Some(first) = self.foreign_comment(scanner) else { return false };
        let (start, comment) = (scanner.start, first.comment);
        let is_first_mistake =
            scanner.last_mistake.is_none_or(|at| at < scanner.last.span.end as usize);
        let is_sure = no_operator_can_follow(scanner)
            || !self.comments.symbols.contains(&comment) && comment.close.is_some();
        scanner.advance(comment.open.len());
        let message = format!("`{}` does not start a comment in {}", comment.open, title(scanner));
        let mut error = Message::from(scanner.error(FOREIGN_COMMENT, message));

        let advice = match self.nearest_own(comment) {
            Comment { open, close: Some(close) } => format!("write `{open} a comment {close}`"),
            Comment { open, .. } => format!("a comment runs from `{open}` to the end of the line"),
        };
        let mut fix = Some(Fix::new(&advice));
        let mut next = Some(first);
        while let Some(found) = next {
            fix = fix.and_then(|fix| self.rewrite(fix, scanner.text, &found));
            scanner.at = found.end;
            self.skip_sound_comments(scanner);
            next = self.foreign_comment(scanner);
        }
        if is_first_mistake {
            error.fixes.extend(fix.map(|fix| if is_sure { fix.sure() } else { fix }));
            scanner.start = start;
            scanner.report(error.help(advice));
        }
        true
    }

    /// Skips blanks, and the language's own comments as long as they are closed.
    fn skip_sound_comments(&mut self, scanner: &mut Scanner) {
        while scanner.next_start().is_some()
            && let Some(own) = starting(self.style.comments, scanner)
            && let Some(end) = self.end_of(own, scanner.text, scanner.at + own.open.len())
        {
            scanner.at = end;
        }
    }

    fn foreign_comment(&mut self, scanner: &Scanner) -> Option<Found> {
        let comment = starting(self.style.foreign_comments, scanner)?;
        let inside = scanner.at + comment.open.len();
        if !self.is_meant(scanner, comment, &scanner.text[inside..]) {
            return None;
        }
        let end = self.end_of(comment, scanner.text, inside)?;
        Some(Found { comment, start: scanner.at, end })
    }

    fn is_meant(&self, scanner: &Scanner, comment: Comment, after: &str) -> bool {
        let is_symbol = self.comments.symbols.contains(&comment);
        let is_directive = after.starts_with("include") || after.starts_with("define ");
        if comment == BRACES && is_block(scanner, after) || comment == HASH && is_directive {
            return false;
        }
        if comment == DOCSTRING {
            return starts_line(scanner);
        }
        if comment.close.is_some() {
            return !is_symbol || is_prose(scanner, after);
        }
        let stands_apart = scanner.text[..scanner.at].ends_with(char::is_whitespace)
            && after.starts_with(char::is_whitespace);
        no_operator_can_follow(scanner)
            || (!is_symbol && stands_apart && !is_operand(after))
            || is_prose(scanner, after)
    }

    fn nearest_own(&self, foreign: Comment) -> Comment {
        let own = self.style.comments;
        *own.iter().find(|own| own.close.is_some() == foreign.close.is_some()).unwrap_or(&own[0])
    }

    /// Adds the edits that make a foreign comment one of the language's own, if any do.
    fn rewrite(&self, mut fix: Fix, text: &str, found: &Found) -> Option<Fix> {
        let span = |start: usize, end: usize| Span::new(start as u32, end as u32);
        let own = self.nearest_own(found.comment);
        let inside_start = found.start + found.comment.open.len();
        let inside_end = found.end - found.comment.close.map_or(0, str::len);
        let inside = &text[inside_start..inside_end];
        fix = fix.replace(span(found.start, inside_start), own.open);
        if let Some(close) = own.close {
            return (!inside.contains(close))
                .then(|| fix.replace(span(inside_end, found.end), close));
        }
        if found.comment.close.is_none() {
            return Some(fix);
        }
        // What follows on the last line would become part of the comment.
        let after = text[found.end..].trim_start_matches([' ', '\t']);
        if !after.is_empty() && !after.starts_with('\n') {
            return None;
        }
        let inside = inside.trim_end();
        for (at, _) in inside.match_indices('\n') {
            fix = fix.insert((inside_start + at + 1) as u32, format!("{} ", own.open));
        }
        Some(fix.remove(span(inside_start + inside.len(), found.end)))
    }

    /// Where the comment ends whose text starts at `inside`.
    fn end_of(&mut self, comment: Comment, text: &str, inside: usize) -> Option<usize> {
        let Some(close) = comment.close else { return Some(end_of_line(text, inside)) };
        if self.comments.absent.contains(&close) {
            return None;
        }
        let end = text[inside..].find(close).map(|length| inside + length + close.len());
        if end.is_none() {
            self.comments.absent.push(close);
        }
        end
    }
}

/// The one of these comments whose mark comes next.
fn starting(comments: &[Comment], scanner: &Scanner) -> Option<Comment> {
    comments.iter().copied().find(|comment| scanner.rest().starts_with(comment.open))
}

fn end_of_line(text: &str, from: usize) -> usize {
    text[from..].find('\n').map_or(text.len(), |length| from + length)
}

fn starts_line(scanner: &Scanner) -> bool {
    let before = scanner.text[..scanner.at].trim_end_matches([' ', '\t']);
    before.is_empty() || before.ends_with('\n')
}

fn no_operator_can_follow(scanner: &Scanner) -> bool {
    let Op::Symbol { symbol } = scanner.last.op else { return false };
    matches!(symbol, Semicolon | Comma | Tilde | Begin | End | Let | In | Then | Else | Do | Record)
}

/// Whether `text`, after a `{`, is the body of a loop or branch as C has it.
fn is_block(scanner: &Scanner, text: &str) -> bool {
    let inside: String = text.chars().take(LOOKAHEAD).take_while(|&c| c != '}').collect();
    let is_command = inside.contains(":=") || inside.contains(");");
    is_command && !matches!(scanner.last.op, Op::Symbol { symbol: Semicolon | Begin | End })
}

/// Whether `text` goes on as an expression does after an operator, as in `8 # 3` or `a # b then`.
fn is_operand(text: &str) -> bool {
    let line: String = text.chars().take(LOOKAHEAD).take_while(|&c| c != '\n').collect();
    let operand = line.trim_start();
    let rest = operand.trim_start_matches(is_word_character).trim();
    let is_number = operand.starts_with(|c: char| c.is_ascii_digit());
    (is_number && rest.is_empty())
        || rest.starts_with([';', ')'])
        || matches!(rest.split(' ').next(), Some("then" | "do"))
}

/// Whether `text` starts with words of which two in a row are names, as no program has them.
/// Just two, with more of the program after them, are more likely a slip than a comment.
fn is_prose(scanner: &Scanner, text: &str) -> bool {
    let in_prose = |&c: &char| is_word_character(c) || c == ' ';
    let length = text.chars().take(LOOKAHEAD).take_while(in_prose).map(char::len_utf8).sum();
    let (prose, after) = text.split_at(length);
    // A word that the look-ahead has cut may be reserved, and so may the letters of `1else`.
    let whole = if after.starts_with(is_word_character) { prose.rfind(' ') } else { Some(length) };
    let prose = prose[..whole.unwrap_or(0)].trim_ascii();
    if !prose.contains(' ') {
        return false;
    }
    let words = prose.split_ascii_whitespace();
    let is_name = |word: &str| word.starts_with(char::is_alphabetic) && !is_reserved(scanner, word);
    words.clone().zip(words.clone().skip(1)).any(|(one, next)| is_name(one) && is_name(next))
        && (words.count() > 2 || !after.starts_with([';', ',', ')', ']', '~']))
}

fn is_reserved(scanner: &Scanner, word: &str) -> bool {
    let token = if scanner.header.language.rules().case_sensitive {
        scanner.spellings.find(word)
    } else {
        scanner.spellings.find(&word.to_lowercase())
    };
    matches!(token, Some(Op::Symbol { .. }))
}
