//! An `.am` text to code.
//!
//! ```text
//! Text = "machine" ("frames" | "storage") [ Declaration ] { { (number | name) ":" } [ Instruction ] }
//! ```
//!
//! Each of these has a line of its own, which may end with `;`. An instruction with an error
//! keeps its number, so that those after it keep theirs.

use ir_formats::source::cut;
use ir_formats::{Language, SourceMap, Span};
use septet_vm_common::{Assembled, Assembly, Item, Shape, Symbol, Types, error, quoted};

use crate::declarations;
use crate::instructions::{Instruction, OPERATIONS, Operand, Register, Variant};
use crate::machine::{Am, LINK_CELLS, Program};
use crate::scanner::{Parsed, Scanner, Token};

/// The mnemonics that take operands.
const IN_BOTH: [&str; 3] = ["JMP", "JFALSE", "CAB"];
const IN_FRAMES: [&str; 6] = ["PUSH", "POP", "LOAD", "ADD", "CALL", "RET"];
const IN_STORAGE: [&str; 1] = ["LIT"];

/// Assembles a text, which messages call `name`. With the map of a compiled text, failures and
/// the tools speak of the source instead.
pub fn assemble(text: &str, name: &str, map: Option<SourceMap>) -> Assembled {
    let lines = Assembly::lines(text).map(|(offset, line)| Scanner::new(line, offset));
    let mut lines = lines.filter(|line| !line.is_at_end()).peekable();
    let program = Program {
        variant: Variant::Frames,
        code: Vec::new(),
        variables: Vec::new(),
        cells: 0,
        types: Types::default(),
        reads: false,
        reserved: map.as_ref().map_or(0, Assembly::words_of_globals),
    };
    let mut assembler =
        Assembler { text, assembly: Assembly::default(), program, listing: String::new() };
    // Without the variant there is no telling what else is right.
    if let Err(error) = assembler.machine(lines.next()) {
        assembler.assembly.report(*error);
    } else {
        if let Some(line) = lines.next_if(is_declaration)
            && let Err(error) = assembler.declaration(line)
        {
            assembler.assembly.report(*error);
        }
        assembler.instructions(lines.collect());
    }
    let Assembler { assembly, program, listing, .. } = assembler;
    assembly.finish::<Am>(program, listing, (name, text, Language::Epl), map)
}

struct Assembler<'a> {
    text: &'a str,
    assembly: Assembly,
    program: Program,
    listing: String,
}

