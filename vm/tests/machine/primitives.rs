//! Every primitive, with its failures. Those for processes are in `processes.rs`.

use ir_formats::tables::{Entry, Shape};
use ir_formats::{Failure, Span, Spelling, StringIndex, Type};
use septet_vm::{InputRules, Program};

use crate::support::*;

#[test]
fn every_primitive_is_tested() {
    let tests = [include_str!("primitives.rs"), include_str!("processes.rs")].concat();
    let instructions: Vec<&str> = tests.split([';', '\n', '"', ':']).map(str::trim).collect();
    let untested: Vec<_> = mnemonics().filter(|it| !instructions.contains(&it.as_str())).collect();
    assert_eq!(untested, [""; 0]);
}

#[test]
fn the_books_arithmetic() {
    check(&[
        ("5; id; skip; show; 5; not; show; 0; not; show", "5 0 1"),
        ("2; 1; and; show; 1; 0; and; show; 0; 2; or; show; 0; 0; or; show", "1 0 1 0"),
        ("5; succ; show; 5; pred; show; 5; neg; show", "6 4 -5"),
        ("7; 2; add; show; 7; 2; sub; show; 7; 2; mult; show", "9 5 14"),
        ("-7; 2; div; show; -7; 2; mod; show; 7; -2; div; show", "-3 -1 -3"),
        ("1; 2; lt; show; 2; 2; le; show; 1; 2; ge; show; 2; 2; gt; show", "1 1 0 0"),
        ("1; 2; 1; 2; 2; eq; show; 1; 2; 1; 3; 2; ne; show; 0; eq; show", "1 1 1"),
        ("1; 2; 1; 3; 2; order; show; 2; 1; 1; order; show", "-1 1"),
        ("2147483647; 1; add", "!overflow: 2147483647 + 1 is beyond maxint"),
        ("-2147483647; 1; sub", "!overflow: -2147483647 - 1 is below -maxint"),
        ("65536; -32768; mult", "!overflow: 65536 * (-32768) is below -maxint"),
        ("2147483647; succ", "!overflow: 2147483647 + 1 is beyond maxint"),
        ("7; 0; div", "!zero-divide: 7 / 0 is a division by zero"),
        ("7; 0; mod", "!zero-divide: 7 modulo 0 is a division by zero"),
        ("7; -2; mod", "!zero-divide: 7 modulo -2 is undefined: the modulus must be positive"),
    ]);
}

#[test]
fn other_arithmetic() {
    check(&[
        (
            "2147483647; 1; add-wrap; 1; sub-wrap; show; 65536; 65536; mult-wrap; show",
            "2147483647 0",
        ),
        ("-2147483648; neg-wrap; -1; div-wrap; show", "-2147483648"),
        ("-7; 2; div-floor; show; 7; -2; div-floor; show; 7; 2; div-floor; show", "-4 -4 3"),
        ("2; 10; power; show; 2; -1; power; show", "1024 1"),
        ("-2147483647; 1; sub-full; 1; add-full; neg-full; show", "2147483647"),
        ("65536; -32768; mult-full; 2; div-full; abs; show", "1073741824"),
        (
            "7; -2; rem; show; -2147483648; -1; rem; show; 1; 2; max; show; 1; 2; min; show",
            "1 0 2 1",
        ),
        ("-2147483648; -1; div-floor", "!overflow: -2147483648 / (-1) is beyond maxint"),
        ("-2147483648; neg-full", "!overflow: -(-2147483648) is beyond maxint"),
        ("-2147483648; abs", "!overflow: abs(-2147483648) is beyond maxint"),
    ]);
}

#[test]
fn checks() {
    check(&[
        ("7; 8; check-index; show; 9; 8; check-index", "7!index: index 9 is outside 0..7"),
        ("4; -1; check-index", "!index: index 4 is outside its array"),
        ("0; 0; check-index", "!index: index 0 is outside an array that has no elements"),
        (
            "-1; -3; 3; check-bounds; show; -4; -3; 3; check-bounds",
            "2!index: index -4 is outside -3..3",
        ),
        ("2; 1; 2; check-range; show; 3; 1; 2; check-range", "2!range: 3 is outside 1..2"),
        ("955; chr; put; 55296; chr", "λ!range: 55296 is not the code of a character"),
        ("-1; put", "!range: -1 is not the code of a character"),
        (
            "5; check-null; show; 0; check-null",
            "5!null: this reference is null: it refers to nothing",
        ),
        (
            "5; check-component; show; 0; check-component",
            "4!range: this component is used before `init` has given it its arguments",
        ),
        ("no-return", "!no-return: the function has ended without a result"),
    ]);
}

