//! A Triangle program as a tree, and how it is written.

use std::fmt::{Display, Formatter, Result};

/// What extended programs start with. The evaluator knows these routines as standard ones.
const LISTS: &str = "rec type List ~ record head: Integer, tail: List end;
func none(): List ~ nil;
func cons(h: Integer, t: List): List ~ {head ~ h, tail ~ t};
func first(l: List): Integer ~ if l = nil then 0 else l.head";

pub const FIELDS: [&str; 3] = ["p", "q", "r"];

pub struct Program {
    pub is_extended: bool,
    pub command: Command,
}

#[derive(Clone, PartialEq)]
pub enum Type {
    Integer,
    Boolean,
    Char,
    Array(usize, Box<Type>),
    /// The fields have the names in [`FIELDS`].
    Record(Vec<Type>),
    List,
}

#[derive(Clone, PartialEq)]
pub struct Signature {
    pub formals: Vec<Formal>,
    pub result: Option<Type>,
}

#[derive(Clone, PartialEq)]
pub enum Formal {
    Const(Type),
    Var(Type),
    Routine(Signature),
}

pub enum Declaration {
    Const(String, Expression),
    /// The type is written by its name, if one is given.
    Var(String, Type, Option<String>),
    Type(String, Type),
    DynamicArray(String, Expression, Type),
    Routine(Routine),
}

pub struct Routine {
    pub name: String,
    pub signature: Signature,
    pub parameters: Vec<String>,
    pub body: Body,
}

pub enum Body {
    Command(Command),
    Expression(Expression),
}

pub enum Command {
    /// Simultaneous, if there are several.
    Assign(Vec<Place>, Vec<Expression>),
    Call(Call),
    Sequence(Vec<Command>),
    Let(Vec<Declaration>, Box<Command>),
    If(Expression, Box<Command>, Option<Box<Command>>),
    While(Expression, Box<Command>),
    /// `repeat C until E`, or with a second command `repeat C while E do C`.
    Repeat(Box<Command>, Expression, Option<Box<Command>>),
    For(String, Expression, Expression, Box<Command>),
    Result(Expression),
}

pub enum Expression {
    Integer(i64),
    Char(char),
    Fetch(Place),
    Call(Call),
    Not(Box<Expression>),
    Binary(Box<Expression>, &'static str, Box<Expression>),
    If(Box<[Expression; 3]>),
    Let(Vec<Declaration>, Box<Expression>),
    Array(Vec<Expression>),
    Record(Vec<Expression>),
    Yield(Box<Command>, Box<Expression>),
}

pub struct Place(pub String, pub Vec<Selector>);

pub enum Selector {
    /// Its position and its name.
    Field(usize, &'static str),
    Index(Expression),
}

pub struct Call(pub String, pub Vec<Actual>);

pub enum Actual {
    Const(Expression),
    Var(Place),
    /// `proc` or `func`, and a name.
    Routine(&'static str, String),
}

impl Signature {
    pub fn keyword(&self) -> &'static str {
        if self.result.is_some() { "func" } else { "proc" }
    }

