//! `for`. The first and the last value lie on top of the stack while it runs. The counter moves
//! only when another round is due, so it never passes the last value.
//!
//! ```text
//!        if not (first enter last), jump exit
//!        counter := first; jump body
//! next:  counter := counter step 1
//! body:  commands
//!        if counter again last, jump next
//! exit:  pop both values
//! ```

use ir_formats::{Name, Primitive, Result, Span, Type};

use super::assignments::store_in;
use super::{OtherConstruct, copy};
use crate::blocks::{Construct, Entity};
use crate::optimize::{Known, pop_known};
use crate::places::{Base, Location};
use crate::{Label, Out, Pass};

pub struct ForLoop {
    counter: Counter,
    next: Label,
    pub exit: Label,
    span: Span,
}

struct Counter {
    location: Location,
    /// Whether it is a constant of the loop's own, which lives where the first value was.
    is_own: bool,
    last: Known,
    enter: Primitive,
    again: Primitive,
    step: Primitive,
}

impl ForLoop {
    pub fn with_constant(pass: &mut Pass, name: Name) -> Result<()> {
        let last = pop_known(pass)?;
        let first = pop_known(pass)?;
        let slot = pass.code.slot_of_top(2);
        let mut location = Location::at(Base::Frame { level: pass.code.level }, slot);
        location.known = first.up_to(last);
        pass.bind(name, Type::INTEGER, slot, false);
        pass.entities[name.index()] = Some(Entity::Place(location));
        let (enter, again, step) = (Primitive::Le, Primitive::Lt, Primitive::Add);
        ForLoop::start(pass, Counter { location, is_own: true, last, enter, again, step })
    }

    pub fn with_variable(
        pass: &mut Pass,
        enter: Primitive,
        again: Primitive,
        step: Primitive,
    ) -> Result<()> {
        let last = pop_known(pass)?;
        pass.pop_words(1)?;
        let location = pass.pop_place()?;
        if location.computed.is_some() || ![enter, again, step].into_iter().all(is_binary) {
            let reason = "a `for` needs a plain variable and three binary primitives";
            return Err(pass.streams.malformed(reason));
        }
        ForLoop::start(pass, Counter { location, is_own: false, last, enter, again, step })
    }

    fn start(pass: &mut Pass, counter: Counter) -> Result<()> {
        let next = pass.new_label();
        let body = pass.new_label();
        let exit = pass.new_label();
        let first = pass.code.slot_of_top(2);
        copy(&mut pass.code, 1, first);
        counter.compare_with_last(pass, counter.enter)?;
        pass.jump_if(false, exit)?;
        if !counter.is_own {
            copy(&mut pass.code, 1, first);
            store_in(pass, counter.location, 1)?;
        }
        pass.code.jump(body);
        pass.code.define(next);
        pass.load(&counter.location, 1)?;
        pass.code.primitive_with(1, counter.step);
        store_in(pass, counter.location, 1)?;
        pass.code.define(body);
        let for_loop = ForLoop { counter, next, exit, span: pass.code.span };
        pass.open(Construct::Extension(OtherConstruct::For(for_loop)));
        Ok(())
    }

    pub fn end(pass: &mut Pass) -> Result<()> {
        let Construct::Extension(OtherConstruct::For(for_loop)) = pass.close_path(0)? else {
            return Err(pass.misplaced());
        };
        let ForLoop { counter, next, exit, span } = for_loop;
        let bottom = pass.code.height - 2;
        pass.code.span = span;
        pass.load(&counter.location, 1)?;
        counter.compare_with_last(pass, counter.again)?;
        pass.jump_if(true, next)?;
        pass.code.define(exit);
        if counter.is_own {
            pass.code.emit(Out::EndLocals { count: 1 });
        }
        pass.code.pop_to(bottom, 0);
        Ok(())
    }
}

impl Counter {
    /// Compares the word on top of the stack with the last value, which lies just under it.
    fn compare_with_last(&self, pass: &mut Pass, comparison: Primitive) -> Result<()> {
        let slot = pass.code.slot_of_top(2);
        match self.last {
            Known::Literal(d) => pass.code.emit(Out::Loadl { d }),
            _ => copy(&mut pass.code, 1, slot),
        }
        pass.operands.push_value(1);
        pass.operands.push_value(1);
        pass.apply(comparison, 2)
    }
}

fn is_binary(primitive: Primitive) -> bool {
    (primitive.takes() == 2 && primitive.gives() == 1) || primitive == Primitive::Ne
}
