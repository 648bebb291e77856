//! What the editor shows of a run that stands still: processes, frames, variables and code.

use septet_compiler::machine::{Frame, Parts, Process, Value as Stored, Variable};
use septet_debugger::{Datum, Refusal, Result};
use serde::Deserialize;
use serde_json::{Value, json};

use super::Answer;
use super::run::Run;

/// The most frames, variables or instructions in one response. An editor asks for long lists in pages.
const MOST: usize = 10_000;

/// The things that the editor can ask about by a number. The numbers last until the next stop.
#[derive(Default)]
pub struct Handles(Vec<(Frame, Handle)>);

#[derive(Clone)]
enum Handle {
    /// The frame itself, or its arguments and variables.
    Locals,
    Outer,
    Registers,
    /// A value with parts, and the expression that leads to it.
    Whole(Stored, String),
}

impl Handles {
    fn add(&mut self, frame: &Frame, handle: Handle) -> usize {
        self.0.push((frame.clone(), handle));
        self.0.len()
    }

    fn get(&self, number: usize) -> Result<(Frame, Handle)> {
        let found = self.0.get(number.wrapping_sub(1)).cloned();
        found.ok_or_else(|| Refusal::new(format!("the reference {number} is not of this stop")))
    }

    /// The expression for a variable that was listed under this number, and the frame to read it in.
    pub fn path_of(&self, number: usize, name: &str) -> Result<(Frame, String)> {
        self.get(number).map(|(frame, handle)| (frame, handle.path_of(name)))
    }
}

