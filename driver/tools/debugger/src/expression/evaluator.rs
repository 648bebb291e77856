//! Works out the steps of an expression on a stack. Integers behave as in the program's language.

use std::cmp::Ordering;
use std::ops::Range;

use ir_formats::formats::{Binary, Unary};
use ir_formats::languages::{Operands, Overload, Rules};
use ir_formats::{Failure, Primitive, Type, arithmetic};
use septet_vm_interface::{Machine, Parts, Value};

use super::{Datum, Expression, Step};
use crate::{Refusal, Result, refuse};

/// What an identifier means.
type Find<'a> = &'a dyn Fn(&str) -> Result<Datum>;

pub struct Evaluator<'a> {
    machine: &'a dyn Machine,
    rules: &'static Rules,
    find: Find<'a>,
    /// The words that have gone into the result, other than its own.
    pub read: Vec<Range<u32>>,
}

impl<'a> Evaluator<'a> {
    pub fn new(machine: &'a dyn Machine, find: Find<'a>) -> Self {
        let rules = machine.code().header().language.rules();
        Evaluator { machine, rules, find, read: Vec::new() }
    }

    pub fn evaluate(&mut self, expression: &Expression) -> Result<Datum> {
        let mut stack = Vec::new();
        let mut next = 0;
        while let Some(step) = expression.steps.get(next) {
            next += 1;
            let datum = match *step {
                Step::Literal(ref literal) => literal.clone(),
                Step::Name(ref identifier) => (self.find)(identifier)?,
                Step::Field(ref identifier) => {
                    let record = self.whole(pop(&mut stack))?;
                    Datum::Stored(self.machine.field(&record, identifier)?)
                }
                Step::Index => {
                    let subscript = self.operand(pop(&mut stack));
                    let array = self.whole(pop(&mut stack))?;
                    Datum::Stored(self.machine.element(&array, self.subscript(&subscript)?)?)
                }
                Step::Unary(operator) => {
                    let operand = self.operand(pop(&mut stack));
                    self.unary(operator, &operand)?
                }
                Step::Binary(operator) => {
                    let right = self.operand(pop(&mut stack));
                    let left = self.operand(pop(&mut stack));
                    self.binary(operator, &left, &right)?
                }
                Step::Skip { when, to } => {
                    let left = self.operand(pop(&mut stack));
                    if self.truth(&left)? == when {
                        next = to;
                    }
                    Datum::Truth(self.truth(&left)?)
                }
            };
            stack.push(datum);
        }
        Ok(pop(&mut stack))
    }

    /// Notes that all of a value is used.
    fn operand(&mut self, datum: Datum) -> Datum {
        if let Datum::Stored(value) = &datum {
            self.read.extend(value.words.clone());
        }
        datum
    }

    /// Notes that a part of a value is used. Where that lies depends on the value if it is a reference.
    fn whole(&mut self, datum: Datum) -> Result<Value> {
        let Datum::Stored(value) = datum else {
            return refuse(format!("{} has no parts", self.type_of(&datum)));
        };
        if value.points_to.is_some() {
            self.read.extend(value.words.clone());
        }
        Ok(value)
    }

    fn subscript(&self, datum: &Datum) -> Result<i64> {
        let unfit = || Refusal(format!("{} cannot be a subscript", self.type_of(datum)));
        ordinal(datum).ok_or_else(unfit)
    }

    pub fn truth(&self, datum: &Datum) -> Result<bool> {
        match self.is_truth(datum) {
            true => Ok(ordinal(datum) != Some(0)),
            false => refuse(format!("expected a truth value, found {}", self.type_of(datum))),
        }
    }

    fn unary(&self, operator: Unary, operand: &Datum) -> Result<Datum> {
        match operator {
            Unary::Not => Ok(Datum::Truth(!self.truth(operand)?)),
            _ => self.arithmetic(Binary::Subtract, &Datum::Integer(0), operand),
        }
    }

    fn binary(&self, operator: Binary, left: &Datum, right: &Datum) -> Result<Datum> {
        Ok(Datum::Truth(match operator {
            // The left side has not decided.
            Binary::And | Binary::Or => self.truth(right)?,
            Binary::Equal => self.are_equal(left, right)?,
            Binary::NotEqual => !self.are_equal(left, right)?,
            Binary::Less => self.order(left, right)?.is_lt(),
            Binary::AtMost => self.order(left, right)?.is_le(),
            Binary::AtLeast => self.order(left, right)?.is_ge(),
            Binary::Greater => self.order(left, right)?.is_gt(),
            _ => return self.arithmetic(operator, left, right),
        }))
    }

