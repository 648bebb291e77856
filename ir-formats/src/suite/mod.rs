//! The harness for the suite of a pass, and for the generated parts of the manual.
//!
//! A case in the package's folder `suite` is an input stream as text, `NAME.ir2` say, with the
//! expected output as text in `NAME.ir3`. For pass 1 the input is a source file. `NAME.flags` holds
//! options, and `NAME.listing` what pass 7 lists. `SEPTET_BLESS=1 cargo test` rewrites the
//! expected files.
//!
//! Two rules hold whatever has been blessed. A case named `bad-*` gets a message from the pass,
//! and no other gets an error from it. And, following Hartmann, the suite makes the pass write
//! every operator that it can write and report everything that it can report.

mod golden;

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

pub use golden::{check_file, check_region};

use crate::declare::mnemonic;
use crate::stream::{Value, View};
use crate::{Diagnostic, Input, Language, Output, Result, Severity, Stage, codes, formats, text};

/// A mnemonic or a code that the suite need not produce, and the reason.
pub type Exemption = (&'static str, &'static str);

pub struct Case {
    pub path: PathBuf,
    pub input: Vec<u8>,
    pub flags: Vec<String>,
}

/// What a pass made of a case.
#[derive(Default)]
pub struct Produced {
    /// In binary. It is empty if pass 7 has rejected the program.
    pub stream: Vec<u8>,
    /// Only pass 7 has these: the others write their messages into the stream.
    pub listing: String,
    pub listed: Vec<Diagnostic>,
}

/// Runs the suite of a pass that has no options, and panics if anything is amiss.
pub fn check(stage: Stage, exempt: &[Exemption], pass: impl Fn(Input, Output) -> Result<()>) {
    check_with(stage, exempt, |case| {
        let mut stream = Vec::new();
        pass(&mut case.input.as_slice(), &mut stream)?;
        Ok(Produced { stream, ..Produced::default() })
    });
}

/// As [`check`], for a pass that needs the name or the flags of a case.
pub fn check_with(stage: Stage, exempt: &[Exemption], pass: impl Fn(&Case) -> Result<Produced>) {
    let mut covered = BTreeSet::new();
    let mut faults = Vec::new();
    for case in cases(stage) {
        let found = pass(&case).and_then(|produced| judge(stage, &case, produced, &mut covered));
        let found = found.unwrap_or_else(|error| vec![error.to_string()]);
        faults.extend(found.iter().map(|fault| format!("{}: {fault}", case.path.display())));
    }
    faults.extend(coverage(stage, &covered, exempt));
    assert!(faults.is_empty(), "\n{}\n", faults.join("\n"));
}

fn cases(stage: Stage) -> Vec<Case> {
    let is_input = |path: &PathBuf| match Stage::from_number(stage as u8 - 1) {
        Some(before) => path.extension().is_some_and(|it| it == before.extension()),
        None => Language::of_file(path).is_some(),
    };
    let files = fs::read_dir("suite").expect("the package has a folder `suite`").flatten();
    let paths: BTreeSet<_> = files.map(|file| file.path()).filter(is_input).collect();
    let names: BTreeSet<_> = paths.iter().map(|path| path.file_stem()).collect();
    assert_eq!(names.len(), paths.len(), "two cases have one name, and so one expected file");
    let case = |path: &PathBuf| {
        let flags = fs::read_to_string(path.with_extension("flags")).unwrap_or_default();
        Case {
            path: path.clone(),
            input: fs::read(path).expect("a case can be read"),
            flags: flags.split_whitespace().map(str::to_owned).collect(),
        }
    };
    paths.iter().map(case).collect()
}

/// All that is wrong with what the pass made of a case.
fn judge(
    stage: Stage,
    case: &Case,
    Produced { stream, listing, listed }: Produced,
    covered: &mut BTreeSet<String>,
) -> Result<Vec<String>> {
    let mut messages: Vec<_> = listed.into_iter().map(|it| (it.report.code, it.severity)).collect();
    let mut written = Vec::new();
    if !stream.is_empty() {
        text::to_text(&mut stream.as_slice(), &mut written)?;
        // Reading the text checks that its brackets balance.
        messages.extend(survey(&written, covered)?);
    }
    if stage != Stage::Lex {
        for handed_on in survey(&case.input, &mut BTreeSet::new())? {
            if let Some(at) = messages.iter().position(|(code, _)| *code == handed_on.0) {
                messages.remove(at);
            }
        }
    }
    let mut faults = Vec::from_iter(check_name(&case.path, &messages));
    covered.extend(messages.into_iter().map(|(code, _)| code));
    let written = without_annotations(&String::from_utf8_lossy(&written));
    faults.extend(golden::compare(&case.path.with_extension(stage.extension()), &written));
    faults.extend(golden::compare(&case.path.with_extension("listing"), &listing));
    Ok(faults)
}

/// A pass is free to write annotations or not, so the expected files have none.
fn without_annotations(text: &str) -> String {
    let lines = text.split_inclusive('\n');
    lines.filter(|line| !line.trim_start().starts_with("annotation ")).collect()
}

/// Notes the operators of a stream, and gives the code and severity of each of its messages.
fn survey(mut stream: &[u8], operators: &mut BTreeSet<String>) -> Result<Vec<(String, Severity)>> {
    let mut view = View::open(&mut stream)?;
    let mut messages = Vec::new();
    while let Some(record) = view.read()? {
        let variant = record.op.operator.variant;
        operators.insert(mnemonic(variant));
        if let [Value::Group(report)] = &record.op.arguments[..]
            && let [Value::Text(code), ..] = &report[..]
        {
            let severity = if variant == "Error" { Severity::Error } else { Severity::Warning };
            messages.push((code.clone(), severity));
        }
    }
    Ok(messages)
}

fn check_name(path: &Path, messages: &[(String, Severity)]) -> Option<String> {
    if path.file_name()?.to_string_lossy().starts_with("bad-") {
        return messages.is_empty().then(|| "a bad case got no message from this pass".to_owned());
    }
    let (code, _) = messages.iter().find(|&&(_, severity)| severity == Severity::Error)?;
    Some(format!("a case not named bad-* got the error `{code}`"))
}

fn coverage(stage: Stage, covered: &BTreeSet<String>, exempt: &[Exemption]) -> Vec<String> {
    let operators = formats::operators(stage).into_iter().map(|it| mnemonic(it.variant));
    let codes = codes::of(stage).iter().map(|code| code.name.to_owned());
    let mut missing: BTreeSet<_> =
        operators.chain(codes).filter(|it| !covered.contains(it)).collect();
    let needless = exempt.iter().filter(|(word, _)| !missing.remove(*word));
    let mut faults: Vec<_> =
        needless.map(|(word, _)| format!("`{word}` needs no exemption")).collect();
    faults.extend(missing.iter().map(|word| format!("no case produces `{word}`")));
    faults
}
