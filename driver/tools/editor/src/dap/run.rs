//! One run: its moves, and the events that say where it stops.

use std::fs::File;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use ir_formats::listing;
use septet_compiler::machine::Ending;
use septet_debugger::{Motion, Move, Progress, Reason, Refusal, Session, Stop};
use serde::Deserialize;
use serde_json::{Value, json};

use super::inspection::Handles;
use super::traps::Traps;
use super::{Answer, Events, Origin, read};
use crate::text::Mapping;

/// The exit status of `driver run` for a program that has failed.
const FAILED: u8 = 3;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Step {
    thread_id: Option<u32>,
    granularity: Option<String>,
}

pub struct Run {
    pub session: Session,
    pub path: PathBuf,
    /// There is none if the file is not the text that the code came from.
    pub mapping: Option<Mapping>,
    pub origin: Origin,
    pub handles: Handles,
    pub traps: Traps,
    pub no_debug: bool,
    pub stop_on_entry: bool,
    pub state: State,
    /// Without a file, the user types the input.
    pub input: Option<File>,
    /// The first bytes of a character whose others have not been written yet.
    pub unfinished: Vec<u8>,
    pub pause: Arc<AtomicBool>,
}

pub enum State {
    Stopped,
    Moving(Motion),
    WaitingForInput(Motion),
}

impl Run {
    pub fn answer(&mut self, command: &str, arguments: &Value, events: &mut Events) -> Answer {
        match command {
            "configurationDone" => self.start(events),
            "continue" => self.forward(Move::Continue, read(arguments)?, events),
            "next" => self.forward(Move::Next, read(arguments)?, events),
            "stepIn" => self.forward(Move::Step, read(arguments)?, events),
            "stepOut" => self.forward(Move::Finish, read(arguments)?, events),
            "stepBack" => self.backward(Move::Step, read(arguments)?, events),
            "reverseContinue" => self.backward(Move::Continue, read(arguments)?, events),
            "pause" => Ok(self.pause(events)),

            "setBreakpoints" => Ok(self.set_breakpoints(read(arguments)?)),
            "setFunctionBreakpoints" => Ok(self.set_routine_breakpoints(read(arguments)?)),
            "dataBreakpointInfo" => Ok(self.offer_watch(read(arguments)?)),
            "setDataBreakpoints" => Ok(self.set_watches(read(arguments)?)),
            // A failure always stops the run.
            "setExceptionBreakpoints" => Ok(json!({})),

            "threads" => Ok(self.threads()),
            "stackTrace" => self.stack_trace(read(arguments)?),
            "scopes" => self.scopes(read(arguments)?),
            "variables" => self.variables(read(arguments)?),
            "evaluate" if self.is_waiting() && arguments["context"] == "repl" => {
                Ok(self.type_line(arguments["expression"].as_str().unwrap_or_default()))
            }
            "evaluate" => self.evaluate(read(arguments)?),
            "disassemble" => self.disassemble(read(arguments)?),
            "source" => Ok(json!({"content": self.session.code().header().text})),
            "exceptionInfo" => self.failure(),
            _ => Err(Refusal::new(format!("the request `{command}` is not supported here"))),
        }
    }

    pub fn is_moving(&self) -> bool {
        matches!(self.state, State::Moving(_))
    }

    fn is_waiting(&self) -> bool {
        matches!(self.state, State::WaitingForInput(_))
    }

    fn start(&mut self, events: &mut Events) -> Answer {
        match self.session.reason_here() {
            Reason::Moved if self.stop_on_entry => self.announce("entry", json!({}), events),
            Reason::Moved => {
                self.forward(Move::Continue, Step { thread_id: None, granularity: None }, events)?;
            }
            reason => self.stop(reason.into(), events),
        }
        Ok(json!({}))
    }

    fn forward(&mut self, how: Move, step: Step, events: &mut Events) -> Answer {
        if self.session.ending().is_some() {
            self.exit(events);
        } else {
            let (how, process) = self.choose(how, &step);
            let frame = self.session.frame(process, 0)?;
            let how = if how == Move::Finish && !frame.is_called { Move::Continue } else { how };
            self.state = State::Moving(self.session.begin(how, &frame)?);
        }
        Ok(json!({"allThreadsContinued": true}))
    }