    fn are_equal(&self, left: &Datum, right: &Datum) -> Result<bool> {
        if let (Some(left), Some(right)) = (referent(left), referent(right)) {
            return Ok(left == right);
        }
        match (left, right) {
            (Datum::Stored(one), Datum::Stored(other))
                if real(left).is_none() && one.ty == other.ty =>
            {
                Ok(match (one.words.clone(), other.words.clone()) {
                    (Some(one), Some(other)) => {
                        one.zip(other).all(|(a, b)| self.machine.word(a) == self.machine.word(b))
                    }
                    _ => one.text == other.text,
                })
            }
            _ => Ok(self.order(left, right)?.is_eq()),
        }
    }

    fn order(&self, left: &Datum, right: &Datum) -> Result<Ordering> {
        let are_alike = self.is_truth(left) == self.is_truth(right);
        let numbers = real(left).zip(real(right)).filter(|_| are_alike);
        numbers.and_then(|(left, right)| left.partial_cmp(&right)).ok_or_else(|| {
            let (left, right) = (self.type_of(left), self.type_of(right));
            self.mismatch(format!("{left} cannot be compared with {right}"))
        })
    }

    fn arithmetic(&self, operator: Binary, left: &Datum, right: &Datum) -> Result<Datum> {
        let (x, y) = (self.number(left)?, self.number(right)?);
        if let (Some(i), Some(j)) = (ordinal(left), ordinal(right)) {
            return self.integers(operator, i, j);
        }
        Ok(Datum::Real(match operator {
            Binary::Add => x + y,
            Binary::Subtract => x - y,
            Binary::Multiply => x * y,
            Binary::Divide if y == 0.0 => return refuse(BY_ZERO),
            Binary::Divide => x / y,
            _ => return refuse("this operator takes integers, and not reals"),
        }))
    }

    fn number(&self, datum: &Datum) -> Result<f64> {
        let unfit = || self.mismatch(format!("expected a number, found {}", self.type_of(datum)));
        real(datum).filter(|_| !self.is_truth(datum)).ok_or_else(unfit)
    }

    fn integers(&self, operator: Binary, i: i64, j: i64) -> Result<Datum> {
        let is_meant = |&&Overload(known, _, operands, ..): &&Overload<Binary>| {
            known == operator && operands == Operands::Of(Type::INTEGER)
        };
        let primitive = match (self.rules.binary.iter().find(is_meant), operator) {
            (Some(&Overload(.., primitive, _)), _) => primitive,
            (None, Binary::Modulo) => Primitive::Rem,
            (None, Binary::Power) => Primitive::Power,
            (None, _) => Primitive::DivFull,
        };
        let maxint = self.machine.code().header().machine.maxint();
        let words = i32::try_from(i).ok().zip(i32::try_from(j).ok());
        match words.and_then(|(i, j)| arithmetic::binary(primitive, i, j, maxint)) {
            Some(Ok(result)) => Ok(Datum::Integer(result.into())),
            Some(Err(Failure::ZeroDivide)) if j == 0 => refuse(BY_ZERO),
            Some(Err(Failure::ZeroDivide)) => refuse("the divisor of a remainder must be positive"),
            _ => refuse("the result is too large for an integer"),
        }
    }

    /// Operands that do not fit are often the work of a missing precedence.
    fn mismatch(&self, reason: String) -> Refusal {
        match self.rules.precedence {
            true => Refusal(reason),
            false => {
                Refusal(format!("{reason}; operators go from left to right, as in the source"))
            }
        }
    }

    fn is_truth(&self, datum: &Datum) -> bool {
        self.type_of(datum) == self.rules.notation.boolean
    }

    fn type_of<'d>(&self, datum: &'d Datum) -> &'d str {
        let notation = &self.rules.notation;
        match datum {
            Datum::Stored(value) => &value.ty,
            Datum::Integer(_) => notation.integer,
            Datum::Real(_) => "real",
            Datum::Truth(_) => notation.boolean,
            Datum::Character(_) => notation.character,
            Datum::Null(word) => word,
        }
    }
}

const BY_ZERO: &str = "division by zero";

fn pop(stack: &mut Vec<Datum>) -> Datum {
    stack.pop().expect("the parser puts operands before their operator")
}

fn ordinal(datum: &Datum) -> Option<i64> {
    match *datum {
        Datum::Stored(ref value) => value.ordinal,
        Datum::Integer(integer) => Some(integer),
        Datum::Truth(truth) => Some(truth.into()),
        Datum::Character(character) => Some(u32::from(character).into()),
        Datum::Real(_) | Datum::Null(_) => None,
    }
}

/// A real, or an ordinal value as one.
fn real(datum: &Datum) -> Option<f64> {
    match *datum {
        Datum::Real(real) | Datum::Stored(Value { real: Some(real), .. }) => Some(real),
        _ => ordinal(datum).map(|ordinal| ordinal as f64),
    }
}

/// If this is a reference, the address that it holds, which is 0 for null.
fn referent(datum: &Datum) -> Option<u32> {
    match datum {
        Datum::Null(_) | Datum::Stored(Value { parts: Parts::Null(_), .. }) => Some(0),
        Datum::Stored(value) => value.points_to,
        _ => None,
    }
}