impl Assembler<'_> {
    fn machine(&mut self, line: Option<Scanner>) -> Parsed<()> {
        let Some(mut line) = line.clone().filter(|line| line.next.text == "machine") else {
            let span = line.map_or(Span::default(), |line| line.next.span);
            let text = "the first line must be `machine frames;` or `machine storage;`";
            let help =
                "`frames` has `PUSH`, `CALL` and registers; `storage` has `LIT` and a main storage";
            return Err(Box::new(error("no-machine", span, text).help(help)));
        };
        let start = line.advance().span;
        if line.accept("storage") {
            self.program.variant = Variant::Storage;
        } else if !line.accept("frames") {
            return Err(line.expected("`frames` or `storage`"));
        }
        self.heading(start.to(line.previous), "Sets up the state in which a run starts.");
        line.expect_end()
    }

    fn declaration(&mut self, mut line: Scanner) -> Parsed<()> {
        let keyword = line.advance();
        let program = &mut self.program;
        program.reads = keyword.text == "in/out";
        program.variables = declarations::variables(&mut line, &mut program.types)?;
        let span = keyword.span.to(line.previous);
        let types = &program.types;
        let is_whole = |ty| !matches!(types.shape(ty), Shape::Simple);
        if program.reads && program.variables.iter().any(|it| is_whole(it.ty)) {
            let text = "an `in/out` variable must be an `int`, a `bool` or a `real`";
            return Err(Box::new(error("bad-operand", span, text)));
        }
        let end = program.variables.last().map(|it| it.offset.saturating_add(types.size(it.ty)));
        program.cells = end.unwrap_or(0) as usize;

        // In `frames` they lie under the three links, as parameters do.
        let first = match program.variant {
            Variant::Frames => 1 - program.cells as i64 - LINK_CELLS as i64,
            Variant::Storage => 0,
        };
        for variable in &program.variables {
            let offset = first + i64::from(variable.offset);
            self.assembly.variables.push(Symbol::new(variable.name.clone(), variable.ty, offset));
        }
        self.assembly.types = types.clone();
        self.heading(span, "Gives the variables their first values: from the input, or zeros.");
        Ok(())
    }

    /// The last line of the heading stands at address 0, for the step that reads the input.
    fn heading(&mut self, span: Span, meaning: &'static str) {
        let text = span.text(self.text).trim_end_matches(';');
        self.listing += &format!("{text};\n");
        let text = cut(text, 60).into_owned();
        self.assembly.items =
            vec![Item { address: 0, text, meaning, span, jumps_to: None, calls: None }];
    }

    fn instructions(&mut self, lines: Vec<Scanner>) {
        let mut address = 1;
        for mut line in lines.iter().cloned() {
            while let Some(label) = label(&mut line) {
                self.assembly.define(label.text, address, label.span);
            }
            address += u32::from(!line.is_at_end());
        }
        let mut shift = 0;
        for mut line in lines {
            let address = self.program.code.len() as u32 + 1;
            while let Some(label) = label(&mut line) {
                if label.is_number() {
                    self.check_number(label, address, &mut shift);
                } else {
                    self.assembly.check_definition(label.text, label.span);
                }
            }
            if !line.is_at_end() {
                let instruction = self.line(&mut line, address).unwrap_or_else(|error| {
                    self.assembly.report(*error);
                    Instruction::Jmp(0)
                });
                self.program.code.push(instruction);
            }
        }
    }

    /// One forgotten line shifts all the numbers after it, and that is one mistake.
    fn check_number(&mut self, number: Token, address: u32, shift: &mut i64) {
        let typed = number.text.parse::<u32>().map_or(-1, i64::from);
        let earlier = std::mem::replace(shift, typed - i64::from(address));
        if *shift != 0 && *shift != earlier {
            let text = format!("this is instruction {address}, not {}", cut(number.text, 20));
            let error = error("wrong-number", number.span, text);
            self.assembly
                .report(error.help("instructions count from 1; the numbers may be left out"));
        }
    }

    /// `Instruction = mnemonic [ Operands | "(" Operands ")" ]`
    fn line(&mut self, line: &mut Scanner, address: u32) -> Parsed<Instruction> {
        let mnemonic = line.advance();
        let has_operands = !line.is_at_end() && line.next.text != ";";
        let plain = OPERATIONS.iter().find(|it| it.1 == mnemonic.text);
        let instruction = match plain {
            Some(plain) if !has_operands || !IN_FRAMES.contains(&plain.1) => {
                Instruction::Plain(plain.0)
            }
            _ => {
                self.check_mnemonic(mnemonic)?;
                let is_parenthesized = line.accept("(");
                let instruction = self.operands(mnemonic.text, line)?;
                if is_parenthesized {
                    line.expect(")")?;
                }
                instruction
            }
        };
        let span = mnemonic.span.to(line.previous);
        line.expect_end()?;

        let text = instruction.text(self.program.variant);
        self.listing += &format!("{address:2}: {text};\n");
        let (jumps_to, calls) = match instruction {
            Instruction::Jmp(to @ 1..) | Instruction::Jfalse(to @ 1..) => (Some(to as u32), None),
            Instruction::Call(to) => (None, Some(to as u32)),
            _ => (None, None),
        };
        let meaning = instruction.meaning();
        self.assembly.items.push(Item { address, text, meaning, span, jumps_to, calls });
        Ok(instruction)
    }

    fn check_mnemonic(&self, Token { text, span }: Token) -> Parsed<()> {
        let (own, foreign, other): (&[_], &[_], _) = match self.program.variant {
            Variant::Frames => (&IN_FRAMES, &IN_STORAGE, "storage"),
            Variant::Storage => (&IN_STORAGE, &IN_FRAMES, "frames"),
        };
        if IN_BOTH.contains(&text) || own.contains(&text) {
            return Ok(());
        }
        if foreign.contains(&text) {
            let with = if matches!(text, "LOAD" | "ADD") { " with operands" } else { "" };
            let text = format!("`{text}`{with} belongs to `machine {other}`");
            return Err(Box::new(error("unknown-instruction", span, text)));
        }
        let error =
            error("unknown-instruction", span, format!("there is no instruction {}", quoted(text)));
        if matches!(text, "machine" | "in/out" | "var") {
            return Err(Box::new(error.help("such a line stands once, before the instructions")));
        }
        let known = OPERATIONS.iter().map(|it| it.1).chain(IN_BOTH).chain(own.iter().copied());
        Err(self.assembly.guess(error, text, known))
    }

    fn operands(&self, mnemonic: &str, line: &mut Scanner) -> Parsed<Instruction> {
        Ok(match mnemonic {
            "JMP" => Instruction::Jmp(self.target(line)?),
            "JFALSE" => Instruction::Jfalse(self.target(line)?),
            "CALL" => Instruction::Call(self.target(line)?),
            "RET" => Instruction::Ret(line.integer(0)?),
            "LIT" => Instruction::Lit(line.number()?),
            "PUSH" => Instruction::Push(operand(line)?),
            "POP" if line.next.text == "<" => Instruction::Pop(operand(line)?),
            "POP" => {
                let register =
                    register(line).ok_or_else(|| line.expected("a register or a cell"))?;
                Instruction::Pop(Operand { register: Some(register), number: 0.0, is_cell: false })
            }
            "CAB" => {
                let low = line.integer(i32::MIN)?;
                line.expect(",")?;
                Instruction::Cab(low, line.integer(i32::MIN)?)
            }
            _ => {
                let register = register(line).ok_or_else(|| line.expected("a register"))?;
                line.expect(",")?;
                match mnemonic {
                    "LOAD" => Instruction::LoadRegister(register, operand(line)?),
                    _ => Instruction::AddRegister(register, operand(line)?),
                }
            }
        })
    }

    /// `Target = integer | name`
    fn target(&self, line: &mut Scanner) -> Parsed<i32> {
        if !line.next.is_name() {
            return line.integer(0);
        }
        let label = line.advance();
        Ok(self.assembly.address_of(label.text, label.span)? as i32)
    }
}

