//! Concurrent Pascal's classes, monitors and processes, which wall in their variables and routines.

use ir_formats::codes::name::{BAD_INTERFACE, OUTER_COMPONENT, OWN_ENTRY};
use ir_formats::tables::{Column, NameKind, Scope};
use ir_formats::{Diagnostic, Name, Result, Span, Spelling};

use crate::Pass;
use crate::outlines::Outlines;
use crate::scopes::{Meaning, Opener};

#[derive(Default)]
pub struct Components {
    /// Whether the next declaration is of an entry.
    pub marked: bool,
    /// The innermost component, which at first is the program, and those around it.
    current: Component,
    outer: Vec<Component>,
    /// By name.
    entries: Column<bool>,
}

#[derive(Default)]
struct Component {
    /// The scope of its parameters. All that it declares lies in this scope or a newer one.
    scope: Scope,
    entries: Vec<(Spelling, Name)>,
    interfaces: Vec<(Spelling, Span)>,
}

impl Components {
    /// Takes note of a new name.
    #[inline]
    pub fn admit(&mut self, name: Name, outlines: &mut Outlines, spelling: Spelling) {
        if std::mem::take(&mut self.marked) {
            self.entries[name.index()] = true;
            self.current.entries.push((spelling, name));
            outlines.add_field(spelling);
        }
    }

    pub fn is_entry(&self, name: Name) -> bool {
        self.entries[name.index()]
    }

    /// Whether the innermost component may use a name that is in scope.
    #[inline]
    pub fn allows(&self, name: Name, kind: NameKind, scope: Scope) -> bool {
        let own = scope >= self.current.scope || scope == Scope::STANDARD;
        match kind {
            NameKind::Constant => true,
            NameKind::Procedure | NameKind::Function => own && !self.is_entry(name),
            _ => own,
        }
    }
}

impl Pass<'_> {
    /// Gives the name of the component's initial statement.
    pub fn component(&mut self, spelling: Spelling, span: Span) -> Result<Name> {
        let parameters = self.take_signature()?;
        let scope = parameters.level.scope;
        let initial =
            self.new_name(spelling, NameKind::Procedure, self.state.scopes.current(), span)?;
        self.reopen(parameters, Opener::Component);
        let Components { current, outer, .. } = &mut self.state.components;
        outer.push(std::mem::replace(current, Component { scope, ..Component::default() }));
        Ok(initial)
    }

    pub fn end_component(&mut self, span: Span) -> Result<()> {
        self.check_interfaces();
        self.state.components.current =
            self.streams.pop(&mut self.state.components.outer, "`component`")?;
        self.end_scope(Opener::Component, span)
    }

    /// An interface may list entries that come later, so it is checked when the component ends.
    pub fn interface(&mut self, spelling: Spelling, span: Span) -> Result<()> {
        self.state.components.current.interfaces.push((spelling, span));
        Ok(())
    }

    pub fn check_interfaces(&mut self) {
        let Component { entries, interfaces, .. } = &self.state.components.current;
        for &(listed, span) in interfaces {
            let tables = self.streams.tables();
            let is_routine = |name| tables.name(name).kind != NameKind::Variable;
            let found =
                entries.iter().any(|&(spelling, name)| spelling == listed && is_routine(name));
            if !found && listed != Spelling::MISSING {
                let message = format!(
                    "`{}` is not an entry routine of this component",
                    tables.spelling(listed)
                );
                let error = Diagnostic::new(BAD_INTERFACE, span, message)
                    .help("a program can be given only routines that are declared with `entry`");
                self.streams.report(error);
            }
        }
    }

    /// Why [`Components::allows`] has said no.
    pub fn out_of_reach(&self, name: Name, span: Span) -> Diagnostic {
        let tables = self.streams.tables();
        let text = tables.spell(name);
        if tables.name(name).scope >= self.state.components.current.scope {
            Diagnostic::new(
                OWN_ENTRY,
                span,
                format!("a component cannot call its own entry `{text}`"),
            )
            .help("move the work to a routine that is not an entry, and call that from both")
        } else {
            Diagnostic::new(
                OUTER_COMPONENT,
                span,
                format!("`{text}` belongs to an outer component"),
            )
            .label("a component sees only the constants and types around it")
            .help("pass what it needs as a parameter")
        }
    }

    /// Brings the fields or entries of the latest place into the scope.
    pub fn with(&mut self, span: Span) -> Result<Name> {
        let name =
            self.new_name(Spelling::MISSING, NameKind::With, self.state.scopes.current(), span)?;
        match self.state.outlines.fields_of_place() {
            Some(fields) => {
                fields.for_each(|field| self.state.scopes.bind(field, Meaning::FieldOf(name)))
            }
            None => self.state.scopes.innermost().lenient = true,
        }
        Ok(name)
    }
}
