//! The commands that move the run, or say where it is to stop.

use septet_vm_interface::Ending;

use super::{Answer, Break, Console, refuse};
use crate::places::at;
use crate::{Breakpoint, Move, Place, Progress, Reason, Stop, Watch};

impl Console<'_> {
    /// `break [PLACE [if CONDITION]]`
    pub(super) fn add_breakpoint(&mut self, argument: &str) -> Answer {
        if argument.is_empty() {
            return Ok(self.list_breakpoints());
        }
        let is_blank = |it: Option<char>| it.is_none_or(|it| it.is_whitespace() || it == '(');
        let keyword = argument.match_indices("if").map(|(at, _)| at).find(|&at| {
            is_blank(argument[..at].chars().last()) && is_blank(argument[at + 2..].chars().next())
        });
        let (place, condition) = match keyword {
            Some(0) => return refuse("a place comes before `if`, as in `break 12 if i = 3`"),
            Some(at) => (argument[..at].trim(), Some(&argument[at + 2..])),
            None => (argument, None),
        };
        let breakpoint = Breakpoint::new(self.code, Place::named(self.code, place)?, condition)?;
        let number = self.session.add_breakpoint(breakpoint);
        Ok(self.line_about(number))
    }

    pub(super) fn add_watch(&mut self, expression: &str) -> Answer {
        if expression.is_empty() {
            return refuse("`watch` takes a name, or an expression such as `a[i].x`");
        }
        let watch = Watch::new(self.session.machine(), &self.selected()?, expression)?;
        let value = watch.text().unwrap_or_default().to_owned();
        let number = self.session.add_watch(watch);
        Ok(format!("watch {number} on {expression}, which is {value}\n"))
    }

    pub(super) fn delete(&mut self, number: Option<usize>) -> Answer {
        if let Some(number) = number {
            return Ok(format!("deleted {}\n", self.session.delete(number)?));
        }
        for number in self.session.numbers() {
            self.session.delete(number)?;
        }
        Ok("deleted all breakpoints\n".to_owned())
    }

    fn list_breakpoints(&self) -> String {
        match &self.session.numbers()[..] {
            [] => "there are no breakpoints\n".to_owned(),
            numbers => numbers.iter().map(|&number| self.line_about(number)).collect(),
        }
    }

    fn line_about(&self, number: usize) -> String {
        self.session.describe(number).unwrap_or_default() + "\n"
    }

    pub(super) fn forward(&mut self, how: Move, times: usize) -> Answer {
        let began = self.session.now();
        // A breakpoint on the very first line has not been reported yet.
        let is_first = how == Move::Continue && self.moves.is_empty();
        let mut stop = match is_first.then(|| self.session.reason_here()) {
            Some(reason @ (Reason::Breakpoint(_) | Reason::BadCondition(..))) => reason.into(),
            _ => self.make_move(how)?,
        };
        self.moves.push(began);
        for _ in 1..times {
            let goes_on = match stop.reason {
                Reason::Breakpoint(_) | Reason::Watch(..) if how == Move::Continue => true,
                Reason::Breakpoint(_) | Reason::Moved => stop.is_complete,
                _ => false,
            };
            if !goes_on {
                break;
            }
            self.select_running();
            stop = self.make_move(how)?;
        }
        Ok(self.arrive(stop, how == Move::Instruction))
    }

    fn make_move(&mut self, how: Move) -> Result<Stop, Break> {
        let mut motion = self.session.begin(how, &self.selected()?)?;
        loop {
            let progress = self.session.proceed(&mut motion);
            self.terminal.show_output(&self.session.take_output())?;
            match progress {
                Progress::Stopped(stop) => return Ok(*stop),
                Progress::NeedsInput => match self.terminal.program_input()? {
                    Some(bytes) => self.session.give_input(&bytes),
                    None => return Ok(Reason::Interrupted.into()),
                },
                Progress::Running => {}
            }
        }
    }

    pub(super) fn undo(&mut self, moves: usize) -> Answer {
        let kept = self.moves.len().saturating_sub(moves);
        let Some(&time) = self.moves.get(kept) else {
            return refuse("this is the start of the run");
        };
        self.moves.truncate(kept);
        let stop = self.session.go_to(time);
        Ok(self.arrive(stop, false))
    }

    pub(super) fn restart(&mut self) -> Answer {
        self.moves.clear();
        let stop = self.session.go_to(0);
        Ok(self.arrive(stop, false))
    }

    pub(super) fn backward(&mut self, how: Move) -> Answer {
        let stop = self.session.go_back(how, self.process)?;
        let now = self.session.now();
        self.moves.retain(|&began| began <= now);
        Ok(self.arrive(stop, how == Move::Instruction))
    }

    fn select_running(&mut self) {
        (self.process, self.frame) = (self.session.machine().current_process(), 0);
    }

    /// Selects the frame that runs next, and says where the run stands and why.
    fn arrive(&mut self, stop: Stop, shows_instruction: bool) -> String {
        self.select_running();
        let returned = stop.returned.map(|it| format!("{} returned {}\n", it.name, it.value.text));
        let reason = match stop.reason {
            Reason::Ended => return self.ending(),
            Reason::Moved => String::new(),
            Reason::Breakpoint(number) => format!("breakpoint {number}, "),
            Reason::BadCondition(number, why) => {
                format!("the condition has no value: {why}\nbreakpoint {number}, ")
            }
            Reason::Watch(number, change) => {
                format!("watch {number}: {change}, changed {}\n", at(self.code, change.address))
            }
            Reason::Interrupted => "\ninterrupted ".to_owned(),
        };
        let address = self.session.machine().address();
        let position = self.position(address, shows_instruction || !self.code.starts_line(address));
        returned.unwrap_or_default() + &reason + &position
    }

    fn ending(&self) -> String {
        let ending = self.session.ending();
        let notice = ending.and_then(Ending::notice);
        let message = notice.map(|notice| notice.render(self.code, &self.listing));
        let advice = match ending {
            Some(Ending::Failed(_)) => {
                "the program has failed; `print` and `stack` still work, and `back step` goes back\n"
            }
            _ => "the program has ended\n",
        };
        message.unwrap_or_default() + advice
    }
}
