//! A fix removes its error and adds none, and leaves the rest of the file as it was saved.

use clap::ValueEnum;
use ir_formats::Language::{self, *};
use ir_formats::formats::ir1::Op;
use ir_formats::stream::{Carried, Reader};
use ir_formats::{Fix, Machine, Span, fix};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use septet_lex::{Options, mend};

use crate::properties::soup;

/// The number of errors, and their fixes.
fn fixes(language: Language, source: &str) -> (usize, Vec<Fix>) {
    let machine = Machine::Standard;
    let options = Options { language, machine, optimize: true, source_name: "test".into() };
    let mut stream = Vec::new();
    septet_lex::run(source.into(), options, &mut stream).unwrap();
    let mut input = stream.as_slice();
    let mut reader = Reader::<Op>::open(&mut input).unwrap();
    let mut fixes = Vec::new();
    let mut collect = |carried| {
        if let Carried::Annotation(annotation) = carried {
            fixes.extend(Fix::from_annotation(annotation.op));
        }
    };
    while reader.read_all(&mut collect).unwrap().is_some() {}
    (reader.tables.errors(), fixes)
}

#[test]
fn likely_mistakes_are_mended() {
    for (language, wrong, right, is_sure) in [
        (Triangle, "6×7 ≠ a", r"6*7 \= a", true),
        (Triangle, "a×-b", "a* -b", true),
        (Triangle, "put(‘a’); put(\"b\")", "put('a'); put('b')", true),
        (Triangle, r"put('\n'); put('\\')", r"put(chr(10)); put('\')", true),
        (Triangle, "put('a)", "put('a')", false),
        (
            Triangle,
            "top_score := top_score + top_scores1",
            "topScore := topScore + topScores1",
            true,
        ),
        (Triangle, "// a\n! b\n# c\nx", "! a\n! b\n! c\nx", true),
        (Triangle, "/* a\nb */\nx", "! a\n! b\nx", true),
        (Triangle, "x := 1 // the counter", "x := 1 ! the counter", false),
        (Minitriangle, "1+// note\n2", "1+ // note\n2", true),
        (Parva, "a & b", "a && b", false),
        (Parva, "(* a *) b", "/* a */ b", true),
        (Parva, "a /* b\nc", "a /* b */\nc", false),
        (Parva, "write(“a b”); _n", "write(\"a b\"); n", true),
        (ConcurrentPascal, "a[b[i]%2]", "a(.b(.i.)mod 2.)", true),
        (ConcurrentPascal, "// a\nb", "\" a\"\nb", true),
        (Epl, "if !a then{b}", "if not a then begin b end", false),
    ] {
        let (_, found) = fixes(language, wrong);
        let mended = fix::apply(wrong, &found);
        assert_eq!(mended, right);
        assert_eq!(fixes(language, &mended).0, 0, "{mended}");
        assert_eq!(found.iter().all(|fix| fix.is_sure), is_sure, "{wrong}");
    }
}

#[test]
fn nothing_is_proposed_that_would_do_harm() {
    for (language, wrong) in [
        (Triangle, "a_b := aB"),
        (Triangle, "e_ := 1; if_ := e"),
        (Triangle, "/* a */ x := 1"),
        (Triangle, "‘ab’"),
        (Parva, "(* a */ b *)"),
        (ConcurrentPascal, "a[f(']')]"),
        (Epl, "“a”"),
    ] {
        let (errors, found) = fixes(language, wrong);
        assert!(errors > 0 && found.is_empty(), "{wrong}: {found:?}");
    }
}

#[test]
fn a_mended_file_keeps_its_encoding_and_line_ends() {
    let (before, after) = ("! é\nn\u{a0}= 1\nend\n", "! é\nn\u{a0}:= 1;\né\n");
    let fix = Fix::new("").replace(Span::new(7, 8), ":=").replace(Span::new(10, 15), ";\né");
    let fix = fix.insert(15, "\n");
    let encodings: [fn(&str) -> Vec<u8>; 5] = [
        |text| text.into(),
        |text| format!("\u{feff}{text}\x1a").into(),
        |text| text.chars().map(|character| character as u8).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| {
            "\u{feff}".chars().chain(text.chars()).flat_map(|c| (c as u32).to_le_bytes()).collect()
        },
    ];
    for encode in encodings {
        for line_end in ["\n", "\r\n", "\r"] {
            let saved = |text: &str| encode(&text.replace('\n', line_end));
            assert_eq!(mend(&saved(before), [&fix]), Some(saved(after)));
        }
    }
    assert_eq!(mend(b"! \xe9\n", [&Fix::new("").insert(0, "語")]), None);
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_fix_can_be_made_in_the_file(source in soup()) {
        let Some(text) = septet_lex::decode(source.clone().into()) else { return Ok(()) };
        for &language in Language::value_variants() {
            for fix in fixes(language, &source).1 {
                prop_assert_eq!(fix::edits(&text, [&fix]).len(), fix.edits.len());
                if let Some(mended) = mend(source.as_bytes(), [&fix]) {
                    prop_assert_eq!(septet_lex::decode(mended), Some(fix::apply(&text, [&fix])));
                }
            }
        }
    }
}
