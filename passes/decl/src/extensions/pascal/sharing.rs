//! The rules on who may hold what. Between them, they make sure before the run that processes
//! share nothing but monitors.

use ir_formats::codes::Code;
use ir_formats::codes::decl::{
    ACTIVE_LOCAL, ACTIVE_PARAMETER, BAD_ENTRY_VARIABLE, COMPONENT_PARAMETER, MISPLACED_PROCESS,
    MISPLACED_QUEUE, QUEUE_PARAMETER,
};
use ir_formats::formats::Role;
use ir_formats::tables::ComponentKind::{self, Class, Monitor};
use ir_formats::tables::{Mode, Parameter, Shape};
use ir_formats::{Diagnostic, Name, Type};

use crate::Streams;

/// What a variable belongs to.
#[derive(Clone, Copy, PartialEq)]
pub enum Holder {
    Program,
    Routine,
    Component(ComponentKind),
}

pub fn check_variable(streams: &mut Streams, holder: Holder, name: Name, ty: Type, entry: bool) {
    let types = &streams.tables().types;
    let (holds, passive) = (types.holds(ty), types.is_passive(ty));
    let (code, message, help) = if entry && holder != Holder::Component(Class) {
        (
            BAD_ENTRY_VARIABLE,
            "only a class can have an `entry` variable",
            "give the value out through an entry function",
        )
    } else if passive {
        return;
    } else if entry {
        (
            BAD_ENTRY_VARIABLE,
            "an `entry` variable cannot hold a component or a queue",
            "remove the `entry`",
        )
    } else if holder == Holder::Routine {
        (
            ACTIVE_LOCAL,
            "a variable of a routine cannot hold a component or a queue",
            "these last for ever, so declare it at the head of the component",
        )
    } else if holds.queue && holder != Holder::Component(Monitor) {
        (
            MISPLACED_QUEUE,
            "only a monitor can hold a queue",
            "a process is delayed and continued inside a monitor, which holds the queue",
        )
    } else if holds.process && holder != Holder::Program {
        (
            MISPLACED_PROCESS,
            "only the initial process can hold a process",
            "declare it among the variables of the program",
        )
    } else {
        return;
    };
    refuse(streams, code, name, message, help);
}

/// Checks the parameters of an entry routine or of a sequential program.
pub fn check_parameters(streams: &mut Streams, role: Role, parameters: &[(Name, Parameter)]) {
    for &(name, Parameter { ty, .. }) in parameters {
        let types = &streams.tables().types;
        let (code, message, help) = match role {
            Role::Entry if types.holds(ty).queue => (
                QUEUE_PARAMETER,
                "a parameter of an entry routine cannot hold a queue",
                "a queue never leaves its monitor",
            ),
            Role::Program if !types.is_passive(ty) => (
                ACTIVE_PARAMETER,
                "a parameter of a program cannot hold a component or a queue",
                "a program reaches components only through the entries of its interface",
            ),
            _ => continue,
        };
        refuse(streams, code, name, message, help);
    }
}

/// Checks a parameter of a component, which keeps it for ever.
pub fn check_permanent_parameter(
    streams: &mut Streams,
    kind: ComponentKind,
    name: Name,
    Parameter { mode, ty }: Parameter,
) {
    let types = &streams.tables().types;
    let (message, help) = match *types.shape(ty) {
        _ if ty == Type::POISON => return,
        _ if matches!(mode, Mode::Var | Mode::UnivVar) => (
            "a component cannot have a `var` parameter",
            "remove the `var`: a monitor is shared without it, and other data must be inside one",
        ),
        Shape::Component { kind: Class, .. } if kind != Class => (
            "only a class can be given a class",
            "two processes could then use the class at once; make it a monitor",
        ),
        Shape::Component { kind: Class | Monitor, .. } | Shape::Set { .. } => return,
        _ if ty == Type::REAL || types.range(ty).is_some() => return,
        _ => (
            "a component cannot have a parameter of this type",
            "it can be given a value of an index type, a real, a set or a monitor",
        ),
    };
    refuse(streams, COMPONENT_PARAMETER, name, message, help);
}

fn refuse(streams: &mut Streams, code: Code, name: Name, message: &str, help: &str) {
    let span = streams.tables().name(name).span;
    streams.report(Diagnostic::new(code, span, message).help(help));
}
