//! Runs a program, and keeps what each instruction changes in the picture of the machine.
//!
//! The recording is cut at its limits. The program is then run once more, unrecorded and as fast
//! as its machine can, so that the page still has its output and its ending.

use std::io::{self, Read};

use ir_formats::Failure;
use septet_compiler::machine::{self, Code, Machine};
use serde::Serialize;

use super::tapes::{Reading, Writing};
use super::{Cell, Ending, Picture};
use crate::Options;
use crate::numbering::Numbering;

/// For each instruction that may be recorded: about how many bytes of the page it may take, and how
/// much work. A short recording may take as much as one of the usual length.
const BYTES: u64 = 160;
const WORK: u64 = 60_000;

#[derive(Serialize)]
pub struct Recording {
    /// For each moment: the next instruction, the running process and the length of the output;
    /// then pairs of a place and the number of its new cell.
    moments: Vec<Vec<u32>>,
    cells: Numbering<Cell>,
    output: String,
    ending: Ending,
    /// Where and why the recording stops, if that is before the run does.
    pub cut: Option<String>,
}

#[derive(Default)]
struct Recorder {
    moments: Vec<Vec<u32>>,
    cells: Numbering<Cell>,
    picture: Picture,
    output: Writing,
    bytes: u64,
}

impl Recording {
    pub fn of(code: &dyn Code, input: Option<Box<dyn Read>>, options: &Options) -> Recording {
        let has_input = input.is_some();
        let input = Reading::new(input.unwrap_or(Box::new(io::empty())));
        let mut choices = options.machine.clone();
        choices.no_dumps = true;
        let mut recorder = Recorder::default();
        let mut output = recorder.output.clone();
        let followed = match code.start(&choices, Box::new(input.clone()), Box::new(output.clone()))
        {
            Ok(mut machine) => recorder.follow(machine.as_mut(), options),
            Err(failure) => Ok(machine::Ending::Failed(failure)),
        };

        let (ended, cut) = match followed {
            Ok(ended) => (ended, None),
            Err(reason) => {
                output = Writing::default();
                choices.max_steps = choices.max_steps.or(Some(options.unrecorded_steps));
                let ended = code.run(&choices, &mut input.rewind(), &mut output).ending;
                let count = recorder.moments.len() - 1;
                (ended, Some(format!("the recording is cut after {count} instructions, {reason}")))
            }
        };
        let mut ending = Ending::of(code, &ended);
        match ended.notice().and_then(|notice| notice.failure) {
            Some(Failure::Steps) if options.machine.max_steps.is_none() => {
                let steps = options.unrecorded_steps;
                ending = Ending::unknown(&format!("it takes more than {steps} steps"));
            }
            Some(Failure::Input) if !has_input => {
                ending.text += "\nThis run had no input. Give it some with `--input FILE`.";
            }
            _ => {}
        }
        // A second run that is stopped early may have written less than the first.
        let output =
            if output.units() < recorder.output.units() { &recorder.output } else { &output };
        let Recorder { moments, cells, .. } = recorder;
        Recording { moments, cells, output: output.text(), ending, cut }
    }
}

impl Recorder {
    /// How the run has ended, or else why the recording is cut.
    fn follow(
        &mut self,
        machine: &mut dyn Machine,
        options: &Options,
    ) -> Result<machine::Ending, &'static str> {
        let scale = options.length.max(Options::default().length);
        self.observe(machine);
        loop {
            if self.moments.len() as u64 > options.length {
                return Err("which is its limit");
            }
            if self.bytes > BYTES.saturating_mul(scale) {
                return Err("since they change too much for one page");
            }
            if self.picture.work > WORK.saturating_mul(scale) || options.machine.is_stopped() {
                return Err("since recording them takes too long");
            }
            let ending = machine.step();
            let flushed = machine.flush();
            self.observe(machine);
            if let Some(ending) = ending.or(flushed.err().map(machine::Ending::Unwritable)) {
                return Ok(ending);
            }
        }
    }

    fn observe(&mut self, machine: &dyn Machine) {
        let mut moment = vec![machine.address(), machine.current_process(), self.output.units()];
        for (place, cell) in self.picture.update(machine) {
            let number = self.cells.find(cell).unwrap_or_else(|| {
                self.bytes += serde_json::to_vec(cell).map_or(0, |json| json.len() as u64);
                self.cells.number(cell.clone())
            });
            moment.extend([place, number]);
        }
        self.bytes += 4 * moment.len() as u64;
        self.moments.push(moment);
    }
}
