//! Loops. When optimizing, the test is moved to the bottom, so that a round takes one jump.
//!
//! ```text
//! top:   test                    jump top
//!        jumpif 0 exit     body: commands
//!        commands          top:  test
//!        jump top                jumpif 1 body
//! exit:                    exit:
//! ```

use ir_formats::formats::ir6::Label;
use ir_formats::{Name, Primitive, Record, Result, Span, Type};

use crate::blocks::{Binding, Construct, Kind};
use crate::operand::{Base, Known, Place};
use crate::{Out, Pass};

pub struct Loop {
    top: Label,
    exit: Label,
    /// Where its code starts.
    start: usize,
    /// The code up to and including its test, which has been moved out to go at the bottom.
    test: Vec<Record<Out>>,
}

/// The first and the last value lie on top of the stack while it runs.
pub struct For {
    counter: Place,
    last: Known,
    again: Primitive,
    step: Label,
    exit: Label,
    /// Whether the counter is a constant of its own, which lives where the first value was.
    declares: bool,
    span: Span,
}

impl Pass<'_> {
    pub fn start_loop(&mut self) {
        let (top, exit, start) = (self.new_label(), self.new_label(), self.code.records.len());
        self.define(top);
        self.open(Kind::Loop(Loop { top, exit, start, test: Vec::new() }));
    }

    /// The loop goes on if the condition has this truth value.
    pub fn loop_test(&mut self, goes_on: bool) -> Result<()> {
        let Some(Construct { kind: Kind::Loop(Loop { top, exit, start, test }), .. }) =
            self.state.constructs.last()
        else {
            return Err(self.misplaced());
        };
        let (top, exit, start, moves) = (*top, *exit, *start, self.optimize && test.is_empty());
        let (truth, target) = if moves { (goes_on, self.new_label()) } else { (!goes_on, exit) };
        self.jump_if(truth, target)?;
        let Kind::Loop(mut open) = self.close_level(0)?.kind else { return Err(self.misplaced()) };
        if moves {
            open.test = self.code.records.split_off(start);
            self.jump(top);
            self.define(target);
        }
        self.open(Kind::Loop(open));
        Ok(())
    }

    pub fn end_loop(&mut self) -> Result<()> {
        let Kind::Loop(Loop { top, exit, test, .. }) = self.close_level(0)?.kind else {
            return Err(self.misplaced());
        };
        self.state.span = self.state.span.last();
        if test.is_empty() {
            self.jump(top);
        }
        self.code.records.extend(test);
        self.define(exit);
        Ok(())
    }

    pub fn break_loop(&mut self) -> Result<()> {
        let in_routine =
            self.state.constructs.iter().rev().take_while(|it| !matches!(it.kind, Kind::Body(_)));
        let mut loops = in_routine.filter_map(|construct| match construct.kind {
            Kind::Loop(Loop { exit, .. }) | Kind::For(For { exit, .. }) => {
                Some((exit, construct.height))
            }
            _ => None,
        });
        let (exit, height) =
            loops.next().ok_or_else(|| self.streams.lacks("the start of a loop"))?;
        let here = self.code.height;
        self.pop_to(height, 0);
        self.jump(exit);
        self.code.height = here;
        Ok(())
    }

    pub fn for_constant(&mut self, name: Name) -> Result<()> {
        let (last, first) = (self.pop_words(1)?, self.pop_words(1)?);
        let slot = self.top().wrapping_sub(2);
        let mut counter = Place::at(Base::Frame { level: self.state.level }, slot);
        if let (
            Known::Literal(low) | Known::Between(low, _),
            Known::Literal(high) | Known::Between(_, high),
        ) = (first, last)
        {
            counter.known = Known::Between(low, high);
        }
        self.bind_local(name, Type::INTEGER, slot, false);
        self.state.bindings[name.index()] = Binding::Place(counter);
        self.start_for(counter, last, [Primitive::Le, Primitive::Lt, Primitive::Add], true)
    }

    pub fn for_variable(
        &mut self,
        enter: Primitive,
        again: Primitive,
        step: Primitive,
    ) -> Result<()> {
        let (last, _, counter) = (self.pop_words(1)?, self.pop_words(1)?, self.pop_place()?);
        let is_binary = |it: &Primitive| (it.takes(), it.gives()) == (2, 1) || *it == Primitive::Ne;
        if counter.computed.is_some() || ![enter, again, step].iter().all(is_binary) {
            return Err(self
                .streams
                .malformed("a `for` needs a plain variable and three binary primitives"));
        }
        self.start_for(counter, last, [enter, again, step], false)
    }

    /// The counter moves only when another round is due, so it never passes the last value.
    ///
    /// ```text
    ///        if not (first enter last), jump exit
    ///        counter := first; jump body
    /// step:  counter := counter step 1
    /// body:  commands
    ///        if counter again last, jump step
    /// exit:  pop both values
    /// ```
    fn start_for(
        &mut self,
        counter: Place,
        last: Known,
        [enter, again, by]: [Primitive; 3],
        declares: bool,
    ) -> Result<()> {
        let [step, body, exit] = [(); 3].map(|()| self.new_label());
        let first = self.top().wrapping_sub(2);
        self.copy(1, first);
        self.compare_with_last(last, enter, false, exit)?;
        if !declares {
            self.copy(1, first);
            self.store_in(counter, 1)?;
        }
        self.jump(body);
        self.define(step);
        self.load(counter, 1)?;
        self.primitive_with(1, by);
        self.store_in(counter, 1)?;
        self.define(body);
        self.open(Kind::For(For {
            counter,
            last,
            again,
            step,
            exit,
            declares,
            span: self.state.span,
        }));
        Ok(())
    }

    pub fn end_for(&mut self) -> Result<()> {
        let Construct {
            kind: Kind::For(For { counter, last, again, step, exit, declares, span }),
            height,
            ..
        } = self.close_level(0)?
        else {
            return Err(self.misplaced());
        };
        self.state.span = span;
        self.load(counter, 1)?;
        self.compare_with_last(last, again, true, step)?;
        self.define(exit);
        if declares {
            self.emit(Out::EndLocals { count: 1 });
        }
        self.pop_to(height - 2, 0);
        Ok(())
    }

    /// Compares the word on top of the stack with the last value, which lies just under it.
    fn compare_with_last(
        &mut self,
        last: Known,
        comparison: Primitive,
        truth: bool,
        label: Label,
    ) -> Result<()> {
        match last {
            Known::Literal(d) => self.emit(Out::Loadl { d }),
            _ => self.copy(1, self.top().wrapping_sub(2)),
        }
        self.push_value(1, Known::Nothing);
        self.push_value(1, Known::Nothing);
        self.apply(comparison, 2)?;
        self.jump_if(truth, label)
    }
}
