//! One run: its launch, its moves, its input and output, and the events that say where it stops.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use ir_formats::listing;
use septet_compiler::machine::{Code, Ending};
use septet_compiler::{Compiler, Input};
use septet_debugger::{Motion, Move, Progress, Reason, Refusal, Result, Session, Stop};
use serde::Deserialize;
use serde_json::{Value, json};

use super::inspection::Handles;
use super::traps::Traps;
use super::{Answer, Events, Origin, read};
use crate::text::{Mapping, Text};
use crate::{Configure, Setup, setup};

/// The exit status of `driver run` for a program that has failed.
const FAILED: u8 = 3;

/// What the user types to end the program's input.
const END_OF_INPUT: &str = "^D";

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Launch {
    program: PathBuf,
    /// What the program reads: a file, or the text itself.
    input: Option<PathBuf>,
    input_text: Option<String>,
    #[serde(default)]
    flags: Vec<String>,
    #[serde(default)]
    extended_triangle: bool,
    #[serde(default)]
    stop_on_entry: bool,
    #[serde(default)]
    no_debug: bool,
}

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
    stop_on_entry: bool,
    state: State,
    /// Without a file, the user types the input.
    input: Option<File>,
    /// The first bytes of a character whose others have not been written yet.
    unfinished: Vec<u8>,
    pause: Arc<AtomicBool>,
}

enum State {
    Stopped,
    Moving(Motion),
    WaitingForInput(Motion),
}

fn cannot_read(path: &Path) -> impl Fn(std::io::Error) -> Refusal {
    move |error| Refusal::new(format!("cannot read {}: {error}", path.display()))
}

impl Run {
    pub fn launch(
        launch: Launch,
        configure: Configure,
        origin: Origin,
        pause: Arc<AtomicBool>,
        events: &mut Events,
    ) -> Result<Run> {
        let path = std::path::absolute(&launch.program).map_err(cannot_read(&launch.program))?;
        let mut words = setup::words_for(&path, launch.extended_triangle).map_err(Refusal::new)?;
        words.extend(launch.flags);
        let mut setup = setup::read(words, configure).map_err(Refusal::new)?;
        setup.run.stop = Some(Arc::clone(&pause));
        pause.store(false, Ordering::Relaxed);

        let bytes =
            File::open(&path).and_then(septet_lex::read_source).map_err(cannot_read(&path))?;
        let code = compile(&path, &bytes, &setup, events)?;
        let mut session = Session::new(&*code, &setup.run)
            .map_err(|notice| Refusal::new(notice.diagnostic.report.message))?;

        let beside = Some(path.with_extension("in")).filter(|beside| beside.is_file());
        let mut input = None;
        if let Some(text) = launch.input_text {
            session.give_input(text.as_bytes());
            session.give_input(&[]);
        } else if let Some(file) = launch.input.or(beside) {
            let file = path.parent().unwrap_or(&path).join(file);
            input = Some(File::open(&file).map_err(cannot_read(&file))?);
            events.say("console", &format!("The program reads {}.\n", file.display()));
        }

        let decoded = &code.header().text;
        let text = String::from_utf8(bytes).unwrap_or_else(|_| decoded.clone());
        let text = text.trim_start_matches('\u{feff}').to_owned();
        let is_source = code.has_source() && Input::is_program(&path.to_string_lossy());
        Ok(Run {
            session,
            mapping: is_source.then(|| Mapping::new(Text::new(text), decoded)),
            path,
            origin,
            handles: Handles::default(),
            traps: Traps::default(),
            no_debug: launch.no_debug,
            stop_on_entry: launch.stop_on_entry && !launch.no_debug,
            state: State::Stopped,
            input,
            unfinished: Vec::new(),
            pause,
        })
    }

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

    fn show_output(&mut self, events: &mut Events) {
        let mut bytes = std::mem::take(&mut self.unfinished);
        bytes.extend(self.session.take_output());
        if let Err(error) = str::from_utf8(&bytes)
            && error.error_len().is_none()
        {
            self.unfinished = bytes.split_off(error.valid_up_to());
        }
        events.say("stdout", &String::from_utf8_lossy(&bytes));
    }

    fn find_input(&mut self, events: &mut Events) {
        if let Some(file) = &mut self.input {
            let mut bytes = vec![0; 1 << 16];
            let length = file.read(&mut bytes).unwrap_or_else(|error| {
                events.say("stderr", &format!("cannot read the program's input: {error}\n"));
                0
            });
            self.session.give_input(&bytes[..length]);
        } else if let State::Moving(motion) = std::mem::replace(&mut self.state, State::Stopped) {
            self.state = State::WaitingForInput(motion);
            let advice = format!("type a line in the debug console, or {END_OF_INPUT} to end it");
            events.say("console", &format!("The program waits for input: {advice}.\n"));
        }
    }

    fn type_line(&mut self, line: &str) -> Value {
        let bytes = if line == END_OF_INPUT { String::new() } else { format!("{line}\n") };
        self.session.give_input(bytes.as_bytes());
        if let State::WaitingForInput(motion) = std::mem::replace(&mut self.state, State::Stopped) {
            self.state = State::Moving(motion);
        }
        json!({"result": "", "variablesReference": 0})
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
                (
                    "data breakpoint",
                    json!({"hitBreakpointIds": [number], "text": change.to_string()}),
                )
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
        let notice = self.session.ending().and_then(Ending::notice);
        let plain = listing::Options::plain();
        events.say(
            "stderr",
            &notice.map(|it| it.render(self.session.code(), &plain)).unwrap_or_default(),
        );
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

fn compile(path: &Path, bytes: &[u8], setup: &Setup, events: &mut Events) -> Result<Box<dyn Code>> {
    let loaded = Input::new(&path.to_string_lossy(), bytes, &setup.choices)
        .and_then(|input| Compiler::new().warnings(setup.warnings).compile(&input))
        .and_then(|product| product.load(&setup.tam))
        .map_err(|error| Refusal::new(error.to_string()))?;
    events.say("stderr", &loaded.listing.render(&listing::Options::plain()));
    loaded.code.ok_or_else(|| {
        let first = loaded.listing.messages.iter().map(|it| &it.diagnostic);
        let first = loaded.listing.errors().chain(first).next();
        let reason = first.map_or("", |error| &error.report.message);
        Refusal::new(format!("the program has errors, and the first is: {reason}"))
    })
}
