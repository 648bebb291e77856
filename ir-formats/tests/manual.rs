//! Holds the tables of docs/formats.md and the rules of docs/grammars.md to
//! the declarations. `SEPTET_BLESS=1` rewrites them.

use ir_formats::declare::{Kind, Nesting, Operator, Operators, Slot, Word, mnemonic};
use ir_formats::formats::{
    Control, Layout, Phrase, TypeSyntax, code, ir1, ir2, ir3, ir4, ir5, ir6,
};
use ir_formats::stream::all_operators;
use ir_formats::suite::check_region;
use ir_formats::tables::{Entry, Shape, Type};
use ir_formats::{Annotation, Primitive, Stage, grammar};

const PAGE: &str = "../docs/formats.md";

#[test]
fn operators() {
    let code = [code::Instruction::OWN, code::Op::OWN].concat();
    for (key, operators) in [
        ("ir1", ir1::Op::OWN),
        ("ir2", ir2::Op::OWN),
        ("ir3", ir3::Op::OWN),
        ("ir4", ir4::Op::OWN),
        ("ir5", ir5::Op::OWN),
        ("ir6", ir6::Op::OWN),
        ("code", &code),
        ("type-syntax", TypeSyntax::OWN),
        ("phrase", Phrase::OWN),
        ("control", Control::OWN),
        ("layout", Layout::OWN),
        ("entries", Entry::OWN),
        ("annotation", Annotation::OWN),
        ("shapes", Shape::OWN),
    ] {
        let rows: String = operators.iter().map(row).collect();
        let head = "| No. | Operator | Arguments | Meaning |\n|--:|---|---|---|";
        check_region(PAGE, key, &format!("{head}\n{rows}"));
    }
}

#[test]
fn words() {
    let mut sets = Vec::new();
    for operator in Stage::ALL.into_iter().flat_map(all_operators) {
        collect_words(operator.arguments, &mut sets);
    }
    let tables = sets.iter().map(|&(name, words)| {
        let row = |word: &Word| {
            let (number, mnemonic) = (word.number, mnemonic(word.variant));
            format!("| {number} | `{mnemonic}` | {} |\n", cell(word.meaning))
        };
        let rows: String = words.iter().map(row).collect();
        let first = mnemonic(words[0].variant);
        format!("### {name}: `{first}`, ...\n\n| No. | Word | Meaning |\n|--:|---|---|\n{rows}\n")
    });
    check_region(PAGE, "words", &tables.collect::<String>());
}

#[test]
fn grammars() {
    let page = "../docs/grammars.md";
    check_region(page, "notation", grammar::NOTATION);
    for stage in Stage::ALL {
        let parts =
            [("triangle", grammar::triangle(stage)), ("others", grammar::extensions(stage))];
        for (part, rules) in parts {
            let Some(rules) = rules else { continue };
            let key = format!("{}-{part}", stage.extension());
            check_region(page, &key, &format!("```text\n{rules}```"));
        }
    }
}

#[test]
fn basic_types() {
    let types =
        Type::BASIC.iter().enumerate().map(|(index, (word, _))| format!("`{index}:{word}`"));
    check_region(PAGE, "basic-types", &types.collect::<Vec<_>>().join(", "));
}

#[test]
fn the_example_is_as_the_text_form_writes_it() {
    let page = std::fs::read_to_string(PAGE).unwrap().replace("\r\n", "\n");
    let example = page.split("```text\n").nth(1).unwrap().split("```").next().unwrap();
    let mut written = Vec::new();
    ir_formats::text::to_text(&mut example.as_bytes(), &mut written).unwrap();
    assert_eq!(String::from_utf8(written).unwrap(), example);
}

fn row(operator: &Operator) -> String {
    let nesting = match operator.nesting {
        Nesting::Plain => "",
        Nesting::Opens => " (opens)",
        Nesting::Divides => " (divides)",
        Nesting::Closes => " (closes)",
    };
    let (number, mnemonic) = (operator.number, mnemonic(operator.variant));
    let (arguments, meaning) = (slots(operator.arguments), cell(operator.meaning));
    format!("| {number} | `{mnemonic}`{nesting} | {arguments} | {meaning} |\n")
}

fn slots(slots: &[Slot]) -> String {
    let slot = |slot: &Slot| match kind(slot.kind) {
        kind if kind == slot.name || matches!(slot.kind, Kind::Group(_)) => kind,
        kind => format!("{}: {kind}", slot.name),
    };
    slots.iter().map(slot).collect::<Vec<_>>().join(", ")
}

fn kind(of: Kind) -> String {
    match of {
        Kind::Index(table) => format!("{table:?}").to_lowercase(),
        Kind::New(table) => format!("new {}", kind(Kind::Index(table))),
        Kind::Word(_) => "word".to_owned(),
        Kind::List(&item) => format!("list of ({})", kind(item)),
        Kind::Group(parts) => slots(parts),
        Kind::Choice(_) => "shape".to_owned(),
        simple => format!("{simple:?}").to_lowercase(),
    }
}

/// Each set of words, with the name of the first argument that takes it. The primitives are
/// listed with the machine.
fn collect_words(slots: &[Slot], sets: &mut Vec<(&str, &[Word])>) {
    let same = |a: &[Word], b: &[Word]| a[0].meaning == b[0].meaning;
    for slot in slots {
        match slot.kind {
            Kind::Word(words) if same(words, Primitive::WORDS) => {}
            Kind::Word(words) if sets.iter().any(|(_, known)| same(known, words)) => {}
            Kind::Word(words) => sets.push((slot.name, words)),
            Kind::Group(parts) | Kind::List(&Kind::Group(parts)) => collect_words(parts, sets),
            Kind::Choice(all) => all.iter().for_each(|one| collect_words(one.arguments, sets)),
            _ => {}
        }
    }
}

fn cell(meaning: &str) -> String {
    meaning.replace('|', "\\|")
}
