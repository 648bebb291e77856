//! A small notation for test programs, and ways to run them.
//!
//! Instructions are separated by `;` or line ends, and have their fields in the order n, d, r.
//! A number alone is a LOADL, `name:` is a label, and a label stands for `d CB`.

use std::collections::HashMap;

use ir_formats::formats::code::{Instruction, Register};
use ir_formats::{Failure, Header, Language, Machine, Primitive, arithmetic::Real};
use septet_vm::{Engine, Error, Fault, Native, Options, Outcome, Program, Unfinished};

pub fn program(instructions: Vec<Instruction>) -> Program {
    let header = Header {
        language: Language::Triangle,
        machine: Machine::Standard,
        optimize: true,
        source_name: "test".to_owned(),
        text: String::new(),
    };
    Program::new(header, instructions, Vec::new())
}

/// A HALT is added at the end.
pub fn assemble(text: &str) -> Program {
    let (mut lines, mut labels) = (Vec::new(), HashMap::new());
    for mut line in text.split([';', '\n']).chain(["halt"]) {
        while let Some((label, rest)) = line.split_once(':') {
            labels.insert(label.trim(), format!("{} CB", lines.len()));
            line = rest;
        }
        match line.trim() {
            "" => {}
            real if real.contains('.') => {
                lines.extend(Real::from(real.parse::<f64>().unwrap()).0.map(|it| it.to_string()));
            }
            line => lines.push(line.to_owned()),
        }
    }
    let resolve = |word| labels.get(word).map_or(word, String::as_str);
    let lines = lines.iter().map(|line| line.split(' ').map(resolve).collect::<Vec<_>>().join(" "));
    program(lines.map(|line| instruction(&line)).collect())
}

fn instruction(line: &str) -> Instruction {
    use Instruction::*;
    let words: Vec<&str> = line.split(' ').collect();
    let signed = |at: usize| words[at].parse::<i32>().expect(line);
    let count = |at: usize| words[at].parse::<u32>().expect(line);
    let register = |at: usize| words[at].parse::<Register>().expect(line);
    match words[0] {
        "load" => Load { n: count(1), d: signed(2), r: register(3) },
        "loada" => Loada { d: signed(1), r: register(2) },
        "loadi" => Loadi { n: count(1) },
        "store" => Store { n: count(1), d: signed(2), r: register(3) },
        "storei" => Storei { n: count(1) },
        "call" => Call { n: register(1), d: signed(2), r: register(3) },
        "calli" => Calli { takes: count(1), gives: count(2) },
        "return" => Return { n: count(1), d: count(2) },
        "push" => Push { d: count(1) },
        "pop" => Pop { n: count(1), d: count(2) },
        "jump" => Jump { d: signed(1), r: register(2) },
        "jumpi" => Jumpi,
        "jumpif" => Jumpif { n: signed(1), d: signed(2), r: register(3) },
        "halt" => Halt,
        word => match ir_formats::Primitive::ALL.iter().find(|it| it.to_string() == word) {
            Some(&primitive) => Primitive { primitive },
            None => Loadl { d: signed(0) },
        },
    }
}

pub fn mnemonics() -> impl Iterator<Item = String> {
    Primitive::ALL.iter().map(Primitive::to_string)
}

pub fn options() -> Options {
    let mut options = Options::default();
    (options.memory, options.max_steps, options.stack_dumps) = (Some(4096), Some(100_000), false);
    options
}

/// All that can be seen of a run.
#[derive(Debug, PartialEq)]
pub struct Seen {
    pub output: String,
    pub fault: Option<Fault>,
    pub steps: u64,
    pub unfinished: Vec<Unfinished>,
}

/// The ways to run a program.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tier {
    Plain,
    Interpreter,
    /// In a build that has no native tier, this is the interpreter again.
    Native,
}

pub const TIERS: [Tier; 3] = [Tier::Plain, Tier::Interpreter, Tier::Native];

/// Whether this build has a native tier.
pub const HAS_NATIVE: bool = cfg!(native);

impl Tier {
    pub fn choose(self, options: &mut Options) {
        options.engine = if self == Tier::Plain { Engine::Plain } else { Engine::Fast };
        options.native = if self == Tier::Native { Native::Always } else { Native::Never };
    }
}

/// Also gives the outcome, which says what really ran, less its result.
pub fn run_on(tier: Tier, program: &Program, options: &Options, input: &[u8]) -> (Seen, Outcome) {
    let (mut options, mut output) = (options.clone(), Vec::new());
    tier.choose(&mut options);
    let mut outcome = septet_vm::run(program, &options, &mut &*input, &mut output);
    let fault = std::mem::replace(&mut outcome.result, Ok(())).err().map(|error| match error {
        Error::Fault(fault) => *fault,
        Error::Output(error) => panic!("{error}"),
    });
    let output =
        String::from_utf8(output).unwrap_or_else(|it| it.as_bytes().escape_ascii().to_string());
    (Seen { output, fault, steps: outcome.steps, unfinished: outcome.unfinished.clone() }, outcome)
}

#[track_caller]
pub fn run_with(program: &Program, options: &Options, input: &[u8]) -> Seen {
    let [plain, interpreted, native] = TIERS.map(|it| run_on(it, program, options, input).0);
    assert_eq!(plain, interpreted, "the interpreter differs");
    assert_eq!(plain, native, "native code differs");
    plain
}

#[track_caller]
pub fn run(text: &str, input: &str) -> Seen {
    run_with(&assemble(text), &options(), input.as_bytes())
}

impl Seen {
    /// The output, and then the failure as `!code: message`.
    pub fn summary(&self) -> String {
        let fault = self.fault.as_ref().map(|it| format!("!{}: {}", it.failure, it.message));
        format!("{}{}", self.output, fault.unwrap_or_default())
    }

    #[track_caller]
    pub fn failed(self, failure: Failure) -> Fault {
        let fault = self.fault.expect("the run should fail");
        assert_eq!(fault.failure, failure, "{}", fault.message);
        fault
    }
}

/// Checks rows of a program and its summary. `show` stands for `put-spaced-integer`.
#[track_caller]
pub fn check(rows: &[(&str, &str)]) {
    for (text, expected) in rows {
        let seen = run(&text.replace("show", "put-spaced-integer"), "");
        assert_eq!(seen.summary().trim_start(), *expected, "{text}");
    }
}
