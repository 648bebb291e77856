//! Messages about undeclared names.
//!
//! Each spelling is reported once, at its first use, and its fix mends all the uses. The messages
//! are held to the end of the program, since the best explanation may be a declaration that has
//! not been seen yet.

use ir_formats::codes::name::UNDECLARED_NAME;
use ir_formats::tables::{Column, NameKind, Scope, Tables, nearest};
use ir_formats::{Diagnostic, Fix, Message, Name, Span, Spelling, limits};

use super::foreign::{self, Instead, Row};
use super::guess::{CANDIDATES, Guess, guess};
use super::usage::{Usage, follows_for, implicit_declaration, is_label_of_argument, selection_of};
use crate::Streams;
use crate::scopes::{Binding, Meaning, Scopes};

#[derive(Clone, Copy, PartialEq)]
pub enum Wanted {
    Operand,
    Type,
}

#[derive(Default)]
pub struct Undeclared {
    mistakes: Vec<Mistake>,
    /// By spelling: where it is in `mistakes`.
    mistake_of: Column<Option<u32>>,
    /// By spelling: whether it is not to be reported.
    excused: Column<bool>,
    /// By spelling: its latest declaration, whether or not that is still in scope.
    latest: Column<Option<Name>>,
    /// By spelling: whether a record type has such a field.
    is_field: Column<bool>,
    /// By scope: how many of its declarations lack their identifier.
    nameless: Column<u32>,
    /// Inside a `with` that was wrong, where any identifier might be a field.
    pub lenient: bool,
}

/// The uses of one undeclared spelling.
struct Mistake {
    spelling: Spelling,
    uses: Vec<Span>,
    /// The scope opened last before the first use. An open scope that is no newer lies around it.
    newest: Scope,
    guess: Option<Guess>,
    /// Whether the guess could stand in the place of every use.
    guess_holds: bool,
    earlier: Option<Name>,
    later: Option<Name>,
    /// A later declaration in a scope that is not around the first use.
    elsewhere: Option<Name>,
    /// Whether pass 2 has reported a later declaration that was meant to reach these uses.
    is_explained: bool,
    is_field: bool,
}

/// What several undeclared spellings can have in common, so that they share one message.
#[derive(PartialEq)]
enum Cause {
    /// Letter case is thought not to matter, or the types and truth values to be spelt otherwise.
    Spelling,
    /// This scope was thought to reach further.
    Ended(Scope),
    /// This advice holds for them all.
    Rule(&'static str),
}

impl Undeclared {
    /// A declaration that pass 2 has reported must cause no more messages.
    pub fn broken_declaration(&mut self, scopes: &mut Scopes, spelling: Spelling) {
        match spelling {
            Spelling::MISSING => self.nameless[scopes.current().index()] += 1,
            _ => {
                scopes.bind(spelling, Meaning::Unknown);
                // It may be broken only by coming too late, which explains the uses before it.
                if let Some(at) = self.mistake_of[spelling.index()] {
                    let early = &mut self.mistakes[at as usize];
                    early.is_explained |= scopes.current() <= early.newest;
                }
            }
        }
    }

    pub fn note_declaration(&mut self, spelling: Spelling, name: Name, scope: Scope) {
        self.latest[spelling.index()] = Some(name);
        if let Some(at) = self.mistake_of[spelling.index()] {
            let early = &mut self.mistakes[at as usize];
            if scope <= early.newest {
                early.later.get_or_insert(name);
            } else {
                early.elsewhere.get_or_insert(name);
            }
        }
    }

    pub fn note_field(&mut self, spelling: Spelling) {
        self.is_field[spelling.index()] = true;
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
        let usage = match wanted {
            Wanted::Type => Usage::Type,
            Wanted::Operand => Usage::of(&streams.header().text, span),
        };
        if let Some(at) = self.mistake_of[row] {
            return self.mistakes[at as usize].add_use(streams, scopes, usage, span);
        }
        if self.lenient || self.excused[row] {
            return;
        }
        let listed = self.mistakes.len() < limits::LISTED_ERRORS;
        if listed && self.take_nameless(scopes) {
            // This is likely the identifier that a declaration lacks, which has been reported.
            self.excused[row] = true;
            return;
        }
        self.mistake_of[row] = Some(self.mistakes.len() as u32);
        self.mistakes.push(Mistake {
            spelling,
            uses: vec![span],
            newest: scopes.newest,
            guess: if listed { guess(streams, scopes, spelling, usage) } else { None },
            guess_holds: true,
            earlier: self.latest[row],
            later: None,
            elsewhere: None,
            is_explained: false,
            is_field: self.is_field[row],
        });
    }

