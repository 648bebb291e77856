//! The program's output, which the editor shows in its debug console, and the program's input,
//! which comes from a file or is typed there.

use std::io::Read;

use serde_json::{Value, json};

use super::Events;
use super::run::{Run, State};

/// What the user types to end the program's input.
const END_OF_INPUT: &str = "^D";

impl Run {
    pub fn show_output(&mut self, events: &mut Events) {
        let mut bytes = std::mem::take(&mut self.unfinished);
        bytes.extend(self.session.take_output());
        if let Err(error) = str::from_utf8(&bytes)
            && error.error_len().is_none()
        {
            self.unfinished = bytes.split_off(error.valid_up_to());
        }
        events.say("stdout", &String::from_utf8_lossy(&bytes));
    }

    pub fn find_input(&mut self, events: &mut Events) {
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

    pub fn type_line(&mut self, line: &str) -> Value {
        let bytes = if line == END_OF_INPUT { String::new() } else { format!("{line}\n") };
        self.session.give_input(bytes.as_bytes());
        if let State::WaitingForInput(motion) = std::mem::replace(&mut self.state, State::Stopped) {
            self.state = State::Moving(motion);
        }
        json!({"result": "", "variablesReference": 0})
    }
}
