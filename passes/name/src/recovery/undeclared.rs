//! Messages about undeclared names.
//!
//! Each spelling is reported once, at its first use. The messages are held to the end of the
//! program, since the best explanation may be a declaration that has not been seen yet.

use ir_formats::codes::name::UNDECLARED_NAME;
use ir_formats::languages::Notation;
use ir_formats::tables::{Column, NameKind, Scope, Tables, nearest};
use ir_formats::{Diagnostic, Name, Span, Spelling, limits};

use crate::Streams;
use crate::scopes::{Binding, Meaning, Scopes};

/// How many of the innermost names are considered for a suggestion.
const CANDIDATES: usize = 5000;

#[derive(Clone, Copy, PartialEq)]
pub enum Wanted {
    Operand,
    Type,
}

#[derive(Default)]
pub struct Undeclared {
    uses: Vec<Use>,
    /// By spelling: where it is in `uses`.
    first_use: Column<Option<u32>>,
    /// By spelling: whether it is not to be reported.
    excused: Column<bool>,
    /// By spelling: its latest declaration, whether or not that is still in scope.
    latest: Column<Option<Name>>,
    /// By scope: how many of its declarations lack their identifier.
    nameless: Column<u32>,
    /// Inside a `with` that was wrong, where any identifier might be a field.
    pub lenient: bool,
}

struct Use {
    spelling: Spelling,
    span: Span,
    /// The scope opened last before the use. An open scope that is no newer lies around the use.
    newest: Scope,
    suggestion: Option<String>,
    earlier: Option<Name>,
    later: Option<Name>,
}

impl Undeclared {
    /// A declaration that pass 2 has reported must cause no more messages.
    pub fn broken_declaration(&mut self, scopes: &mut Scopes, spelling: Spelling) {
        match spelling {
            Spelling::MISSING => self.nameless[scopes.current().index()] += 1,
            _ => scopes.bind(spelling, Meaning::Unknown),
        }
    }

    pub fn note_declaration(&mut self, spelling: Spelling, name: Name, scope: Scope) {
        self.latest[spelling.index()] = Some(name);
        if let Some(at) = self.first_use[spelling.index()] {
            let early = &mut self.uses[at as usize];
            if scope <= early.newest {
                early.later.get_or_insert(name);
            }
        }
    }

    /// Takes note of an identifier that means nothing.
    pub fn note_use(
        &mut self,
        streams: &Streams,
        scopes: &Scopes,
        spelling: Spelling,
        wanted: Wanted,
        span: Span,
    ) {
        let row = spelling.index();
        if self.lenient || self.first_use[row].is_some() || self.excused[row] {
            return;
        }
        let listed = self.uses.len() < limits::LISTED_ERRORS;
        if listed && self.take_nameless(scopes) {
            // This is likely the identifier that a declaration lacks, which has been reported.
            self.excused[row] = true;
            return;
        }
        self.first_use[row] = Some(self.uses.len() as u32);
        self.uses.push(Use {
            spelling,
            span,
            newest: scopes.newest,
            suggestion: if listed { suggest(streams, scopes, spelling, wanted) } else { None },
            earlier: self.latest[row],
            later: None,
        });
    }

    /// If the use at `span` has just been noted, suggests one of these if it is at least as near.
    pub fn suggest_also(
        &mut self,
        tables: &Tables,
        span: Span,
        candidates: impl Iterator<Item = Spelling>,
    ) {
        let listed = self.uses.len() <= limits::LISTED_ERRORS;
        let Some(latest) = self.uses.last_mut().filter(|it| listed && it.span == span) else {
            return;
        };
        let candidates = candidates.take(CANDIDATES).map(|it| tables.spelling(it));
        let candidates = candidates.chain(latest.suggestion.as_deref());
        latest.suggestion = nearest(tables.spelling(latest.spelling), candidates).map(String::from);
    }

    /// Uses up a declaration that lacks its identifier, if one is in scope.
    fn take_nameless(&mut self, scopes: &Scopes) -> bool {
        for level in std::iter::once(&scopes.innermost).chain(scopes.outer.iter().rev()) {
            let nameless = &mut self.nameless[level.scope.index()];
            if *nameless > 0 {
                *nameless -= 1;
                return true;
            }
        }
        false
    }

    pub fn report(self, streams: &mut Streams) {
        for undeclared in self.uses {
            streams.report(undeclared.explain(streams.tables()));
        }
    }
}

impl Use {
    fn explain(self, tables: &Tables) -> Diagnostic {
        let text = tables.spelling(self.spelling);
        let error = |message| Diagnostic::new(UNDECLARED_NAME, self.span, message);
        if let Some(later) = self.later {
            return error(format!("`{text}` is used before it is declared"))
                .label("not yet declared here")
                .related(tables.name(later).span, "it is in scope only after this declaration")
                .help("declare it before its first use");
        }
        let mut error = error(format!("`{text}` is not declared")).label("not found in this scope");
        if let Some(earlier) = self.earlier {
            error = error
                .related(tables.name(earlier).span, "this declaration does not reach that far");
        }
        match self.suggestion {
            Some(near) if near.eq_ignore_ascii_case(text) => {
                error.help(format!("did you mean `{near}`? Capital and small letters differ"))
            }
            Some(near) => error.help(format!("did you mean `{near}`?")),
            None => error,
        }
    }
}

fn suggest(
    streams: &Streams,
    scopes: &Scopes,
    spelling: Spelling,
    wanted: Wanted,
) -> Option<String> {
    let (tables, rules) = (streams.tables(), streams.rules());
    let suits = |kind| (kind == NameKind::Type) == (wanted == Wanted::Type);
    let visible = scopes.updates.iter().rev().take(CANDIDATES).map(|&(spelling, _)| spelling);
    let declared = visible.filter(|&visible| match scopes.look_up(visible) {
        Some(Binding { meaning: Meaning::Declared(name), .. }) => suits(tables.name(name).kind),
        _ => false,
    });
    let standard = rules.standard.iter().filter(|(_, meaning)| suits(meaning.kind()));
    // In some languages the simple types are reserved words, and so no standard names.
    let Notation { integer, boolean, .. } = rules.notation;
    let reserved = [integer, boolean].into_iter().filter(|_| wanted == Wanted::Type);
    let mut standard = standard.map(|&(text, _)| text).chain(reserved);

    let word = tables.spelling(spelling);
    let candidates = declared.map(|visible| tables.spelling(visible)).chain(standard.clone());
    // Other languages say `int`, `bool` or `Character`.
    let shortened =
        || standard.find(|text| wanted == Wanted::Type && one_starts_the_other(word, text));
    nearest(word, candidates).or_else(shortened).map(str::to_owned)
}

fn one_starts_the_other(one: &str, other: &str) -> bool {
    one.len() >= 3 && one.bytes().zip(other.bytes()).all(|(a, b)| a.eq_ignore_ascii_case(&b))
}
