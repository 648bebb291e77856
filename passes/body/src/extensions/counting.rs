//! The `for` commands, `++` and `--`.

use ir_formats::codes::body::{BAD_COUNTER, COUNTER_CHANGED};
use ir_formats::formats::{Access, Binary, Direction, Unary};
use ir_formats::tables::Column;
use ir_formats::{Diagnostic, Name, Primitive, Result, Span, Type};

use super::operators::taken_as;
use super::values::give;
use crate::operands::{Operand, Place};
use crate::recovery::Purpose;
use crate::{Checker, Out};

/// In Parva the counter of a `for` is *protected*: the body may not change it.
#[derive(Default)]
pub struct Counters {
    /// The counter of each open `for`, if it is protected.
    open: Vec<Name>,
    /// By name: where it was made a protected counter.
    protected: Column<Option<Span>>,
}

impl Counters {
    /// Value Value for-constant
    pub fn for_constant(&mut self, checker: &mut Checker, name: Name, span: Span) -> Result<()> {
        let ty = bounds(checker, Type::INTEGER)?;
        checker.inferred[name.index()] = Some((ty, Place::whole(name, Access::ReadOnly)));
        self.start(checker, Out::ForConstant { name }, Name::NONE, span);
        Ok(())
    }

    /// Place counter
    pub fn counter(&self, checker: &mut Checker) -> Result<()> {
        let mut counter = self.pop_target(checker)?;
        let wording = checker.wording();
        let label = if counter.place().is_some_and(|place| !place.whole) {
            Some("this is a part of a variable".to_owned())
        } else if !is_countable(checker, counter.ty) {
            Some(wording.what_it_is(&counter))
        } else {
            None
        };
        if let Some(label) = label {
            let message = format!("a `for` cannot count with {}", wording.quote(counter.span));
            let error = Diagnostic::new(BAD_COUNTER, counter.span, message).label(label);
            checker.reject(&mut counter, error);
        }
        checker.operands.push(counter);
        Ok(())
    }

    /// Place counter Value \[from\] Value for
    pub fn for_variable(
        &mut self,
        checker: &mut Checker,
        direction: Direction,
        span: Span,
    ) -> Result<()> {
        let ty = checker.operands.iter().nth_back(2).map_or(Type::POISON, |counter| counter.ty);
        bounds(checker, ty)?;
        let counter = checker.pop()?;
        let (enter, mut again, step) = match direction {
            Direction::Up => (Primitive::Le, Primitive::Lt, Primitive::AddWrap),
            Direction::Down => (Primitive::Ge, Primitive::Gt, Primitive::SubWrap),
        };
        let mut protected = Name::NONE;
        if checker.rules.protects_counter {
            again = Primitive::Ne;
            protected = counter.name();
            self.protected[protected.index()] = Some(counter.span);
        }
        self.start(checker, Out::For { enter, again, step }, protected, span);
        Ok(())
    }

    fn start(&mut self, checker: &mut Checker, op: Out, protected: Name, span: Span) {
        checker.emit(op, span);
        checker.routine.loops += 1;
        self.open.push(protected);
    }

    pub fn end_for(&mut self, checker: &mut Checker) -> Result<()> {
        let counter = checker.streams.pop(&mut self.open, "`for`")?;
        self.protected[counter.index()] = None;
        checker.end_loop()
    }

    /// A place that is about to be changed, which must be a variable and no protected counter.
    pub fn pop_target(&self, checker: &mut Checker) -> Result<Operand> {
        let mut target = checker.pop()?;
        checker.expect_variable(&mut target);
        if let Some(place) = target.place()
            && let Some(counter) = self.protected[place.root.index()]
        {
            let phrase = checker.wording().quote(target.span);
            let message =
                format!("{phrase} cannot be changed inside the `for` that counts with it");
            let error = Diagnostic::new(COUNTER_CHANGED, target.span, message)
                .related(counter, "it is the counter here")
                .help("to skip values, count with `while`; to leave the loop, write `break`");
            checker.reject(&mut target, error);
        }
        Ok(target)
    }

    /// `x++` is `x = x + 1`, with x found once, and a cast back if it is a character.
    pub fn step(&self, checker: &mut Checker, up: bool, span: Span) -> Result<()> {
        let Operand { ty, span: place, .. } = self.pop_target(checker)?;
        give(checker, Out::FetchAgain { ty }, ty, place);
        checker.known(Name::NONE, Type::INTEGER, 1, span);
        checker.binary(if up { Binary::Add } else { Binary::Subtract }, span)?;
        if ty == Type::CHARACTER {
            checker.unary(Unary::ToCharacter, span)?;
        }
        checker.pop()?;
        checker.emit(Out::Assign { count: 1 }, span);
        Ok(())
    }
}

/// Assigns the first value to the counter, and puts the same two operands back.
pub fn from(checker: &mut Checker, span: Span) -> Result<()> {
    let mut first = checker.pop()?;
    let counter = checker.pop()?;
    let (name, ty) = (counter.name(), counter.ty);
    checker.expect(&mut first, ty, Purpose::Bound)?;
    checker.emit(Out::Assign { count: 1 }, span);
    checker.emit(Out::Place { name }, counter.span);
    checker.push(ty, counter.form, counter.span);
    checker.emit(Out::Place { name }, first.span);
    give(checker, Out::Fetch { ty }, ty, first.span);
    Ok(())
}

/// Gives the type that is counted in, which is poison if neither bound has it.
fn bounds(checker: &mut Checker, ty: Type) -> Result<Type> {
    let mut bounds = checker.pop_many(2)?;
    for bound in &mut bounds {
        checker.expect(bound, ty, Purpose::Bound)?;
    }
    Ok(if bounds.iter().all(Operand::is_poison) { Type::POISON } else { ty })
}

/// Whether this is an ordinal type whose values the language can compare with `<`.
fn is_countable(checker: &Checker, ty: Type) -> bool {
    let mut less = checker.rules.binary.iter().filter(|overload| overload.0 == Binary::Less);
    checker.types().range(ty).is_some() && less.any(|it| taken_as(checker, it.2, ty, ty).is_some())
}
