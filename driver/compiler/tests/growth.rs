//! Programs that repeat one thing many times. Nothing is timed: each size takes a moment in linear
//! time, and would take many minutes if the fault that it guards against came back.

use septet_compiler::{Choices, Compiler, Input, Language, Stage};

const N: usize = 30_000;

/// The text for each number below `N`, with that number for `#` and the next one for `$`.
fn each(template: &str) -> String {
    let fill = |n: usize| template.replace('#', &n.to_string()).replace('$', &(n + 1).to_string());
    (0..N).map(fill).collect()
}

fn errors(language: Language, source: String) -> usize {
    let mut choices = Choices::default();
    choices.language = Some(language);
    let input = Input::new("case", source, &choices).unwrap();
    let stream = Compiler::new().run_to(&input, Stage::Body).unwrap().stream.unwrap();
    let mut bytes = stream.as_slice();
    let mut view = ir_formats::stream::View::open(&mut bytes).unwrap();
    while view.read().unwrap().is_some() {}
    view.tables().errors()
}

#[test]
fn a_chain_of_recursive_types() {
    let types = each("rec type T$ ~ record next: T$, before: T# end;\n");
    let program = format!("let type T0 ~ Integer; {types} var a: T{N}; var b: T9 in a := b");
    assert_eq!(errors(Language::TriangleExtended, program), 1);
}

#[test]
fn unrelated_recursive_types() {
    let types = each("rec type T# ~ record next: T#, items: array $ of Char end;\n");
    let twin = "rec type U ~ record next: U, items: array 8 of Char end";
    let program = format!("let {types} {twin}; var a: T7; var b: U in a := b");
    assert_eq!(errors(Language::TriangleExtended, program), 0);
}

#[test]
fn many_fields_and_many_withs() {
    let (fields, withs) = (each("f#, "), each("with r do f# := 1;\n"));
    let program = format!("var r: record {fields} last: integer end; begin {withs} end.");
    assert_eq!(errors(Language::ConcurrentPascal, program), 0);
}

#[test]
fn many_entries_with_calls_and_an_interface() {
    let (entries, names) = (each("procedure entry e#; begin end;\n"), each("e#, "));
    let calls = each("v.e#; v.missing#;\n");
    let program = format!(
        "type c = class program job; entry {names} e0; {entries} begin end;
         var v: c; begin init v; {calls} end."
    );
    assert_eq!(errors(Language::ConcurrentPascal, program), N);
}

#[test]
fn many_parameters_and_many_wrong_calls() {
    let (parameters, calls) = (each("a#: Char, b#: Char, "), each("p(); q(proc p);\n"));
    let program =
        format!("let proc p({parameters} z: Char) ~; proc q(proc r()) ~ in begin {calls} end");
    assert_eq!(errors(Language::Triangle, program), 2 * N);
}

#[test]
fn many_variables_assigned_by_a_routine_that_is_often_called() {
    let (variables, stores) = (each("var v#: Char;\n"), each("v# := 'a';\n"));
    let calls = each("if eof() then p() else put(v#);\n");
    let program = format!("let {variables} proc p() ~ begin {stores} end in begin {calls} end");
    assert_eq!(errors(Language::Triangle, program), 0);
}

/// Two recursive types are equivalent when they unfold to the same tree, however they are written.
#[test]
fn recursive_types_are_still_compared_by_their_unfoldings() {
    let differ = |second: &str| {
        let first = "rec type A ~ record left: A, right: array 2 of A end";
        let program = format!("let {first}; {second}; var a: A; var b: B in a := b");
        errors(Language::TriangleExtended, program) > 0
    };
    assert!(!differ("rec type B ~ record left: B, right: array 2 of B end"));
    assert!(!differ("rec type B ~ record left: A, right: array 2 of B end"));
    assert!(!differ("rec type B ~ record left: B, right: array 2 of A end"));
    assert!(!differ("rec type B ~ record left: A, right: array 2 of A end"));
    assert!(differ("rec type B ~ record left: A, right: array 3 of B end"));
    assert!(differ("rec type B ~ record right: B, left: array 2 of B end"));
}
