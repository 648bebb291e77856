//! Watches: expressions at whose change a run stops.
//!
//! A watch keeps to the variables that its names meant when it was set, wherever the run goes, and
//! sleeps while one of them does not exist. Evaluating it after every instruction would be slow,
//! so that is done only when one of the words that it has read is no longer the same.

use std::fmt;
use std::ops::Range;

use septet_vm_interface::{Frame, FrameId, Machine, Timeline, Value};

use crate::expression::Evaluator;
use crate::{Datum, Expression, Refusal, Result, refuse};

#[derive(Clone, Debug)]
pub struct Watch {
    expression: Expression,
    roots: Vec<Root>,
    /// The words that its value depends on, each with its fingerprint.
    read: Vec<(Range<u32>, u64)>,
    /// There is none while the expression has no value.
    latest: Option<Reading>,
}

/// What a name of the expression meant when the watch was set.
#[derive(Clone, Debug)]
struct Root {
    identifier: String,
    value: Value,
    /// The earliest frame in which the name had that meaning, which is the one that lasts longest.
    process: u32,
    home: FrameId,
}

#[derive(Clone, Debug, PartialEq)]
struct Reading {
    text: String,
    /// The text of a large value is cut, so its words count too.
    fingerprints: Vec<u64>,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Change {
    pub expression: String,
    pub before: Option<String>,
    pub after: String,
    /// The instruction that has made the change.
    pub address: u32,
}

impl Watch {
    /// A watch on what the expression means in this frame.
    pub fn new(machine: &dyn Machine, frame: &Frame, text: &str) -> Result<Watch> {
        let expression = Expression::parse(text, machine.code())?;
        let roots = expression.names().map(|identifier| Root::new(machine, frame, identifier));
        let roots: Vec<_> = roots.collect::<Result<_>>()?;
        if roots.iter().all(|root| root.value.words.is_none()) {
            return refuse(format!("`{expression}` has no variable in it, and cannot change"));
        }
        expression.value_in(machine, frame)?;
        let mut watch = Watch { expression, roots, read: Vec::new(), latest: None };
        watch.reset(machine);
        Ok(watch)
    }

    /// Its value when it was last looked at.
    pub fn text(&self) -> Option<&str> {
        self.latest.as_ref().map(|reading| &*reading.text)
    }

    pub(crate) fn reset(&mut self, machine: &dyn Machine) {
        let find = |identifier: &str| {
            let root = self.roots.iter().find(|root| root.identifier == identifier);
            let value = root.and_then(|root| root.find(machine));
            value.map(Datum::Stored).ok_or_else(|| Refusal::new("it does not exist"))
        };
        let mut evaluator = Evaluator::new(machine, &find);
        let datum = evaluator.evaluate(&self.expression);
        let mut read = evaluator.read;
        self.latest = match datum {
            Ok(datum) => {
                let own = words_of(machine, &datum);
                let fingerprints = own.iter().map(|it| machine.fingerprint(it.clone())).collect();
                read.extend(own);
                Some(Reading { text: datum.to_string(), fingerprints })
            }
            Err(_) => {
                read.extend(self.roots.iter().filter_map(|root| root.value.words.clone()));
                None
            }
        };
        self.read = read.into_iter().map(|it| (it.clone(), machine.fingerprint(it))).collect();
    }

    /// What the latest instruction has done to its value.
    pub(crate) fn change(&mut self, timeline: &Timeline) -> Option<Change> {
        let machine = timeline.machine();
        if self.read.iter().all(|(words, before)| machine.fingerprint(words.clone()) == *before) {
            // A variable can come to exist without a change to its words.
            if self.latest.is_none() && machine.code().starts_line(machine.address()) {
                self.reset(machine);
            }
            return None;
        }
        let before = self.latest.take();
        self.reset(machine);
        let after = self.latest.as_ref().filter(|&after| before.as_ref() != Some(after))?;
        Some(Change {
            expression: self.expression.to_string(),
            before: before.map(|reading| reading.text),
            after: after.text.clone(),
            address: timeline.previous()?,
        })
    }
}

/// The words of a value and, if it is a reference, those of the record or array that it refers to.
fn words_of(machine: &dyn Machine, datum: &Datum) -> Vec<Range<u32>> {
    let Datum::Stored(value) = datum else { return Vec::new() };
    let part = |index| machine.part(value, index)?.value.words;
    let mut words = Vec::from_iter(value.words.clone());
    if value.points_to.is_some()
        && let (Some(first), Some(last)) = (part(0), part(value.parts.count().saturating_sub(1)))
    {
        words.push(first.start.min(last.start)..first.end.max(last.end));
    }
    words
}

impl Root {
    fn new(machine: &dyn Machine, frame: &Frame, identifier: &str) -> Result<Root> {
        let value = machine.lookup(frame, identifier)?;
        let identifier = identifier.to_owned();
        let mut root = Root { identifier, value, process: frame.process, home: frame.id };
        let seeing = machine.frames(frame.process).filter(|it| root.seen_in(machine, it).is_some());
        root.home = seeing.last().map_or(frame.id, |earliest| earliest.id);
        Ok(root)
    }

    /// Its present value. The variable of a monitor has no home, but whoever changes it sees it.
    fn find(&self, machine: &dyn Machine) -> Option<Value> {
        if self.value.words.is_none() {
            return Some(self.value.clone());
        }
        let running = machine.frames(machine.current_process()).next()?;
        self.seen_in(machine, &running).or_else(|| {
            let home = machine.frames(self.process).find(|frame| frame.id == self.home)?;
            self.seen_in(machine, &home).or_else(|| self.hidden_in(machine, &home))
        })
    }

    fn seen_in(&self, machine: &dyn Machine, frame: &Frame) -> Option<Value> {
        machine.lookup(frame, &self.identifier).ok().filter(|value| value.key == self.value.key)
    }

    /// An inner declaration may hide it for a while.
    fn hidden_in(&self, machine: &dyn Machine, frame: &Frame) -> Option<Value> {
        let mut variables = machine.variables(frame).into_iter();
        let same = variables.find(|it| {
            it.value.key == self.value.key
                && machine.code().is_same_name(&it.name, &self.identifier)
        });
        same.map(|variable| variable.value)
    }
}

impl fmt::Display for Watch {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.expression.fmt(f)
    }
}

/// `a[2] = 5 (was 4)`
impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} = {}", self.expression, self.after)?;
        match &self.before {
            Some(before) => write!(f, " (was {before})"),
            None => Ok(()),
        }
    }
}
