//! Messages about undeclared names.
//!
//! Each spelling is reported once, at its first use. The messages are held to the end of the
//! program, since the best explanation may be a declaration that has not been seen yet.

use ir_formats::codes::name::UNDECLARED_NAME;
use ir_formats::languages::Notation;
use ir_formats::tables::{Column, NameKind, Scope, nearest};
use ir_formats::{Diagnostic, Name, Span, Spelling, limits};

use crate::Pass;
use crate::scopes::Meaning;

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
    pub fn declared(&mut self, spelling: Spelling, name: Name, scope: Scope) {
        self.latest[spelling.index()] = Some(name);
        if let Some(at) = self.first_use[spelling.index()] {
            let early = &mut self.uses[at as usize];
            if scope <= early.newest {
                early.later.get_or_insert(name);
            }
        }
    }
}

impl Pass<'_> {
    pub fn undeclared(&mut self, spelling: Spelling, wanted: Wanted, span: Span) {
        let count = self.state.undeclared.uses.len();
        if self.state.scopes.innermost().lenient
            || self.state.undeclared.first_use[spelling.index()].is_some()
        {
            return;
        }
        let listed = count < limits::LISTED_ERRORS;
        if listed
            && !self.state.undeclared.excused[spelling.index()]
            && self.state.scopes.take_nameless()
        {
            // This is likely the identifier that a declaration lacks, which has been reported.
            self.state.undeclared.excused[spelling.index()] = true;
        }
        if self.state.undeclared.excused[spelling.index()] {
            return;
        }
        let suggestion = if listed { self.suggest(spelling, wanted) } else { None };
        let (undeclared, newest) = (&mut self.state.undeclared, self.state.scopes.newest());
        let earlier = undeclared.latest[spelling.index()];
        undeclared.first_use[spelling.index()] = Some(count as u32);
        undeclared.uses.push(Use { spelling, span, newest, suggestion, earlier, later: None });
    }

    fn suggest(&self, spelling: Spelling, wanted: Wanted) -> Option<String> {
        let tables = self.streams.tables();
        let suits = |kind| (kind == NameKind::Type) == (wanted == Wanted::Type);
        let declared = self.state.scopes.visible().take(CANDIDATES).filter(|&visible| {
            match self.state.scopes.look_up(visible).map(|binding| binding.meaning) {
                Some(Meaning::Declared(name) | Meaning::FieldOf(name)) => {
                    suits(tables.name(name).kind)
                }
                _ => false,
            }
        });
        let standard = self.rules.standard.iter().filter(|(_, meaning)| suits(meaning.kind()));
        // In some languages the simple types are reserved words, and so no standard names.
        let Notation { integer, boolean, .. } = self.rules.notation;
        let reserved = [integer, boolean].into_iter().filter(|_| wanted == Wanted::Type);
        let mut standard = standard.map(|&(text, _)| text).chain(reserved);

        let word = tables.spelling(spelling);
        let candidates = declared.map(|visible| tables.spelling(visible)).chain(standard.clone());
        // Other languages say `int`, `bool` or `Character`.
        let shortened =
            || standard.find(|text| wanted == Wanted::Type && one_starts_the_other(word, text));
        nearest(word, candidates).or_else(shortened).map(str::to_owned)
    }

    pub fn report_undeclared(&mut self) {
        for undeclared in std::mem::take(&mut self.state.undeclared.uses) {
            self.streams.report(self.explain(undeclared));
        }
    }

    fn explain(&self, Use { spelling, span, suggestion, earlier, later, .. }: Use) -> Diagnostic {
        let tables = self.streams.tables();
        let text = tables.spelling(spelling);
        let error = |message| Diagnostic::new(UNDECLARED_NAME, span, message);
        if let Some(later) = later {
            return error(format!("`{text}` is used before it is declared"))
                .label("not yet declared here")
                .related(tables.name(later).span, "it is in scope only after this declaration")
                .help("declare it before its first use");
        }
        let mut error = error(format!("`{text}` is not declared")).label("not found in this scope");
        if let Some(earlier) = earlier {
            error = error
                .related(tables.name(earlier).span, "this declaration does not reach that far");
        }
        match suggestion {
            Some(near) if near.eq_ignore_ascii_case(text) => {
                error.help(format!("did you mean `{near}`? Capital and small letters differ"))
            }
            Some(near) => error.help(format!("did you mean `{near}`?")),
            None => error,
        }
    }
}

fn one_starts_the_other(one: &str, other: &str) -> bool {
    one.len() >= 3 && one.bytes().zip(other.bytes()).all(|(a, b)| a.eq_ignore_ascii_case(&b))
}