    /// If the use at `span` has just been noted, guesses that it is one of these, if one is near.
    pub fn guess_field(
        &mut self,
        tables: &Tables,
        span: Span,
        fields: impl Iterator<Item = Spelling>,
    ) {
        let listed = self.mistakes.len() <= limits::LISTED_ERRORS;
        let Some(mistake) = self.mistakes.last_mut().filter(|it| listed && it.uses == [span])
        else {
            return;
        };
        let fields: Vec<_> = fields.take(CANDIDATES).collect();
        let texts = fields.iter().map(|&field| tables.spelling(field));
        let near = nearest(tables.spelling(mistake.spelling), texts.chain(mistake.word(tables)));
        if let Some(field) = fields.into_iter().find(|&it| Some(tables.spelling(it)) == near) {
            mistake.guess = Some(Guess::Field(field));
        }
    }

    /// Whether an undeclared identifier was likely meant for this name.
    pub fn was_meant(&self, name: Name) -> bool {
        let mut listed = self.mistakes.iter().take(limits::LISTED_ERRORS);
        listed.any(|it| matches!(it.guess, Some(Guess::Declared(meant)) if meant == name))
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
        let mut groups: Vec<(Option<Cause>, Message, Vec<Message>)> = Vec::new();
        for (number, mistake) in self.mistakes.into_iter().filter(|it| !it.is_explained).enumerate()
        {
            let message = mistake.explain(streams, number < limits::LISTED_ERRORS);
            let cause = mistake.cause(streams);
            let mut listed = groups.iter_mut().take(limits::LISTED_ERRORS);
            match listed.find(|group| cause.is_some() && group.0 == cause) {
                Some((_, _, repeats)) => repeats.push(message),
                None => groups.push((cause, message, Vec::new())),
            }
        }
        for (_, first, repeats) in groups {
            streams.report_with_fixes(first.with_repeats(repeats));
        }
    }
}

impl Mistake {
    fn add_use(&mut self, streams: &Streams, scopes: &Scopes, usage: Usage, span: Span) {
        self.uses.push(span);
        self.guess_holds &= match self.guess {
            Some(Guess::Declared(name)) => {
                let declared = streams.tables().name(name);
                let binding = scopes.look_up(declared.spelling);
                matches!(binding, Some(Binding { meaning: Meaning::Declared(it), .. }) if it == name)
                    && usage.suits(declared.kind, streams.rules())
            }
            Some(Guess::Field(_)) => false,
            _ => (usage == Usage::Type) == self.is_type(streams),
        };
    }

    fn cause(&self, streams: &Streams) -> Option<Cause> {
        let tables = streams.tables();
        let is_spelling = |word: &str| {
            let is_foreign = matches!(self.guess, Some(Guess::Foreign(_)));
            is_foreign && self.is_type(streams)
                || word.eq_ignore_ascii_case(tables.spelling(self.spelling))
        };
        match self.earlier {
            _ if self.later.is_some() => None,
            Some(earlier) => Some(Cause::Ended(tables.name(earlier).scope)),
            None if self.word(tables).is_some_and(is_spelling) => Some(Cause::Spelling),
            None if self.is_field || follows_for(&streams.header().text, self.uses[0]) => {
                self.rule(streams).map(Cause::Rule)
            }
            None => None,
        }
    }

    /// What the writer seems not to know, if the identifier is no slip of the pen.
    fn rule(&self, streams: &Streams) -> Option<&'static str> {
        match self.guess {
            _ if self.is_field => Some("a field is selected from its record by `.`, as in `r.x`"),
            None => implicit_declaration(&streams.header().text, self.uses[0]),
            Some(_) => None,
        }
    }