    fn backward(&mut self, how: Move, step: Step, events: &mut Events) -> Answer {
        let (how, process) = self.choose(how, &step);
        // At the start of the run there is nowhere to go, but the editor waits for a stop.
        let stop = self.session.go_back(how, process).unwrap_or_else(|_| Reason::Moved.into());
        self.stop(stop, events);
        Ok(json!({}))
    }

    /// The move that is meant, and the process that it is about.
    fn choose(&self, how: Move, step: &Step) -> (Move, u32) {
        let is_fine = step.granularity.as_deref() == Some("instruction");
        let how =
            if is_fine && matches!(how, Move::Step | Move::Next) { Move::Instruction } else { how };
        let process = step.thread_id.filter(|&it| self.session.process(it).is_ok());
        (how, process.unwrap_or(self.session.machine().current_process()))
    }

    /// A move that was running has seen the flag and stopped by itself, perhaps.
    fn pause(&mut self, events: &mut Events) -> Value {
        self.pause.store(false, Ordering::Relaxed);
        if !matches!(self.state, State::Stopped) {
            self.stop(Reason::Interrupted.into(), events);
        }
        json!({})
    }

    /// Runs a slice of the move that is under way.
    pub fn proceed(&mut self, events: &mut Events) {
        // The request that has set the flag comes next, and its response must precede the stop.
        if self.pause.load(Ordering::Relaxed) {
            return;
        }
        let State::Moving(motion) = &mut self.state else { return };
        let progress = self.session.proceed(motion);
        self.show_output(events);
        match progress {
            Progress::Stopped(stop) if matches!(stop.reason, Reason::Interrupted) => {}
            Progress::Stopped(stop) => self.stop(*stop, events),
            Progress::NeedsInput => self.find_input(events),
            _ => {}
        }
    }

    fn stop(&mut self, stop: Stop, events: &mut Events) {
        if let Some(result) = stop.returned {
            events.say("console", &format!("{} returned {}\n", result.name, result.value.text));
        }
        let (reason, details) = match stop.reason {
            Reason::Breakpoint(number) => ("breakpoint", json!({"hitBreakpointIds": [number]})),
            Reason::BadCondition(number, why) => {
                events.say("stderr", &format!("The breakpoint's condition has no value: {why}\n"));
                ("breakpoint", json!({"hitBreakpointIds": [number]}))
            }
            Reason::Watch(number, change) => {
                events.say("console", &format!("{change}\n"));
                ("data breakpoint", json!({"hitBreakpointIds": [number]}))
            }
            Reason::Interrupted => ("pause", json!({})),
            Reason::Ended => return self.end(events),
            _ => ("step", json!({})),
        };
        self.announce(reason, details, events);
    }

    fn announce(&mut self, reason: &str, mut body: Value, events: &mut Events) {
        self.state = State::Stopped;
        self.handles = Handles::default();
        body["reason"] = reason.into();
        body["threadId"] = self.session.machine().current_process().into();
        body["allThreadsStopped"] = true.into();
        events.push("stopped", body);
    }

    /// After a failure the run stays, to be looked at and stepped back.
    fn end(&mut self, events: &mut Events) {
        if let Some(notice) = self.session.ending().and_then(Ending::notice) {
            events.say("stderr", &notice.render(self.session.code(), &listing::Options::plain()));
        }
        match self.session.ending() {
            Some(Ending::Failed(notice)) if !self.no_debug => {
                let text = &notice.diagnostic.report.message;
                let body = json!({"description": "The program has failed", "text": text});
                self.announce("exception", body, events);
            }
            _ => self.exit(events),
        }
    }

    fn exit(&mut self, events: &mut Events) {
        self.state = State::Stopped;
        let has_failed = matches!(self.session.ending(), Some(Ending::Failed(_)));
        events.push("exited", json!({"exitCode": if has_failed { FAILED } else { 0 }}));
        events.push("terminated", json!({}));
    }

    fn failure(&self) -> Answer {
        let Some(Ending::Failed(notice)) = self.session.ending() else {
            return Err(Refusal::new("the program has not failed"));
        };
        let report = &notice.diagnostic.report;
        let description = [std::slice::from_ref(&report.message), &report.help].concat().join("\n");
        Ok(json!({"exceptionId": report.code, "description": description, "breakMode": "always"}))
    }
}
