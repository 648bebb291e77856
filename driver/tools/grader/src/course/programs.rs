//! The programs of an assignment, made from the patterns in the folder `cases`.
//!
//! A pattern starts with a line `=== NAME`, and its input, if any, with `--- input`. After the name
//! may stand `visible` or `hidden`, if it is only one of those. A bad program has there the pass
//! that must reject it, and then any pass without whose help that one cannot.
//! In its text, `%d` is a digit from 2 to 9, `%n` a number of two digits, and `%c` a letter.
//!
//! A mistake lies on one line with the tokens on both sides of it, so any pass finds it there.

use fastrand::Rng;
use ir_formats::Stage;

use super::generator;

pub struct Level {
    pub name: &'static str,
    pub topics: &'static str,
    patterns: &'static str,
}

macro_rules! level {
    ($name:literal, $topics:literal) => {
        Level {
            name: $name,
            topics: $topics,
            patterns: include_str!(concat!("../../cases/", $name, ".txt")),
        }
    };
}

pub const LEVELS: [Level; 6] = [
    level!("1-expressions", "literals, arithmetic and the standard routines"),
    level!("2-variables", "blocks, constants, variables and input"),
    level!("3-control", "truth values, `if` and `while`"),
    level!("4-structures", "arrays, records and their aggregates"),
    level!("5-routines", "procedures, functions, parameters and nesting"),
    level!("6-closures", "routines as arguments"),
];

/// How many programs of each hidden level come from the generator.
const GENERATED: usize = 2;

pub struct Program {
    pub level: &'static str,
    name: String,
    pub source: String,
    pub input: String,
    pub is_good: bool,
}

impl Program {
    pub fn path(&self) -> String {
        format!("cases/{}/{}.tri", self.level, self.name)
    }
}

pub fn weights(pass: Stage) -> [u32; 6] {
    match pass {
        // The first two levels have no labels, and so give an assembler little to do.
        Stage::Assemble => [5, 5, 25, 15, 25, 25],
        _ => [10, 15, 15, 20, 25, 15],
    }
}

/// These are the same in every assignment for a pass. The first is `putint(1)`.
pub fn visible(pass: Stage) -> Vec<Program> {
    let mut random = Rng::with_seed(0);
    LEVELS.iter().flat_map(|level| level.programs("visible", pass, &mut random)).collect()
}

pub fn hidden(pass: Stage, seed: u64) -> Vec<Program> {
    let mut random = Rng::with_seed(seed);
    let mut all = Vec::new();
    for (number, level) in (1..).zip(&LEVELS) {
        for mut program in level.programs("hidden", pass, &mut random) {
            // So no output, and no mistake's line, can be learnt from the visible cases.
            let preamble =
                "putint(%n%n);\n".repeat(random.usize(1..=if program.is_good { 2 } else { 9 }));
            program.source.insert_str(0, &vary(&preamble, &mut random));
            all.push(program);
        }
        for count in 1..=GENERATED {
            let (name, source) =
                (format!("generated-{count}"), generator::program(number, &mut random));
            all.push(Program {
                level: level.name,
                name,
                source,
                input: String::new(),
                is_good: true,
            });
        }
    }
    all
}

impl Level {
    fn programs(&self, audience: &str, pass: Stage, random: &mut Rng) -> Vec<Program> {
        let mut programs = Vec::new();
        for pattern in self.patterns.replace("\r\n", "\n").split("=== ").skip(1) {
            let (heading, text) = pattern.split_once('\n').expect("a pattern has a heading");
            let (name, tag) = heading.split_once(' ').unwrap_or((heading, audience));
            let (source, input) = text.split_once("--- input\n").unwrap_or((text, ""));
            let is_good = tag == audience;
            if is_good || tag.split(' ').any(|it| it == pass.pass()) {
                let name = if is_good { name.to_owned() } else { format!("bad-{name}") };
                let (source, input) = (vary(source, random), vary(input, random));
                programs.push(Program { level: self.name, name, source, input, is_good });
            }
        }
        programs
    }
}

fn vary(pattern: &str, random: &mut Rng) -> String {
    let mut pieces = pattern.split('%');
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        text += &match piece.split_at(1) {
            ("d", rest) => format!("{}{rest}", random.u8(2..=9)),
            ("n", rest) => format!("{}{rest}", random.u8(10..=99)),
            ("c", rest) => format!("{}{rest}", random.lowercase()),
            _ => unreachable!("a pattern has an unknown %"),
        };
    }
    text
}

#[cfg(test)]
mod tests {
    use septet_compiler::{Choices, Compiler, Input, machine};

    use super::*;

    fn input(program: &Program) -> Input {
        Input::new("case.tri", program.source.as_str(), &Choices::default()).unwrap()
    }

    #[test]
    fn each_mistake_is_first_found_by_the_pass_that_is_marked_on_it() {
        for pass in Stage::ALL {
            for program in hidden(pass, 1).iter().filter(|program| !program.is_good) {
                let streams = Compiler::new().streams(&input(program)).streams;
                let has_error =
                    |text: String| text.lines().any(|line| line.trim_start().starts_with("error "));
                let finder = streams.iter().find(|stream| has_error(stream.text().unwrap()));
                let finder = finder.expect(&program.source).stage;
                let has_helped = (pass, finder) == (Stage::Decl, Stage::Body);
                assert!(finder == pass || has_helped, "{}", program.path());
            }
        }
    }

    #[test]
    fn good_programs_print_something_and_end_in_the_same_way_under_every_seed() {
        let endings = |seed| -> Vec<_> {
            let programs = hidden(Stage::Select, seed);
            programs.iter().map(|program| (program.path(), ending(program))).collect()
        };
        let first = endings(0);
        let mut generated = first.iter().filter(|(path, _)| path.contains("generated"));
        assert!(generated.all(|(_, failure)| failure.is_none()));
        for seed in 1..20 {
            assert_eq!(endings(seed), first, "seed {seed}");
        }
    }

    /// The code of its failure, if it fails.
    fn ending(program: &Program) -> Option<String> {
        let code = Compiler::new().load(&input(program)).unwrap().code.expect(&program.source);
        let (mut options, mut output) = (machine::Options::default(), Vec::new());
        options.max_steps = Some(100_000);
        let outcome = code.run(&options, &mut program.input.as_bytes(), &mut output);
        assert!(!output.is_empty(), "{}", program.source);
        outcome.ending.notice().map(|notice| notice.diagnostic.report.code.clone())
    }
}
