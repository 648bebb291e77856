//! The gates of Concurrent Pascal's monitors, which let in one process at a time.

use ir_formats::codes::body::OUTSIDE_MONITOR;
use ir_formats::formats::{Control, Ending, Layout};
use ir_formats::tables::{ComponentKind, Mode, Parameter};
use ir_formats::{Diagnostic, Primitive, Result, Span, Type};

use crate::calls::Argument;
use crate::{Checker, Out};

#[derive(Default)]
pub struct Monitors {
    /// The open components.
    components: Vec<ComponentKind>,
    /// One for each open routine in them.
    gates: Vec<Gate>,
}

/// Why a routine holds the gate of its monitor.
#[derive(Clone, Copy, PartialEq)]
enum Gate {
    None,
    Entry,
    /// The gate is shut until the initial statement has finished.
    Initial,
}

impl Monitors {
    pub fn in_component(&self) -> bool {
        !self.components.is_empty()
    }

    fn in_monitor(&self) -> bool {
        self.components.last() == Some(&ComponentKind::Monitor)
    }

    /// A declaration of or in a component.
    pub fn layout(&mut self, checker: &mut Checker, layout: Layout, span: Span) -> Result<()> {
        if layout == Layout::EndBody && self.gates.pop().is_some_and(|gate| gate != Gate::None) {
            at_gate(checker, Primitive::Leave, 1, span.last());
        }
        checker.layout(layout, span)?;
        match layout {
            Layout::Body { entry: true, .. } => self.enter(checker, Gate::Entry, span),
            Layout::Body { entry: false, .. } => self.enter(checker, Gate::None, span),
            Layout::InitialBody { name, signature } => {
                checker.body(name, signature, Ending::Plain)?;
                self.enter(checker, Gate::Initial, span);
            }
            Layout::Component { kind } => self.components.push(kind),
            Layout::EndComponent => {
                self.components.pop();
            }
            _ => {}
        }
        Ok(())
    }

    /// The gate is the first word of the monitor.
    fn enter(&mut self, checker: &mut Checker, gate: Gate, span: Span) {
        let gate = if self.in_monitor() { gate } else { Gate::None };
        self.gates.push(gate);
        match gate {
            Gate::None => {}
            Gate::Entry => at_gate(checker, Primitive::Enter, 1, span),
            Gate::Initial => {
                checker.emit(Out::Literal { value: 0 }, span);
                checker.emit(Out::ThisComponent, span);
                checker.emit(Out::Dereference, span);
                checker.emit(Out::Store, span);
            }
        }
    }

    /// `delay(q)` or `continue(q)`. The latter gives the gate away, and so must return at once.
    pub fn on_queue(
        &self,
        checker: &mut Checker,
        primitive: Primitive,
        queue: &mut Argument,
        span: Span,
    ) -> Result<Type> {
        let continues = primitive == Primitive::Continue;
        if !self.in_monitor() || continues && self.gates.last() != Some(&Gate::Entry) {
            let place = if continues { "an entry routine of a monitor" } else { "a monitor" };
            let message = format!("`{primitive}` can be used only in {place}");
            let error = Diagnostic::new(OUTSIDE_MONITOR, span, message)
                .label("it gives up the monitor's gate")
                .help("a process is delayed and continued inside a monitor, which holds the queue");
            let error = match continues {
                true => error,
                false => error.help("to let time pass, call `wait`"),
            };
            checker.streams.report(error);
            return Ok(Type::VOID);
        }
        checker.pass(queue, Parameter { mode: Mode::Var, ty: Type::QUEUE })?;
        at_gate(checker, primitive, 2, span);
        if continues {
            checker.emit(Control::Return, span);
        }
        Ok(Type::VOID)
    }
}

fn at_gate(checker: &mut Checker, primitive: Primitive, count: u32, span: Span) {
    checker.emit(Out::ThisComponent, span);
    checker.apply(primitive, count, span);
}