fn is_declaration(line: &Scanner) -> bool {
    matches!(line.next.text, "in/out" | "var") && line.second() != ":"
}

fn label<'a>(line: &mut Scanner<'a>) -> Option<Token<'a>> {
    if !(line.next.is_name() || line.next.is_number()) || line.second() != ":" {
        return None;
    }
    let label = line.advance();
    line.advance();
    Some(label)
}

fn register(line: &mut Scanner) -> Option<Register> {
    let all =
        [("PC", Register::PC), ("SP", Register::SP), ("FP", Register::FP), ("IR", Register::IR)];
    all.into_iter().find(|(name, _)| line.accept(name)).map(|(_, register)| register)
}

/// `Operand = Sum | "<" Sum ">"`, where `Sum = Number | register [ ("+" | "-") integer ]`
fn operand(line: &mut Scanner) -> Parsed<Operand> {
    let is_cell = line.accept("<");
    let register = register(line);
    let number = match register {
        Some(_) if matches!(line.next.text, "+" | "-") => line.integer(i32::MIN)?.into(),
        Some(_) => 0.0,
        None if line.next.is_name() => return Err(line.expected("a number, `SP`, `FP` or `IR`")),
        None => line.number()?,
    };
    if is_cell {
        line.expect(">")?;
    }
    Ok(Operand { register, number, is_cell })
}
