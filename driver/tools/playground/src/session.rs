//! A live run: where it stands, and where it is going.

use ir_formats::listing;
use septet_compiler::machine::{Addresses, Code, Options, Pause, Time, Timeline};
use septet_page::{Cell, Ending, Picture, Place};
use serde::Serialize;

use crate::transcript::{Piece, Transcript};
use crate::{Error, Result};

/// How many instructions are run at a time. They may each copy a large array, so they are few.
const STRIDE: u64 = 1024;

/// How far back the start of a line is looked for.
const LONGEST_SEARCH: Time = 1 << 20;

pub struct Session {
    code: Box<dyn Code>,
    options: Options,
    /// If it is not empty, it is the whole input. Otherwise the program asks as it reads.
    input: String,
    timeline: Timeline,
    transcript: Transcript,
    picture: Picture,
    goal: Option<Goal>,
    is_reading: bool,
    furthest: Time,
}

pub enum Goal {
    Time(Time),
    /// One of these addresses, or else the end.
    Stops(Addresses),
}

#[derive(Serialize)]
pub struct Moment<'a> {
    time: Time,
    last: Time,
    status: &'static str,
    address: u32,
    process: u32,
    changes: Vec<(Place, &'a Cell)>,
    output: Vec<Piece>,
    ending: Option<Ending>,
}

impl Session {
    pub fn new(code: Box<dyn Code>, input: String, seed: u64) -> Result<Session> {
        let mut options = Options::default();
        options.seed = seed;
        Ok(Session {
            timeline: start(code.as_ref(), &options, &input)?,
            code,
            options,
            input,
            transcript: Transcript::default(),
            picture: Picture::default(),
            goal: None,
            is_reading: false,
            furthest: 0,
        })
    }

    /// Unlike going back to the start, this forgets what has been typed.
    pub fn restart(&mut self) -> Result<()> {
        self.timeline = start(self.code.as_ref(), &self.options, &self.input)?;
        self.transcript = Transcript::default();
        self.furthest = 0;
        self.stop();
        Ok(())
    }

    pub fn now(&self) -> Time {
        self.timeline.now()
    }

    pub fn stop(&mut self) {
        self.goal = None;
        self.is_reading = false;
    }

    /// A short move is made at once.
    pub fn aim(&mut self, goal: Goal) {
        self.stop();
        match goal {
            Goal::Time(time) if time <= self.now() => _ = self.timeline.go_to(time),
            _ => self.goal = Some(goal),
        }
        self.advance();
    }

    pub fn run_back_to(&mut self, stops: &Addresses) {
        self.stop();
        let limit = self.now().saturating_sub(LONGEST_SEARCH);
        self.timeline.go_back_to(limit, |timeline| stops.contains(timeline.machine().address()));
    }

    /// Says whether there is further to go.
    pub fn advance(&mut self) -> bool {
        let pause = match &self.goal {
            Some(_) if self.is_reading => return false,
            None => return false,
            Some(Goal::Time(time)) => self.timeline.go_to((*time).min(self.now() + STRIDE)),
            Some(Goal::Stops(stops)) => self.timeline.run(STRIDE, stops),
        };
        self.transcript.write(&self.timeline.take_output());
        self.furthest = self.furthest.max(self.now());
        let has_arrived = matches!(self.goal, Some(Goal::Time(time)) if time == self.now());
        match pause {
            Pause::Done if !has_arrived => return true,
            Pause::NeedsInput => self.is_reading = true,
            _ => self.goal = None,
        }
        false
    }

    /// The run goes on towards the goal that it had when it began to wait.
    pub fn type_in(&mut self, text: Option<String>) {
        match text {
            Some(text) => {
                self.timeline.give_input(text.as_bytes());
                self.transcript.echo(self.now(), self.timeline.written(), text);
            }
            None => self.timeline.end_input(),
        }
        self.is_reading = false;
        self.advance();
    }

    pub fn open(&mut self, place: Place) {
        self.picture.open(place);
    }

    pub fn moment(&mut self) -> Moment<'_> {
        let status = match self.timeline.ending() {
            Some(_) => "ended",
            None if self.is_reading => "reading",
            None if self.goal.is_some() => "running",
            None => "paused",
        };
        let written = self.timeline.written();
        let (time, machine) = (self.timeline.now(), self.timeline.machine());
        Moment {
            time,
            last: self.furthest,
            status,
            address: machine.address(),
            process: machine.current_process(),
            changes: self.picture.update(machine),
            // What is typed for an instruction shows once that has run, or while it asks for more.
            output: self.transcript.until(time + u64::from(self.is_reading), written),
            ending: self.timeline.ending().map(|ending| Ending::of(self.code.as_ref(), ending)),
        }
    }
}

fn start(code: &dyn Code, options: &Options, input: &str) -> Result<Timeline> {
    let mut timeline = Timeline::new(code, options)
        .map_err(|failure| Error::Refused(failure.render(code, &listing::Options::plain())))?;
    if !input.is_empty() {
        timeline.give_input(input.as_bytes());
        timeline.end_input();
    }
    Ok(timeline)
}