#[test]
fn reals() {
    check(&[
        (
            "1.5; 2.25; add-real; 4.0; mult-real; 1; float; sub-real; 4.0; div-real; trunc; show",
            "3",
        ),
        (
            "2.9; neg-real; trunc; show; -2.9; abs-real; trunc; show; -2147483648.9; trunc; show",
            "-2 2 -2147483648",
        ),
        ("1.0; 2.0; lt-real; show; 2.0; 2.0; le-real; show; 1.0; 2.0; ge-real; show", "1 1 0"),
        ("2.0; 1.0; gt-real; show; 0.0; -0.0; eq-real; show; 1.0; 1.0; ne-real; show", "1 1 0"),
        ("1.0e308; 10.0; mult-real", "!overflow: 1e308 * 10.0 is too large for a real"),
        ("0.0; 0.0; div-real", "!zero-divide: 0.0 / 0.0 is a division by zero"),
        ("2147483648.0; trunc", "!overflow: 2147483648.0 is too large for an integer"),
    ]);
}

#[test]
fn sets() {
    check(&[
        ("push 4; 33; include; 127; include; show; show; show; show", "-2147483648 0 2 0"),
        ("33; 0; 2; 0; 0; in; show; 32; 0; 2; 0; 0; in; show", "1 0"),
        ("push 3; 3; push 3; 6; union; show; push 3; 3; push 3; 6; intersection; show", "7 2"),
        ("push 3; 3; push 3; 6; difference; show", "1"),
        ("2; push 3; 6; push 3; subset; show; 2; push 3; 6; push 3; superset; show", "1 0"),
        ("push 4; 128; include", "!range: 128 cannot be in a set: it is outside 0..127"),
        ("-1; push 4; in", "!range: -1 cannot be in a set: it is outside 0..127"),
    ]);
}

#[test]
fn the_heap() {
    let three = "10; new; 10; new; 10; new";
    let free = |slot| format!("10; load 1 {slot} SB; dispose");
    check(&[
        (
            &format!(
                "{three}; 5; load 1 1 SB; storei 1; {}; 10; new; load 1 3 SB; show; loadi 1; show",
                free(1)
            ),
            "4076 0",
        ),
        (&format!("{three}; {}; {}; 20; new; show", free(0), free(1)), "4076"),
        (&format!("{three}; {}; {}; {}; loada 0 HT; show", free(1), free(0), free(2)), "4096"),
        (
            &format!("{three}; {}; {}", free(1), free(1)),
            "!bad-code: the heap has no object of 10 words at data address 4076",
        ),
        (
            "4096; new",
            "!memory: out of memory: the heap cannot grow by 4096 words in a store of 4096",
        ),
        (
            "3; 2; new-array; 7; load 1 0 SB; 2; 2; element; storei 1; load 1 4094 SB; show; 3; 2; element",
            "7!index: index 3 is outside 0..2",
        ),
        ("0; 1; new-dynamic; 1; free-array; loada 0 HT; show; 0; 1; free-array", "4096"),
        ("0; 0; 1; element", "!null: this reference is null: it refers to nothing"),
        ("0; 1; new-array", "!memory: an array cannot have 0 elements: the least is 1"),
        ("-1; 1; new-dynamic", "!range: an array cannot have -1 elements: the least is 0"),
        (
            "7; 8; 0; 2; 3; scratch; loadi 3; show; show; show; 0; 1; 2; scratch; loadi 2; show; show",
            "0 8 7 0 7",
        ),
    ]);
}

/// `read` stands for the address of a variable, and `echo` shows that variable.
fn reading(rules: InputRules, text: &str, input: &[u8]) -> Seen {
    let text = text.replace("read", "loada 0 SB").replace("echo", "load 1 0 SB; show");
    let mut options = options();
    options.input_rules = rules;
    run_with(
        &assemble(&format!("push 2; {}", text.replace("show", "put-spaced-integer"))),
        &options,
        input,
    )
}

#[track_caller]
fn check_reading(rules: InputRules, rows: &[(&str, &[u8], &str)]) {
    for (text, input, expected) in rows {
        assert_eq!(reading(rules, text, input).summary().trim_start(), *expected, "{text}");
    }
}

