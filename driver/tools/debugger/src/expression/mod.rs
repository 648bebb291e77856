//! The expressions of `print`, of conditions and of watches.
//!
//! One notation serves every language, and takes the operators of them all. They bind as usual,
//! except in a language without precedence, where they go from left to right as they do in its
//! programs. Nothing is called or assigned, so an expression cannot change the run.

mod evaluator;
mod parser;

use std::fmt;

use ir_formats::Type;
use ir_formats::formats::{Binary, Unary};
use ir_formats::languages::Standard;
use septet_vm_interface::{Code, Frame, Machine, Value};

use crate::Result;
pub(crate) use evaluator::Evaluator;

#[derive(Clone, Debug)]
pub struct Expression {
    text: String,
    /// In postfix.
    steps: Vec<Step>,
}

#[derive(Clone, Debug)]
enum Step {
    Literal(Datum),
    Name(String),
    Field(String),
    Index,
    Unary(Unary),
    Binary(Binary),
    /// If the value before it is `when`, that is the result, and the steps go on at `to`.
    /// So `p != null && p[0] > 1` is safe.
    Skip {
        when: bool,
        to: usize,
    },
}

/// The value of an expression.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Datum {
    /// A variable, a constant or a part of one, which may have parts in its turn.
    Stored(Value),
    Integer(i64),
    Real(f64),
    Truth(bool),
    Character(char),
    /// The null reference, as the user has written it.
    Null(String),
}

impl Expression {
    pub fn parse(text: &str, code: &dyn Code) -> Result<Expression> {
        let steps = parser::parse(text, code.header().language.rules())?;
        Ok(Expression { text: text.trim().to_owned(), steps })
    }

    pub fn value_in(&self, machine: &dyn Machine, frame: &Frame) -> Result<Datum> {
        Evaluator::new(machine, &|identifier| meaning(machine, frame, identifier)).evaluate(self)
    }

    pub(crate) fn holds_in(&self, machine: &dyn Machine, frame: &Frame) -> Result<bool> {
        let find = |identifier: &str| meaning(machine, frame, identifier);
        let mut evaluator = Evaluator::new(machine, &find);
        let datum = evaluator.evaluate(self)?;
        evaluator.truth(&datum)
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.steps.iter().filter_map(|step| match step {
            Step::Name(identifier) => Some(identifier.as_str()),
            _ => None,
        })
    }
}

/// Where the program has not mentioned an identifier, it may be a standard integer or a register.
fn meaning(machine: &dyn Machine, frame: &Frame, identifier: &str) -> Result<Datum> {
    let reason = match machine.lookup(frame, identifier) {
        Ok(value) => return Ok(Datum::Stored(value)),
        Err(reason) => reason,
    };
    let header = machine.code().header();
    match header.language.rules().standard(identifier) {
        Some(Standard::Maxint) => return Ok(Datum::Integer(header.machine.maxint().into())),
        Some(Standard::Constant(Type::INTEGER, value)) => return Ok(Datum::Integer(value.into())),
        _ => {}
    }
    let register = machine.registers().into_iter().find(|register| register.name == identifier);
    register.map(|register| Datum::Integer(register.value)).ok_or(reason.into())
}

impl fmt::Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl fmt::Display for Datum {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Datum::Stored(value) => f.write_str(&value.text),
            Datum::Integer(integer) => write!(f, "{integer}"),
            Datum::Real(real) => write!(f, "{real:?}"),
            Datum::Truth(truth) => write!(f, "{truth}"),
            Datum::Character(character) => write!(f, "{character:?}"),
            Datum::Null(word) => f.write_str(word),
        }
    }
}
