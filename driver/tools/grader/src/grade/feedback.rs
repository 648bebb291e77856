//! Explains a case that has failed: the source line and the record where things first go wrong.

use ir_formats::source::Source;
use ir_formats::{Span, Stage};

use super::attempt::{Attempt, Exchange};
use super::divergence::{self, Meaning};
use super::records::{self, Records};
use super::trace;
use crate::assignment::Case;
use crate::expected::Fate;
use crate::run::{Ending, Run};

/// How many lines of the program are shown on each side of the one that matters.
const CONTEXT: usize = 12;

/// The operators of .ir6 that become an instruction, and so have an address.
const INSTRUCTIONS: &str = "load loada loadi loadl store storei call calli return push pop jump jumpif halt primitive load-label";

#[derive(Default)]
pub struct Pointer {
    /// Of the source.
    pub line: Option<usize>,
    /// A sentence or two, and the records that they speak of.
    pub explanation: String,
}

pub fn point(case: &Case, attempt: &Attempt) -> Pointer {
    let (Some(exchange), Some(failure)) = (&attempt.exchange, &attempt.failure) else {
        return Pointer::default();
    };
    let source = Source::new(&case.source);
    let written = exchange.written.as_deref().unwrap_or_default();
    let scene = Scene { case, attempt, exchange, source, written, records: Records::of(written) };
    let pointer = match (&case.expected.fate, &attempt.run) {
        _ if exchange.written.is_none() => Some(scene.crash(failure)),
        (_, None) => scene.malformed(failure),
        (Fate::RejectedAt(line), _) => Some(scene.unreported(*line)),
        _ if attempt.is_rejected() => scene.own_error().or_else(|| scene.divergence()),
        _ if exchange.stage == Stage::Select => scene.misdeed(),
        _ => scene.divergence(),
    };
    pointer.unwrap_or_default()
}

/// The program, or the part of it round a line, which is marked.
pub fn listing(case: &Case, line: Option<usize>) -> String {
    let first = line.unwrap_or(1).saturating_sub(CONTEXT).max(1);
    let lines = (1..).zip(case.source.lines()).skip(first - 1).take(2 * CONTEXT + 1);
    lines.map(|(number, text)| records::row(number, text, Some(number) == line)).collect()
}

fn number_after(words: &str, text: &str) -> Option<usize> {
    text.rsplit_once(words)?.1.split(|c: char| !c.is_ascii_digit()).next()?.parse().ok()
}

struct Scene<'a> {
    case: &'a Case,
    attempt: &'a Attempt,
    exchange: &'a Exchange,
    source: Source<'a>,
    written: &'a [u8],
    records: Records,
}

