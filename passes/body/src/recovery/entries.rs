//! The message for a name that a component of Concurrent Pascal does not show.

use ir_formats::codes::body::NOT_AN_ENTRY;
use ir_formats::formats::Layout;
use ir_formats::tables::{ComponentKind, Member, Shape, Tables};
use ir_formats::{Diagnostic, Fix, Message, Name, Span, Spelling, Type};
use rustc_hash::FxHashMap;

use super::Wording;
use crate::operands::Operand;

/// The routines of components that are no entries. The type of a component does not list them.
#[derive(Default)]
pub struct PrivateRoutines {
    open: Vec<Component>,
    /// By the name of their initial statement.
    ended: FxHashMap<Name, Component>,
}

#[derive(Default)]
struct Component {
    initial: Name,
    /// Each with its signature.
    routines: FxHashMap<Spelling, (Name, Type)>,
    end: u32,
}

impl PrivateRoutines {
    /// Takes note of a declaration of or in a component.
    pub fn note(&mut self, tables: &Tables, layout: Layout, span: Span) {
        match (layout, self.open.last_mut()) {
            (Layout::Component { .. }, _) => self.open.push(Component::default()),
            (Layout::Body { name, signature, entry: false, .. }, Some(component)) => {
                component.routines.insert(tables.name(name).spelling, (name, signature));
            }
            (Layout::InitialBody { name, .. }, Some(component)) => component.initial = name,
            (Layout::EndComponent, _) => {
                if let Some(component) = self.open.pop() {
                    self.ended.insert(component.initial, Component { end: span.end, ..component });
                }
            }
            _ => {}
        }
    }
}

impl Wording<'_> {
    /// `member` is the parameter or variable that has this spelling, if one has.
    pub fn not_an_entry(
        &self,
        component: &Operand,
        member: Option<Member>,
        private: &PrivateRoutines,
        spelling: Spelling,
        span: Span,
    ) -> Message {
        let (text, phrase) = (self.tables.spelling(spelling), self.quote(component.span));
        let error = |message| Diagnostic::new(NOT_AN_ENTRY, span, message);
        let Shape::Component {
            kind: kind @ (ComponentKind::Class | ComponentKind::Monitor),
            members,
            initial,
            ..
        } = self.types.shape(component.ty)
        else {
            return error(format!("{phrase} is a process, and shows nothing to others"))
                .help("processes meet only in monitors; their entries serve sequential programs")
                .into();
        };
        if let Some(member) = member {
            let error = error(format!("`{text}` is private to {phrase}")).help(match kind {
                ComponentKind::Monitor => "a monitor shows no variables; give it an entry function",
                _ => "from outside, only what is declared with `entry` can be used",
            });
            return self.tables.with_declaration(error, member.name).into();
        }
        if let Some(owner) = private.ended.get(initial)
            && let Some(&(routine, signature)) = owner.routines.get(&spelling)
        {
            let declaration = self.tables.name(routine).span;
            let error = error(format!("`{text}` is not an entry of {phrase}"))
                .label(format!("only an entry can be called from outside its {kind}"))
                .related(declaration, "it is declared here, without `entry`")
                .help("write `entry` before its name");
            if !self.can_be_entry(routine, signature, owner) {
                return error.into();
            }
            let fix = Fix::new("write `entry` before its name").insert(declaration.start, "entry ");
            return error.fix(fix.sure());
        }
        let entries = members.iter().filter(|it| it.entry).map(|it| self.tables.spell(it.name));
        self.suggest(error(format!("{phrase} has no entry `{text}`")), text, entries)
    }

    /// An entry takes no queue, and its own component does not call it.
    fn can_be_entry(&self, routine: Name, signature: Type, owner: &Component) -> bool {
        let Some((parameters, _)) = self.types.signature(signature) else { return false };
        if !self.is_worth_a_search() || parameters.iter().any(|it| self.types.holds(it.ty).queue) {
            return false;
        }
        let rest = Span::new(self.tables.name(routine).span.end, owner.end);
        let uses = self.occurrences(self.tables.spell(routine), rest);
        uses.into_iter()
            .all(|it| self.after(it).starts_with(":=") || self.before(it).ends_with('.'))
    }
}