    fn heading(&self, name: &str, parameters: &[String]) -> String {
        let formals = self.formals.iter().zip(parameters).map(|(formal, name)| match formal {
            Formal::Const(ty) => format!("{name}: {ty}"),
            Formal::Var(ty) => format!("var {name}: {ty}"),
            Formal::Routine(it) => it.heading(name, &["z0", "z1", "z2"].map(String::from)),
        });
        let result = self.result.as_ref().map_or(String::new(), |ty| format!(": {ty}"));
        format!("{} {name}({}){result}", self.keyword(), join(formals, ", "))
    }
}

fn join(items: impl IntoIterator<Item: Display>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

fn fields(parts: &[impl Display], mark: &str) -> String {
    join(FIELDS.iter().zip(parts).map(|(name, part)| format!("{name}{mark} {part}")), ", ")
}

impl Display for Program {
    fn fmt(&self, f: &mut Formatter) -> Result {
        if self.is_extended {
            writeln!(f, "let {LISTS}\nin")?;
        }
        writeln!(f, "{}", self.command)
    }
}

impl Display for Type {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match self {
            Type::Integer => write!(f, "Integer"),
            Type::Boolean => write!(f, "Boolean"),
            Type::Char => write!(f, "Char"),
            Type::Array(length, element) => write!(f, "array {length} of {element}"),
            Type::Record(types) => write!(f, "record {} end", fields(types, ":")),
            Type::List => write!(f, "List"),
        }
    }
}

impl Display for Declaration {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match self {
            Declaration::Const(name, value) => write!(f, "const {name} ~ {value}"),
            Declaration::Var(name, _, Some(ty)) => write!(f, "var {name}: {ty}"),
            Declaration::Var(name, ty, None) => write!(f, "var {name}: {ty}"),
            Declaration::Type(name, ty) => write!(f, "type {name} ~ {ty}"),
            Declaration::DynamicArray(name, length, element) => {
                write!(f, "var {name}: array ({length}) of {element}")
            }
            Declaration::Routine(Routine { name, signature, parameters, body }) => {
                writeln!(f, "{} ~", signature.heading(name, parameters))?;
                match body {
                    Body::Command(body) if signature.result.is_some() => write!(f, "do {body}"),
                    Body::Command(body) => write!(f, "{body}"),
                    Body::Expression(body) => write!(f, "{body}"),
                }
            }
        }
    }
}

impl Display for Command {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match self {
            Command::Assign(places, values) => {
                write!(f, "{} := {}", join(places, ", "), join(values, ", "))
            }
            Command::Call(call) => write!(f, "{call}"),
            Command::Sequence(commands) => write!(f, "begin\n{}\nend", join(commands, ";\n")),
            Command::Let(declarations, body) => {
                write!(f, "let\n{}\nin {body}", join(declarations, ";\n"))
            }
            Command::If(test, yes, None) => write!(f, "if {test} then {yes}"),
            Command::If(test, yes, Some(no)) => {
                write!(f, "if {test} then begin {yes} end else {no}")
            }
            Command::While(test, body) => write!(f, "while {test} do {body}"),
            Command::Repeat(body, test, None) => write!(f, "repeat {body} until {test}"),
            Command::Repeat(body, test, Some(rest)) => {
                write!(f, "repeat {body} while {test} do {rest}")
            }
            Command::For(name, first, last, body) => {
                write!(f, "for {name} from {first} to {last} do {body}")
            }
            Command::Result(value) => write!(f, "result {value}"),
        }
    }
}

impl Display for Expression {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match self {
            Expression::Integer(value @ ..0) => write!(f, "(0 - {})", -value),
            Expression::Integer(value) => write!(f, "{value}"),
            Expression::Char(character) => write!(f, "'{character}'"),
            Expression::Fetch(place) => write!(f, "{place}"),
            Expression::Call(call) => write!(f, "{call}"),
            Expression::Not(operand) => write!(f, "\\ ({operand})"),
            // All operators group to the left.
            Expression::Binary(left, operator, right) => match **right {
                Expression::Binary(..) => write!(f, "{left} {operator} ({right})"),
                _ => write!(f, "{left} {operator} {right}"),
            },
            Expression::If(parts) => {
                write!(f, "(if {} then {} else {})", parts[0], parts[1], parts[2])
            }
            Expression::Let(declarations, body) => {
                write!(f, "(let {}\nin {body})", join(declarations, ";\n"))
            }
            Expression::Array(elements) => write!(f, "[{}]", join(elements, ", ")),
            Expression::Record(values) => write!(f, "{{{}}}", fields(values, " ~")),
            Expression::Yield(command, value) => write!(f, "(begin {command}; yield {value} end)"),
        }
    }
}

impl Display for Place {
    fn fmt(&self, f: &mut Formatter) -> Result {
        let selectors = self.1.iter().map(|selector| match selector {
            Selector::Field(_, name) => format!(".{name}"),
            Selector::Index(index) => format!("[{index}]"),
        });
        write!(f, "{}{}", self.0, join(selectors, ""))
    }
}

impl Display for Call {
    fn fmt(&self, f: &mut Formatter) -> Result {
        let actuals = self.1.iter().map(|actual| match actual {
            Actual::Const(value) => value.to_string(),
            Actual::Var(place) => format!("var {place}"),
            Actual::Routine(keyword, name) => format!("{keyword} {name}"),
        });
        write!(f, "{}({})", self.0, join(actuals, ", "))
    }
}
