//! Writes a random Triangle program that uses the constructs of a level and of those before it.
//!
//! Every program is good, prints, and ends soon without a failure. Whatever is stored, passed or
//! returned is first cut to below 1000, and one factor of a product is a digit, so nothing
//! overflows. Loops count to a fixed bound, and a routine calls only those before it.

use fastrand::Rng;

const VARIABLES: u32 = 2;
const CONTROL: u32 = 3;
const STRUCTURES: u32 = 4;
const ROUTINES: u32 = 5;
const CLOSURES: u32 = 6;

/// There are few, so that inner declarations often hide outer ones.
const NAMES: [&str; 10] = ["a", "b", "c", "d", "k", "m", "n", "p", "q", "t"];
const FUNCTION: &str = "func f(x: Integer): Integer";

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Constant,
    Variable,
    /// `array 3 of Integer`
    Array,
    /// `record tag: Char, x: Integer, row: array 3 of Integer end`
    Record,
    /// `func (Integer): Integer`
    Function,
    /// `proc (var Integer, Integer)`
    Procedure,
    /// `func (func (Integer): Integer, Integer): Integer`
    Functional,
}

struct Generator<'a> {
    level: u32,
    random: &'a mut Rng,
    /// What can be used here.
    scope: Vec<(&'static str, Kind)>,
}

pub fn program(level: u32, random: &mut Rng) -> String {
    let mut generator = Generator { level, random, scope: Vec::new() };
    let kinds: &[Kind] = match level {
        ..VARIABLES => return [(); 3].map(|()| generator.print()).join(";\n") + "\n",
        VARIABLES | CONTROL => &[Kind::Constant, Kind::Variable, Kind::Variable],
        STRUCTURES => &[Kind::Variable, Kind::Array, Kind::Record],
        ROUTINES => &[Kind::Variable, Kind::Array, Kind::Function, Kind::Procedure],
        CLOSURES.. => &[Kind::Variable, Kind::Function, Kind::Functional, Kind::Procedure],
    };
    generator.block(kinds, 2) + "\n"
}

fn indented(text: &str) -> String {
    format!("  {}", text.replace('\n', "\n  "))
}

