//! The text form as a student meets it.

use crate::{to_binary, to_text};

fn stream(stage: &str, records: &str) -> String {
    format!("septet {stage} 1\nlanguage triangle\n{records}\nend\n")
}

/// The records of a text as they are written back.
fn tidied(stage: &str, records: &str) -> String {
    let text = to_text(stream(stage, records).as_bytes()).unwrap();
    text.split_once("\n\n").unwrap().1.strip_suffix("\nend\n").unwrap().to_owned()
}

#[test]
fn records_are_indented_under_their_source_line() {
    let records = r#"text "if b\n"
        text "\tthen else\n"
        spelling 1 "b" @3..4
        use 1
        if @0..2
        halt @6..10
        else @11..15
        end-if"#;
    let expected = "spelling 1 \"b\" @3..4\n# 1: if b\nuse 1:b @3..4\nif @0..2\n\
        # 2: then else\n  halt @6..10\nelse @11..15\nend-if @11..15";
    assert_eq!(tidied("ir2", records), expected);
}

#[test]
fn indices_are_renumbered_and_the_names_beside_them_mean_nothing() {
    let records = "spelling 70 \"a\"\nspelling 3 \"b\"\nname 9 3:wrong 2 1\n\
        type -8 2 array 2 1 1 0\ntype 500 4 array 2 -8 1 0\nvariable 9:wrong 500 # a comment";
    let expected = "spelling 1 \"a\"\nspelling 2 \"b\"\nname 1 2:b variable 1\n\
        type -1 2 array 2 1:integer 1:integer 0\n\
        type 9 4 array 2 -1:array_2_of_Integer 1:integer 0\n\
        variable 1:b 9:array_2_of_array_2_of_Integer";
    assert_eq!(tidied("ir5", records).replace(" @0..0", ""), expected);
}

#[test]
fn a_blank_character_is_one_word() {
    assert_eq!(tidied("ir1", "character \" \""), r#"character "\u0020" @0..0"#);
}

#[test]
fn deep_nesting_keeps_lines_short() {
    let deep = tidied("ir2", &("block\n".repeat(10_000) + &"end-block\n".repeat(10_000)));
    assert_eq!(deep.lines().map(str::len).max(), Some(40 + "end-block @0..0".len()));
}

#[test]
fn text_is_taken_as_editors_and_shells_save_it() {
    let text = stream("ir1", "string 0 \"é😀\"");
    let marked = format!("\u{feff}# a comment\n\n{text}").replace('\n', "\r\n");
    let utf16 = |bytes: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(bytes).collect();
    let unended = text.trim_end().into();
    let (little, big) = (utf16(u16::to_le_bytes), utf16(u16::to_be_bytes));
    for saved in [little, big, marked.clone().into(), marked.replace('\n', "").into(), unended] {
        let saved: Vec<u8> = saved;
        assert_eq!(to_binary(&saved).unwrap(), to_binary(text.as_bytes()).unwrap());
    }
}

#[test]
fn a_mistake_is_explained_at_its_line() {
    for (records, expected) in [
        ("blok", "line 3: `blok` is not an operator of .ir2; did you mean `block`?"),
        ("xyzzy", "line 3: `xyzzy` is not an operator of .ir2"),
        ("integer @1..2", "line 3: the argument `value` is missing (the form is `integer VALUE`)"),
        ("integer 1 2", "line 3: there are too many arguments (the form is `integer VALUE`)"),
        (
            "integer 2147483648",
            "line 3: expected a 32-bit integer, found `2147483648` (the form is `integer VALUE`)",
        ),
        (
            "binary ad",
            "line 3: `ad` is not a word that can stand here; did you mean `add`? \
             (the form is `binary OPERATOR`)",
        ),
        ("use 4:x", "line 3: no record before this one defines spelling 4"),
        ("spelling 2 \"a\"\n\nspelling 2 \"b\"", "line 5: spelling 2 is already defined"),
        ("type 3 1 reference", "line 3: type 3 is already defined"),
        ("type 9 1 set 9", "line 3: no record before this one defines type 9"),
        (
            "halt\n# A table's own rules are checked too.\ntype 9 5 reference",
            "line 5: the size or layout of a type does not follow from its parts",
        ),
        ("halt @5..2", "line 3: expected a span such as `@4..7`, found `@5..2`"),
        ("halt @1..2 3", "line 3: expected the end of the line, found `3`"),
        ("else", "line 3: nothing is open that `else` could belong to"),
        ("halt\nloop", "line 5: the `loop` of line 4 has not been closed"),
        ("end\nhalt", "line 4: something follows `end`"),
        ("halt\ntext \"x\"", "line 4: `text` belongs to the header, before the first record"),
        ("machine pdp", "line 3: expected one of standard, classic, book, found `pdp`"),
    ] {
        let error = to_binary(stream("ir2", records).as_bytes()).unwrap_err();
        assert_eq!(error.to_string(), format!("malformed stream, {expected}"));
    }
}

#[test]
fn the_language_must_be_given() {
    let error = to_binary(b"septet ir2 1\nhalt\nend\n").unwrap_err().to_string();
    assert!(error.ends_with("line 2: the header lacks a line such as `language triangle`"));
}
