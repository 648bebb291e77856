//! Pass 1: from characters to tokens. Reads the source and writes .ir1.

mod septet;

use septet::{quote, Span};

fn main() {
    let (source, mut output) = septet::read_source();
    let mut spellings: Vec<&str> = Vec::new();
    let mut start = 0;
    while let Some(first) = source[start..].chars().next() {
        let rest = &source[start..];
        let run = |belongs: fn(&char) -> bool| rest.find(|it| !belongs(&it)).unwrap_or(rest.len());
        let length = match first {
            'a'..='z' | 'A'..='Z' => run(char::is_ascii_alphanumeric),
            '0'..='9' => run(char::is_ascii_digit),
            _ => first.len_utf8(),
        };
        let text = &rest[..length];
        output.span = Span(start, start + length);
        match first {
            ' ' | '\t' | '\n' => {}
            'a'..='z' | 'A'..='Z' => {
                let index = spellings.iter().position(|&it| it == text).unwrap_or_else(|| {
                    spellings.push(text);
                    output.emit(format!("spelling {} {}", spellings.len(), quote(text)));
                    spellings.len() - 1
                });
                output.emit(format!("identifier {}", index + 1));
            }
            '0'..='9' => output.emit(format!("integer {text}")),
            '(' => output.emit("symbol left-parenthesis"),
            ')' => output.emit("symbol right-parenthesis"),
            ';' => output.emit("symbol semicolon"),
            _ => todo!("a token that starts with {first}"),
        }
        start += length;
    }
    output.write("ir1");
}
