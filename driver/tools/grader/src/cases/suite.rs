//! A case for one pass: `NAME.ir2`, say, as text, with the expected `NAME.ir3` beside it.
//! For pass 1, the input is a source file.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use ir_formats::source::Source;
use ir_formats::stream::View;
use ir_formats::{Language, Stage};
use septet_compiler::{Input, Stream, before};

use super::fair;
use crate::error::within;
use crate::files::{beside, put_beside};
use crate::wording::difference_under;
use crate::{Result, Toolchain};

/// To grade takes the pass's inputs. To bless takes programs, and inputs that have no program.
pub fn cases(mut files: Vec<PathBuf>, pass: Stage, bless: bool) -> Vec<PathBuf> {
    let sources = files.iter().filter(|file| is_source(file));
    let programs: BTreeSet<_> = sources.map(|file| file.with_extension("")).collect();
    files.retain(|file| match before(pass) {
        Some(input) if file.extension() == Some(input.extension().as_ref()) => match bless {
            true => !programs.contains(&file.with_extension("")),
            // Pass 7 writes no stream for a program that it rejects, so there is nothing to compare.
            false => pass != Stage::Assemble || file.with_extension(pass.extension()).exists(),
        },
        Some(_) => bless && is_source(file),
        None => is_source(file),
    });
    files
}

/// What a folder without cases lacks.
pub fn wanted(pass: Stage, bless: bool) -> String {
    match before(pass).map(Stage::extension) {
        Some(input) if !bless => format!(".{input} files; --bless makes them from programs"),
        _ => "programs".to_owned(),
    }
}

fn is_source(file: &Path) -> bool {
    Language::of_file(file).is_some()
}

/// A stream says what language it is in. Of a source, the expected stream does, or else its name.
pub fn is_in(language: Language, case: &Path, pass: Stage, bless: bool) -> bool {
    let stream =
        if is_source(case) { case.with_extension(pass.extension()) } else { case.to_owned() };
    let bytes = fs::read(stream).ok().filter(|_| !(bless && is_source(case))).unwrap_or_default();
    if let Ok(view) = View::open(&mut bytes.as_slice()) {
        return view.header().language == language;
    }
    // A stream that cannot be read stays, to be reported.
    Language::of_file(case).is_none_or(|own| own.rules().extension == language.rules().extension)
}

pub fn grade(case: &Path, pass: Stage, toolchain: &impl Toolchain) -> Result<()> {
    let extension = pass.extension();
    let Some(expected) = beside(case, extension)? else {
        refuse!("there is no .{extension} beside it; --bless writes one");
    };
    let Some(written) = toolchain.run_to(open(case, toolchain)?, pass, None)?.stream else {
        refuse!("the program is rejected");
    };
    let path = case.with_extension(extension);
    // Lines are those of the case's source, whatever has become of it in the pass.
    let text = View::open(&mut expected.as_slice()).map_err(within(&path))?.into_parts().0.text;
    let source = Source::new(&text);
    let expected = fair::form(&expected, &source).map_err(within(&path))?;
    let written = fair::form(&written, &source)?;
    let source_line = |at: usize| {
        let line = expected.sources.get(at).or(expected.sources.last()).copied()??;
        Some(format!("# {line}: {}", source.line(line).trim()))
    };
    require!(
        written.text == expected.text,
        "its stream differs, with indices renumbered by first use\n{}",
        difference_under(&expected.text, &written.text, source_line),
    );
    Ok(())
}

pub fn bless(case: &Path, pass: Stage, toolchain: &impl Toolchain) -> Result<()> {
    let mut streams = Vec::new();
    toolchain.run_to(open(case, toolchain)?, pass, Some(&mut streams))?;
    let input = before(pass).filter(|_| is_source(case));
    for stage in input.into_iter().chain([pass]) {
        let stream = streams.iter().find(|stream| stream.stage == stage);
        let text = stream.map(Stream::text).transpose()?;
        put_beside(case, stage.extension(), text.as_ref().map(String::as_bytes))?;
    }
    Ok(())
}

/// A suite is handed out, so its streams do not name the folder in which it was made.
fn open(case: &Path, toolchain: &impl Toolchain) -> Result<Input> {
    let mut input = toolchain.open(case)?;
    if is_source(case) {
        input.rename(&case.file_name().unwrap_or_default().to_string_lossy());
    }
    Ok(input)
}
