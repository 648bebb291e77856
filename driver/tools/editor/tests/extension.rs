//! The extension's files for each language are made here from its lexicon, so they cannot drift.
//! `SEPTET_BLESS=1` rewrites them.

use std::fs;
use std::path::{Path, PathBuf};

use ir_formats::Language::{self, *};
use ir_formats::suite::check_file;
use septet_compiler::{Input, language_name};
use serde_json::{Value, json};

/// Extended Triangle shares Triangle's files, and the server colours the words that it adds.
const LANGUAGES: [Language; 5] = [Triangle, Minitriangle, ConcurrentPascal, Parva, Epl];

fn extension() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("vscode")
}

fn check_json(name: &str, value: &Value) {
    check_file(extension().join("languages").join(name), &format!("{value:#}\n"));
}

fn escaped(text: &str) -> String {
    text.chars().flat_map(|character| ['\\', character]).collect()
}

/// The lexicons scan literals with code, so their patterns are written out here.
fn literals(language: Language) -> &'static [&'static str] {
    match language {
        Triangle | TriangleExtended => &["'.'"],
        Minitriangle => &[r"'(\\.|.)'"],
        Parva => &[r"'(\\.|.)'", r#""(\\.|[^"])*""#],
        ConcurrentPascal => &["'[^']*'"],
        Epl => &[],
    }
}

fn grammar(language: Language) -> Value {
    let mut patterns = Vec::new();
    for (open, close) in septet_lex::comments(language) {
        patterns.push(match close {
            Some(close) => {
                json!({"name": "comment.block", "begin": escaped(open), "end": escaped(close)})
            }
            None => json!({"name": "comment.line", "match": format!("{}.*", escaped(open))}),
        });
    }
    patterns
        .extend(literals(language).iter().map(|it| json!({"name": "string.quoted", "match": it})));
    let case = if language.rules().case_sensitive { "" } else { "(?i)" };
    let words = format!(r"{case}\b({})\b", septet_lex::reserved_words(language).join("|"));
    patterns.push(json!({"name": "keyword.control", "match": words}));
    patterns.push(json!({"name": "constant.numeric", "match": r"\b[0-9]+(\.[0-9]+)?\b"}));
    json!({"scopeName": format!("source.{}", language_name(language)), "patterns": patterns})
}

fn configuration(language: Language) -> Value {
    let mut comments = json!({});
    for (open, close) in septet_lex::comments(language) {
        match close {
            Some(close) => comments["blockComment"] = json!([open, close]),
            None => comments["lineComment"] = json!(open),
        }
    }
    let brackets = json!([["(", ")"], ["[", "]"], ["{", "}"]]);
    json!({
        "comments": comments,
        "brackets": brackets,
        "autoClosingPairs": brackets,
        "wordPattern": "[A-Za-z0-9_]+",
    })
}

#[test]
fn the_files_of_each_language_follow_its_lexicon() {
    for language in LANGUAGES {
        let name = language_name(language);
        check_json(&format!("{name}.tmLanguage.json"), &grammar(language));
        check_json(&format!("{name}.json"), &configuration(language));
    }
}

#[test]
fn the_manifest_has_every_language_under_the_name_that_the_server_knows() {
    let manifest = fs::read_to_string(extension().join("package.json")).unwrap();
    let manifest: Value = serde_json::from_str(&manifest).unwrap();
    assert_eq!(manifest["version"], env!("CARGO_PKG_VERSION"));
    let listed = manifest["contributes"]["languages"].as_array().unwrap();
    for language in LANGUAGES {
        let entry = listed.iter().find(|entry| entry["id"] == language_name(language)).unwrap();
        assert_eq!(entry["extensions"], json!([format!(".{}", language.rules().extension)]));
    }
    for ending in listed.iter().filter_map(|entry| entry["extensions"].as_array()).flatten() {
        assert!(Input::is_program(&format!("a{}", ending.as_str().unwrap())), "{ending}");
    }
}
