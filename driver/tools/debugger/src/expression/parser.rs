//! From the text of an expression to its steps, in postfix.

use ir_formats::formats::{Binary, Unary};
use ir_formats::languages::Rules;
use ir_formats::source::cut;

use super::{Datum, Step};
use crate::{Refusal, Result, refuse};

/// How deep brackets and signs may nest.
const DEPTH: usize = 20;

/// Each with how tightly it binds. A mark stands before any shorter one with which it begins.
#[rustfmt::skip]
const OPERATORS: &[(&str, Binary, u8)] = &[
    ("\\/", Binary::Or, 1), ("||", Binary::Or, 1), ("or", Binary::Or, 1),
    ("/\\", Binary::And, 2), ("&&", Binary::And, 2), ("&", Binary::And, 2), ("and", Binary::And, 2),
    ("==", Binary::Equal, 3), ("=", Binary::Equal, 3),
    ("\\=", Binary::NotEqual, 3), ("!=", Binary::NotEqual, 3), ("<>", Binary::NotEqual, 3),
    ("<=", Binary::AtMost, 3), ("<", Binary::Less, 3),
    (">=", Binary::AtLeast, 3), (">", Binary::Greater, 3),
    ("+", Binary::Add, 4), ("-", Binary::Subtract, 4),
    ("//", Binary::Modulo, 5), ("%", Binary::Modulo, 5), ("mod", Binary::Modulo, 5),
    ("*", Binary::Multiply, 5), ("/", Binary::Divide, 5), ("div", Binary::Quotient, 5),
    ("^", Binary::Power, 6),
];

pub fn parse(text: &str, rules: &'static Rules) -> Result<Vec<Step>> {
    let mut parser = Parser { rest: text.trim(), rules, depth: 0, steps: Vec::new() };
    parser.expression(0)?;
    if parser.rest.is_empty() { Ok(parser.steps) } else { Err(parser.expected("an operator")) }
}

struct Parser<'a> {
    /// What is still to be read. It starts with no blank.
    rest: &'a str,
    rules: &'static Rules,
    depth: usize,
    steps: Vec<Step>,
}

impl<'a> Parser<'a> {
    /// Expression ::= Operand { operator Operand }, with operators that bind tighter than `outer`.
    fn expression(&mut self, outer: u8) -> Result<()> {
        self.operand()?;
        while let Some(&(mark, operator, tightness)) = OPERATORS.iter().find(|it| self.sees(it.0)) {
            let tightness = if self.rules.precedence { tightness } else { 1 };
            if tightness <= outer {
                break;
            }
            self.accept(mark);
            let skip = self.steps.len();
            if let Binary::And | Binary::Or = operator {
                self.steps.push(Step::Skip { when: operator == Binary::Or, to: 0 });
            }
            // A power of a power goes from the right.
            let inner = if operator == Binary::Power { tightness - 1 } else { tightness };
            self.nested(|parser| parser.expression(inner))?;
            self.steps.push(Step::Binary(operator));
            let end = self.steps.len();
            if let Step::Skip { to, .. } = &mut self.steps[skip] {
                *to = end;
            }
        }
        Ok(())
    }

    /// Operand ::= ( - | \ | ! | not ) Operand | ( Expression ) | literal | Path
    fn operand(&mut self) -> Result<()> {
        if self.accept("-") {
            self.nested(Parser::operand)?;
            self.steps.push(Step::Unary(Unary::Minus));
        } else if self.accept("\\") || self.accept("!") || self.accept("not") {
            self.nested(Parser::operand)?;
            self.steps.push(Step::Unary(Unary::Not));
        } else if self.accept("(") {
            self.nested(|parser| parser.expression(0))?;
            self.expect(")")?;
        } else if let Some(literal) = self.literal()? {
            self.steps.push(Step::Literal(literal));
        } else {
            self.path()?;
        }
        Ok(())
    }