    /// Whether the guess is the word for a standard type.
    fn is_type(&self, streams: &Streams) -> bool {
        let rules = streams.rules();
        self.word(streams.tables()).is_some_and(|word| match rules.standard(word) {
            Some(standard) => Usage::Type.suits(standard.kind(), rules),
            None => [rules.notation.integer, rules.notation.boolean, "real"].contains(&word),
        })
    }

    /// The word that the guess would put in its place.
    fn word<'a>(&self, tables: &'a Tables) -> Option<&'a str> {
        match self.guess? {
            Guess::Declared(name) => Some(tables.spell(name)),
            Guess::Field(field) => Some(tables.spelling(field)),
            Guess::Standard(word) | Guess::Foreign(&Row(_, Instead::Write(word))) => Some(word),
            Guess::Foreign(_) => None,
        }
    }

    fn explain(&self, streams: &Streams, is_listed: bool) -> Message {
        let (tables, language) = (streams.tables(), streams.rules().title);
        let text = tables.spelling(self.spelling);
        let error = |message| Diagnostic::new(UNDECLARED_NAME, self.uses[0], message);
        if let Some(later) = self.later {
            if tables.name(later).span.start < self.uses[0].start {
                return error(format!("`{text}` cannot be used in its own declaration"))
                    .related(tables.name(later).span, "it is in scope only after this declaration")
                    .help(foreign::self_reference(
                        streams.header().language,
                        tables.name(later).kind,
                    ))
                    .into();
            }
            return error(format!("`{text}` is used before it is declared"))
                .label("not yet declared here")
                .related(tables.name(later).span, "it is in scope only after this declaration")
                .help(foreign::early_use(streams.header().language, tables.name(later).kind))
                .into();
        }
        if let (Some(Guess::Foreign(Row(words, instead))), None) = (self.guess, self.earlier) {
            let error = error(format!("{language} has no `{text}`"))
                .label("this is no standard name, and the program does not declare it");
            return match *instead {
                Instead::Advice(advice) => error.help(advice).into(),
                Instead::Write(word) => {
                    // Two routines for one job may still take different arguments.
                    let is_sure = words.usage != Usage::Called;
                    self.mend(error.help(format!("write `{word}`")), word, is_sure)
                }
            };
        }
        let mut error = error(format!("`{text}` is not declared")).label("not found in this scope");
        if let Some(other) = self.earlier.or(self.elsewhere.filter(|_| self.guess.is_none())) {
            let declared = tables.name(other);
            error.report.message = format!("`{text}` is not in scope here");
            let source = &streams.header().text;
            let help = match declared.kind {
                NameKind::Parameter if is_label_of_argument(source, self.uses[0]) => {
                    "an argument has no name; give the values in the order of the parameters"
                }
                NameKind::Constant if follows_for(source, declared.span) => {
                    "a counter lives only in its `for`; inside the loop, copy it to a variable"
                }
                kind => foreign::reach(streams.header().language, kind),
            };
            error =
                error.related(declared.span, "this declaration does not reach that far").help(help);
        } else if is_listed && let Some(selection) = selection_of(&streams.header().text, text) {
            let help = format!("if the field is meant, name its record too, as in `{selection}`");
            error = error.help(help);
        } else if let Some(help) = self.rule(streams) {
            error = error.help(help);
        }
        match self.word(tables) {
            Some(near) if near.eq_ignore_ascii_case(text) => {
                let help = format!("did you mean `{near}`? Capital and small letters differ");
                self.mend(error.help(help), near, self.earlier.is_none())
            }
            // The name has a declaration, so its spelling is not what is wrong.
            Some(_) if self.earlier.is_some() => error.into(),
            Some(near) => self.mend(error.help(format!("did you mean `{near}`?")), near, false),
            None => error.into(),
        }
    }

    fn mend(&self, error: Diagnostic, word: &str, is_sure: bool) -> Message {
        if !self.guess_holds {
            return error.into();
        }
        let mut fix = Fix::new(format!("write `{word}`"));
        let mut uses = self.uses.clone();
        // Pass 2 may repeat the records of a type for each variable that has it.
        uses.sort();
        uses.dedup();
        for span in uses {
            fix = fix.replace(span, word);
        }
        error.fix(if is_sure { fix.sure() } else { fix })
    }
}
