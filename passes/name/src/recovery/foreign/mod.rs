//! The names that people bring from other languages, and what each of ours has in their place.
//!
//! A table is consulted only for a name that is not declared, and whose use suits the row.

mod concurrent_pascal;
mod epl;
mod minitriangle;
mod parva;
mod triangle;

use ir_formats::Language;
use ir_formats::tables::NameKind;

use super::usage::Usage;
use Instead::{Advice, Write};

/// Some words of other languages that all stand for one thing, and what this language has for it.
pub struct Row(pub Words, pub Instead);

#[derive(Clone, Copy)]
pub struct Words {
    /// Separated by spaces, in small letters. Any mix of case matches.
    list: &'static str,
    pub usage: Usage,
}

#[derive(Clone, Copy)]
pub enum Instead {
    /// This word means just the same.
    Write(&'static str),
    /// No one word takes its place.
    Advice(&'static str),
}

pub fn look_up(language: Language, word: &str, usage: Usage) -> Option<&'static Row> {
    let tables: &[&[Row]] = match language {
        Language::Triangle => &[triangle::ROWS, TRIANGLE_FAMILY],
        Language::TriangleExtended => &[triangle::EXTENDED_ROWS, triangle::ROWS, TRIANGLE_FAMILY],
        Language::Minitriangle => &[minitriangle::ROWS, TRIANGLE_FAMILY],
        Language::ConcurrentPascal => &[concurrent_pascal::ROWS],
        Language::Parva => &[parva::ROWS],
        Language::Epl => &[epl::ROWS],
    };
    // Where a call needs no parentheses, a name alone may be one.
    let may_be_call = usage == Usage::Value && language.rules().bare_calls;
    tables.iter().copied().flatten().find(|Row(words, _)| {
        let listed = words.list.split(' ').any(|listed| listed.eq_ignore_ascii_case(word));
        listed
            && (words.usage == usage
                || may_be_call && words.usage == Usage::Called && is_bare(word))
    })
}

/// How far a declaration reaches, for someone who has used its name beyond that.
pub fn reach(language: Language, kind: NameKind) -> &'static str {
    match language {
        _ if kind == NameKind::Parameter => "a parameter can be used only in its own routine",
        Language::Triangle | Language::TriangleExtended | Language::Minitriangle => {
            "a declaration holds for just one command: group several by `begin` and `end`, or declare the name further out"
        }
        Language::ConcurrentPascal if matches!(kind, NameKind::Procedure | NameKind::Function) => {
            "from outside its component, an `entry` is called through a variable, as in `buffer.put(1)`"
        }
        _ => "a name can be used only in the block that declares it: declare it further out",
    }
}

/// What to do about a name that is used before its declaration.
pub fn early_use(language: Language, kind: NameKind) -> &'static str {
    match (language, kind) {
        // Only the types come before the variables, so the use is in a component.
        (Language::ConcurrentPascal, NameKind::Variable) => {
            "a component sees no variable outside it; make this a parameter, and pass it by `init`"
        }
        _ => "declare it before its first use",
    }
}

/// What to write in place of a declaration that refers to itself.
pub fn self_reference(language: Language, kind: NameKind) -> &'static str {
    match (kind, language) {
        (NameKind::Type, Language::TriangleExtended) => "a `rec type` may refer to itself",
        (NameKind::Type, _) => "keep the items in an array, and link them by subscripts",
        _ => "use only names that are declared before it",
    }
}

/// The routines that Pascal calls by their names alone. Any other such word, `max` say, is more
/// likely a variable that lacks its declaration.
fn is_bare(word: &str) -> bool {
    const BARE: &str =
        "writeln readln eof eoln exit halt break return random randomize puteol geteol";
    BARE.split(' ').any(|bare| bare.eq_ignore_ascii_case(word))
}

const fn types(list: &'static str) -> Words {
    Words { list, usage: Usage::Type }
}

const fn values(list: &'static str) -> Words {
    Words { list, usage: Usage::Value }
}

const fn calls(list: &'static str) -> Words {
    Words { list, usage: Usage::Called }
}

const INTEGER: Words =
    types("int integer long short byte word longint shortint cardinal natural number i32");
const BOOLEAN: Words = types("bool boolean logical");
const CHARACTER: Words = types("char character chr");
const REAL: Words = types("real float double single decimal");
const STRING: Words = types("string str text");
const VOID: Words = types("void unit none");

const TRUE: Words = values("true");
const FALSE: Words = values("false");
const NULL: Words = values("null nil none nullptr");
const MAXINT: Words = values("maxint int_max max_int max_value maxsize");
const OBJECT: Words = Words { list: "this self", usage: Usage::Selected };
const CONSOLE: Words = Words { list: "system console sys", usage: Usage::Selected };
const MATH_LIBRARY: Words = Words { list: "math", usage: Usage::Selected };

const WRITE: Words = calls(
    "write writeln writeline print println printf puts putchar putstr putstring putline putbool \
     writeint writechar printint put putint putchr puteol",
);
const READ: Words =
    calls("read readln readline scanf input getchar readint readchar get getint getchr geteol");
const END_OF_INPUT: Words = calls("eof eol eoln");
const LENGTH: Words = calls("len length size sizeof strlen high");
const ARITHMETIC: Words = calls("abs min max sqr sqrt pow power odd");
const ROUNDING: Words = calls("round trunc floor ceil");
const RANDOM: Words = calls("random rand randint randomize");
const STEP: Words = calls("inc dec succ pred");
const CAST: Words = calls("int char chr ord");
const NOT: Words = calls("not");
const RETURN: Words = calls("return");
const EXIT: Words = calls("exit halt quit abort");
const ALLOCATE: Words = calls("new malloc free dispose");

const NO_ARITHMETIC: Instead = Advice("there is no such standard routine; declare your own");
const NO_RANDOM: Instead = Advice("there are no random numbers; compute them from a seed");
const NO_EXIT: Instead = Advice("a run cannot be cut short; put what is to be left out in an `if`");
const FIXED_LENGTH: Instead =
    Advice("the length of an array is fixed by its type; write that number");
const NO_POINTERS: Instead =
    Advice("there are no pointers; keep the items in an array, and link them by subscripts");

// Pass 1 says the same of the literals, so that a type and its literals share one message.
const NO_REALS: Instead =
    Advice("the only numbers are whole ones; count in a smaller unit, such as hundredths");
const NO_STRINGS: Instead = Advice(
    "text is an array of characters, such as `['h', 'i']`, and is written one character at a time",
);

/// What Triangle and MiniTriangle have alike.
const TRIANGLE_FAMILY: &[Row] = &[
    Row(INTEGER, Write("Integer")),
    Row(BOOLEAN, Write("Boolean")),
    Row(REAL, NO_REALS),
    Row(STRING, NO_STRINGS),
    Row(
        types("list vector set dict map tuple"),
        Advice("the only structured types are arrays, of a fixed length, and records"),
    ),
    Row(VOID, Advice("a routine that gives no result is a `proc`, and has no result type")),
    Row(TRUE, Write("true")),
    Row(FALSE, Write("false")),
    Row(MAXINT, Write("maxint")),
    Row(NULL, NO_POINTERS),
    Row(ALLOCATE, NO_POINTERS),
    Row(LENGTH, FIXED_LENGTH),
    Row(ARITHMETIC, NO_ARITHMETIC),
    Row(MATH_LIBRARY, NO_ARITHMETIC),
    Row(RANDOM, NO_RANDOM),
    Row(STEP, Advice("write the sum out, as in `n := n + 1`")),
    Row(EXIT, NO_EXIT),
];