    /// Path ::= identifier { . identifier | [ Subscripts ] | (. Subscripts .) }
    fn path(&mut self) -> Result<()> {
        let identifier = self.identifier("a name or a literal")?;
        self.steps.push(Step::Name(identifier));
        loop {
            if self.accept("[") {
                self.subscripts("]")?;
            } else if self.accept("(.") {
                self.subscripts(".)")?;
            } else if self.sees("(") {
                return refuse("the debugger calls no routine, since that could change the run");
            } else if !self.sees(".)") && self.accept(".") {
                let field = self.identifier("the name of a field")?;
                self.steps.push(Step::Field(field));
            } else {
                return Ok(());
            }
        }
    }

    /// Subscripts ::= Expression { , Expression }
    fn subscripts(&mut self, close: &str) -> Result<()> {
        loop {
            self.nested(|parser| parser.expression(0))?;
            self.steps.push(Step::Index);
            if !self.accept(",") {
                return self.expect(close);
            }
        }
    }

    fn literal(&mut self) -> Result<Option<Datum>> {
        let null = self.rules.notation.null;
        Ok(Some(match self.rest.chars().next() {
            Some('0'..='9') => self.number()?,
            Some('\'') => self.character()?,
            _ if self.accept("true") => Datum::Truth(true),
            _ if self.accept("false") => Datum::Truth(false),
            _ if self.accept(null) => Datum::Null(null.to_owned()),
            _ => return Ok(None),
        }))
    }

    /// number ::= digits [ . digits ]
    fn number(&mut self) -> Result<Datum> {
        let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
        let whole = digits(self.rest);
        let fraction = self.rest[whole..].strip_prefix('.').map_or(0, digits);
        let number = match fraction {
            0 => self.take(whole).parse().map(Datum::Integer).ok(),
            _ => self.take(whole + 1 + fraction).parse().map(Datum::Real).ok(),
        };
        number.ok_or_else(|| Refusal::new("this number is too large"))
    }

    /// character ::= ' any ' | '\n' | '\t' | '\0'
    fn character(&mut self) -> Result<Datum> {
        let start: Vec<_> = self.rest.chars().take(4).collect();
        let (character, length) = match start[..] {
            [_, '\\', 'n', '\''] => ('\n', 4),
            [_, '\\', 't', '\''] => ('\t', 4),
            [_, '\\', '0', '\''] => ('\0', 4),
            [_, character, '\'', ..] => (character, character.len_utf8() + 2),
            _ => return Err(self.expected("one character in quotes")),
        };
        self.take(length);
        Ok(Datum::Character(character))
    }

    fn identifier(&mut self, wanted: &str) -> Result<String> {
        match self.word().len() {
            0 => Err(self.expected(wanted)),
            length => Ok(self.take(length).to_owned()),
        }
    }

    fn nested(&mut self, rule: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        if self.depth == DEPTH {
            return refuse(format!("the expression nests more than {DEPTH} deep"));
        }
        self.depth += 1;
        rule(self)?;
        self.depth -= 1;
        Ok(())
    }

    fn word(&self) -> &'a str {
        let after = self.rest.trim_start_matches(|it: char| it.is_alphanumeric() || it == '_');
        &self.rest[..self.rest.len() - after.len()]
    }

    fn sees(&self, token: &str) -> bool {
        match self.word() {
            "" => self.rest.starts_with(token),
            word if self.rules.case_sensitive => word == token,
            word => word.eq_ignore_ascii_case(token),
        }
    }

    fn accept(&mut self, token: &str) -> bool {
        let is_there = self.sees(token);
        if is_there {
            self.take(token.len());
        }
        is_there
    }

    fn expect(&mut self, token: &str) -> Result<()> {
        if self.accept(token) { Ok(()) } else { Err(self.expected(&format!("`{token}`"))) }
    }

    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest.trim_start();
        taken
    }

    fn expected(&self, wanted: &str) -> Refusal {
        Refusal(match self.rest {
            "" => format!("the expression ends where {wanted} should follow"),
            rest => format!("cannot read `{}`: expected {wanted}", cut(rest, 40)),
        })
    }
}
