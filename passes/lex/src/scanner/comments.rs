//! Comments: the language's own, and those written out of habit as in another language.
//!
//! Invariant: text is taken for a foreign comment only where no valid program could hold it.

use ir_formats::codes::lex::{FOREIGN_COMMENT, UNCLOSED_COMMENT};
use ir_formats::formats::ir1::{Op, Symbol::*};

use super::Scanner;
use super::words::is_word_character;
use crate::lexicon::Comment;

/// How many characters after its mark are looked at to tell whether a comment is meant.
const LOOKAHEAD: usize = 80;

impl Scanner<'_> {
    /// Comment ::= ! Graphic* end-of-line, or the language's like.
    pub(super) fn comment(&mut self, comment: &Comment) {
        self.advance(comment.open.len());
        if let Some(end) = self.end_of(comment, self.at) {
            self.at = end;
            return;
        }
        let error = self
            .error(UNCLOSED_COMMENT, "this comment is never closed")
            .label("it runs to the end of the file")
            .help(format!("close it with `{}`", comment.close.unwrap_or_default()));
        // Most comments end on their line, and the rest of the program is worth checking.
        self.at = self.end_of_line(self.at);
        self.reject(error);
    }

    /// Reports and skips this foreign comment, if that is what stands here.
    pub(super) fn foreign_comment(&mut self, comment: &Comment, is_symbol: bool) -> bool {
        let inside = self.at + comment.open.len();
        if !self.is_meant(comment, is_symbol, &self.text[inside..]) {
            return false;
        }
        let Some(end) = self.end_of(comment, inside) else { return false };
        self.at = inside;
        // Comments with no token between them are one mistake.
        if self.faulty.is_none_or(|faulty| faulty < self.last.span.end as usize) {
            let message = format!("`{}` does not start a comment in {}", comment.open, self.title);
            self.report(self.error(FOREIGN_COMMENT, message).help(self.how_to_comment(comment)));
        }
        self.at = end;
        true
    }

    fn how_to_comment(&self, foreign: &Comment) -> String {
        let own = self.lexicon.comments;
        let alike = own.iter().find(|own| own.close.is_some() == foreign.close.is_some());
        match alike.unwrap_or(&own[0]) {
            Comment { open, close: Some(close) } => format!("write `{open} a comment {close}`"),
            Comment { open, .. } => format!("a comment runs from `{open}` to the end of the line"),
        }
    }

    fn is_meant(&self, comment: &Comment, is_symbol: bool, after: &str) -> bool {
        let stands_apart = || {
            self.text[..self.at].ends_with(char::is_whitespace)
                && after.starts_with(char::is_whitespace)
        };
        match comment.close {
            Some(_) => !is_symbol || self.is_prose(after),
            None => {
                self.no_operator_can_follow()
                    || !is_symbol && stands_apart()
                    || self.is_prose(after)
            }
        }
    }

    fn no_operator_can_follow(&self) -> bool {
        let Op::Symbol { symbol } = self.last.op else { return false };
        [Semicolon, Comma, Tilde, Begin, End, Let, In, Then, Else, Do, Record].contains(&symbol)
    }

    /// Whether `text` starts with words of which two in a row are names, as no program has them.
    /// Just two, with more of the program after them, are more likely a slip than a comment.
    fn is_prose(&self, text: &str) -> bool {
        let in_prose = |&c: &char| is_word_character(c) || c == ' ';
        let length = text.chars().take(LOOKAHEAD).take_while(in_prose).map(char::len_utf8).sum();
        let (prose, after) = text.split_at(length);
        // A word that the look-ahead has cut may be reserved, and so may the letters of `1else`.
        let whole =
            if after.starts_with(is_word_character) { prose.rfind(' ') } else { Some(length) };
        let words = || prose[..whole.unwrap_or(0)].split_whitespace();
        let is_name =
            |word: &str| word.starts_with(char::is_alphabetic) && !self.spellings.is_reserved(word);
        words().zip(words().skip(1)).any(|(first, second)| is_name(first) && is_name(second))
            && (words().count() > 2 || !after.starts_with([';', ',', ')', ']', '~']))
    }

    /// Where the comment ends whose text starts at `inside`.
    fn end_of(&mut self, comment: &Comment, inside: usize) -> Option<usize> {
        let Some(close) = comment.close else { return Some(self.end_of_line(inside)) };
        if self.absent.contains(&close) {
            return None;
        }
        let end = self.text[inside..].find(close).map(|length| inside + length + close.len());
        if end.is_none() {
            self.absent.push(close);
        }
        end
    }

    fn end_of_line(&self, from: usize) -> usize {
        self.text[from..].find('\n').map_or(self.text.len(), |length| from + length)
    }
}
