//! The warning for a variable that is read before it has been given a value.
//!
//! In each program the read that must be reported, if there is one, has `@` before it.

use septet_compiler::{Choices, Compiler, Input, Language};

fn check(language: Language, marked: &str) {
    let mut choices = Choices::default();
    choices.language = Some(language);
    let input = Input::new("case", marked.replace('@', ""), &choices).unwrap();
    let listing = Compiler::new().compile(&input).unwrap().listing;
    assert_eq!(listing.errors().next(), None, "{marked}");
    let all = listing.messages.iter().map(|message| &message.diagnostic);
    let warnings = all.filter(|it| it.report.code == "unassigned-variable");
    let found: Vec<_> = warnings.map(|it| it.span.start as usize).collect();
    assert_eq!(found, Vec::from_iter(marked.find('@')), "{marked}");
}

fn triangle(routines: &str, commands: &str) {
    let program = format!("let {routines} const unused ~ 0 in begin {commands} end");
    check(Language::TriangleExtended, &format!("let var n: Integer in {program}"));
}

#[test]
fn straight_lines_and_branches() {
    triangle("", "putint(@n); putint(n); n := 1");
    triangle("", "n := @n + 1");
    triangle("", "n := 1; putint(n)");
    triangle("", "getint(var n); putint(n)");
    triangle("", "if eof() then n := 1 else; putint(n)");
    triangle("", "if eof() then n := 1 else putint(@n)");
    triangle("", "if eof() then n := 1 else begin if eol() then n := 2 else; putint(n) end");
    triangle("const twice ~ @n * 2;", "n := twice");
}

#[test]
fn loops() {
    triangle("", "while @n < 9 do n := n + 1");
    triangle("", "while eof() do if eol() then n := @n + 1 else");
    triangle("", "while eof() do begin putint(@n); n := 1 end");
    triangle("", "for i from 1 to 9 do n := @n + i");
    triangle("", "while eof() do putint(@n); n := 1");
    triangle("", "while eof() do begin if eol() then putint(n) else; n := 1 end");
    triangle("", "while eof() do if eol() then putint(n) else n := 1");
    triangle("", "while eof() do if eol() then n := 1 else putint(n)");
    triangle("", "while eof() do begin while eol() do putint(n); n := 1 end");
    triangle("", "repeat getint(var n) until n > 0");
    // Each round has a new variable.
    triangle("", "while eof() do let var k: Integer in if eol() then putint(@k) else k := 1");
}

#[test]
fn routines_and_closures() {
    let set = "proc set() ~ n := 1; proc other() ~ set(); proc run(proc p()) ~ p();";
    triangle(set, "set(); putint(n)");
    triangle(set, "other(); putint(n)");
    triangle(set, "run(proc set); putint(n)");
    triangle(set, "putint(@n); set()");
    triangle(set, "while eof() do if eol() then putint(n) else other()");
    triangle("proc outer() ~ let proc inner() ~ n := 1 in inner();", "outer(); putint(n)");
    triangle("proc show() ~ putint(n);", "n := 1; show()");
    triangle("proc show() ~ putint(@n);", "show()");
    triangle("proc show() ~ putint(n);", "puteol()");
    triangle("proc count() ~ n := @n + 1;", "count(); putint(n)");
    triangle("proc count() ~ n := n + 1;", "n := 0; count()");
    triangle("proc p() ~ let var k: Integer in n := @k;", "p()");
}

#[test]
fn only_simple_variables_without_a_starting_value() {
    triangle("var a: array 2 of Integer;", "n := a[0]");
    triangle("rec type L ~ record next: L end; var l: L;", "if l = nil then n := 1 else");
    check(Language::Minitriangle, "let var n : Integer in putint(n)");
    check(Language::Parva, "void main() { int n; write(n); }");
    check(Language::Epl, "var n;\nn := n + 1.");
}

#[test]
fn concurrent_pascal() {
    let pascal = |program: &str| check(Language::ConcurrentPascal, program);
    pascal("var n: integer; begin n := @n + 1 end.");
    pascal("var i, n: integer; begin for i := 1 to 9 do n := i end.");
    pascal("var n: 0..9; begin case 1 of 1: n := 1; 2: n := @n end end.");
    pascal(
        "var n: integer; procedure p(var k: integer); begin k := 1 end; begin p(n); n := n end.",
    );
    pascal("var n: integer; procedure p(k: integer); begin end; begin p(@n) end.");
    let monitor = "type m = monitor(limit: integer); var n: integer;
                   procedure entry add; begin n := @n + limit end; begin end; begin end.";
    pascal(monitor);
    pascal(&monitor.replace('@', "").replacen("begin end", "begin n := 0 end", 1));
    pascal("type p = process var n: integer; begin cycle n := @n + 1 end end; begin end.");
}
