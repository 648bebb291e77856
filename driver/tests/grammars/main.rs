//! Holds the streams of the suites and of the example programs to the grammars in the manual.

mod matcher;
mod rules;

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use ir_formats::declare::mnemonic;
use ir_formats::{Language, Stage, formats, grammar};

use matcher::Stream;
use rules::Rules;

const STAGES: [Stage; 5] = [Stage::Syntax, Stage::Name, Stage::Decl, Stage::Body, Stage::Select];

fn rules_for(stage: Stage, extended: bool) -> Rules {
    let mut text = grammar::triangle(stage).unwrap().to_owned();
    if extended {
        text += grammar::extensions(stage).unwrap();
    }
    rules::read(&text)
}

fn fault(bytes: &[u8]) -> Option<String> {
    let stream = Stream::read(bytes);
    if stream.has_errors && stream.stage >= Stage::Body {
        return None;
    }
    let extended = stream.language != Language::Triangle || stream.has_errors;
    stream.fault(&rules_for(stream.stage, extended))
}

fn files_in(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files_in(&path) } else { vec![path] }).collect()
}

/// Checks the files from .ir2 to .ir6 that lie in these folders.
fn check_streams(folders: impl IntoIterator<Item = PathBuf>) {
    let mut paths: Vec<_> = folders.into_iter().flat_map(|folder| files_in(&folder)).collect();
    paths.retain(|path| STAGES.iter().any(|it| path.extension() == Some(it.extension().as_ref())));
    assert!(paths.len() > 100);
    let mut faults = String::new();
    for path in paths {
        if let Some(fault) = fault(&fs::read(&path).unwrap()) {
            faults += &format!("{}: {fault}\n", path.display());
        }
    }
    assert!(faults.is_empty(), "\n{faults}");
}

#[test]
fn the_suites_follow_the_grammars() {
    check_streams(Stage::ALL.map(|stage| format!("../passes/{}/suite", stage.pass()).into()));
}

#[test]
fn the_example_programs_follow_the_grammars() {
    let kept = tempfile::tempdir().unwrap();
    let mut programs = files_in("../testprogs".as_ref());
    programs.retain(|path| Language::of_file(path).is_some());
    for program in programs {
        let flags = fs::read_to_string(program.with_extension("flags")).unwrap_or_default();
        let language = flags.split_whitespace().skip_while(|&flag| flag != "--lang").take(2);
        let folder = kept.path().join(program.strip_prefix("..").unwrap());
        let mut driver = Command::new(env!("CARGO_BIN_EXE_driver"));
        driver.args(["check", "--in-process", "--keep"]).arg(folder).args(language).arg(&program);
        let status = driver.stderr(Stdio::null()).status().unwrap();
        assert!(matches!(status.code(), Some(0 | 1)), "{}", program.display());
    }
    check_streams([kept.path().to_owned()]);
}

#[test]
fn each_grammar_names_the_operators_of_its_stream_and_no_others() {
    for stage in STAGES {
        let rules = rules_for(stage, true);
        let named: BTreeSet<_> = rules.values().flatten().flat_map(rules::operators).collect();
        let mut declared: BTreeSet<_> =
            formats::operators(stage).iter().map(|operator| mnemonic(operator.variant)).collect();
        if stage == Stage::Body {
            // It comes only after an error, and then the grammar does not hold.
            declared.remove("missing");
        }
        assert_eq!(Vec::from_iter(named), Vec::from_iter(declared), "{stage:?}");
    }
}

#[test]
fn records_out_of_order_are_found() {
    let fits = |language: &str, records: &str| {
        let text = format!("septet ir2 1;language {language};{records};end").replace(';', "\n");
        fault(text.as_bytes()).is_none()
    };
    assert!(fits("triangle", "integer 1;integer 2;array-value 2;use 0;store"));
    assert!(!fits("triangle", "integer 1;integer 2;array-value 1;use 0;store"));
    assert!(!fits("triangle", "use 0;integer 1;store"));
    assert!(!fits("triangle", "use 0;call-procedure;integer 1;argument var;end-call"));
    assert!(!fits("triangle", "halt"));
    assert!(fits("parva", "halt"));
}
