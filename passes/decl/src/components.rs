//! Concurrent Pascal's components: their layout, and the rules on who may hold what.
//!
//! Between them, the rules make sure before the run that processes share nothing but monitors.

use ir_formats::codes::Code;
use ir_formats::codes::decl::{
    ACTIVE_LOCAL, ACTIVE_PARAMETER, BAD_ENTRY_VARIABLE, COMPONENT_PARAMETER, MISPLACED_PROCESS,
    MISPLACED_QUEUE, QUEUE_PARAMETER,
};
use ir_formats::formats::{Layout, Role};
use ir_formats::tables::ComponentKind::{self, Class, Monitor};
use ir_formats::tables::{Member, Mode, Parameter, Shape};
use ir_formats::{Diagnostic, Name, Result, Span, Type};

use crate::Pass;
use crate::routines::Heading;

/// What the declarations being read belong to. Outside all of these, it is the program.
pub enum Owner {
    Routine,
    Component(Component),
}

pub struct Component {
    kind: ComponentKind,
    initial: Name,
    signature: Type,
    members: Vec<Member>,
    size: u32,
}

impl Component {
    fn add(&mut self, name: Name, ty: Type, size: u32, entry: bool) -> u32 {
        let offset = self.size;
        self.members.push(Member { name, ty, offset, size, entry });
        self.size = offset.saturating_add(size);
        offset
    }
}