impl Generator<'_> {
    /// A block that changes what it declares, and then prints each of them.
    fn block(&mut self, kinds: &[Kind], depth: u32) -> String {
        let outer = self.scope.clone();
        let mut names = NAMES;
        self.random.shuffle(&mut names);
        let declared: Vec<_> = names.into_iter().zip(kinds.iter().copied()).collect();
        let declarations: Vec<_> =
            declared.iter().map(|&(name, kind)| self.declaration(name, kind, depth)).collect();
        let mut commands: Vec<_> = declared.iter().filter_map(|&it| self.change(it)).collect();
        commands.extend((0..=depth).map(|_| self.command(depth)));
        for entity in declared.into_iter().filter(|&(_, kind)| kind != Kind::Procedure) {
            commands.push(format!("putint({}); put(' ')", self.value_of(entity, 1)));
        }
        self.scope = outer;
        let [declarations, commands] = [declarations, commands].map(|it| indented(&it.join(";\n")));
        format!("let\n{declarations}\nin begin\n{commands}\nend")
    }

    fn declaration(&mut self, name: &'static str, kind: Kind, depth: u32) -> String {
        let outer = self.scope.clone();
        // In its own body a routine's name would mean itself.
        self.scope.retain(|&(other, _)| other != name || kind == Kind::Constant);
        let text = match kind {
            Kind::Constant => format!("const {name} ~ {}", self.small(1)),
            Kind::Variable => format!("var {name}: Integer"),
            Kind::Array => format!("var {name}: array 3 of Integer"),
            Kind::Record => {
                format!("var {name}: record tag: Char, x: Integer, row: array 3 of Integer end")
            }
            Kind::Function => {
                self.declare("x", Kind::Constant);
                format!("func {name}(x: Integer): Integer ~ (x + {}) // 997", self.expression(1))
            }
            Kind::Functional => {
                self.declare("x", Kind::Constant);
                let body = format!("f(f(x) + {})", self.small(1));
                format!("func {name}({FUNCTION}, x: Integer): Integer ~ {body}")
            }
            Kind::Procedure => {
                self.declare("v", Kind::Variable);
                self.declare("x", Kind::Constant);
                let body = self.block(&[Kind::Variable, Kind::Function], depth.saturating_sub(2));
                let body = indented(&format!("begin v := (v + x) // 997; {body} end"));
                format!("proc {name}(var v: Integer, x: Integer) ~\n{body}")
            }
        };
        self.scope = outer;
        self.declare(name, kind);
        text
    }

    fn declare(&mut self, name: &'static str, kind: Kind) {
        self.scope.retain(|&(other, _)| other != name);
        self.scope.push((name, kind));
    }

    fn command(&mut self, depth: u32) -> String {
        match self.random.u32(0..5) {
            0 | 1 if depth > 0 && self.level >= CONTROL => {
                let (test, yes) = (self.condition(1), self.command(depth - 1));
                format!("if {test} then\n{}\nelse\n{}", indented(&yes), indented(&self.command(0)))
            }
            2 if depth > 0 && self.level >= CONTROL => {
                let outer = self.scope.clone();
                self.declare("i", Kind::Constant);
                let body = indented(&format!("{};\ni := i + 1", self.command(depth - 1)));
                self.scope = outer;
                format!("let var i: Integer in while i < 3 do begin\n{body}\nend")
            }
            3 if depth > 0 => self.block(&[Kind::Constant, Kind::Variable], 0),
            _ => {
                let entity = self.pick(|_| true);
                entity.and_then(|it| self.change(it)).unwrap_or_else(|| self.print())
            }
        }
    }

    /// A command that assigns or calls it, if it can be.
    fn change(&mut self, (name, kind): (&'static str, Kind)) -> Option<String> {
        Some(match kind {
            Kind::Variable => format!("{name} := {}", self.small(2)),
            Kind::Array if self.random.bool() => format!("{name} := {}", self.row()),
            Kind::Array => format!("{name}[{}] := {}", self.subscript(), self.small(1)),
            Kind::Record => {
                let (tag, x) = (self.random.lowercase(), self.small(1));
                format!("{name} := {{tag ~ '{tag}', x ~ {x}, row ~ {}}}", self.row())
            }
            Kind::Procedure => {
                let (variable, _) = self.pick(|kind| kind == Kind::Variable)?;
                format!("{name}(var {variable}, {})", self.small(1))
            }
            Kind::Constant | Kind::Function | Kind::Functional => return None,
        })
    }

    fn print(&mut self) -> String {
        format!("begin putint({}); puteol() end", self.expression(2))
    }

    fn row(&mut self) -> String {
        format!("[{}]", [(); 3].map(|()| self.operand(0)).join(", "))
    }

    fn subscript(&mut self) -> String {
        format!("{} // 3 + 3 // 3", self.operand(0))
    }

    fn condition(&mut self, depth: u32) -> String {
        match self.random.u32(0..6) {
            0 if depth > 0 => format!("({}) /\\ ({})", self.condition(0), self.condition(0)),
            1 if depth > 0 => format!("({}) \\/ \\({})", self.condition(0), self.condition(0)),
            _ => {
                let relation = ["<", "<=", ">", ">=", "=", "\\="][self.random.usize(0..6)];
                format!("{} {relation} {}", self.operand(0), self.operand(0))
            }
        }
    }

    /// An expression whose value is below 1000, and seldom 0.
    fn small(&mut self, depth: u32) -> String {
        format!("({} + {} // 997)", self.expression(depth), self.random.u32(1..1000))
    }

    fn expression(&mut self, depth: u32) -> String {
        let Some(inner) = depth.checked_sub(1) else { return self.operand(0) };
        let left = self.operand(inner);
        match self.random.u32(0..7) {
            0 => format!("({left} * {})", self.random.u32(2..10)),
            1 => format!("({} / {})", self.expression(inner), self.random.u32(2..10)),
            2 if self.level >= CONTROL => {
                format!("(if {} then {left} else {})", self.condition(0), self.expression(inner))
            }
            3 if self.level >= VARIABLES => format!("(let const z ~ {left} in z + z)"),
            4 => format!("({left} - {})", self.expression(inner)),
            _ => format!("({} + {left})", self.expression(inner)),
        }
    }

    fn operand(&mut self, depth: u32) -> String {
        let is_simple = |kind| matches!(kind, Kind::Constant | Kind::Variable);
        match self.pick(|kind| is_simple(kind) || (depth > 0 && kind != Kind::Procedure)) {
            Some(entity) if self.random.u32(0..4) > 0 => self.value_of(entity, depth),
            _ => self.random.u32(1..100).to_string(),
        }
    }

    fn value_of(&mut self, (name, kind): (&'static str, Kind), depth: u32) -> String {
        let inner = depth.saturating_sub(1);
        match kind {
            Kind::Array => format!("{name}[{}]", self.subscript()),
            Kind::Record if self.random.bool() => format!("{name}.x"),
            Kind::Record => format!("{name}.row[{}]", self.subscript()),
            Kind::Function => format!("{name}({})", self.operand(inner)),
            Kind::Functional => match self.pick(|kind| kind == Kind::Function) {
                Some((function, _)) => format!("{name}(func {function}, {})", self.operand(inner)),
                None => self.operand(0),
            },
            Kind::Constant | Kind::Variable | Kind::Procedure => name.to_owned(),
        }
    }

    fn pick(&mut self, is_wanted: impl Fn(Kind) -> bool) -> Option<(&'static str, Kind)> {
        let wanted: Vec<_> =
            self.scope.iter().copied().filter(|&(_, kind)| is_wanted(kind)).collect();
        self.random.choice(wanted)
    }
}
