//! Phrases whose type can depend on where they stand: aggregates, and conditionals around them.
//!
//! Such an operand stays *open* until it is used. Where a type is expected, that type is pushed
//! down into its parts, so a message points at the very element that is wrong, `nil` and `[]` find
//! their types, and a record goes to the heap where a reference is wanted. Anywhere else it is
//! *settled*: its type is inferred from its parts.

use ir_formats::codes::body::{REPEATED_FIELD, TYPE_MISMATCH};
use ir_formats::formats::Control;
use ir_formats::tables::Shape;
use ir_formats::{Diagnostic, Primitive, Result, Span, Spelling, Type, limits};
use rustc_hash::FxHashMap;

use crate::mismatch::Purpose;
use crate::operand::{Form, Operand};
use crate::{Out, Pass};

const ELEMENTS_ALIKE: &str = "the elements of an array must all have one type";
const BRANCHES_ALIKE: &str = "the two branches of a conditional expression must have one type";
const MEMBERS_ALIKE: &str = "the members of a set must all have one index type";

pub struct Open {
    kind: Kind,
    parts: Vec<Operand>,
    /// How many open operands lie one within another here.
    depth: usize,
}

enum Kind {
    Array,
    Record(Vec<Spelling>),
    Choice,
}

impl Pass<'_> {
    pub fn array_value(&mut self, count: u32, span: Span) -> Result<()> {
        let elements = self.pop_many(count as usize)?;
        self.emit(Out::Aggregate { count }, span);
        self.push_open(Kind::Array, elements, span)
    }

    pub fn record_value(&mut self, count: u32, span: Span) -> Result<()> {
        let values = self.pop_many(count as usize)?;
        let first = self.state.field_names.len().checked_sub(values.len());
        let names = self
            .state
            .field_names
            .split_off(first.ok_or_else(|| self.streams.lacks("a name for each field"))?);
        self.emit(Out::Aggregate { count }, span);
        if self.are_distinct(&names) {
            self.push_open(
                Kind::Record(names.into_iter().map(|(name, _)| name).collect()),
                values,
                span,
            )
        } else {
            self.push_poison(span);
            Ok(())
        }
    }

    fn are_distinct(&mut self, names: &[(Spelling, Span)]) -> bool {
        let mut seen = FxHashMap::default();
        for &(name, span) in names {
            if name == Spelling::MISSING {
                return false;
            }
            if let Some(first) = seen.insert(name, span) {
                let message =
                    format!("the field `{}` is given twice", self.tables().spelling(name));
                let error = Diagnostic::new(REPEATED_FIELD, span, message)
                    .label("given again here")
                    .related(first, "first given here");
                self.streams.report(error);
                return false;
            }
        }
        true
    }

    pub fn end_choose(&mut self, span: Span) -> Result<()> {
        let branches = self.pop_many(2)?;
        self.emit(Control::EndChoose, span);
        if branches.iter().any(Operand::is_open) {
            return self.push_open(Kind::Choice, branches, span);
        }
        let ty = match self.common_type(branches[0].ty, branches[1].ty) {
            None if !branches.iter().any(Operand::is_poison) => {
                // The fault is in neither branch alone, so the message is placed at the start.
                let head = Span::new(span.start, branches[0].span.start.saturating_sub(1));
                let error = Diagnostic::new(TYPE_MISMATCH, head, BRANCHES_ALIKE);
                self.streams.report(branches.iter().fold(error, |error, branch| {
                    error.related(branch.span, self.has_type(branch.ty))
                }));
                Type::POISON
            }
            ty => ty.unwrap_or(Type::POISON),
        };
        self.push(ty, Form::Value, span);
        Ok(())
    }

    pub fn end_value_block(&mut self, span: Span) -> Result<()> {
        let Operand { ty, form, .. } = self.pop()?;
        self.emit(Control::EndValueBlock, span);
        self.push(ty, if let Form::Open(_) = form { form } else { Form::Value }, span);
        Ok(())
    }

    fn push_open(&mut self, kind: Kind, parts: Vec<Operand>, span: Span) -> Result<()> {
        let depth_of =
            |part: &Operand| if let Form::Open(open) = &part.form { open.depth } else { 0 };
        let depth = 1 + parts.iter().map(depth_of).max().unwrap_or(0);
        self.push(Type::POISON, Form::Open(Box::new(Open { kind, parts, depth })), span);
        // A long chain of `else if` does not count as nesting, but must not overflow our stack.
        if depth > limits::NESTING {
            let operand = self.pop_settled()?;
            self.state.operands.push(operand);
        }
        Ok(())
    }

    /// Gives an open operand the expected type, if it has that outline, and checks its parts.
    pub fn fill_in(
        &mut self,
        operand: &mut Operand,
        expected: Type,
        purpose: Purpose,
    ) -> Result<bool> {
        let Form::Open(open) = &mut operand.form else { return Ok(false) };
        let referent = self.types().referent(expected);
        let part_types = match (&open.kind, self.types().shape(referent.unwrap_or(expected))) {
            (Kind::Choice, _) => vec![expected; 2],
            (Kind::Array, &Shape::Array { length, element, .. })
                if length as usize == open.parts.len() =>
            {
                vec![element; open.parts.len()]
            }
            (Kind::Record(names), Shape::Record { fields })
                if names.iter().eq(fields.iter().map(|field| &field.spelling)) =>
            {
                fields.iter().map(|field| field.ty).collect()
            }
            _ => return Ok(false),
        };
        let sound = self.expect_each(&mut open.parts, part_types, purpose)?;
        if referent.is_some() && matches!(open.kind, Kind::Record(_)) {
            self.append(operand, Out::Allocate);
        }
        (operand.ty, operand.form) = (if sound { expected } else { Type::POISON }, Form::Value);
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

    #[inline]
    pub fn settle(&mut self, operand: &mut Operand) -> Result<()> {
        if operand.is_open() { self.infer(operand) } else { Ok(()) }
    }

    fn infer(&mut self, operand: &mut Operand) -> Result<()> {
        let Form::Open(open) = std::mem::replace(&mut operand.form, Form::Value) else {
            return Ok(());
        };
        let Open { kind, mut parts, .. } = *open;
        operand.ty = match kind {
            Kind::Choice => self.unify(&mut parts, BRANCHES_ALIKE)?,
            Kind::Array => {
                let element = self.unify(&mut parts, ELEMENTS_ALIKE)?;
                self.streams.intern(Shape::array(parts.len() as u32, element), operand.span)?
            }
            Kind::Record(names) => {
                parts.iter_mut().try_for_each(|part| self.settle(part))?;
                let fields = names.into_iter().zip(parts.iter().map(|part| part.ty));
                self.streams.intern(self.types().record(fields), operand.span)?
            }
        };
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

    pub fn empty_set(&mut self, span: Span) {
        self.emit(Out::Literal { value: 0 }, span);
        self.give(Out::Resize { words: Type::SET_WORDS }, Type::EMPTY_SET, span);
    }

    pub fn include(&mut self, span: Span) -> Result<()> {
        let (mut member, set) = (self.pop_settled()?, self.pop()?);
        match *self.types().shape(set.ty) {
            Shape::Set { member: ty } => {
                self.expect(&mut member, ty, Purpose::Like(set.span, set.ty, MEMBERS_ALIKE))?
            }
            _ => self.ordinal(&mut member, "a member of a set"),
        }
        let member = if set.is_poison() { Type::POISON } else { self.types().class(member.ty) };
        let ty = self.streams.intern(Shape::Set { member }, span)?;
        self.give(Out::Apply { primitive: Primitive::Include, count: 2 }, ty, set.span.to(span));
        Ok(())
    }
}
