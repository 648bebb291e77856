//! Classes, monitors and processes, which wall in their variables and routines.

use ir_formats::codes::name::{BAD_INTERFACE, OUTER_COMPONENT, OWN_ENTRY};
use ir_formats::tables::{Column, NameEntry, NameKind, Scope, Tables};
use ir_formats::{Diagnostic, Name, Result, Span, Spelling};
use rustc_hash::FxHashSet;

use crate::scopes::Opener;
use crate::{Resolver, Streams};

#[derive(Default)]
pub struct Components {
    /// The innermost component, which at first is the program, and those around it.
    current: Component,
    outer: Vec<Component>,
    /// By name.
    is_entry: Column<bool>,
}

#[derive(Default)]
struct Component {
    /// The scope of its parameters. All that it declares lies in this scope or a newer one.
    scope: Scope,
    entry_routines: FxHashSet<Spelling>,
    interfaces: Vec<(Spelling, Span)>,
}

impl Components {
    /// Gives the name of the component's initial statement.
    pub fn open(
        &mut self,
        resolver: &mut Resolver,
        spelling: Spelling,
        span: Span,
    ) -> Result<Name> {
        let signature = resolver.signature.take();
        let parameters = signature.ok_or_else(|| resolver.streams.lacks("a signature"))?;
        let component = Component { scope: parameters.level.scope, ..Component::default() };
        self.outer.push(std::mem::replace(&mut self.current, component));
        let around = resolver.scopes.current();
        let initial = resolver.new_name(spelling, NameKind::Procedure, around, span)?;
        resolver.reopen(parameters, Opener::Extension);
        Ok(initial)
    }

    pub fn close(&mut self, resolver: &mut Resolver, span: Span) -> Result<()> {
        self.check_interfaces(&mut resolver.streams);
        self.current = resolver.streams.pop(&mut self.outer, "`component`")?;
        resolver.end_scope(Opener::Extension, span)
    }

    pub fn add_entry(&mut self, tables: &Tables, name: Name) {
        self.is_entry[name.index()] = true;
        if tables.name(name).kind != NameKind::Variable {
            self.current.entry_routines.insert(tables.name(name).spelling);
        }
    }

    /// An interface may list entries that come later, so it is checked when the component ends.
    pub fn add_interface(&mut self, spelling: Spelling, span: Span) {
        self.current.interfaces.push((spelling, span));
    }

    pub fn check_interfaces(&self, streams: &mut Streams) {
        for &(listed, span) in &self.current.interfaces {
            if !self.current.entry_routines.contains(&listed) && listed != Spelling::MISSING {
                let text = streams.tables().spelling(listed);
                let message = format!("`{text}` is not an entry routine of this component");
                let error = Diagnostic::new(BAD_INTERFACE, span, message)
                    .help("a program can be given only routines that are declared with `entry`");
                streams.report(error);
            }
        }
    }

    /// Whether the innermost component may use a name that is in scope.
    pub fn allows(&self, tables: &Tables, name: Name) -> bool {
        let NameEntry { kind, scope, .. } = *tables.name(name);
        let own = scope >= self.current.scope || scope == Scope::STANDARD;
        match kind {
            NameKind::Constant => true,
            NameKind::Procedure | NameKind::Function => own && !self.is_entry[name.index()],
            _ => own,
        }
    }

    /// Why [`Components::allows`] has said no.
    pub fn out_of_reach(&self, tables: &Tables, name: Name, span: Span) -> Diagnostic {
        let text = tables.spell(name);
        if tables.name(name).scope >= self.current.scope {
            let message = format!("a component cannot call its own entry `{text}`");
            Diagnostic::new(OWN_ENTRY, span, message)
                .help("move the work to a routine that is not an entry, and call that from both")
        } else {
            let message = format!("`{text}` belongs to an outer component");
            Diagnostic::new(OUTER_COMPONENT, span, message)
                .label("a component sees only the constants and types around it")
                .help("pass what it needs as a parameter")
        }
    }
}
