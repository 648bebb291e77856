//! Assembler text to code.
//!
//! Input: a `.pvm` or `.cod` text. Output: the code, or all the errors; and the warnings.
//! An instruction with an error keeps its words, so that those after it keep their addresses.

use ir_formats::{Diagnostic, Language, SourceMap, Span};
use septet_vm_common::{Assembled, Assembly, Item, error, quoted, warning};

use crate::line::{Line, Word, expected, in_quotes};
use crate::machine::{Instruction, Program, Pvm};
use crate::opcodes::{FORMS, Form, Opcode, Takes, look_up};

type Parsed<T> = Result<T, Box<Diagnostic>>;

/// Assembles a text, which messages call `name`. With the map of a compiled text, failures and
/// the tools speak of the source instead.
pub fn assemble(text: &str, name: &str, map: Option<SourceMap>) -> Assembled {
    let lines = || Assembly::lines(text).map(|(offset, line)| Line::new(line, offset));
    let mut assembler = Assembler::default();
    assembler.assembly.ignores_case = true;
    let mut address = 0;
    for mut line in lines() {
        // A label that lacks its colon gets one error, and none at the jumps to it.
        let bare_label = line.mnemonic.filter(|&it| !is_mnemonic(it) && is_mnemonic(line.word()));
        for label in line.labels.iter().chain(&bare_label) {
            assembler.assembly.define(label.text, address, label.span);
        }
        address += line.mnemonic.map_or(0, |mnemonic| words_of(mnemonic).into());
    }
    for line in lines() {
        assembler.line(line);
    }
    assembler.conclude();
    let Assembler { assembly, program, listing, .. } = assembler;
    let listing = format!("ASSEM\nBEGIN\n{listing}END.\n");
    assembly.finish::<Pvm>(program, listing, (name, text, Language::Parva), map)
}

#[derive(Default)]
struct Assembler<'a> {
    assembly: Assembly,
    program: Program,
    listing: String,
    /// Each address that has been typed wrongly, with the right one.
    stale: Vec<(Word<'a>, u32)>,
    /// The code address in each jump and call, with its place.
    targets: Vec<(i32, Span)>,
}

fn is_mnemonic(word: Word) -> bool {
    look_up(&word.text.to_ascii_uppercase()).is_some()
}

fn words_of(mnemonic: Word) -> u8 {
    match look_up(&mnemonic.text.to_ascii_uppercase()) {
        Some((form, None)) if form.takes != Takes::None => 2,
        _ => 1,
    }
}

impl<'a> Assembler<'a> {
    fn line(&mut self, mut line: Line<'a>) {
        for label in &line.labels {
            self.assembly.check_definition(label.text, label.span);
        }
        let Some(mnemonic) = line.mnemonic else { return };
        let address = self.program.code.len();
        if let Some(typed) = line.typed_address.filter(|it| it.text.parse() != Ok(address)) {
            self.stale.push((typed, address as u32));
        }
        self.program.code.resize(address + usize::from(words_of(mnemonic)), None);
        match self.instruction(mnemonic, &mut line, address as u32) {
            Ok(instruction) => self.program.code[address] = Some(instruction),
            Err(error) => self.assembly.report(*error),
        }
    }

    fn instruction(
        &mut self,
        mnemonic: Word,
        line: &mut Line,
        address: u32,
    ) -> Parsed<Instruction> {
        let capitals = mnemonic.text.to_ascii_uppercase();
        let Some((form, implied)) = look_up(&capitals) else {
            return Err(self.unknown(mnemonic, &capitals, line));
        };
        let (operand, written, end) = match (implied, form.takes) {
            (Some(operand), _) => (operand, String::new(), mnemonic.span),
            (None, Takes::None) => (0, String::new(), mnemonic.span),
            (None, Takes::Text) => {
                let (text, span) = line.text(mnemonic)?;
                let written = format!(" {}", in_quotes(&text));
                self.program.texts.push(text);
                (self.program.texts.len() as i32 - 1, written, span)
            }
            (None, Takes::Number | Takes::Target) => {
                let word = line.word();
                let number = self.number(form, mnemonic, word)?;
                (number, format!(" {number}"), word.span)
            }
        };
        let text = format!("{capitals:8}{written}");
        self.listing += &format!("  {{{address:5} }} {text}\n");
        let target = u32::try_from(operand).ok().filter(|_| form.takes == Takes::Target);
        let is_call = form.opcode == Opcode::Call;
        self.assembly.items.push(Item {
            address,
            text: text.trim_end().to_owned(),
            meaning: form.meaning,
            span: mnemonic.span.to(end),
            jumps_to: target.filter(|_| !is_call),
            calls: target.filter(|_| is_call),
        });
        Ok(Instruction { opcode: form.opcode, operand, words: words_of(mnemonic) })
    }

