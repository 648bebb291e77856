//! The other machines: code that is compiled for them, and code that is written for them by hand.
//!
//! A target takes the place of passes 6 and 7. It writes assembly text, which the machine's own
//! assembler reads just as it would a file.

use std::fmt;

use ir_formats::listing::Messages;
use ir_formats::{Language, Machine, Stage};
use septet_pvm::Assembled;
use septet_select::targets::{self, Assembly, Target};
use septet_vm::{Program, hmtc, inspector};

use crate::input::Built;
use crate::machine::Code;
use crate::{
    Breakdown, Choices, Error, Feed, Listing, Notation, Product, Result, Runner, Warnings,
};

/// Code for one of them, with its text.
pub(crate) struct OtherCode {
    pub text: String,
    runnable: Runnable,
}

enum Runnable {
    Ready(Box<dyn Code>),
    /// HMTC's code runs on our TAM, which has options of its own.
    OnTam(Box<Program>),
}

impl OtherCode {
    pub fn load(self, tam: &septet_vm::Options) -> Box<dyn Code> {
        match self.runnable {
            Runnable::Ready(code) => code,
            Runnable::OnTam(program) => inspector::load(*program, tam),
        }
    }
}

impl fmt::Debug for OtherCode {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// The notation of a target's text.
pub(crate) fn notation(target: Target) -> Notation {
    Notation::of_name(&format!("a.{}", target.extension())).expect("each target has a notation")
}

/// The target that has been chosen, or that the name of the file to be built implies.
/// `language` is that of the input, and `given` its notation if it is machine code.
pub(crate) fn choose(
    choices: &Choices,
    language: Option<Language>,
    given: Option<Notation>,
) -> Result<Option<Target>> {
    let output = match choices.built {
        Some(Built::MachineCode(notation)) => Some(notation),
        _ => None,
    };
    let implied = match (output, language) {
        (Some(Notation::Pvm), Some(Language::Parva) | None) => Some(Target::Pvm),
        (Some(Notation::Am), Some(Language::Epl) | None) => Some(Target::Am),
        (Some(Notation::Tam), Some(Language::Minitriangle)) => Some(Target::Hmtc),
        _ => None,
    };
    let Some(target) = choices.target.or(implied) else { return Ok(None) };
    let name = target.name();
    let reason = if given.is_some_and(|given| given != notation(target)) {
        format!("this is machine code already, and cannot be compiled for the target `{name}`")
    } else if output.is_some_and(|output| output != notation(target)) {
        format!("the code of `--target {name}` belongs in a .{} file", target.extension())
    } else if choices.machine.is_some_and(|machine| machine != Machine::Standard) {
        format!("--machine is for our own TAM, and cannot be used with the target `{name}`")
    } else {
        return Ok(given.is_none().then_some(target));
    };
    Err(Error::BadInput(reason))
}

/// Takes .ir5 to the end. Pass 7 still lists the messages.
pub(crate) fn compile(
    target: Target,
    mut stream: &[u8],
    runner: &dyn Runner,
    warnings: Warnings,
) -> std::result::Result<Product, Breakdown> {
    let mut messages = Vec::new();
    let assembly = targets::run(target, &mut stream, &mut messages)
        .map_err(|error| Breakdown::Refused(Stage::Select, error.to_string()))?;
    let mut product =
        runner.run(Feed::Stream(Stage::Select, &messages), Stage::Assemble, warnings)?;
    if let (Some(_), Some(Assembly { text, map, .. })) = (product.stream.take(), assembly) {
        let runnable = match notation(target) {
            Notation::Pvm => septet_pvm::assemble(&text, "", Some(map)).code.map(Runnable::Ready),
            Notation::Am => septet_am::assemble(&text, "", Some(map)).code.map(Runnable::Ready),
            _ => hmtc::translate(&text, "")
                .ok()
                .map(|it| Runnable::OnTam(it.with_source(map).into())),
        };
        let reason = || "the code that it gives does not assemble".to_owned();
        let runnable = runnable.ok_or_else(|| Breakdown::Refused(Stage::Select, reason()))?;
        product.other_code = Some(OtherCode { text, runnable });
    }
    Ok(product)
}

/// Assembles a `.pvm`, `.cod` or `.am` file.
pub(crate) fn assemble(text: &str, name: &str, notation: Notation, warnings: Warnings) -> Product {
    let Assembled { code, messages: found, more_errors, more_warnings, .. } = match notation {
        Notation::Am => septet_am::assemble(text, name, None),
        _ => septet_pvm::assemble(text, name, None),
    };
    let mut messages = Messages::new(&warnings.for_pass_7());
    messages.extend(found);
    let code = code.filter(|_| messages.accept());
    let sorted = messages.sorted();

    let mut listing = Listing::new(name, text, Vec::new());
    listing.messages = sorted.messages;
    listing.more_errors = more_errors;
    listing.more_warnings = if warnings == Warnings::Hide { 0 } else { more_warnings };
    let other_code =
        code.map(|code| OtherCode { text: code.assembly(), runnable: Runnable::Ready(code) });
    Product { listing, other_code, ..Product::default() }
}
