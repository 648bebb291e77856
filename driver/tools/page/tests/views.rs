//! The texts of `driver dump --show`.

use septet_compiler::{Choices, Compiler, Input};
use septet_page::{Subject, decorated, listing, tree};

fn shown<T>(name: &str, source: &str, view: fn(&Subject) -> T) -> T {
    let input = Input::new(name, source, &Choices::default()).unwrap();
    let compilation = Compiler::new().streams(&input);
    let loaded = compilation.product.unwrap().load(&Default::default()).unwrap();
    view(&Subject::new(&compilation.streams, Ok(&loaded)))
}

fn assert_has(text: &str, lines: &[&str]) {
    for line in lines {
        assert!(text.lines().any(|it| it.ends_with(line)), "no `{line}` in:\n{text}");
    }
}

const ASSIGNMENT: &str = "let var a : array 3 of Integer\nin a[0] := (a[1] + 1) * 2";

#[test]
fn the_tree_has_its_children_in_the_order_of_the_source() {
    let expected = "\
Program
└─ LetCommand
   ├─ VarDeclaration a
   │  └─ ArrayType 3
   │     └─ TypeName Integer
   └─ AssignCommand
      ├─ Subscript
      │  ├─ Identifier a
      │  └─ Integer 0
      └─ Binary *
         ├─ Binary +
         │  ├─ Subscript
         │  │  ├─ Identifier a
         │  │  └─ Integer 1
         │  └─ Integer 1
         └─ Integer 2
";
    assert_eq!(shown("a.tri", ASSIGNMENT, tree).unwrap(), expected);
}

#[test]
fn the_decorated_tree_has_types_and_ties_each_use_to_its_declaration() {
    let source = "let
  var n : Boolean;
  type P ~ record x : Integer end;
  func f (n : P) : Char ~ chr(n.x)
in n := f({x ~ 1}) = 'a'";
    assert_has(
        &shown("a.tri", source, decorated).unwrap(),
        &[
            "Identifier n : P  (declared at 4:11)",
            "Identifier n : Boolean  (declared at 2:7)",
            "Field x : Integer  (declared at 3:19)",
            "TypeName Boolean  (standard)",
            "CallExpression : Char",
            "RecordAggregate : P",
            "Binary = : Boolean",
        ],
    );
}

#[test]
fn the_other_languages_are_decorated_too() {
    let pascal = "var r : record x : real end; i : integer;\nbegin with r do x := x / conv(i) end.";
    assert_has(
        &shown("a.cpas", pascal, decorated).unwrap(),
        &["Identifier x : real  (declared at 1:16)", "Binary / : real"],
    );
    let parva = "void main() { int[] a = new int[3]; while (a[0] < 2 && true) a[0]++; }";
    assert_has(
        &shown("a.pav", parva, decorated).unwrap(),
        &["NewArray : int[]", "Subscript : int", "Binary && : bool", "WhileCommand"],
    );
}

#[test]
fn a_program_with_errors_still_has_a_tree() {
    let text = shown("a.tri", "begin putint(m); x = 1 end", decorated).unwrap();
    assert_has(&text, &["Identifier m", "AssignCommand"]);
}

#[test]
fn a_long_sum_needs_no_deep_stack_and_no_quadratic_text() {
    let source = format!("putint(0{})", " + 1".repeat(20_000));
    let text = shown("a.tri", &source, decorated).unwrap();
    assert!(text.contains("(depth 20001)"));
    assert!(text.lines().all(|line| line.chars().count() < 200));
}

#[test]
fn machine_code_has_no_tree() {
    let error = shown("a.tasm", "HALT", tree).unwrap_err();
    assert!(error.to_string().contains("pass `syntax`"), "{error}");
}

#[test]
fn a_local_of_parva_stands_where_it_is_written_and_not_where_pass_2_has_put_it() {
    let text = shown("a.pav", "void main() { write(1); { int late; } write(2); }", tree).unwrap();
    let labels = text.lines().map(|line| line.trim_start_matches(['│', '├', '└', '─', ' ']));
    let labels = Vec::from_iter(labels).join(", ");
    let expected = "Integer 1, Block, VarDeclaration late, TypeName int, WriteCommand, Integer 2";
    assert!(labels.contains(expected), "{text}");
}

#[test]
fn the_listing_has_the_code_of_each_line_with_its_names() {
    let source = "let\n  var n : Integer;\n  proc p () ~ n := 1\nin p()";
    let text = shown("a.tri", source, listing);
    let lines: Vec<_> =
        text.lines().map(|it| Vec::from_iter(it.split_whitespace()).join(" ")).collect();
    let at = |wanted: &str| lines.iter().position(|line| line.contains(wanted)).expect(&text);
    assert!(at("3 proc p") < at("p:") && at("p:") < at("STORE (1) 0[SB] ; n"));
    assert!(at("STORE") < at("4 in p()") && at("4 in p()") < at("[CB] ; p"));
    assert!(at("JUMP") < at("1 let"), "the jump to the main program comes from no line");
}

#[test]
fn the_listing_marks_each_error_under_its_place() {
    let text = shown("a.tri", "begin\n  putint(m)\nend", listing);
    let lines: Vec<_> = text.lines().collect();
    assert_eq!(lines[1].find('m'), lines[2].find('^'));
    assert!(lines[2].contains("error[undeclared"), "{text}");
    assert_eq!(lines.len(), 4);
}
