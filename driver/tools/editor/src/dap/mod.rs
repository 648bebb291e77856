//! `driver dap`: a server of the Debug Adapter Protocol, on the debugger's core.
//!
//! Input: the editor's requests. Output: a response to each, and events for the program's output
//! and for each stop. A move is run in slices, and requests are served between them.
//!
//! `launch` starts a run and `run` moves it. `console` has its input and output, `traps` sets
//! breakpoints and watches, and `inspection` shows frames and values. The protocol's threads are the
//! program's processes.

mod console;
mod inspection;
mod launch;
mod run;
mod traps;

use std::io::{self, Read, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::TryRecvError;

use septet_debugger::Refusal;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::Configure;
use crate::wire::{self, Frame};
use run::Run;

/// The body of a response, or why the request has failed.
type Answer = Result<Value, Refusal>;

/// The events that are due. They are sent after the response to the request that has caused them.
#[derive(Default)]
struct Events(Vec<Value>);

impl Events {
    fn push(&mut self, event: &str, body: Value) {
        self.0.push(json!({"type": "event", "event": event, "body": body}));
    }

    /// `category` is `stdout` for the program, `stderr` for messages, and `console` for our remarks.
    fn say(&mut self, category: &str, text: &str) {
        if !text.is_empty() {
            self.push("output", json!({"category": category, "output": text}));
        }
    }
}

/// The numbers that the editor gives to the first line and the first column.
#[derive(Clone, Copy)]
struct Origin {
    line: usize,
    column: usize,
}

struct Adapter<'a> {
    output: &'a mut dyn Write,
    configure: Configure<'a>,
    /// The number of the latest message that was sent.
    sent: u64,
    origin: Origin,
    /// Set as soon as the editor asks for a pause, even during a long way back.
    pause: Arc<AtomicBool>,
    events: Events,
    run: Option<Run>,
}

/// Serves until `disconnect` or the end of the input.
pub fn serve(
    input: impl Read + Send + 'static,
    output: &mut dyn Write,
    configure: Configure,
) -> io::Result<()> {
    let pause = Arc::new(AtomicBool::new(false));
    let flag = Arc::clone(&pause);
    let frames = wire::listen(input, move |message| {
        if matches!(message["command"].as_str(), Some("pause" | "terminate" | "disconnect")) {
            flag.store(true, Ordering::Relaxed);
        }
    })?;
    let (origin, events) = (Origin { line: 1, column: 1 }, Events::default());
    let mut adapter = Adapter { output, configure, sent: 0, origin, pause, events, run: None };
    loop {
        let frame = match (frames.try_recv(), &mut adapter.run) {
            (Ok(frame), _) => frame,
            (Err(TryRecvError::Empty), Some(run)) if run.is_moving() => {
                run.proceed(&mut adapter.events);
                adapter.send_events()?;
                continue;
            }
            _ => match frames.recv() {
                Ok(frame) => frame,
                Err(_) => return Ok(()),
            },
        };
        let is_last = frame.as_ref().is_ok_and(|message| message["command"] == "disconnect");
        adapter.respond(frame)?;
        if is_last {
            return Ok(());
        }
    }
}

impl Adapter<'_> {
    fn respond(&mut self, frame: Frame) -> io::Result<()> {
        let request = frame.clone().unwrap_or_default();
        let command = request["command"].as_str().unwrap_or_default();
        let answer =
            frame.map_err(Refusal::new).and_then(|_| self.answer(command, &request["arguments"]));
        let mut response = json!({
            "type": "response",
            "request_seq": request["seq"].as_u64().unwrap_or(0),
            "command": command,
            "success": answer.is_ok(),
        });
        match answer {
            Ok(body) => response["body"] = body,
            Err(refusal) => {
                // The reason may refer to messages, and an editor drops those that come after it.
                self.send_events()?;
                response["message"] = refusal.to_string().into();
                response["body"] = json!({});
            }
        }
        self.send(response)?;
        self.send_events()
    }

    fn answer(&mut self, command: &str, arguments: &Value) -> Answer {
        match (command, &mut self.run) {
            ("initialize", _) => {
                let first = |key: &str| usize::from(arguments[key] != false);
                self.origin =
                    Origin { line: first("linesStartAt1"), column: first("columnsStartAt1") };
                return Ok(capabilities());
            }
            ("launch", None) => {
                let (launch, pause) = (read(arguments)?, Arc::clone(&self.pause));
                let run =
                    Run::launch(launch, self.configure, self.origin, pause, &mut self.events)?;
                self.run = Some(run);
                // Only now can a breakpoint be placed.
                self.events.push("initialized", json!({}));
            }
            ("disconnect", _) => {}
            ("terminate", _) => {
                self.run = None;
                self.events.push("terminated", json!({}));
            }
            ("threads", None) => return Ok(json!({"threads": []})),
            (_, Some(run)) => return run.answer(command, arguments, &mut self.events),
            (_, None) => return Err(Refusal::new(format!("`{command}` needs a launched program"))),
        }
        Ok(json!({}))
    }

    fn send_events(&mut self) -> io::Result<()> {
        std::mem::take(&mut self.events.0).into_iter().try_for_each(|event| self.send(event))
    }

    fn send(&mut self, mut message: Value) -> io::Result<()> {
        self.sent += 1;
        message["seq"] = self.sent.into();
        wire::write(self.output, &message)
    }
}

fn read<A: DeserializeOwned>(arguments: &Value) -> Result<A, Refusal> {
    let none = json!({});
    A::deserialize(if arguments.is_null() { &none } else { arguments })
        .map_err(|error| Refusal::new(format!("the arguments are wrong: {error}")))
}

fn capabilities() -> Value {
    json!({
        "supportsConfigurationDoneRequest": true,
        "supportsConditionalBreakpoints": true,
        "supportsFunctionBreakpoints": true,
        "supportsDataBreakpoints": true,
        "supportsStepBack": true,
        "supportsSteppingGranularity": true,
        "supportsDisassembleRequest": true,
        "supportsEvaluateForHovers": true,
        "supportsExceptionInfoRequest": true,
        "supportsDelayedStackTraceLoading": true,
        "supportsTerminateRequest": true,
    })
}
