//! Parva programs whose functions share globals and heap arrays.
//!
//! Each function takes `fuel`, which says how much deeper it may call, an integer and an array.

use super::Choices;

const GLOBALS: &str = "int g = 1, h = 50000; char c = 'a'; int[] u = new int[5], v = new int[7];";
const LOCALS: &str = "int x = 3, y, i, j, k; int[] b = u;";
const INTEGERS: [&str; 5] = ["x", "y", "p", "g", "h"];
const ARRAYS: [&str; 4] = ["a", "b", "u", "v"];

/// One for each loop that is open. Only its loop changes it.
const COUNTERS: [&str; 3] = ["i", "j", "k"];

struct Generator<'c> {
    choices: Choices<'c>,
    /// How many functions can be called here.
    functions: usize,
    loops: usize,
}

pub fn program(choices: Choices) -> String {
    let mut generator = Generator { choices, functions: 0, loops: 0 };
    let mut text = format!("$W- {GLOBALS}\n");
    for number in 0..1 + generator.choices.below(3) {
        generator.functions += 1;
        let (body, result) = (generator.block(3), generator.integer(2));
        text += &format!("int f{number}(int fuel, int p, int[] a) {{\n{LOCALS}\n");
        text += &format!("if (fuel < 0) return p;\n{body}\nreturn {result};\n}}\n");
    }
    let last = generator.functions - 1;
    text + &format!(
        "void main() {{ int n; for n = 0 to 4 write(f{last}(n % 2, n, v), g, h, c, u[n], v[n]); }}"
    )
}

impl Generator<'_> {
    fn block(&mut self, depth: u32) -> String {
        let count = 1 + self.choices.below(4);
        let statements: Vec<_> = (0..count).map(|_| self.statement(depth)).collect();
        format!("{{\n{}\n}}", statements.join("\n"))
    }

    fn statement(&mut self, depth: u32) -> String {
        match self.choices.below(if depth == 0 { 9 } else { 15 }) {
            0 | 1 => format!("{} = {} % 1000;", self.place(), self.integer(3)),
            2 => format!("{} = {} * {};", self.place(), self.place(), self.integer(2)),
            3 => format!("{}{};", self.place(), self.choices.pick(&["++", "--"])),
            4 => {
                let (one, other) = (self.place(), self.place());
                format!("{one}, {other} = {other}, {one};")
            }
            5 => format!("{} = {};", self.choices.pick(&ARRAYS), self.array()),
            6 => format!("write({}, {});", self.integer(2), self.condition(1)),
            7 if self.choices.one_in(4) => format!("read({});", self.place()),
            7 => format!("c = (char) (max(0, {}) % 26 + 97);", self.integer(1)),
            8 if self.loops > 0 => format!("if ({}) break;", self.condition(1)),
            8 => format!("if ({}) return {};", self.condition(1), self.integer(1)),
            9 => format!("if ({}) {}", self.condition(2), self.block(depth - 1)),
            10 => {
                let (condition, then) = (self.condition(2), self.block(depth - 1));
                format!("if ({condition}) {then} else {}", self.block(depth - 1))
            }
            _ => self.repetition(depth),
        }
    }

    fn repetition(&mut self, depth: u32) -> String {
        let (i, last) = (COUNTERS[self.loops], self.choices.below(5));
        self.loops += 1;
        let body = self.block(depth - 1);
        self.loops -= 1;
        match self.choices.below(4) {
            0 => format!("for {i} = 0 to {last} {body}"),
            1 => format!("for {i} = min({}, 4) downto 0 {body}", self.integer(1)),
            2 => format!("{i} = 0; do {{ {body} {i}++; }} while ({i} <= {last});"),
            _ => format!("{i} = 0; while ({i} < 5 && {}) {{ {body} {i}++; }}", self.condition(1)),
        }
    }

    fn array(&mut self) -> String {
        match self.choices.below(30) {
            ..20 => self.choices.pick(&ARRAYS).to_owned(),
            20..29 => format!("new int[{}]", 5 + self.choices.below(4)),
            _ => "null".to_owned(),
        }
    }

    fn place(&mut self) -> String {
        if !self.choices.one_in(3) {
            return self.choices.pick(&INTEGERS).to_owned();
        }
        let index = match self.choices.below(20) {
            ..10 if self.loops > 0 => self.choices.pick(&COUNTERS[..self.loops]).to_owned(),
            ..14 => self.choices.below(5).to_string(),
            14..19 => format!("max(0, {}) % 5", self.integer(0)),
            _ => self.integer(0),
        };
        format!("{}[{index}]", self.choices.pick(&ARRAYS))
    }

    fn integer(&mut self, depth: u32) -> String {
        match self.choices.below(if depth == 0 { 4 } else { 11 }) {
            0 => self.choices.literal(),
            1 => self.choices.pick(&["i", "j", "k", "fuel", "(int) c"]).to_owned(),
            2 | 3 => self.place(),
            4..=6 => {
                let (left, right) = (self.integer(depth - 1), self.integer(depth - 1));
                format!("({left} {} {right})", self.choices.pick(&["+", "-", "*"]))
            }
            7 => {
                let divisor = match self.choices.below(8) {
                    ..5 => self.choices.pick(&["1", "2", "3", "8", "-1", "-7"]).to_owned(),
                    5..7 => format!("max(1, {})", self.integer(0)),
                    _ => self.integer(0),
                };
                let operator = self.choices.pick(&["/", "%"]);
                format!("({} {operator} {divisor})", self.integer(depth - 1))
            }
            8 => format!("min({}, {})", self.integer(depth - 1), self.integer(depth - 1)),
            9 => format!("(-{})", self.integer(depth - 1)),
            _ => {
                let number = self.choices.below(self.functions);
                format!("f{number}(fuel - 1, {}, {})", self.integer(depth - 1), self.array())
            }
        }
    }

    fn condition(&mut self, depth: u32) -> String {
        match self.choices.below(if depth == 0 { 4 } else { 7 }) {
            0..3 => {
                format!("{} {} {}", self.integer(1), self.choices.comparison(), self.integer(1))
            }
            3 => format!("{} == {}", self.choices.pick(&ARRAYS), self.choices.pick(&ARRAYS)),
            4 => format!("!({})", self.condition(depth - 1)),
            _ => {
                let (left, right) = (self.condition(depth - 1), self.condition(depth - 1));
                format!("({left} {} {right})", self.choices.pick(&["&&", "||"]))
            }
        }
    }
}
