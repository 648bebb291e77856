//! Files that hold machine code and go through no pass: `.tam` and `.tasm`.
//!
//! Content tells an object file from text. Text is in the book's notation if it is called `.tasm`,
//! and is HMTC's textual TAM if it is called `.tam`.

use std::fs::File;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use ir_formats::Machine;
use ir_formats::limits::SOURCE_BYTES;
use ir_formats::listing::{self, Listing, MessageFormat};
use ir_formats::stream::stage_of;
use septet_vm::object::{self, Layout};
use septet_vm::{Program, Rejection, hmtc};

use crate::arguments::Options;
use crate::commands::{print, verdict};
use crate::input::{cannot, is_standard};
use crate::load::{self, Loaded};
use crate::status::{Status, say};

const OBJECT: &str = "tam";
const ASSEMBLY: &str = "tasm";

pub fn is_named(file: &Path) -> bool {
    has_extension(file, OBJECT) || has_extension(file, ASSEMBLY)
}

fn has_extension(file: &Path, extension: &str) -> bool {
    file.extension().is_some_and(|it| it.eq_ignore_ascii_case(extension))
}

pub fn load(file: &Path, options: &Options) -> Result<Loaded> {
    Ok(open(file, options)?.0)
}

/// An object file has a layout too.
fn open(file: &Path, options: &Options) -> Result<(Loaded, Option<Layout>)> {
    let name = file.display().to_string();
    let bytes = File::open(file).and_then(septet_lex::read_source);
    let bytes = bytes.with_context(|| cannot("read", file))?;
    ensure!(bytes.len() <= SOURCE_BYTES, "{name} is larger than {} MiB", SOURCE_BYTES >> 20);
    if let Ok(stage) = stage_of(&bytes) {
        bail!("{name} is the output of pass `{}`; call it .{}", stage.pass(), stage.extension());
    }
    let text = if object::is_binary(&bytes) { None } else { septet_lex::decode(bytes.clone()) };
    let (mut program, layout) = match text.filter(|text| !text.is_empty()) {
        None => (object::read(&bytes, &name).context(name.clone())?, Some(Layout::of(&bytes))),
        Some(text) => match read_text(&text, &name, has_extension(file, ASSEMBLY)) {
            Ok(program) => (program, None),
            Err(rejection) => {
                let listing = list(&rejection, &name, &text, &options.listing);
                return Ok((Loaded { program: None, listing }, None));
            }
        },
    };
    match options.source.machine {
        Some(Machine::Standard) => program.header.machine = Machine::Standard,
        Some(_) if program.stack_only => {
            bail!("{name} is HMTC's textual TAM, which cannot run on a 16-bit --machine")
        }
        _ => {}
    }
    Ok((Loaded { program: Some(program), listing: String::new() }, layout))
}

fn read_text(text: &str, name: &str, is_assembly: bool) -> Result<Program, Rejection> {
    let read = |is_assembly| match is_assembly {
        true => object::assemble(text, name),
        false => hmtc::translate(text, name),
    };
    read(is_assembly).map_err(|mut rejection| {
        if read(!is_assembly).is_ok() {
            let help = match is_assembly {
                true => "as HMTC's textual TAM this file has no error; for that, call it .tam",
                false => "in the book's notation this file has no error; for that, call it .tasm",
            };
            rejection.errors[0].report.help.push(help.to_owned());
        }
        rejection
    })
}

fn list(rejection: &Rejection, name: &str, text: &str, options: &listing::Options) -> String {
    let listing = Listing::new(options, name, text);
    let mut parts: Vec<_> = rejection.errors.iter().map(|it| listing.message(it, &[])).collect();
    if options.message_format == MessageFormat::Json {
        return parts.concat();
    }
    match rejection.more_errors {
        0 => {}
        1 => parts.push("note: not listed: 1 more error\n".to_owned()),
        more => parts.push(format!("note: not listed: {more} more errors\n")),
    }
    parts.join("\n")
}

pub fn check(file: &Path, options: &Options) -> Result<Status> {
    let Loaded { program, listing } = load(file, options)?;
    say(&listing);
    Ok(verdict(program.is_some()))
}

pub fn dump(file: &Path, options: &Options) -> Result<Status> {
    let (Loaded { program, listing }, layout) = open(file, options)?;
    say(&listing);
    let Some(program) = program else { return Ok(Status::Rejected) };
    let heading = layout.map(|layout| format!("; an object file in the layout `{layout}`\n"));
    let text = match program.stack_only {
        true => hmtc::listing(&program),
        false => object::disassemble(&program.instructions),
    };
    print((heading.unwrap_or_default() + &text).as_bytes())?;
    Ok(Status::Done)
}

/// `build`, where what it reads or what it writes is one of these files.
pub fn build(file: &Path, output: Option<&Path>, options: &Options) -> Result<Status> {
    let beside = file.with_extension(OBJECT);
    let output = output.unwrap_or(&beside);
    ensure!(
        is_named(output) || is_standard(output),
        "{} is machine code already, and can be built only into a .tam or a .tasm file",
        file.display()
    );
    ensure!(
        options.source.machine != Some(Machine::Standard),
        "an object file is for the book's 16-bit machine, and not for --machine standard"
    );
    let mut options = options.clone();
    options.source.machine = (!is_named(file)).then_some(Machine::Book);
    let loaded = load::program(file, &options);
    let Loaded { program, listing } = loaded.with_context(|| cannot("build", output))?;
    say(&listing);
    let Some(program) = program else { return Ok(Status::Rejected) };
    ensure!(
        !program.stack_only,
        "{} is HMTC's textual TAM, which runs as it is and has no object file",
        file.display()
    );
    let bytes = match has_extension(output, ASSEMBLY) {
        true => object::disassemble(&program.instructions).into_bytes(),
        false => object::write(&program.instructions).with_context(|| cannot("build", output))?,
    };
    if is_standard(output) { print(&bytes) } else { load::save(output, file, &bytes) }?;
    Ok(Status::Done)
}
