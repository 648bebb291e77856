//! Concurrent Pascal's components.
//!
//! A component variable is treated as a frame that outlives its calls. Its routines are one level
//! deeper, and are called with the variable as their static link, so they reach its members
//! through L1, just as a nested routine of Triangle reaches the locals around it.

use ir_formats::formats::Ending;
use ir_formats::formats::code::Register;
use ir_formats::{Name, Result, Type};

use super::{OtherBase, OtherConstruct, copy};
use crate::blocks::{Construct, Entity};
use crate::places::{Base, Location};
use crate::routines::Sizes;
use crate::{Out, Pass};

/// The parameters of a component follow its gate word.
const FIRST_PARAMETER: i32 = 1;

pub fn start(pass: &mut Pass) {
    pass.open(Construct::Extension(OtherConstruct::Component));
    pass.code.level += 1;
}

pub fn end(pass: &mut Pass) -> Result<()> {
    let Construct::Extension(OtherConstruct::Component) = pass.close_path(0)? else {
        return Err(pass.misplaced());
    };
    pass.code.level -= 1;
    Ok(())
}

pub fn member(pass: &mut Pass, name: Name, ty: Type, offset: i32, indirect: bool) {
    let level = pass.code.level;
    let location = if indirect {
        Location::at(Base::Extension(OtherBase::ComponentParameter { level, slot: offset }), 0)
    } else {
        Location::at(Base::Frame { level }, offset)
    };
    pass.entities[name.index()] = Some(Entity::Place(location));
    pass.streams.emit(Out::Member { name, ty, level, offset, indirect }, pass.code.span);
}

/// The routine that `init` calls first copies its arguments into the component.
pub fn initial_body(pass: &mut Pass, name: Name, signature: Type) -> Result<()> {
    pass.declare_routine(name);
    pass.body(name, signature, Ending::Plain)?;
    let n = pass.routine.sizes.takes;
    if n > 0 {
        copy(&mut pass.code, n, -(n as i32));
        pass.code.emit(Out::Store { n, d: FIRST_PARAMETER, r: Register::frame(1) });
    }
    Ok(())
}

pub fn this_component(pass: &mut Pass) -> Result<()> {
    if pass.code.level < 2 {
        return Err(pass.streams.lacks("a body in a component"));
    }
    pass.code.emit(Out::Loada { d: 0, r: Register::frame(1) });
    pass.operands.push_value(1);
    Ok(())
}

pub fn call_entry(pass: &mut Pass, name: Name, signature: Type) -> Result<()> {
    let Sizes { takes, gives, is_function, .. } = pass.pop_arguments(signature)?;
    let bottom = entry_closure(pass, name, takes)?;
    pass.extensions.processes.count_call(name, &mut pass.code);
    pass.code.emit(Out::Calli { takes, gives });
    pass.code.pop_to(bottom, gives);
    if is_function {
        pass.operands.push_value(gives);
    }
    Ok(())
}

/// Pushes the closure of a routine of the component whose address lies under the arguments.
/// Gives the height under that address.
pub fn entry_closure(pass: &mut Pass, name: Name, argument_words: u32) -> Result<i64> {
    pass.pop_words(1)?;
    let label = pass.label_of(name)?;
    let bottom = pass.code.height - i64::from(argument_words) - 1;
    copy(&mut pass.code, 1, bottom as i32);
    pass.code.emit(Out::LoadLabel { label });
    Ok(bottom)
}
