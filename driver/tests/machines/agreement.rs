//! A program does the same on its course's machine as on TAM, and fails at the same line.

use std::fs;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use septet_compiler::Target;

use crate::{config, load, path, run};

#[track_caller]
fn check(name: &str, text: &str, input: &str, target: Target) {
    let on_target = run(&*load(name, text, Some(target)), input);
    assert_eq!(on_target, run(&*load(name, text, None), input), "{text}");
}

#[test]
fn the_examples_agree() {
    for (folder, extension, target) in [
        ("testprogs/parva", "pav", Target::Pvm),
        ("testprogs/epl", "epl", Target::Am),
        ("testprogs/minitriangle", "mt", Target::Hmtc),
    ] {
        let files = fs::read_dir(path(folder)).unwrap().map(|file| file.unwrap().path());
        let sources = files.filter(|file| file.extension().unwrap() == extension);
        let sound: Vec<_> = sources.filter(|file| !file.with_extension("err").exists()).collect();
        assert!(!sound.is_empty());
        for file in sound {
            let input = fs::read_to_string(file.with_extension("in")).unwrap_or_default();
            check(file.to_str().unwrap(), &fs::read_to_string(&file).unwrap(), &input, target);
        }
    }
}

/// A language, as phrases in which `I#` stands for an integer expression, `B#` for a
/// condition and `S#` for a command. The first of each kind has no such parts.
struct Phrases {
    integers: &'static [&'static str],
    conditions: &'static [&'static str],
    commands: &'static [&'static str],
}

impl Phrases {
    /// Replaces those parts as the choices say, and once they run out, by the first phrases.
    fn expand(&self, text: &str, choices: &mut impl Iterator<Item = usize>, depth: u32) -> String {
        let mut expanded = String::new();
        for piece in text.split_inclusive('#') {
            let (before, phrases) =
                match piece.strip_suffix('#').map(|it| it.split_at(it.len() - 1)) {
                    Some((before, "I")) => (before, self.integers),
                    Some((before, "B")) => (before, self.conditions),
                    Some((before, _)) => (before, self.commands),
                    None => return expanded + piece,
                };
            let choice = if depth == 0 { 0 } else { choices.next().unwrap_or(0) };
            expanded += before;
            expanded += &self.expand(phrases[choice % phrases.len()], choices, depth.max(1) - 1);
        }
        expanded
    }

    fn programs(&'static self, frame: &'static str) -> impl Strategy<Value = String> {
        vec(0..1000usize, 0..200)
            .prop_map(|choices| self.expand(frame, &mut choices.into_iter(), 5))
    }
}

const PARVA: Phrases = Phrases {
    integers: &[
        "x",
        "y",
        "g",
        "2",
        "c",
        "a[1]",
        "a[I# % 4]",
        "(I# + I#)",
        "(I# - I#)",
        "I# * I#",
        "I# / I#",
        "(-I#)",
        "max(I#, I#, I#)",
        "min(I#, I#)",
        "f(I#, I#)",
    ],
    conditions: &[
        "b",
        "true",
        "false",
        "I# < I#",
        "(I# == I#)",
        "!(B#)",
        "B# && B#",
        "B# || B#",
        "(B# || B#)",
    ],
    commands: &[
        "x++;",
        "y = I#;",
        "g, a[2] = I#, I#;",
        "b = B#;",
        "c--;",
        "c = (char) (I#);",
        "write(I#, B#);",
        "if (B#) {S#} elsif (B#) {S#} else {S#}",
        "S#\nS#",
        "$O+ S#",
        "$O- S#",
        "while (n < 9 && (B#)) { n++; S# }",
        "do { n++; S# if (B#) break; } while (n < 9);",
    ],
};

const EPL: Phrases = Phrases {
    integers: &[
        "x",
        "y",
        "2",
        "v[0].k",
        "v[I# / 9].k",
        "(I# + I#)",
        "(I# - I#)",
        "I# * I#",
        "I# / I#",
        "(-I#)",
    ],
    conditions: &[
        "b",
        "true",
        "false",
        "I# < I#",
        "I# >= v[1].r",
        "not B#",
        "not (B#)",
        "B# and B#",
        "B# or B#",
        "(B# or B#)",
        "(B#) = (B#)",
    ],
    commands: &[
        "x := x + 1",
        "y := I#",
        "b := B#",
        "v[1].r := -v[1].r / 2 + I#",
        "v[-1].k := I#",
        "S#;\nS#",
        "begin if B# then begin S# end else begin S# end end",
        "begin while n < 9 and (B#) do begin n := n + 1; S# end end",
    ],
};

const MINITRIANGLE: Phrases = Phrases {
    integers: &[
        "x",
        "y",
        "2",
        "a[1].k",
        "a[I# / 9].k",
        "(I# + I#)",
        "I# * I#",
        "I# / I#",
        "(I# ^ 2)",
        "(- I#)",
        "(B# ? I# : I#)",
        "f(I#)",
    ],
    conditions: &[
        "true",
        "(I# <= I#)",
        "(I# != I#)",
        "(I# == I#)",
        "!(B#)",
        "B# && B#",
        "B# || B#",
    ],
    commands: &[
        "putint(x)",
        "y := I#",
        "putint(I#)",
        "a := [a[1], {k = I#, e = {}}]",
        "begin S#;\nS# end",
        "if B# then begin S# end else S#",
        "let var y : Integer := I#; proc q() S# in q()",
        "repeat begin n := n + 1; S# end until n > 5 || B#",
    ],
};

proptest! {
    #![proptest_config(ProptestConfig { cases: config().cases / 2, ..config() })]

    #[test]
    fn generated_parva_agrees(text in PARVA.programs(
        "int g = 5; int f(int p, int q) { g++; if (p > q) return p; return q - 1; }
         void main() { int x = 3, y = -7, n; char c = 'a'; bool b; int[] a = new int[4]; int i;
         S#\nfor i = I# % 3 to 2 { S# }\nS#\nwrite(x, y, g, b, c, a[2], i); }"
    )) {
        check("a.pav", &text, "", Target::Pvm);
    }

    #[test]
    fn generated_epl_agrees(
        text in EPL.programs(
            "var x, y, n; b: bool; v: array[-1..1] of record r: real; k: int end;\nPROCEDURES\
             x := 3; y := -7;\nS#;\nS#;\nS#"
        ),
        procedures in EPL.programs(
            "proc p(x; var y);\n  var b: bool;\n  proc q;\n    begin S# end\n  begin q(); S# end\n"
        ),
        target in select(vec![Target::Am, Target::AmStorage]),
    ) {
        let text = match target {
            Target::Am => text.replace("PROCEDURES", &procedures) + ";\np(y; v[1].k)",
            _ => text.replace("PROCEDURES", ""),
        };
        check("a.epl", &text, "", target);
    }

    #[test]
    fn generated_minitriangle_agrees(text in MINITRIANGLE.programs(
        "let var n : Integer; var a : {k : Integer, e : {}}[2];
             fun f(z : Integer) : Integer = z > 3 && z < 9 ? f(z - 1) : z + n;
             proc p(var x : Integer) let var y : Integer := 7 in begin S#;\nS#;\nS# end;
             var w : Integer := 3
         in p(w)"
    )) {
        check("a.mt", &text, "", Target::Hmtc);
    }
}
