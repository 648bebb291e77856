//! What works on values that can be counted: `for`, `++` and `--`, and `case`.

use ir_formats::codes::body::{BAD_COUNTER, BAD_LABEL, COUNTER_CHANGED, TYPE_MISMATCH};
use ir_formats::formats::{Access, Binary, Control, Direction, Unary};
use ir_formats::tables::Column;
use ir_formats::{Diagnostic, Name, Primitive, Result, Span, Type};
use rustc_hash::FxHashMap;

use crate::mismatch::Purpose;
use crate::operand::{Form, Operand, Place};
use crate::{Out, Pass};

#[derive(Default)]
pub struct Counters {
    /// The counter of each open `for`, if it is protected.
    open: Vec<Name>,
    /// By name: where it was made a protected counter.
    protected: Column<Option<Span>>,
}

pub struct Case {
    selector: Type,
    span: Span,
    labels: FxHashMap<i32, Span>,
}

impl Pass<'_> {
    pub fn for_constant(&mut self, name: Name, span: Span) -> Result<()> {
        self.bounds(Type::INTEGER)?;
        self.state.inferred[name.index()] =
            Some((Type::INTEGER, Place::whole(name, Access::ReadOnly)));
        self.start_for(Out::ForConstant { name }, Name::NONE, span);
        Ok(())
    }

    pub fn counter(&mut self) -> Result<()> {
        let mut counter = self.pop()?;
        self.changeable(&mut counter);
        let ty = counter.ty;
        let ordered = self.resolve(self.rules.binary, Binary::Less, ty, ty).is_some();
        let label = if counter.place().is_some_and(|place| !place.whole) {
            Some("this is a part of a variable".to_owned())
        } else {
            (!ordered || self.types().range(ty).is_none()).then(|| self.what_it_is(&counter))
        };
        if let Some(label) = label {
            let message = format!("a `for` cannot count with {}", self.quote(counter.span));
            let error = Diagnostic::new(BAD_COUNTER, counter.span, message).label(label);
            self.reject(&mut counter, error);
        }
        self.state.operands.push(counter);
        Ok(())
    }

    /// Assigns the first value, and puts the same two operands back.
    pub fn from(&mut self, span: Span) -> Result<()> {
        let (mut first, counter) = (self.pop()?, self.pop()?);
        let (name, ty) = (counter.name(), counter.ty);
        self.expect(&mut first, ty, Purpose::Bound)?;
        self.emit(Out::Assign { count: 1 }, span);
        self.emit(Out::Place { name }, counter.span);
        self.push(ty, counter.form, counter.span);
        self.emit(Out::Place { name }, first.span);
        self.give(Out::Fetch { ty }, ty, first.span);
        Ok(())
    }

    pub fn for_variable(&mut self, direction: Direction, span: Span) -> Result<()> {
        let ty = self.state.operands.iter().nth_back(2).map_or(Type::POISON, |counter| counter.ty);
        self.bounds(ty)?;
        let counter = self.pop()?;
        let (enter, mut again, step) = match direction {
            Direction::Up => (Primitive::Le, Primitive::Lt, Primitive::AddWrap),
            Direction::Down => (Primitive::Ge, Primitive::Gt, Primitive::SubWrap),
        };
        let mut protected = Name::NONE;
        if self.rules.protects_counter {
            (again, protected) = (Primitive::Ne, counter.name());
            self.state.counters.protected[protected.index()] = Some(counter.span);
        }
        self.start_for(Out::For { enter, again, step }, protected, span);
        Ok(())
    }

    fn bounds(&mut self, ty: Type) -> Result<()> {
        for mut bound in self.pop_many(2)? {
            self.expect(&mut bound, ty, Purpose::Bound)?;
        }
        Ok(())
    }

    fn start_for(&mut self, op: Out, protected: Name, span: Span) {
        self.emit(op, span);
        self.state.counters.open.push(protected);
        self.state.routine.loops += 1;
    }

    pub fn end_for(&mut self) -> Result<()> {
        let counter = self.streams.pop(&mut self.state.counters.open, "`for`")?;
        self.state.counters.protected[counter.index()] = None;
        self.end_loop()
    }

    /// Rejects a place that is about to be changed, if it is a protected counter.
    #[inline]
    pub fn spare_counter(&mut self, operand: &mut Operand, place: Place) {
        if let Some(counter) = self.state.counters.protected[place.root.index()] {
            let message = format!(
                "{} cannot be changed inside the `for` that counts with it",
                self.quote(operand.span)
            );
            let error = Diagnostic::new(COUNTER_CHANGED, operand.span, message)
                .related(counter, "it is the counter here");
            self.reject(operand, error);
        }
    }

    /// `x++` is `x = x + 1`, with x found once, and a cast back if it is a character.
    pub fn step(&mut self, up: bool, span: Span) -> Result<()> {
        self.target()?;
        let Operand { ty, span: place, .. } = self.pop()?;
        self.give(Out::FetchAgain { ty }, ty, place);
        self.known(Name::NONE, Type::INTEGER, 1, span);
        self.binary(if up { Binary::Add } else { Binary::Subtract }, span)?;
        if ty == Type::CHARACTER {
            self.unary(Unary::ToCharacter, span)?;
        }
        self.pop()?;
        self.emit(Out::Assign { count: 1 }, span);
        Ok(())
    }

    /// Rejects a value whose type cannot be counted.
    pub fn ordinal(&mut self, operand: &mut Operand, what: &str) {
        if self.types().range(operand.ty).is_none() {
            let error = Diagnostic::new(
                TYPE_MISMATCH,
                operand.span,
                format!("{what} must have an index type"),
            )
            .label(self.what_it_is(operand));
            self.reject(operand, error);
        }
    }

    pub fn case(&mut self) -> Result<()> {
        let mut selector = self.pop_settled()?;
        self.ordinal(&mut selector, "the selector of a `case`");
        let Operand { ty, span, .. } = selector;
        self.state.cases.push(Case { selector: ty, span, labels: FxHashMap::default() });
        // A selector outside the labels fails, and the message should show the selector.
        self.emit(Control::Case, span);
        Ok(())
    }

    pub fn label(&mut self) -> Result<()> {
        let mut case = self.streams.pop(&mut self.state.cases, "`case`")?;
        let rule = "a label must have the type of the selector";
        let mut label =
            self.pop_expecting(case.selector, Purpose::Like(case.span, case.selector, rule))?;
        let error = |message: &str| Diagnostic::new(BAD_LABEL, label.span, message);
        let error = match label.form {
            Form::Known { value: value @ 0..=Type::LAST_MEMBER, .. } => {
                self.state.draft.retract();
                self.emit(Out::CaseLabel { value }, label.span);
                let first = case.labels.insert(value, label.span);
                first.map(|first| {
                    error("this label is used twice").related(first, "first used here")
                })
            }
            Form::Known { .. } => Some(error("a label must lie within 0..127")),
            _ => Some(error("a label must be a constant")),
        };
        error.into_iter().for_each(|error| self.reject(&mut label, error));
        self.state.cases.push(case);
        Ok(())
    }
}
