//! What only the languages other than Triangle need.
//!
//! [`translate`] gets the records that a correct Triangle program never has. Each extension keeps
//! its own state: in [`Extensions`], or in an [`OtherConstruct`] if that lasts only while one
//! construct is open.

mod arrays;
mod assignments;
mod breaks;
mod cases;
mod components;
mod counting;
mod processes;
mod references;
mod results;
mod wide_values;

use ir_formats::formats::{Control, Layout};
use ir_formats::{Primitive, Result};

use crate::code::Code;
use crate::{In, Out, Pass};
use cases::Case;
use counting::ForLoop;

pub use arrays::check_bounds;
pub use breaks::Exit;
pub use results::start_body;

#[derive(Default)]
pub struct Extensions {
    pub arrays: arrays::DynamicArrays,
    pub processes: processes::Processes,
    results: results::Results,
}

pub enum OtherConstruct {
    For(ForLoop),
    Case(Case),
    Arm,
    Component,
}

/// Where an address starts from.
#[derive(Clone, Copy)]
pub enum OtherBase {
    /// Address 0: the computed part is a whole address.
    Zero,
    /// A parameter of a component, which holds an address plus 1 once `init` has set it.
    ComponentParameter { level: u32, slot: i32 },
}

impl OtherBase {
    /// Puts an address on top of the stack. Gives the computed part, if that is still to be added.
    pub fn load(self, code: &mut Code, computed: Option<i32>) -> Option<i32> {
        match self {
            OtherBase::Zero => None,
            OtherBase::ComponentParameter { level, slot } => {
                code.emit(Out::Load { n: 1, d: slot, r: code.register(level) });
                code.primitive(Primitive::CheckComponent);
                computed
            }
        }
    }
}

pub fn translate(pass: &mut Pass, op: In) -> Result<()> {
    match op {
        In::Assign { count } => assignments::assign(pass, count)?,
        In::FetchAgain { ty } => assignments::fetch_again(pass, ty)?,
        In::Initialize { name, ty } => arrays::initialize(pass, name, ty)?,

        In::RealLiteral { value } => wide_values::literals(pass, &value.0),
        In::Characters { string } => wide_values::characters(pass, string),
        In::Resize { words } => wide_values::resize(pass, words)?,

        In::Dereference => references::dereference(pass)?,
        In::Allocate => references::allocate(pass)?,
        In::With { name, ty } => references::with(pass, name, ty)?,

        In::ResultPlace => results::result_place(pass)?,
        In::Control(Control::Return) => results::return_from_routine(pass)?,
        In::Control(Control::Halt) => pass.code.emit(Out::Halt),

        In::Control(Control::Until) => pass.leave_loop_if(true)?,
        In::Control(Control::Break) => breaks::break_loop(pass)?,
        In::ForConstant { name } => ForLoop::with_constant(pass, name)?,
        In::For { enter, again, step } => ForLoop::with_variable(pass, enter, again, step)?,
        In::Control(Control::EndFor) => ForLoop::end(pass)?,

        In::Control(Control::Case) => Case::start(pass)?,
        In::CaseLabel { value } => Case::label(pass, value)?,
        In::Control(Control::Arm) => Case::arm(pass)?,
        In::Control(Control::EndArm) => Case::end_arm(pass)?,
        In::Control(Control::EndCase) => Case::end(pass)?,

        In::Layout(Layout::Component { .. }) => components::start(pass),
        In::Layout(Layout::Member { name, ty, offset, indirect }) => {
            components::member(pass, name, ty, offset as i32, indirect)
        }
        In::Layout(Layout::InitialBody { name, signature }) => {
            components::initial_body(pass, name, signature)?
        }
        In::Layout(Layout::EndComponent) => components::end(pass)?,
        In::ThisComponent => components::this_component(pass)?,
        In::CallEntry { name, signature } => components::call_entry(pass, name, signature)?,
        In::StartProcess { name, signature } => processes::start(pass, name, signature)?,

        In::Missing => {
            return Err(pass.streams.malformed("an operand is missing, and no error says why"));
        }
        _ => unreachable!("{op:?} is Triangle's, and has its template in `Pass::translate`"),
    }
    Ok(())
}

/// Gives whether the body ends with a `return` of its own.
pub fn end_body(pass: &mut Pass) -> Result<bool> {
    results::end_body(pass)?;
    pass.extensions.processes.count_routine(pass.routine.name, &pass.code);
    Ok(matches!(pass.code.last(), Some(Out::Return { .. })))
}

/// Pushes a copy of n words of the running routine's frame.
fn copy(code: &mut Code, n: u32, slot: i32) {
    code.emit(Out::Load { n, d: slot, r: code.register(code.level) });
}
