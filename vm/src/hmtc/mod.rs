//! The textual TAM of Nottingham's compiler HMTC, which is not the book's, put onto our machine.
//!
//! Input: labels and instructions, in free form. Output: a [`Program`] whose store is its stack.
//!
//! A program can see and change its code addresses, so each label and each instruction keeps the
//! one that HMTC gives it. Where that takes several of our instructions, they stand in an appendix
//! after the code, and a jump leads there and another back. All of them have the one span.
//!
//! The compilers of Nottingham's present course write `Label x` for `x:`, labels that are numbers or
//! stand in quotes, `GRT` for `GTR`, and `3` or `[3]` for `[SB + 3]`. These are read too.

mod meanings;

use std::collections::HashMap;

use ir_formats::formats::code::{Instruction, Register};
use ir_formats::source::cut;
use ir_formats::{Language, Machine, Primitive, Span};

use crate::assembly::{Assembler, Kind, Lexicon, Parsed, Scanner, Token, error};
use crate::{Program, Rejection};
use meanings::{INSTRUCTIONS, LIBRARY, LibraryRoutine, Meaning, call, jump};

const LEXICON: Lexicon = Lexicon { comments: &[";"], has_lines: false };

const LABEL: &str = "Label";

const REGISTERS: [(&str, Register); 3] =
    [("SB", Register::SB), ("LB", Register::LB), ("ST", Register::ST)];

/// It stands between the code and the appendix, and fails a run that meets no `HALT`.
const FENCE: Instruction = Instruction::Jump { d: 0, r: Register::CT };

/// Translates a text whose lines end with LF. Messages will call it `name`.
pub fn translate(text: &str, name: &str) -> Result<Program, Rejection> {
    let (mut assembler, appendix) = Assembler::run(text, &LEXICON, |assembler| {
        let mut translator =
            Translator { a: assembler, appendix: Vec::new(), linked: HashMap::new() };
        translator.items();
        translator.appendix
    });
    let items = assembler.address() as u32;
    let last = assembler.code.last().map_or(Span::default(), |&(_, span)| span);
    assembler.code.push((FENCE, last));
    assembler.code.extend(appendix);
    let mut program = assembler.finish(name, Language::Minitriangle, Machine::Standard)?;
    program.stack_only = true;
    program.items = Some(items);
    Ok(program)
}

/// The text of a translated program in HMTC's columns, with each code address in a comment.
pub fn listing(program: &Program) -> String {
    let (text, spans) = program.assembly();
    let lines = spans.iter().take(length(program) as usize).enumerate();
    let line = |(address, span): (usize, &Span)| {
        format!("{:36} ; {address}\n", in_columns(span.text(text)))
    };
    lines.map(line).collect()
}

/// How many instructions a program has, without an appendix.
pub(crate) fn length(program: &Program) -> u32 {
    program.items.unwrap_or(program.instructions.len() as u32)
}

/// The label or the instruction at an address, on one line.
pub(crate) fn notation(program: &Program, address: u32) -> Option<String> {
    let (text, spans) = program.assembly();
    let words: Vec<_> = spans.get(address as usize)?.text(text).split_whitespace().collect();
    Some(cut(&words.join(" "), 60).into_owned())
}

/// Whether the instruction at an address only goes on with one of HMTC's that has begun.
pub fn is_later_part(program: &Program, address: u32) -> bool {
    let (_, spans) = program.assembly();
    let is_same = |other: u32| spans.get(other as usize) == spans.get(address as usize);
    if !program.stack_only || address as usize >= spans.len() {
        return false;
    }
    // The first of the parts in the appendix is known by the last, which jumps back.
    let last = (address..).take_while(|&other| is_same(other)).last().unwrap_or(address);
    let is_in_appendix = matches!(program.instructions[last as usize],
        Instruction::Jump { d: back @ 1.., .. } if back as u32 <= address && is_same(back as u32 - 1));
    is_in_appendix || address > 0 && is_same(address - 1)
}

