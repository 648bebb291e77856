//! A case for one pass: `NAME.ir2`, say, as text, with the expected `NAME.ir3` beside it.
//! For pass 1, the input is a source file.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use ir_formats::Stage;
use ir_formats::stream::View;
use septet_compiler::{Input, Stream, before};

use super::program::is_source;
use super::report::difference;
use super::{Toolchain, beside, fair, put_beside};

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

pub fn grade(case: &Path, pass: Stage, toolchain: &impl Toolchain) -> Result<()> {
    let extension = pass.extension();
    let expected = beside(case, extension)?
        .with_context(|| format!("there is no .{extension} beside it; --bless writes one"))?;
    let Some(written) = toolchain.run_to(open(case, toolchain)?, pass, None)?.stream else {
        bail!("the program is rejected");
    };
    let in_expected = || format!("in {}", case.with_extension(extension).display());
    // Lines are those of the case's source, whatever has become of it in the pass.
    let source =
        View::open(&mut expected.as_slice()).with_context(in_expected)?.into_parts().0.text;
    let expected = fair::form(&expected, &source).with_context(in_expected)?;
    let written = fair::form(&written, &source)?;
    ensure!(
        written == expected,
        "its stream differs, with indices renumbered by first use\n{}",
        difference(&expected, &written),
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
