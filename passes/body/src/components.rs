//! Concurrent Pascal's components: their entries, `init`, `with`, and the gates of monitors.

use ir_formats::codes::body::{BAD_INIT, NOT_A_RECORD, NOT_AN_ENTRY, OUTSIDE_MONITOR};
use ir_formats::formats::{Access, Control};
use ir_formats::tables::{ComponentKind, Member, Mode, NameKind, Parameter, Shape, nearest};
use ir_formats::{Diagnostic, Name, Primitive, Result, Span, Spelling, Type};

use crate::arguments::Argument;
use crate::operand::{Callee, Form, Operand, Place};
use crate::{Out, Pass};

/// Why a routine holds the gate of its monitor.
#[derive(Clone, Copy, PartialEq)]
pub enum Gate {
    None,
    Entry,
    /// The gate is shut until the initial statement has finished.
    Initial,
}

impl Pass<'_> {
    /// Selects an entry of a class or monitor.
    pub fn entry(
        &mut self,
        component: Operand,
        place: Place,
        spelling: Spelling,
        entry_span: Span,
    ) -> Result<()> {
        let span = component.span.to(entry_span);
        match self.find_entry(&component, spelling, entry_span) {
            Ok(Member { name, ty, .. }) if self.types().signature(ty).is_some() => {
                self.emit(Out::Address, component.span);
                self.push(ty, Form::Routine(name, Callee::Entry), span);
            }
            Ok(Member { name, ty, offset, .. }) => {
                self.emit(Out::Offset { words: offset }, span);
                self.push(
                    ty,
                    Form::Place(Place { root: name, access: Access::ReadOnly, ..place.part() }),
                    span,
                );
            }
            Err(error) => {
                self.state.lacking.insert((component.ty, spelling));
                if !self.has_nameless_member(component.ty) {
                    self.streams.report(*error);
                }
                self.push_poison(span);
            }
        }
        Ok(())
    }

    /// Then any entry may be the one whose name the source lacks.
    fn has_nameless_member(&self, component: Type) -> bool {
        matches!(self.types().shape(component), Shape::Component { members, .. }
            if members.iter().any(|member| self.tables().name(member.name).spelling == Spelling::MISSING))
    }

    fn find_entry(
        &self,
        component: &Operand,
        spelling: Spelling,
        span: Span,
    ) -> std::result::Result<Member, Box<Diagnostic>> {
        let tables = self.tables();
        let (text, phrase) = (tables.spelling(spelling), self.quote(component.span));
        let error = |message| Diagnostic::new(NOT_AN_ENTRY, span, message);
        let Shape::Component {
            kind: ComponentKind::Class | ComponentKind::Monitor, members, ..
        } = tables.types.shape(component.ty)
        else {
            return Err(error(format!("{phrase} is a process, and shows nothing to others"))
                .help("processes meet only in monitors; their entries serve sequential programs")
                .into());
        };
        match members.iter().find(|member| tables.name(member.name).spelling == spelling) {
            Some(&member) if member.entry => Ok(member),
            Some(member) => {
                let error = error(format!("`{text}` is private to {phrase}"))
                    .help("from outside, only what is declared with `entry` can be used");
                Err(tables.with_declaration(error, member.name).into())
            }
            None => {
                let mut error = error(format!("{phrase} has no entry `{text}`"));
                let entries = members
                    .iter()
                    .filter(|member| member.entry)
                    .map(|member| tables.spell(member.name));
                error
                    .report
                    .help
                    .extend(nearest(text, entries).map(|near| format!("did you mean `{near}`?")));
                Err(error.into())
            }
        }
    }

    pub fn init(&mut self) -> Result<()> {
        let mut component = self.pop()?;
        let (phrase, span) = (self.quote(component.span), component.span);
        let is_parameter = self.tables().name(component.name()).kind == NameKind::Parameter;
        match (component.place(), self.types().shape(component.ty)) {
            (Some(_), &Shape::Component { kind, initial, signature, .. }) if !is_parameter => {
                self.emit(Out::Address, span);
                let callee = Callee::Initial { process: kind == ComponentKind::Process };
                component =
                    Operand { ty: signature, form: Form::Routine(initial, callee), ..component };
            }
            (_, shape) => {
                let error = match shape {
                    Shape::Component { .. } => Diagnostic::new(
                        BAD_INIT,
                        span,
                        format!("{phrase} is a parameter, and cannot be initialized here"),
                    )
                    .help("a component is initialized by the one that declares it as a variable"),
                    _ => Diagnostic::new(
                        BAD_INIT,
                        span,
                        format!("{phrase} is not a class, monitor or process"),
                    )
                    .label(self.what_it_is(&component)),
                };
                let error = self.tables().with_declaration(error, component.name());
                self.reject(&mut component, error);
            }
        }
        self.start_call(component, false);
        Ok(())
    }

    pub fn with(&mut self, name: Name, span: Span) -> Result<()> {
        let mut variable = self.pop()?;
        let opens = match self.types().shape(variable.ty) {
            Shape::Component { kind, .. } => *kind != ComponentKind::Process,
            shape => matches!(shape, Shape::Record { .. }),
        };
        let place = variable.place();
        if !opens || place.is_none() {
            let error = Diagnostic::new(
                NOT_A_RECORD,
                variable.span,
                "`with` takes a record, a class or a monitor",
            )
            .label(self.what_it_is(&variable));
            self.reject(&mut variable, error);
        }
        let place = place.unwrap_or(Place::whole(name, Access::ReadWrite));
        self.state.inferred[name.index()] = Some((variable.ty, place.part()));
        self.emit(Out::With { name, ty: variable.ty }, span);
        Ok(())
    }

    fn in_monitor(&self) -> bool {
        self.state.components.last() == Some(&ComponentKind::Monitor)
    }

    /// The gate is the first word of the monitor.
    pub fn enter_monitor(&mut self, gate: Gate, span: Span) {
        if !self.in_monitor() {
            return;
        }
        self.state.routine.gate = gate;
        match gate {
            Gate::None => {}
            Gate::Entry => self.at_gate(Primitive::Enter, 1, span),
            Gate::Initial => {
                for op in
                    [Out::Literal { value: 0 }, Out::ThisComponent, Out::Dereference, Out::Store]
                {
                    self.emit(op, span);
                }
            }
        }
    }

    pub fn leave_monitor(&mut self, body: Span) {
        if self.state.routine.gate != Gate::None {
            self.at_gate(Primitive::Leave, 1, body.last());
        }
    }

    fn at_gate(&mut self, primitive: Primitive, count: u32, span: Span) {
        self.emit(Out::ThisComponent, span);
        self.apply(primitive, count, span);
    }

    /// `delay(q)` or `continue(q)`. The latter gives the gate away, and so must return at once.
    pub fn queue_operation(
        &mut self,
        primitive: Primitive,
        queue: &mut Argument,
        span: Span,
    ) -> Result<Type> {
        let continues = primitive == Primitive::Continue;
        if !self.in_monitor() || continues && self.state.routine.gate != Gate::Entry {
            let place = if continues { "an entry routine of a monitor" } else { "a monitor" };
            let error = Diagnostic::new(
                OUTSIDE_MONITOR,
                span,
                format!("`{primitive}` can be used only in {place}"),
            )
            .label("it gives up the monitor's gate");
            self.streams.report(error);
            return Ok(Type::VOID);
        }
        self.pass(queue, Parameter { mode: Mode::Var, ty: Type::QUEUE })?;
        self.at_gate(primitive, 2, span);
        if continues {
            self.emit(Control::Return, span);
        }
        Ok(Type::VOID)
    }
}