impl Scene<'_> {
    fn at_record(&self, at: usize, sentence: &str) -> Option<Pointer> {
        let line = self.source.line_of(self.records.get(at)?.span.start);
        Some(Pointer {
            line: Some(line),
            explanation: format!("{sentence}\n{}", self.records.around(at)),
        })
    }

    /// The Python module says where a pass was when it crashed.
    fn crash(&self, failure: &str) -> Pointer {
        let line = number_after("The pass was at line ", failure);
        let explanation = match line {
            Some(line) => self.given(line),
            None if self.case.expected.is_good() => String::new(),
            None => "To reject a program, write an `error` record and exit with status 0.\n".into(),
        };
        Pointer { line, explanation }
    }

    /// The stream has been refused, by a message that names one of its lines.
    fn malformed(&self, failure: &str) -> Option<Pointer> {
        let number = number_after("), line ", failure)?;
        let refused = self.records.iter().rposition(|record| record.number <= number)?;
        Some(self.with_cause(self.at_record(refused, "Your pass wrote:")?))
    }

    fn own_error(&self) -> Option<Pointer> {
        let errors = self.records.iter().enumerate().filter(|(_, record)| record.op() == "error");
        let (first, _) = errors.min_by_key(|(_, record)| record.span.start)?;
        let symptom = self.at_record(first, "The program has no mistake, but your pass wrote:")?;
        // A pass that gives up writes no program, so there is nothing to compare.
        let has_program = self.records.last().is_some_and(|last| last.op() != "error");
        Some(if has_program { self.with_cause(symptom) } else { symptom })
    }

    /// Something may have gone wrong on an earlier line than that where it shows.
    fn with_cause(&self, symptom: Pointer) -> Pointer {
        match self.divergence().filter(|cause| cause.line <= symptom.line) {
            Some(Pointer { line, explanation }) => {
                Pointer { line, explanation: format!("{}\n{explanation}", symptom.explanation) }
            }
            None => symptom,
        }
    }

    fn unreported(&self, line: usize) -> Pointer {
        let mut explanation = String::new();
        let ours = self.case.our_mistakes.first().filter(|_| !self.case.is_in_dialect);
        if let Some(ours) = ours.filter(|ours| ours.line == line) {
            explanation += &format!("The mistake is on line {line}: {}.\n", ours.message);
        }
        if let Some(Run { ending: Ending::Rejected(_), .. }) = self.attempt.run {
            explanation += "The span of the first `error` record must start on that line.\n";
        }
        Pointer { line: Some(line), explanation: explanation + &self.given(line) }
    }

    /// The records that the pass has read for a line of the source.
    fn given(&self, line: usize) -> String {
        if self.exchange.stage == Stage::Lex {
            return String::new();
        }
        let given = Records::of(self.exchange.given.as_bytes());
        let of_line = given.iter().filter(|it| self.source.line_of(it.span.start) == line);
        let rows = of_line.filter(|it| it.op() != "spelling").map(|record| record.row(false));
        format!(
            "For that line, your pass was given:\n{}",
            String::from_iter(rows.take(2 * CONTEXT))
        )
    }

    fn divergence(&self) -> Option<Pointer> {
        let stage = Some(self.exchange.stage).filter(|&stage| stage != Stage::Select)?;
        let ours = self.case.our_stream(stage).filter(|_| self.case.our_mistakes.is_empty())?;
        let divergence::Divergence { ours, theirs } = divergence::find(&ours.bytes, self.written)?;
        let line = self.source.line_of(ours.as_ref().or(theirs.as_ref())?.span.start);
        let text = |it: &Option<Meaning>| {
            it.as_ref().map_or("nothing more".to_owned(), |it| format!("`{}`", it.text))
        };
        let (our_text, their_text) = (text(&ours), text(&theirs));
        let mut explanation = format!(
            "At line {line} your stream first differs from ours: you have {their_text} where we have {our_text}.\n"
        );
        if [&our_text, &their_text].iter().any(|text| text.contains('#') && !text.contains('"')) {
            explanation += "(A name with `#2` is the second thing that has that identifier.)\n";
        }
        let last = self.records.len().saturating_sub(1);
        explanation += &self.records.around(theirs.map_or(last, |it| it.position));
        Some(Pointer { line: Some(line), explanation })
    }

    fn misdeed(&self) -> Option<Pointer> {
        let our_code = &self.case.our_stream(Stage::Assemble)?.bytes;
        let (ours, theirs) =
            trace::first_difference(self.case, our_code, self.attempt.code.as_ref()?)?;
        let mut sentence = format!(
            "The first thing to go wrong: at line {} correct code {}, but yours {}",
            ours.line, ours.deed, theirs.deed
        );
        let at = self.instruction(theirs.address).or(self.records.len().checked_sub(1))?;
        // A pass need not write spans.
        let has_span = self.records[at].span != Span::default();
        if has_span && theirs.line != ours.line {
            sentence += &format!(" at line {}", theirs.line);
        }
        let mut pointer = self.at_record(at, &(sentence + "."))?;
        pointer.line = pointer.line.filter(|_| has_span).or(Some(ours.line));
        if let Some(jump) = theirs.decision.and_then(|address| self.instruction(address)) {
            let row = self.records[jump].row(false);
            pointer.explanation += &format!("The last test on its way there was:\n{row}");
        }
        Some(pointer)
    }

    /// Where the record of .ir6 stands that has become the instruction at this address.
    fn instruction(&self, address: u32) -> Option<usize> {
        let is_instruction =
            |at: &usize| INSTRUCTIONS.split(' ').any(|op| op == self.records[*at].op());
        (0..self.records.len()).filter(is_instruction).nth(address as usize)
    }
}
