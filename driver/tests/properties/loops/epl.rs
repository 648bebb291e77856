//! EPL programs with nested procedures, reals, arrays of records and reference parameters.
//!
//! Each procedure takes `fuel`, which says how much deeper it may call, and then an integer and a
//! real by value and by reference. No line is indented, so `begin` and `end` give the structure.

use super::Choices;

const TYPES: &str = "type Cell = record n: int; r: real end; Row = array [-1..3] of Cell;";

/// One for each loop that is open in a block. Only its loop changes it.
const COUNTERS: [&str; 3] = ["i", "j", "k"];

#[derive(Clone, Copy, PartialEq)]
enum Type {
    Integer,
    Real,
}

struct Generator<'c> {
    choices: Choices<'c>,
    /// The number of each block that is open. Its variables have that number in their names.
    blocks: Vec<usize>,
    /// The procedures that can be called here, by the numbers of their blocks.
    procedures: Vec<usize>,
    numbered: usize,
    loops: usize,
}

pub fn program(choices: Choices) -> String {
    let (blocks, procedures, numbered, loops) = Default::default();
    let mut generator = Generator { choices, blocks, procedures, numbered, loops };
    format!("const fuel = 2;\n{TYPES}\nvar p0, q0: int; s0, t0: real;\n{}.", generator.block(0))
}

impl Generator<'_> {
    fn block(&mut self, n: usize) -> String {
        let mut text = format!("var i, j, k, x{n}: int; y{n}: real; row{n}: Row;\n");
        let outer = self.procedures.len();
        self.blocks.push(n);
        let count = if n == 0 { 1 + self.choices.below(2) } else { self.choices.below(2) };
        for _ in 0..if self.blocks.len() < 4 { count } else { 0 } {
            self.numbered += 1;
            let m = self.numbered;
            self.procedures.push(m);
            text +=
                &format!("proc f{m}(fuel, p{m}: int, s{m}: real; var q{m}: int, t{m}: real);\n");
            text += &self.block(m);
        }
        let (commands, call) = (self.sequence(3), self.call());
        self.blocks.pop();
        self.procedures.truncate(outer);
        text + &format!("begin\nx{n} := 3;\ny{n} := 0.5;\n{call};\n{commands}\nend\n")
    }

    fn sequence(&mut self, depth: u32) -> String {
        let count = 1 + self.choices.below(4);
        let commands: Vec<_> = (0..count).map(|_| self.command(depth)).collect();
        format!("begin\n{}\nend", commands.join(";\n"))
    }

    fn command(&mut self, depth: u32) -> String {
        match self.choices.below(if depth == 0 { 6 } else { 11 }) {
            0 | 1 => {
                let (to, value) = (self.variable(Type::Integer), self.integer(2));
                format!("{to} := {value};\n{to} := {to} - {to} / 97 * 97")
            }
            2 => format!("{} := {}", self.variable(Type::Integer), self.integer(2)),
            3 | 4 => format!("{} := {}", self.variable(Type::Real), self.real(2)),
            5 => self.call(),
            6 => format!("if {} then {}", self.condition(2), self.sequence(depth - 1)),
            7 => {
                let (condition, then) = (self.condition(2), self.sequence(depth - 1));
                format!("if {condition} then {then}\nelse {}", self.sequence(depth - 1))
            }
            _ => {
                let (i, last) = (COUNTERS[self.loops], self.choices.below(4));
                self.loops += 1;
                let body = self.sequence(depth - 1);
                self.loops -= 1;
                format!("{i} := -1;\nwhile {i} <= {last} do begin\n{body};\n{i} := {i} + 1\nend")
            }
        }
    }

    fn call(&mut self) -> String {
        // The latest is the likeliest.
        let count = self.procedures.len();
        let back = self.choices.below(count).min(self.choices.below(count));
        let callee = self.procedures[count - 1 - back];
        let (p, s) = (self.integer(1), self.real(1));
        let (q, t) = (self.variable(Type::Integer), self.variable(Type::Real));
        format!("if fuel > 0 then f{callee}(fuel - 1, {p}, {s}; {q}, {t})")
    }

    fn variable(&mut self, ty: Type) -> String {
        let own = self.blocks[self.blocks.len() - 1];
        let n = if self.choices.one_in(2) { self.choices.pick(&self.blocks) } else { own };
        let (names, field) =
            if ty == Type::Integer { (["x", "p", "q"], "n") } else { (["y", "s", "t"], "r") };
        if !self.choices.one_in(4) {
            return format!("{}{n}", self.choices.pick(&names));
        }
        let index = match self.choices.below(20) {
            ..12 if self.loops > 0 => self.choices.pick(&COUNTERS[..self.loops]).to_owned(),
            ..19 => self.choices.below(4).to_string(),
            _ => self.integer(0),
        };
        format!("row{n}[{index}].{field}")
    }

    fn integer(&mut self, depth: u32) -> String {
        match self.choices.below(if depth == 0 { 4 } else { 9 }) {
            0 => self.choices.literal(),
            1 => self.choices.pick(&COUNTERS).to_owned(),
            2 | 3 => self.variable(Type::Integer),
            4..=6 => {
                let (left, right) = (self.integer(depth - 1), self.integer(depth - 1));
                format!("({left} {} {right})", self.choices.pick(&["+", "-", "*"]))
            }
            7 if self.choices.one_in(8) => format!("({} / {})", self.integer(0), self.integer(0)),
            7 => format!("({} / {})", self.integer(depth - 1), self.choices.pick(&[2, 3, -4])),
            _ => format!("(-{})", self.integer(depth - 1)),
        }
    }

    fn real(&mut self, depth: u32) -> String {
        match self.choices.below(if depth == 0 { 4 } else { 9 }) {
            0 if self.choices.one_in(20) => "1.0e200".to_owned(),
            0 => self.choices.pick(&["0.0", "0.25", "1.5", "3.0"]).to_owned(),
            1 => format!("(0.5 * {})", self.integer(0)),
            2 | 3 => self.variable(Type::Real),
            4..=6 => {
                let (left, right) = (self.real(depth - 1), self.real(depth - 1));
                format!("({left} {} {right})", self.choices.pick(&["+", "-", "*"]))
            }
            7 if self.choices.one_in(8) => format!("({} / {})", self.real(0), self.real(0)),
            7 => format!("({} / 3.0)", self.real(depth - 1)),
            _ => format!("(-{})", self.real(depth - 1)),
        }
    }

    fn condition(&mut self, depth: u32) -> String {
        match self.choices.below(if depth == 0 { 3 } else { 6 }) {
            0 | 1 => {
                format!("{} {} {}", self.integer(1), self.choices.comparison(), self.integer(1))
            }
            2 => format!("{} {} {}", self.real(1), self.choices.comparison(), self.real(1)),
            3 => format!("not ({})", self.condition(depth - 1)),
            _ => {
                let (left, right) = (self.condition(depth - 1), self.condition(depth - 1));
                format!("({left} {} {right})", self.choices.pick(&["and", "or"]))
            }
        }
    }
}
