//! Says whether a stream follows a grammar.
//!
//! It reads backwards. Postfix is then prefix, so no rule is left-recursive, and a count is met
//! before the phrases that it counts.

use std::collections::{BTreeSet, HashMap};

use ir_formats::stream::{Value, View};
use ir_formats::{Language, Stage, Type, text};

use crate::rules::{Pattern, Rules};

pub struct Stream {
    pub stage: Stage,
    pub language: Language,
    pub has_errors: bool,
    /// The text of each record of the program, and the `n` that it gives.
    records: Vec<(String, Option<usize>)>,
}

impl Stream {
    pub fn read(mut bytes: &[u8]) -> Stream {
        let mut view = View::open(&mut bytes).unwrap();
        let mut records = Vec::new();
        while let Some(record) = view.read().unwrap() {
            if record.op.is_entry() {
                continue;
            }
            let mut arguments = record.op.operator.arguments.iter().zip(&record.op.arguments);
            let n = arguments.find_map(|(slot, value)| match (slot.name, value) {
                ("count", &Value::Count(count)) => Some(count as usize),
                ("signature", &Value::Index(_, ty)) => {
                    Some(view.tables().types.signature(Type(ty as i32))?.0.len())
                }
                _ => None,
            });
            records.push((text::line(&record.op, view.tables()), n));
        }
        let has_errors = view.tables().errors() > 0;
        Stream { stage: view.stage(), language: view.header().language, has_errors, records }
    }

    /// Shows the place where the stream departs from the rules, if it does.
    pub fn fault(&self, rules: &Rules) -> Option<String> {
        let end = self.records.len();
        let mut matcher = Matcher { stream: self, rules, known: HashMap::new(), earliest: end };
        if matcher.phrase("Program", end).contains(&0) {
            return None;
        }
        let around =
            &self.records[matcher.earliest.saturating_sub(4)..end.min(matcher.earliest + 4)];
        let lines: Vec<_> = around.iter().map(|(line, _)| line.as_str()).collect();
        Some(format!("no rule fits near `{}`", lines.join("; ")))
    }
}

/// How many records are still to be matched, and the latest `n` of the rule in hand.
type States = BTreeSet<(usize, usize)>;

struct Matcher<'a> {
    stream: &'a Stream,
    rules: &'a Rules,
    /// Where a phrase can start, by its name and where it ends.
    known: HashMap<(&'a str, usize), Vec<usize>>,
    earliest: usize,
}

impl<'a> Matcher<'a> {
    fn phrase(&mut self, name: &'a str, end: usize) -> Vec<usize> {
        if let Some(starts) = self.known.get(&(name, end)) {
            return starts.clone();
        }
        let states = self.choice(&self.rules[name], (end, 0));
        let starts: Vec<_> = states.into_iter().map(|(start, _)| start).collect();
        self.known.insert((name, end), starts.clone());
        starts
    }

    fn choice(&mut self, alternatives: &'a [Pattern], state: (usize, usize)) -> States {
        alternatives.iter().flat_map(|pattern| self.pattern(pattern, state)).collect()
    }

    fn after_each(&mut self, pattern: &'a Pattern, states: States) -> States {
        states.into_iter().flat_map(|state| self.pattern(pattern, state)).collect()
    }

    fn pattern(&mut self, pattern: &'a Pattern, (end, n): (usize, usize)) -> States {
        let here = States::from([(end, n)]);
        match pattern {
            Pattern::Record(words) => self.record(words, end, n).into_iter().collect(),
            Pattern::Phrase(name) => self.phrase(name, end).into_iter().map(|at| (at, n)).collect(),
            Pattern::Choice(alternatives) => self.choice(alternatives, (end, n)),
            Pattern::Sequence(parts) => {
                parts.iter().rfold(here, |states, part| self.after_each(part, states))
            }
            Pattern::Counted(part) => (0..n).fold(here, |states, _| self.after_each(part, states)),
            Pattern::Repeated(part) => {
                let (mut all, mut new) = (States::new(), here);
                while !new.is_empty() {
                    all.extend(&new);
                    new = &self.after_each(part, new) - &all;
                }
                all
            }
        }
    }

    fn record(&mut self, words: &str, end: usize, n: usize) -> Option<(usize, usize)> {
        let at = end.checked_sub(1)?;
        let (line, count) = &self.stream.records[at];
        line.strip_prefix(words).filter(|rest| rest.is_empty() || rest.starts_with(' '))?;
        self.earliest = self.earliest.min(at);
        Some((at, count.unwrap_or(n)))
    }
}
