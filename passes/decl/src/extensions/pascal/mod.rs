//! Concurrent Pascal's components and their layout.
//!
//! A variable or routine is declared differently inside a component, so this language has a main
//! loop of its own, which hands all other records to the analyzer.

mod sharing;

use ir_formats::formats::{Access, Layout, Role, TypeSyntax};
use ir_formats::tables::{ComponentKind, Member, Shape};
use ir_formats::{Name, Record, Result, Span, Type};

use super::{Extensions, intern};
use crate::names::Meaning;
use crate::routines::Heading;
use crate::{Analyzer, In};
use sharing::Holder;

pub fn run(mut analyzer: Analyzer) -> Result<()> {
    let mut components = Components::default();
    while let Some(Record { op, span }) = analyzer.streams.read()? {
        components.analyze(&mut analyzer, op, span)?;
    }
    if !components.open.is_empty() {
        return Err(analyzer.streams.malformed("a declaration is never completed"));
    }
    analyzer.finish()
}

#[derive(Default)]
struct Components {
    extensions: Extensions,
    open: Vec<Component>,
    /// The role of the next declaration.
    role: Option<Role>,
}

struct Component {
    kind: ComponentKind,
    initial: Name,
    signature: Type,
    members: Vec<Member>,
    size: u32,
    /// How many bodies are open around it. When more are, the declarations are a routine's.
    bodies_around: usize,
}

impl Component {
    /// Lays a member out after those before it, and gives its offset.
    fn add(&mut self, name: Name, ty: Type, size: u32, entry: bool) -> u32 {
        let offset = self.size;
        self.members.push(Member { name, ty, offset, size, entry });
        self.size = offset.saturating_add(size);
        offset
    }
}

impl Components {
    fn analyze(&mut self, analyzer: &mut Analyzer, op: In, span: Span) -> Result<()> {
        match op {
            In::Component { kind, initial } => self.start(analyzer, kind, initial, span)?,
            In::TypeSyntax(TypeSyntax::Mark { role }) => self.role = Some(role),
            In::Variable { name } => self.variable(analyzer, name, span)?,
            In::Routine { name } => self.routine(analyzer, name, span)?,
            In::TypeSyntax(TypeSyntax::InitialStatement) => {
                self.initial_statement(analyzer, span)?
            }
            In::TypeSyntax(TypeSyntax::EndComponent) => self.end(analyzer, span)?,
            In::EndBody if self.owner(analyzer).is_some() => {
                return Err(analyzer.streams.lacks("`body`"));
            }
            _ => analyzer.analyze(op, span, &mut self.extensions)?,
        }
        Ok(())
    }

    /// The component that the declarations being read belong to, unless they are a routine's.
    fn owner(&mut self, analyzer: &Analyzer) -> Option<&mut Component> {
        self.open.last_mut().filter(|it| it.bodies_around == analyzer.open_bodies.len())
    }

    /// Signature component
    fn start(
        &mut self,
        analyzer: &mut Analyzer,
        kind: ComponentKind,
        initial: Name,
        span: Span,
    ) -> Result<()> {
        let Heading { parameters, signature, .. } = analyzer.pop_heading()?;
        let bodies_around = analyzer.open_bodies.len();
        // Word 0 is the gate.
        let mut component =
            Component { kind, initial, signature, members: Vec::new(), size: 1, bodies_around };
        let streams = &mut analyzer.streams;
        streams.emit(Layout::Component { kind }, span);
        for (name, parameter) in parameters {
            sharing::check_permanent_parameter(streams, kind, name, parameter);
            let (ty, indirect) = (parameter.ty, parameter.mode.by_reference());
            let size = streams.tables().types.argument_size(parameter);
            let offset = component.add(name, ty, size, false);
            let span = streams.tables().name(name).span;
            streams.emit(Layout::Member { name, ty, offset, indirect }, span);
        }
        self.open.push(component);
        Ok(())
    }

    /// Type [mark] variable
    fn variable(&mut self, analyzer: &mut Analyzer, name: Name, span: Span) -> Result<()> {
        let ty = analyzer.pop_type()?;
        let entry = self.role.take() == Some(Role::Entry);
        let (holder, record) = match self.owner(analyzer) {
            Some(component) => {
                let size = analyzer.streams.tables().types.size(ty);
                let offset = component.add(name, ty, size, entry);
                let member = Layout::Member { name, ty, offset, indirect: false };
                (Holder::Component(component.kind), member)
            }
            None if analyzer.open_bodies.is_empty() => {
                (Holder::Program, Layout::Variable { name, ty })
            }
            None => (Holder::Routine, Layout::Variable { name, ty }),
        };
        sharing::check_variable(&mut analyzer.streams, holder, name, ty, entry);
        analyzer.meanings[name.index()] = Meaning::Variable(ty, Access::ReadWrite);
        analyzer.streams.emit(record, span);
        Ok(())
    }

    /// Signature [mark] routine
    fn routine(&mut self, analyzer: &mut Analyzer, name: Name, span: Span) -> Result<()> {
        if let (Some(role), Some(heading)) = (self.role.take(), &mut analyzer.latest_heading) {
            sharing::check_parameters(&mut analyzer.streams, role, &heading.parameters);
            heading.entry = role == Role::Entry;
            let signature = heading.signature;
            if role == Role::Entry
                && let Some(component) = self.owner(analyzer)
            {
                component.add(name, signature, 0, true);
            }
        }
        analyzer.routine(name, span)
    }

    /// The statement of a component is the body of the routine that `init` calls.
    fn initial_statement(&mut self, analyzer: &mut Analyzer, span: Span) -> Result<()> {
        let Some(&mut Component { initial, signature, .. }) = self.owner(analyzer) else {
            return Err(analyzer.streams.lacks("`component`"));
        };
        analyzer.open_bodies.push(initial);
        analyzer.streams.emit(Layout::InitialBody { name: initial, signature }, span);
        Ok(())
    }

    fn end(&mut self, analyzer: &mut Analyzer, span: Span) -> Result<()> {
        if self.owner(analyzer).is_some() || analyzer.end_body(span).is_err() {
            return Err(analyzer.streams.lacks("`initial-statement`"));
        }
        let bodies = analyzer.open_bodies.len();
        let Some(Component { kind, initial, signature, members, .. }) =
            self.open.pop_if(|component| component.bodies_around == bodies)
        else {
            return Err(analyzer.streams.lacks("`component`"));
        };
        analyzer.streams.emit(Layout::EndComponent, span);
        let shape = Shape::Component { kind, initial, signature, members };
        analyzer.types.push(intern(&mut analyzer.streams, shape, span)?);
        Ok(())
    }
}