fn in_columns(item: &str) -> String {
    let mut scanner = Scanner::new(item, &LEXICON);
    let first = scanner.advance().text;
    let tokens = std::iter::repeat_with(|| scanner.advance().text);
    let operands: Vec<_> = tokens.take_while(|text| !text.is_empty()).collect();
    match operands[..] {
        [":"] => format!("{first}:"),
        [label] if first == LABEL => format!("{first} {label}"),
        ["\"", label, "\""] if first == LABEL => format!("{first} \"{label}\""),
        ["\"", label, "\""] => format!("        {first:12}\"{label}\""),
        ["[", address, "]"] => format!("        {first:12}[{address}]"),
        ["[", register, sign, offset, "]"] => {
            format!("        {first:12}[{register} {sign} {offset}]")
        }
        [sign @ ("+" | "-"), ref rest @ ..] => {
            format!("        {first:12}{sign}{}", rest.join(" "))
        }
        _ => format!("        {first:12}{}", operands.join(" ")),
    }
}

struct Translator<'t, 'a> {
    a: &'t mut Assembler<'a>,
    appendix: Vec<(Instruction, Span)>,
    /// The addresses of the library routines that are in the appendix.
    linked: HashMap<&'static str, i32>,
}

impl<'a> Translator<'_, 'a> {
    /// text = (label ":" | "Label" label | instruction)*
    fn items(&mut self) {
        while self.a.scanner.peek().kind != Kind::End {
            let start = self.a.scanner.peek().span;
            let is_label =
                self.a.scanner.is_at_label(Kind::Word) || self.a.scanner.peek().text == LABEL;
            let code = if is_label { self.definition() } else { self.instruction() };
            let is_wrong = code.is_err();
            let instruction = code.map(|code| self.as_one(code, start));
            self.a.emit(instruction, start);
            while is_wrong && !self.is_at_item() {
                self.a.scanner.advance();
            }
        }
    }

    /// Whether reading can go on from here after an error. In the first reading each forward jump
    /// is one, so this must know every start of an item, or labels would get wrong addresses.
    fn is_at_item(&self) -> bool {
        let next = self.a.scanner.peek();
        next.kind == Kind::End
            || next.starts_line
            || meaning(next).is_some()
            || [LABEL, "GRT"].contains(&next.text)
            || self.a.scanner.is_at_label(Kind::Word)
    }

    /// Of two definitions the first counts, and any counts before the library's.
    fn definition(&mut self) -> Parsed<Vec<Instruction>> {
        let mut label = self.a.scanner.advance();
        if !self.a.scanner.accept(":") {
            if self.a.scanner.peek().starts_line {
                return Err(self.a.expected("a label"));
            }
            label = self.label()?;
        }
        if is_reserved(label) {
            let message = format!("{label} is reserved, and cannot be a label");
            return Err(Box::new(error("reserved-label", label.span, message)));
        }
        self.a.define(label);
        Ok(Vec::new())
    }

    fn instruction(&mut self) -> Parsed<Vec<Instruction>> {
        let mnemonic = self.a.scanner.advance();
        let spelt =
            if mnemonic.text == "GRT" { Token { text: "GTR", ..mnemonic } } else { mnemonic };
        let Some(meaning) = meaning(spelt) else {
            return Err(self.a.unknown_instruction(mnemonic, INSTRUCTIONS.iter().map(|it| it.0)));
        };
        Ok(match meaning {
            Meaning::Plain(code) => code.to_vec(),
            Meaning::Value(code) => code(self.value()?),
            Meaning::Count(code) => code(self.count()?),
            Meaning::ValueAndCount(code) => code(self.value()?, self.count()?),
            Meaning::Counts(code) => code(self.count()?, self.count()?),
            Meaning::Address(code) => self.address().map(|(d, r)| code(d, r))?,
            Meaning::Label(code) => match self.target()? {
                Target::Code(address) => code(address),
                Target::Library(routine) => code(self.link(routine)),
            },
            // Done in place, a library routine fails at the line of its call.
            Meaning::Call => match self.target()? {
                Target::Code(d) => vec![Instruction::Call { n: Register::CB, d, r: Register::CB }],
                Target::Library(routine) => routine.code.to_vec(),
            },
        })
    }

    fn value(&mut self) -> Parsed<i32> {
        self.a.number("a number", i32::MIN..=i32::MAX)
    }

    fn count(&mut self) -> Parsed<u32> {
        self.a.number("a number of words", 0..=i32::MAX).map(|count| count as u32)
    }

    /// address = "[" ("SB" | "LB" | "ST") ("+" | "-") DIGITS "]" | "[" DIGITS "]" | DIGITS
    fn address(&mut self) -> Parsed<(i32, Register)> {
        if self.a.scanner.peek().kind == Kind::Number {
            return Ok((self.value()?, Register::SB));
        }
        if !self.a.scanner.accept("[") {
            return Err(self.a.expected("an address such as `[SB + 0]`"));
        }
        if self.a.scanner.peek().kind == Kind::Number {
            let address = self.value()?;
            return self.a.expect("]").map(|()| (address, Register::SB));
        }
        let register = REGISTERS.into_iter().find(|(name, _)| self.a.scanner.accept(name));
        let (_, register) = register.ok_or_else(|| self.a.expected("`SB`, `LB` or `ST`"))?;
        if !matches!(self.a.scanner.peek().text, "+" | "-") {
            return Err(self.a.expected("an offset such as `+ 0`"));
        }
        let offset = self.value()?;
        self.a.expect("]").map(|()| (offset, register))
    }

    fn target(&mut self) -> Parsed<Target> {
        if is_reserved(self.a.scanner.peek()) || self.a.scanner.is_at_label(Kind::Word) {
            return Err(self.a.expected("a label"));
        }
        let label = self.label()?;
        let in_library = || LIBRARY.iter().find(|it| it.name == label.text).map(Target::Library);
        let target = self.a.label(label).map(Target::Code).or_else(in_library);
        target.ok_or_else(|| self.a.unknown_label(label, LIBRARY.iter().map(|it| it.name)))
    }

    /// label = WORD | DIGITS | '"' (WORD | DIGITS) '"'
    fn label(&mut self) -> Parsed<Token<'a>> {
        let is_quoted = self.a.scanner.accept("\"");
        if !matches!(self.a.scanner.peek().kind, Kind::Word | Kind::Number) {
            return Err(self.a.expected("a label"));
        }
        let label = self.a.scanner.advance();
        if is_quoted {
            self.a.expect("\"")?;
        }
        Ok(label)
    }

    /// The address of a library routine. It is appended, with this span, when it is first needed.
    fn link(&mut self, routine: &LibraryRoutine) -> i32 {
        if let Some(&address) = self.linked.get(routine.name) {
            return address;
        }
        let address = self.append(routine.with_frame(), self.a.scanner.previous());
        self.linked.insert(routine.name, address);
        address
    }

    /// The one instruction that does this work, or leads to it.
    fn as_one(&mut self, mut code: Vec<Instruction>, start: Span) -> Instruction {
        match code[..] {
            [] => call(Primitive::Skip),
            [instruction] => instruction,
            _ => {
                code.push(jump(self.a.address() + 1));
                jump(self.append(code, start.to(self.a.scanner.previous())))
            }
        }
    }

    fn append(&mut self, code: Vec<Instruction>, span: Span) -> i32 {
        let address = (self.a.end() + 1).saturating_add(self.appendix.len() as i32);
        self.appendix.extend(code.into_iter().map(|instruction| (instruction, span)));
        address
    }
}

enum Target {
    Code(i32),
    Library(&'static LibraryRoutine),
}

fn meaning(mnemonic: Token) -> Option<Meaning> {
    INSTRUCTIONS.iter().find(|(name, _)| *name == mnemonic.text).map(|&(_, meaning)| meaning)
}

fn is_reserved(word: Token) -> bool {
    meaning(word).is_some() || REGISTERS.iter().any(|(name, _)| *name == word.text)
}