impl Pass<'_> {
    pub fn component(&mut self, kind: ComponentKind, initial: Name, span: Span) -> Result<()> {
        let Heading { parameters, signature, .. } = self.pop_heading()?;
        // Word 0 is the gate.
        let mut component = Component { kind, initial, signature, members: Vec::new(), size: 1 };
        self.streams.emit(Layout::Component { kind }, span);
        for (name, parameter) in parameters {
            self.check_permanent_parameter(kind, name, parameter);
            let (ty, indirect) = (parameter.ty, parameter.mode.by_reference());
            let offset = component.add(name, ty, self.table().argument_size(parameter), false);
            let span = self.streams.tables().name(name).span;
            self.streams.emit(Layout::Member { name, ty, offset, indirect }, span);
        }
        self.state.owners.push(Owner::Component(component));
        Ok(())
    }

    /// Checks that a variable may be declared here. If it is a component's, gives it its place.
    pub fn member(&mut self, name: Name, ty: Type) -> Option<Layout> {
        let entry = self.state.role.take() == Some(Role::Entry);
        if entry || !self.table().is_passive(ty) {
            self.check_variable(name, ty, entry);
        }
        let size = self.table().size(ty);
        let Owner::Component(component) = self.state.owners.last_mut()? else { return None };
        Some(Layout::Member {
            name,
            ty,
            offset: component.add(name, ty, size, entry),
            indirect: false,
        })
    }

    pub fn routine_with_role(&mut self, name: Name, heading: &Heading, role: Role) {
        for &(name, Parameter { ty, .. }) in &heading.parameters {
            match role {
                Role::Entry if self.table().holds(ty).queue => self.refuse(
                    QUEUE_PARAMETER,
                    name,
                    "a parameter of an entry routine cannot hold a queue",
                    "a queue never leaves its monitor",
                ),
                Role::Program if !self.table().is_passive(ty) => self.refuse(
                    ACTIVE_PARAMETER,
                    name,
                    "a parameter of a program cannot hold a component or a queue",
                    "a program reaches components only through the entries of its interface",
                ),
                _ => {}
            }
        }
        if let (Role::Entry, Some(Owner::Component(component))) =
            (role, self.state.owners.last_mut())
        {
            component.add(name, heading.signature, 0, true);
        }
    }

    pub fn initial_statement(&mut self, span: Span) -> Result<()> {
        let Some(&Owner::Component(Component { initial, signature, .. })) =
            self.state.owners.last()
        else {
            return Err(self.streams.lacks("`component`"));
        };
        self.state.owners.push(Owner::Routine);
        self.streams.emit(Layout::InitialBody { name: initial, signature }, span);
        Ok(())
    }

    pub fn end_component(&mut self, span: Span) -> Result<Type> {
        self.end_body(span).map_err(|_| self.streams.lacks("`initial-statement`"))?;
        let Some(Owner::Component(component)) = self.state.owners.pop() else {
            return Err(self.streams.lacks("`component`"));
        };
        self.streams.emit(Layout::EndComponent, span);
        let Component { kind, initial, signature, members, .. } = component;
        self.streams.intern(Shape::Component { kind, initial, signature, members }, span)
    }

    /// What is active is never copied, so even a constant parameter refers to it.
    pub fn active_parameter(&mut self, Parameter { mode, ty }: Parameter, span: Span) -> Parameter {
        match mode {
            _ if self.table().is_passive(ty) => Parameter { mode, ty },
            Mode::Univ | Mode::UnivVar => {
                let error = Diagnostic::new(
                    ACTIVE_PARAMETER,
                    span,
                    "a `univ` parameter cannot hold a component or a queue",
                )
                .help("remove the `univ`");
                Parameter { mode, ty: self.reject_type(error) }
            }
            Mode::Value => Parameter { mode: Mode::In, ty },
            _ => Parameter { mode, ty },
        }
    }

    fn check_variable(&mut self, name: Name, ty: Type, entry: bool) {
        let (holds, passive) = (self.table().holds(ty), self.table().is_passive(ty));
        let owner = self.state.owners.last();
        let kind = match owner {
            Some(Owner::Component(component)) => Some(component.kind),
            _ => None,
        };
        let (code, message, help) = if entry && kind != Some(Class) {
            (
                BAD_ENTRY_VARIABLE,
                "only a class can have an `entry` variable",
                "give the value out through an entry function",
            )
        } else if entry && !passive {
            (
                BAD_ENTRY_VARIABLE,
                "an `entry` variable cannot hold a component or a queue",
                "remove the `entry`",
            )
        } else if matches!(owner, Some(Owner::Routine)) {
            (
                ACTIVE_LOCAL,
                "a variable of a routine cannot hold a component or a queue",
                "these last for ever, so declare it at the head of the component",
            )
        } else if holds.queue && kind != Some(Monitor) {
            (
                MISPLACED_QUEUE,
                "only a monitor can hold a queue",
                "a process is delayed and continued inside a monitor, so declare the queue there",
            )
        } else if holds.process && owner.is_some() {
            (
                MISPLACED_PROCESS,
                "only the initial process can hold a process",
                "declare it among the variables of the program",
            )
        } else {
            return;
        };
        self.refuse(code, name, message, help);
    }

    fn check_permanent_parameter(
        &mut self,
        kind: ComponentKind,
        name: Name,
        Parameter { mode, ty }: Parameter,
    ) {
        let (message, help) = match *self.table().shape(ty) {
            _ if ty == Type::POISON => return,
            _ if matches!(mode, Mode::Var | Mode::UnivVar) => {
                ("a component cannot have a `var` parameter", "share a variable through a monitor")
            }
            Shape::Component { kind: Class, .. } if kind != Class => (
                "only a class can be given a class",
                "two processes could then use the class at once; make it a monitor",
            ),
            Shape::Component { kind: Class | Monitor, .. } | Shape::Set { .. } => return,
            _ if ty == Type::REAL || self.table().range(ty).is_some() => {
                return;
            }
            _ => (
                "a component cannot have a parameter of this type",
                "it can be given a value of an index type, a real, a set or a monitor",
            ),
        };
        self.refuse(COMPONENT_PARAMETER, name, message, help);
    }

    fn refuse(&mut self, code: Code, name: Name, message: &str, help: &str) {
        let span = self.streams.tables().name(name).span;
        self.streams.report(Diagnostic::new(code, span, message).help(help));
    }
}
