//! Phrases whose type can depend on where they stand: aggregates, and conditionals around them.
//!
//! Such an operand stays *open* until it is used. Where a type is expected, that type is pushed
//! down into its parts, so a message points at the very element that is wrong. Anywhere else it is
//! *settled*: its type is inferred from its parts.

use ir_formats::formats::Control;
use ir_formats::tables::{Shape, Types};
use ir_formats::{Result, Span, Spelling, Type, limits};
use rustc_hash::FxHashMap;

use crate::operands::{Form, Operand};
use crate::recovery::{BRANCHES_ALIKE, ELEMENTS_ALIKE, Purpose};
use crate::{Checker, Out, extensions};

#[derive(Default)]
pub struct Open {
    construct: Construct,
    parts: Vec<Operand>,
    /// How many open operands lie one within another here.
    depth: usize,
}

#[derive(Default)]
enum Construct {
    #[default]
    Array,
    Record(Vec<Spelling>),
    Choice,
}

impl Checker<'_> {
    /// Value ::= Value^n array-value
    pub fn array_value(&mut self, count: u32, span: Span) -> Result<()> {
        let elements = self.pop_many(count as usize)?;
        self.emit(Out::Aggregate { count }, span);
        self.push_open(Construct::Array, elements, span)
    }

    /// Value ::= (Value field-value)^n record-value
    pub fn record_value(&mut self, count: u32, span: Span) -> Result<()> {
        let values = self.pop_many(count as usize)?;
        let Some(first) = self.field_names.len().checked_sub(values.len()) else {
            return Err(self.streams.lacks("a name for each field"));
        };
        let names = self.field_names.split_off(first);
        self.emit(Out::Aggregate { count }, span);
        if !self.are_distinct(&names) {
            self.push_poison(span);
            return Ok(());
        }
        let spellings = names.into_iter().map(|(spelling, _)| spelling).collect();
        self.push_open(Construct::Record(spellings), values, span)
    }

    fn are_distinct(&mut self, names: &[(Spelling, Span)]) -> bool {
        let mut seen = FxHashMap::default();
        for &(name, span) in names {
            if name == Spelling::MISSING {
                return false;
            }
            if let Some(first) = seen.insert(name, span) {
                self.streams.report(self.wording().repeated_field(name, first, span));
                return false;
            }
        }
        true
    }

    /// Value ::= Value choose Value otherwise Value end-choose
    pub fn end_choose(&mut self, span: Span) -> Result<()> {
        let branches = self.pop_many(2)?;
        self.emit(Control::EndChoose, span);
        if branches.iter().any(Operand::is_open) {
            return self.push_open(Construct::Choice, branches, span);
        }
        let (one, other) = (branches[0].ty, branches[1].ty);
        let common = if self.types().same(one, other) {
            Some(one)
        } else {
            extensions::common_type(self.types(), one, other)
        };
        if common.is_none() && !branches.iter().any(Operand::is_poison) {
            self.streams.report(self.wording().unlike_branches(&branches, span));
        }
        self.push(common.unwrap_or(Type::POISON), Form::Value, span);
        Ok(())
    }

    /// Value ::= block Declaration* Value end-value-block
    pub fn end_value_block(&mut self, span: Span) -> Result<()> {
        let value = self.pop()?;
        self.emit(Control::EndValueBlock, span);
        let form = if value.is_open() { value.form } else { Form::Value };
        self.push(value.ty, form, span);
        Ok(())
    }

    fn push_open(&mut self, construct: Construct, parts: Vec<Operand>, span: Span) -> Result<()> {
        let mut depth = 1;
        for part in &parts {
            if let Form::Open(index) = part.form {
                depth = depth.max(self.aggregates[index as usize].depth + 1);
            }
        }
        self.push(Type::POISON, Form::Open(self.aggregates.len() as u32), span);
        self.aggregates.push(Open { construct, parts, depth });
        // A long chain of `else if` does not count as nesting, but must not overflow our stack.
        if depth > limits::NESTING {
            let operand = self.pop_settled()?;
            self.operands.push(operand);
        }
        Ok(())
    }

    /// Gives an open operand the expected type, if it has that outline, and checks its parts.
    pub fn fill_in(
        &mut self,
        value: &mut Operand,
        expected: Type,
        purpose: Purpose,
    ) -> Result<bool> {
        let Form::Open(index) = value.form else { return Ok(false) };
        let open = &self.aggregates[index as usize];
        let count = open.parts.len();
        let part_types = match (&open.construct, self.types().shape(expected)) {
            (Construct::Choice, _) => vec![expected; count],
            (Construct::Array, &Shape::Array { length, element, .. })
                if length as usize == count =>
            {
                vec![element; count]
            }
            (Construct::Record(names), Shape::Record { fields })
                if names.iter().eq(fields.iter().map(|field| &field.spelling)) =>
            {
                fields.iter().map(|field| field.ty).collect()
            }
            _ => return Ok(false),
        };
        let mut open = std::mem::take(&mut self.aggregates[index as usize]);
        let sound = self.expect_each(&mut open.parts, part_types, purpose)?;
        value.ty = if sound { expected } else { Type::POISON };
        value.form = Form::Value;
        Ok(true)
    }

    /// Stops at the first part that is wrong, for the rest are likely to be wrong in the same way.
    fn expect_each(
        &mut self,
        parts: &mut [Operand],
        types: impl IntoIterator<Item = Type>,
        purpose: Purpose,
    ) -> Result<bool> {
        for (part, ty) in parts.iter_mut().zip(types) {
            self.expect(part, ty, purpose)?;
            if part.is_poison() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// An operand that is used where no particular type is expected.
    pub fn pop_settled(&mut self) -> Result<Operand> {
        let mut operand = self.pop()?;
        self.settle(&mut operand)?;
        Ok(operand)
    }

    /// Infers the type of an operand from its parts, if it is open.
    pub fn settle(&mut self, operand: &mut Operand) -> Result<()> {
        let Form::Open(index) = operand.form else { return Ok(()) };
        let mut open = std::mem::take(&mut self.aggregates[index as usize]);
        let parts = &mut open.parts;
        operand.ty = match &open.construct {
            Construct::Choice => self.unify(parts, BRANCHES_ALIKE)?,
            Construct::Array => {
                let element = self.unify(parts, ELEMENTS_ALIKE)?;
                self.intern(Shape::array(parts.len() as u32, element), operand.span)?
            }
            Construct::Record(names) => {
                let mut fields = Vec::new();
                for (&name, part) in names.iter().zip(parts) {
                    self.settle(part)?;
                    fields.push((name, part.ty));
                }
                self.intern(self.types().record(fields), operand.span)?
            }
        };
        operand.form = Form::Value;
        Ok(())
    }

    /// The one type of all these parts. The first that has a telling type of its own decides.
    pub fn unify(&mut self, parts: &mut [Operand], rule: &'static str) -> Result<Type> {
        let telling = parts.iter().position(|part| !part.is_open() && part.ty != Type::NULL);
        let Some(model) = parts.get_mut(telling.unwrap_or(0)) else { return Ok(Type::INTEGER) };
        self.settle(model)?;
        let (ty, purpose) = (model.ty, Purpose::Like(model.span, model.ty, rule));
        let sound = self.expect_each(parts, std::iter::repeat(ty), purpose)?;
        Ok(if sound { ty } else { Type::POISON })
    }

    /// The type of this shape, laid out as pass 4 would have done.
    pub fn intern(&mut self, shape: Shape, span: Span) -> Result<Type> {
        let size = self.types().size_of(&shape);
        Types::intern(&mut self.streams, shape, size, span)
    }
}