    fn number(&mut self, form: &Form, mnemonic: Word, word: Word) -> Parsed<i32> {
        let is_name = word.text.starts_with(char::is_alphabetic);
        let digits = word.text.strip_prefix(['+', '-']).unwrap_or(word.text);
        let is_number = !digits.is_empty() && digits.bytes().all(|it| it.is_ascii_digit());
        let number = match (word.text.parse(), form.takes) {
            (Ok(number), _) => number,
            _ if is_number => {
                let text = format!("an operand must be from {} to {}", i32::MIN, i32::MAX);
                return Err(Box::new(error("operand-range", word.span, text)));
            }
            (_, Takes::Target) if is_name => self.assembly.address_of(word.text, word.span)? as i32,
            (_, Takes::Target) => return Err(expected("an address or a label", mnemonic, word)),
            _ if is_name => {
                let help = "a variable is known by its number, and has no name here";
                return Err(Box::new(expected("a number", mnemonic, word).help(help)));
            }
            _ => return Err(expected("a number", mnemonic, word)),
        };
        if form.takes == Takes::Target {
            self.targets.push((number, word.span));
        }
        Ok(number)
    }

    fn unknown(&self, mnemonic: Word, capitals: &str, line: &mut Line) -> Box<Diagnostic> {
        let text = format!("there is no instruction {}", quoted(mnemonic.text));
        let error = error("unknown-instruction", mnemonic.span, text);
        let stem = capitals.trim_end_matches(|it: char| !it.is_ascii_alphabetic());
        let help = if is_mnemonic(line.word()) {
            "if it is a label, write a `:` after it"
        } else if stem.len() < capitals.len()
            && look_up(stem).is_some_and(|it| it.0.takes != Takes::None)
        {
            "a space must stand before an operand; only `LDC_0` and its like, up to 9, hold theirs"
        } else {
            return self.assembly.guess(error, capitals, FORMS.iter().map(|form| form.mnemonic));
        };
        Box::new(error.help(help))
    }

    /// An unknown instruction may have had any size, so after an error no address is sure.
    fn conclude(&mut self) {
        if self.program.code.is_empty() {
            let text = "there is no instruction here";
            self.assembly.report(error("no-instructions", Span::default(), text));
        }
        if self.assembly.has_errors() {
            return;
        }
        self.warn_of_stale_addresses();
        for &(target, span) in &self.targets {
            let code = &self.program.code;
            let (text, help) = match usize::try_from(target).ok().and_then(|at| code.get(at)) {
                Some(Some(_)) => continue,
                Some(None) => (
                    format!("address {target} is an operand, and no instruction"),
                    format!("its instruction starts at {}", target - 1),
                ),
                None => (
                    format!("address {target} is outside the code"),
                    format!("the code has the addresses 0 to {}", code.len() - 1),
                ),
            };
            let warning = warning("bad-target", span, text).label("the run fails if it goes there");
            self.assembly.report(warning.help(help));
        }
    }

    /// One forgotten word shifts all that follow, so only the first gets a warning.
    fn warn_of_stale_addresses(&mut self) {
        let Some(&(typed, address)) = self.stale.first() else { return };
        let text = format!(
            "this instruction is at address {address}, not {}",
            quoted(typed.text).trim_matches('`')
        );
        let mut warning = warning("stale-address", typed.span, text);
        match self.stale.len() - 1 {
            0 => {}
            1 => warning = warning.label("1 later address is wrong too"),
            more => warning = warning.label(format!("{more} later addresses are wrong too")),
        }
        self.assembly.report(warning.help(
            "these numbers have no effect, but a jump that relies on one goes astray; `driver \
             dump` lists the true addresses",
        ));
    }
}
