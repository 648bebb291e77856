//! The text form of Septet's streams. No operator is checked here.
#![allow(dead_code)]

use std::io::{self, Write};

const HEADER: [&str; 4] = ["language", "machine", "optimize", "source"];

/// The records that any stream may hold. They are no part of the program, and only travel on.
pub const TABLES: [&str; 8] =
    ["spelling", "name", "scope", "type", "type-name", "constant-value", "warning", "annotation"];

/// A part of the source, in bytes. It excludes its end.
#[derive(Clone, Copy, Debug, Default)]
pub struct Span(pub usize, pub usize);

#[derive(Clone, Debug)]
pub struct Record {
    pub op: String,
    /// As they are written. Each bracket of a list is a word of its own.
    pub args: Vec<String>,
    pub span: Span,
}

impl Record {
    /// An integer or an index. In `4:count`, only the number counts.
    pub fn number(&self, at: usize) -> i64 {
        let number = self.args[at].split(':').next().and_then(|digits| digits.parse().ok());
        number.unwrap_or_else(|| panic!("argument {at} of {self:?} is no number"))
    }

    /// An argument that stands in quotes, without them.
    pub fn text(&self, at: usize) -> String {
        unquote(&self.args[at])
    }
}

fn unquote(quoted: &str) -> String {
    let (mut text, mut rest) = (String::new(), quoted[1..quoted.len() - 1].chars());
    while let Some(character) = rest.next() {
        text.push(if character == '\\' { escaped(&mut rest) } else { character });
    }
    text
}

fn escaped(rest: &mut std::str::Chars) -> char {
    match rest.next() {
        Some('n') => '\n',
        Some('t') => '\t',
        Some('u') => {
            let code = u32::from_str_radix(&rest.take(4).collect::<String>(), 16);
            code.ok().and_then(char::from_u32).unwrap_or(char::REPLACEMENT_CHARACTER)
        }
        other => other.unwrap_or('\\'),
    }
}

/// A text as an argument.
pub fn quote(text: &str) -> String {
    let written = |character: char| match character {
        '"' | '\\' | '\0'..='\x1f' => format!("\\u{:04x}", character as u32),
        _ => character.to_string(),
    };
    format!("\"{}\"", text.chars().map(written).collect::<String>())
}

/// Blanks divide words, except in quotes, and `#` starts a comment.
fn words(line: &str) -> Vec<String> {
    let (mut words, mut word) = (Vec::new(), String::new());
    let (mut in_quotes, mut is_escaped) = (false, false);
    for character in line.chars().chain([' ']) {
        if character == '#' && word.is_empty() {
            break;
        } else if in_quotes || !character.is_whitespace() {
            word.push(character);
            in_quotes ^= character == '"' && !is_escaped;
            is_escaped = in_quotes && character == '\\' && !is_escaped;
        } else if !word.is_empty() {
            words.push(std::mem::take(&mut word));
        }
    }
    words
}

/// The stream that a pass writes.
#[derive(Default)]
pub struct Output {
    header: Vec<String>,
    source: String,
    pub records: Vec<(String, Span)>,
    /// What `emit` and `error` point at.
    pub span: Span,
}

/// For pass 1: the source on standard input, and an output with a header.
pub fn read_source() -> (String, Output) {
    let source = io::read_to_string(io::stdin()).expect("the source is UTF-8");
    let mut output = Output::default();
    output.header.push("language triangle".to_owned());
    output.source.clone_from(&source);
    (source, output)
}

/// The records on standard input, and an output with the same header.
pub fn read() -> (Vec<Record>, Output) {
    let text = io::read_to_string(io::stdin()).expect("the stream is in the text form");
    let (mut records, mut output, mut span) = (Vec::new(), Output::default(), Span::default());
    for line in text.lines() {
        let mut args = words(line);
        if let Some((start, end)) =
            args.last().and_then(|it| it.strip_prefix('@')?.split_once(".."))
        {
            span = Span(start.parse().expect("a span"), end.parse().expect("a span"));
            args.pop();
        }
        match args.first().map(String::as_str) {
            None | Some("septet" | "end") => {}
            Some("text") => {
                output.header.push(line.to_owned());
                output.source += &unquote(&args[1]);
            }
            Some(op) if HEADER.contains(&op) => output.header.push(line.to_owned()),
            Some(_) => records.push(Record { op: args.remove(0), args, span }),
        }
    }
    (records, output)
}

impl Output {
    /// Writes a record, such as `"loadl 7"`.
    pub fn emit(&mut self, record: impl Into<String>) {
        self.records.push((record.into(), self.span));
    }

    pub fn copy(&mut self, record: &Record) {
        self.records.push((format!("{} {}", record.op, record.args.join(" ")), record.span));
    }

    /// Reports a mistake in the program, and gives up. Only that message travels on.
    pub fn error(&mut self, stage: &str, code: &str, message: &str) -> ! {
        self.records.clear();
        self.emit(format!("error {} {} \"\" [ ] [ ]", quote(code), quote(message)));
        self.write(stage);
        std::process::exit(0)
    }

    /// Puts the stream on standard output. The stage is `ir1` to `ir6`, or `code`.
    pub fn write(&self, stage: &str) {
        let mut text = format!("septet {stage} 1\n{}\n", self.header.join("\n"));
        for (record, Span(start, end)) in &self.records {
            text += &format!("{record} @{start}..{end}\n");
        }
        io::stdout().write_all((text + "end\n").as_bytes()).expect("the output is open");
    }
}

/// After a panic, this tells `driver grade` which line of the program to show.
impl Drop for Output {
    fn drop(&mut self) {
        if std::thread::panicking() {
            let line_ends = self.source.bytes().take(self.span.0).filter(|&byte| byte == b'\n');
            eprintln!("The pass was at line {} of the program.", line_ends.count() + 1);
        }
    }
}