#[test]
fn the_books_input() {
    check_reading(
        InputRules::Book,
        &[
            ("read; get; echo; eol; show; read; get; echo; eof; show", b"a\r\n", "97 1 10 1"),
            ("read; get; echo; read; get; echo; read; get; echo", b"\xce\xbb\xce!", "955 65533 33"),
            ("read; getint; echo; read; get; echo", b" \n-12x", "-12 120"),
            (
                "geteol; eol; show; geteol; eol; show; geteol",
                b"a\nb",
                "0 1!input: expected an end of line, but the input has ended",
            ),
            ("read; get", b"", "!input: expected a character, but the input has ended"),
            ("read; getint", b" x", "!input: expected an integer in the input, found 'x'"),
            (
                "read; getint",
                b"2147483648",
                "!input: 2147483648 in the input is beyond maxint, 2147483647",
            ),
        ],
    );
}

#[test]
fn javas_input() {
    check_reading(
        InputRules::Java,
        &[
            ("eof; show; read; get; echo; eof; show; read; getint; echo", b"", "0 -1 1 0"),
            ("read; getint; echo; eol; show; read; get; echo", b"12\nx", "12 1 120"),
            ("geteol", b"x", "!input: expected an end of line, but the input has ended"),
        ],
    );
    let help = |text| reading(InputRules::Book, text, b"").failed(Failure::Input).help;
    assert!(help("read; get; eof").is_some_and(|help| help.contains("--input-rules java")));
    assert_eq!(help("read; get"), None);
}

#[test]
fn lines_and_words() {
    check_reading(
        InputRules::Book,
        &[
            (
                "read; getint-line; echo; read; getint-line; echo; read; getint-line",
                b"12 34\n-5",
                "12 0!input: expected an integer, but the input has ended",
            ),
            (
                "read; get-word-integer; echo; read; get-byte; echo",
                b" -2147483648\r\n",
                "-2147483648 10",
            ),
            (
                "read; get-word-integer",
                b"12x",
                "!input: expected an integer of 32 bits in the input, found \"12x\"",
            ),
            (
                "read; get-word-real; load 2 0 SB; trunc; show; read; get-word-real",
                b"+2.5e1 5.",
                "25!input: expected a number in the input, found \"5.\"",
            ),
            (
                "read; get-word-boolean; echo; read; get-word-answer; echo; read; get-word-answer; echo",
                b"true No yes",
                "1 0 1",
            ),
            (
                "skip-line; read; get-byte; echo; read; get-byte; echo; read; get-byte",
                b"a\n\xff",
                "255 0!input: expected a character, but the input has ended",
            ),
        ],
    );
}

fn enter(program: &mut Program, entry: Entry) {
    program.tables.enter(&entry, Span::default()).unwrap();
}

fn add_type(program: &mut Program, shape: Shape) -> Type {
    let types = &program.tables.types;
    let (ty, size) = (types.next(ir_formats::Stage::Decl), types.size_of(&shape) as u32);
    enter(program, Entry::Type { index: ty.into(), size, shape });
    ty
}

#[test]
fn output() {
    let mut program = assemble(
        "-1; putint; puteol; 2; putint-line; 3; put-spaced-integer; 1; put-padded-boolean
        0; put-padded-boolean; 206; put-byte; 187; put-byte; 0; put-string; dump-stack",
    );
    enter(&mut program, Entry::String { index: StringIndex(0).into(), text: "end".to_owned() });
    assert_eq!(run_with(&program, &options(), b"").summary(), "-1\n2\n 3 true   false λend");
}

/// The spellings `p`, `x` and `b`; type 9 is a record, 10 an array of them, 11 takes no room.
pub fn with_types(text: &str) -> Program {
    let mut program = assemble(text);
    for (index, text) in (1..).zip(["p", "x", "b"]) {
        enter(
            &mut program,
            Entry::Spelling { index: Spelling(index).into(), text: text.to_owned() },
        );
    }
    let record =
        program.tables.types.record([(Spelling(2), Type::REAL), (Spelling(3), Type::BOOLEAN)]);
    let element = add_type(&mut program, record);
    add_type(&mut program, Shape::Array { length: 2, element, subscript: Type::INTEGER, low: -1 });
    add_type(&mut program, Shape::array(i32::MAX as u32, Type::VOID));
    add_type(&mut program, Shape::array(1000, Type::INTEGER));
    program
}

#[test]
fn variables_are_written_by_type() {
    let program = with_types("3.0; 1; -1.0e-7; 0; 0; 10; 1; put-variable; 0; 11; 1; put-variable");
    let expected = "p[-1].x = 3.0\np[-1].b = true\np[0].x = -0.0000001\np[0].b = false\n";
    assert_eq!(run_with(&program, &options(), b"").summary(), expected);
    let mut options = options();
    options.max_steps = Some(2);
    run_with(&program, &options, b"").failed(Failure::Steps);
    run_with(&with_types("4095; 10; 1; put-variable"), &options, b"").failed(Failure::BadCode);
}