impl Handle {
    fn path_of(&self, name: &str) -> String {
        match self {
            Handle::Whole(_, whole) if name.starts_with('[') => format!("{whole}{name}"),
            Handle::Whole(_, whole) => format!("{whole}.{name}"),
            _ => name.to_owned(),
        }
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Trace {
    thread_id: u32,
    start_frame: Option<usize>,
    levels: Option<usize>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Scopes {
    frame_id: usize,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Page {
    variables_reference: usize,
    filter: Option<String>,
    start: Option<usize>,
    count: Option<usize>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Evaluation {
    expression: String,
    frame_id: Option<usize>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Disassembly {
    memory_reference: String,
    instruction_offset: Option<i32>,
    instruction_count: usize,
}

/// No count, or 0, asks for all.
fn at_most(count: Option<usize>) -> usize {
    count.filter(|&count| count > 0).unwrap_or(MOST).min(MOST)
}

impl Run {
    pub fn threads(&self) -> Value {
        let machine = self.session.machine();
        let thread = |Process { number, name, state, .. }| {
            let name = name.unwrap_or_else(|| match number {
                Process::INITIAL => "the main program".to_owned(),
                _ => format!("process {number}"),
            });
            let name = if machine.has_processes() { format!("{name} ({state})") } else { name };
            json!({"id": number, "name": name})
        };
        let processes = machine.processes().into_iter().filter_map(|it| machine.process(it));
        json!({"threads": processes.map(thread).collect::<Vec<_>>()})
    }

    pub fn stack_trace(&mut self, Trace { thread_id, start_frame, levels }: Trace) -> Answer {
        self.session.process(thread_id)?;
        let all = || self.session.machine().frames(thread_id);
        let total = all().count();
        let frames: Vec<_> = all().skip(start_frame.unwrap_or(0)).take(at_most(levels)).collect();
        let frames: Vec<_> = frames.iter().map(|frame| self.stack_frame(frame)).collect();
        Ok(json!({"stackFrames": frames, "totalFrames": total}))
    }

    fn stack_frame(&mut self, frame: &Frame) -> Value {
        let mut entry = json!({
            "id": self.handles.add(frame, Handle::Locals),
            "name": self.session.call(frame),
            "line": 0,
            "column": 0,
            "instructionPointerReference": frame.address.to_string(),
        });
        self.add_place(&mut entry, "source", frame.address);
        entry
    }

    /// Gives an entry the line and column of an instruction, and its file under this key.
    fn add_place(&self, entry: &mut Value, key: &str, address: u32) {
        let code = self.session.code();
        let (Some(line), Some(span)) = (code.line(address), code.span(address)) else { return };
        let name = self.path.file_name().unwrap_or_default().to_string_lossy();
        let (source, column) = match &self.mapping {
            Some(mapping) => {
                let source = json!({"name": name, "path": self.path.to_string_lossy()});
                // Before a line has begun, the operand that happens to be loaded first is no news.
                let is_within_line = !code.starts_line(address);
                (source, if is_within_line { mapping.position(span.start).character } else { 0 })
            }
            // A code file holds its source, and the editor can ask for that.
            None => (json!({"name": code.header().source_name, "sourceReference": 1}), 0),
        };
        entry[key] = source;
        entry["line"] = (line - 1 + self.origin.line).into();
        entry["column"] = (column as usize + self.origin.column).into();
    }

    pub fn scopes(&mut self, Scopes { frame_id }: Scopes) -> Answer {
        let (frame, _) = self.handles.get(frame_id)?;
        let mut scopes = vec![("Locals", "locals", Handle::Locals)];
        if !self.session.machine().outer_variables(&frame).is_empty() {
            scopes.push(("Outer", "outer", Handle::Outer));
        }
        scopes.push(("Registers", "registers", Handle::Registers));
        let scopes = scopes.into_iter().map(|(name, hint, handle)| {
            let reference = self.handles.add(&frame, handle);
            json!({"name": name, "presentationHint": hint, "variablesReference": reference, "expensive": false})
        });
        Ok(json!({"scopes": scopes.collect::<Vec<_>>()}))
    }

    pub fn variables(&mut self, page: Page) -> Answer {
        let (frame, handle) = self.handles.get(page.variables_reference)?;
        let machine = self.session.machine();
        let (start, count) = (page.start.unwrap_or(0), at_most(page.count));
        let is_array = matches!(&handle, Handle::Whole(whole, _) if matches!(whole.parts, Parts::Elements { .. }));
        let variables = match &handle {
            _ if page.filter.is_some_and(|filter| (filter == "indexed") != is_array) => Vec::new(),
            Handle::Registers => return Ok(json!({"variables": self.registers()})),
            Handle::Locals if self.session.code().routines().is_empty() => {
                return Ok(json!({"variables": self.words(&frame)}));
            }
            Handle::Locals => {
                machine.variables(&frame).into_iter().skip(start).take(count).collect()
            }
            Handle::Outer => {
                machine.outer_variables(&frame).into_iter().skip(start).take(count).collect()
            }
            Handle::Whole(whole, _) => {
                let indices = (0..whole.parts.count()).skip(start).take(count);
                indices.filter_map(|index| machine.part(whole, index)).collect()
            }
        };
        let entries = variables.into_iter().map(|Variable { name, value, .. }| {
            let path = handle.path_of(&name);
            let mut entry = json!({"name": name, "value": value.text, "evaluateName": path});
            self.add_parts(&mut entry, &frame, value, path);
            entry
        });
        Ok(json!({"variables": entries.collect::<Vec<_>>()}))
    }

    fn registers(&self) -> Vec<Value> {
        let registers = self.session.machine().registers().into_iter();
        registers.map(|it| leaf(it.name, it.value.to_string(), it.meaning)).collect()
    }

    /// Code without names has only the words of its frames, the top first.
    fn words(&self, frame: &Frame) -> Vec<Value> {
        let machine = self.session.machine();
        let word = |address| {
            let role = machine.slot(frame, address).role;
            leaf(
                machine.address_in(frame, address),
                machine.word(address).unwrap_or_default(),
                role.name(),
            )
        };
        match self.session.code().stack_grows_down() {
            true => frame.words.clone().take(MOST).map(word).collect(),
            false => frame.words.clone().rev().take(MOST).map(word).collect(),
        }
    }

    /// Gives an entry its type, and the number by which it opens if it has parts.
    fn add_parts(&mut self, entry: &mut Value, frame: &Frame, value: Stored, path: String) {
        entry["type"] = value.ty.clone().into();
        if let Parts::Elements { count, .. } = value.parts {
            entry["indexedVariables"] = count.into();
        }
        entry["variablesReference"] = match value.parts.count() {
            0 => 0.into(),
            _ => self.handles.add(frame, Handle::Whole(value, path)).into(),
        };
    }

    pub fn evaluate(&mut self, Evaluation { expression, frame_id }: Evaluation) -> Answer {
        let frame = self.frame_or_latest(frame_id)?;
        let datum = self.session.evaluate(&expression, &frame)?;
        let mut entry = json!({"result": datum.to_string(), "variablesReference": 0});
        if let Datum::Stored(value) = datum {
            self.add_parts(&mut entry, &frame, value, expression);
        }
        Ok(entry)
    }

    pub fn frame_or_latest(&self, id: Option<usize>) -> Result<Frame> {
        match id {
            Some(id) => Ok(self.handles.get(id)?.0),
            None => self.session.frame(self.session.machine().current_process(), 0),
        }
    }

    /// The editor wants just as many instructions as it asks for, even beyond the ends of the code.
    pub fn disassemble(&self, wanted: Disassembly) -> Answer {
        let (code, all) = (self.session.code(), self.session.code().addresses());
        let address = wanted.memory_reference.parse::<i64>();
        let address = address.map_err(|_| Refusal::new("this is no code address"))?;
        let first = all.partition_point(|&it| i64::from(it) < address) as i64
            + i64::from(wanted.instruction_offset.unwrap_or(0));
        let instruction = |index: i64| {
            let address = usize::try_from(index).ok().and_then(|index| all.get(index));
            let Some((&address, instruction)) =
                address.and_then(|it| Some((it, code.instruction(*it)?)))
            else {
                return json!({"address": "-1", "instruction": "", "presentationHint": "invalid"});
            };
            let mut entry =
                json!({"address": address.to_string(), "instruction": instruction.text});
            self.add_place(&mut entry, "location", address);
            entry
        };
        let instructions = (first..).take(wanted.instruction_count.min(MOST)).map(instruction);
        Ok(json!({"instructions": instructions.collect::<Vec<_>>()}))
    }
}

fn leaf(name: String, value: String, meaning: &str) -> Value {
    json!({"name": name, "value": value, "type": meaning, "variablesReference": 0})
}
