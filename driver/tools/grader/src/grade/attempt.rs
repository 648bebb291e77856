//! One case: compiles it with the student's passes among ours, runs it, and judges what happens.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::{Duration, Instant};

use ir_formats::source::Source;
use ir_formats::{Header, Stage};
use septet_command::Command;
use septet_compiler::{Compiler, Product, Replacement};

use super::isolation::{self, Isolation};
use super::records::Records;
use crate::Result;
use crate::assignment::{Assignment, Case};
use crate::run::{self, Conditions, Ending, Mistake, Run};

/// After this many cases have run out of time, the rest get less of it.
const PATIENCE: u32 = 3;

pub struct Student<'a> {
    pub assignment: &'a Assignment,
    isolation: &'a Isolation,
    /// The copy of a submission, in which its passes run. Otherwise each case has an empty folder.
    pub folder: Option<PathBuf>,
    pace: Mutex<Pace>,
}

#[derive(Default)]
struct Pace {
    late_cases: u32,
    slowest_in_time: Duration,
}

pub struct Attempt {
    /// What is wrong: one line, and perhaps details after it.
    pub failure: Option<String>,
    /// How the program ran, unless a pass broke down.
    pub run: Option<Run>,
    /// The last of the student's passes that was started.
    pub exchange: Option<Exchange>,
    pub code: Option<Vec<u8>>,
    pub time: Duration,
}

pub struct Exchange {
    pub stage: Stage,
    pub given: String,
    /// There is nothing if it has crashed or been stopped.
    pub written: Option<Vec<u8>>,
}

/// A student's pass, which notes what goes in and what comes out.
struct Watched<'a> {
    stage: Stage,
    command: Command,
    latest: &'a RefCell<Option<Exchange>>,
}

impl Replacement for Watched<'_> {
    fn name(&self) -> &str {
        self.command.name()
    }

    fn run(&self, given: String, header: Option<&Header>) -> Result<Vec<u8>, String> {
        let result = self.command.run(given.clone(), header);
        self.latest.replace(Some(Exchange {
            stage: self.stage,
            given,
            written: result.clone().ok(),
        }));
        result.map_err(|why| without_position(&why).to_owned())
    }
}

/// Why a command has failed, without the line that it had reached if it has written nothing.
pub fn without_position(why: &str) -> &str {
    why.trim_start_matches("at line 1 of its output: ")
}

impl<'a> Student<'a> {
    pub fn new(
        assignment: &'a Assignment,
        isolation: &'a Isolation,
        folder: Option<PathBuf>,
    ) -> Self {
        Student { assignment, isolation, folder, pace: Mutex::default() }
    }

    pub fn attempt(&self, case: &Case) -> Attempt {
        let (started, time_limit) = (Instant::now(), self.time_limit());
        let latest = RefCell::new(None);
        let product = self.compile(case, time_limit, &latest);
        let exchange = latest.into_inner();
        let code = product.as_ref().ok().and_then(|product| product.stream.clone());

        // Recovery is free, so once a pass has reported an error the rest of its stream is not judged.
        let reported = exchange.as_ref().map_or(Vec::new(), |it| it.mistakes(&case.source));
        let run = match reported.is_empty() {
            true => product.and_then(|product| run(case, product, time_limit)),
            false => Ok(Run::rejected(reported)),
        };
        let failure = match &run {
            Ok(run) => case.expected.check(run, first_is_on).err().map(|it| it.to_string()),
            Err(error) => Some(error.to_string()),
        };
        let time = started.elapsed();
        self.note(time, time_limit);
        Attempt { failure, run: run.ok(), exchange, code, time }
    }

    fn compile(
        &self,
        case: &Case,
        time_limit: Duration,
        latest: &RefCell<Option<Exchange>>,
    ) -> Result<Product> {
        let empty = isolation::temporary()?;
        let (home, folder) =
            self.folder.as_deref().map_or((Path::new("."), empty.path()), |it| (it, it));
        let watch = |(stage, command): &(Stage, Command)| {
            let mut command = self.isolation.confine(command, home, folder);
            command.time_limit = Some(time_limit);
            command.output_limit = Some(self.assignment.output_bytes);
            Watched { stage: *stage, command, latest }
        };
        let passes: Vec<_> = self.assignment.passes.iter().map(watch).collect();
        let mut compiler = Compiler::new();
        for pass in &passes {
            compiler = compiler.replace(pass.stage, pass);
        }
        Ok(compiler.compile(&case.program)?)
    }

    /// A pass that hangs on every case must not hold up a class. But one that hangs only on some
    /// must still earn the rest, so it keeps several times what it has been seen to need.
    fn time_limit(&self) -> Duration {
        let (full, pace) =
            (self.assignment.time_limit, self.pace.lock().expect("no holder panics"));
        match pace.late_cases < PATIENCE {
            true => full,
            false => (full / 5).max(pace.slowest_in_time * 4).min(full),
        }
    }

    fn note(&self, time: Duration, time_limit: Duration) {
        let mut pace = self.pace.lock().expect("no holder panics");
        if time >= time_limit {
            pace.late_cases += 1;
        } else {
            pace.slowest_in_time = pace.slowest_in_time.max(time);
        }
    }
}

fn run(case: &Case, product: Product, time_limit: Duration) -> Result<Run> {
    let loaded = product.load(&case.tam)?;
    if loaded.code.is_none() {
        // A pass need not copy the source into its header, so the lines are those of the case.
        return Ok(Run::rejected(run::mistakes(&loaded.listing, &case.source)));
    }
    let (options, most_output) = (case.options.clone(), case.expected.most_output());
    Ok(run::run(&loaded, Conditions { options, input: &case.input, time_limit, most_output }))
}

fn first_is_on(errors: &[Mistake], line: usize) -> bool {
    errors.first().is_some_and(|first| first.line == line)
}

impl Exchange {
    /// The errors that the pass has written, in the order of the source.
    fn mistakes(&self, source: &str) -> Vec<Mistake> {
        let source = Source::new(source);
        let records = Records::of(self.written.as_deref().unwrap_or_default());
        let mut errors: Vec<_> = records.iter().filter(|record| record.op() == "error").collect();
        errors.sort_by_key(|error| error.span.start);
        let mistakes = errors.into_iter().map(|error| {
            let line = source.line_of(error.span.start);
            Mistake { message: error.message(), line, end_line: line }
        });
        mistakes.collect()
    }
}

impl Attempt {
    pub fn is_rejected(&self) -> bool {
        matches!(self.run, Some(Run { ending: Ending::Rejected(_), .. }))
    }

    /// Whether a pass has written just what ours does, down to its comments and spans.
    pub fn is_ours_to_the_byte(&self, case: &Case) -> bool {
        let Some(Exchange { stage, written: Some(written), .. }) = &self.exchange else {
            return false;
        };
        let Some(Ok(ours)) = case.our_stream(*stage).map(|stream| stream.text()) else {
            return false;
        };
        // Pass 1 is not told the name that stands in our header.
        let after_header = |text: &str| text.split_once("\n\n").map(|(_, rest)| rest.to_owned());
        after_header(&ours) == after_header(&Records::text_of(written))
    }
}
