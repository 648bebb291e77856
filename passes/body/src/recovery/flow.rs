//! Where in the branches and loops of a program the record in hand stands.
//!
//! A point of the program is named by the *time* at which it was passed. What is open at one
//! moment is sorted by time, so each question is a binary search.

use ir_formats::formats::Control;

pub type Time = u32;

#[derive(Default)]
pub struct Flow {
    now: Time,
    /// The open stretches that need not run, or may run apart from what is around them.
    branches: Vec<Branch>,
    loops: Vec<Loop>,
    /// For each open body, whether it is a routine's and not an initial statement.
    bodies: Vec<bool>,
}

struct Branch {
    /// When the first branch of the same `if` or `case` started.
    first: Time,
    start: Time,
}

struct Loop {
    start: Time,
    branches_around: usize,
}

impl Flow {
    pub fn tick(&mut self) -> Time {
        self.now += 1;
        self.now
    }

    pub fn follow(&mut self, control: Control) {
        match control {
            Control::If | Control::Choose | Control::Case => self.open_branch(),
            Control::Else | Control::Otherwise | Control::Arm => {
                let now = self.tick();
                if let Some(branch) = self.branches.last_mut() {
                    branch.start = now;
                }
            }
            Control::EndIf | Control::EndChoose | Control::EndCase => {
                self.branches.pop();
            }
            Control::Loop => self.open_loop(),
            // What follows the test of a loop need not run.
            Control::While | Control::Until => self.open_branch(),
            Control::EndLoop | Control::EndFor => {
                if let Some(ended) = self.loops.pop() {
                    self.branches.truncate(ended.branches_around);
                }
            }
            _ => {}
        }
    }

    fn open_branch(&mut self) {
        let now = self.tick();
        self.branches.push(Branch { first: now, start: now });
    }

    fn open_loop(&mut self) {
        let start = self.tick();
        self.loops.push(Loop { start, branches_around: self.branches.len() });
    }

    pub fn open_counted_loop(&mut self) {
        self.open_loop();
        self.open_branch();
    }

    pub fn open_body(&mut self) {
        self.bodies.push(true);
        self.open_branch();
    }

    pub fn open_initial_statement(&mut self) {
        self.bodies.push(false);
        self.open_branch();
    }

    /// Gives whether the body was a routine's.
    pub fn close_body(&mut self) -> bool {
        self.branches.pop();
        self.bodies.pop() == Some(true)
    }

    /// When the innermost branch started. Outside all of them it is 0.
    pub fn branch(&self) -> Time {
        self.branches.last().map_or(0, |branch| branch.start)
    }

    pub fn is_open_branch(&self, start: Time) -> bool {
        start == 0 || self.branches.binary_search_by_key(&start, |branch| branch.start).is_ok()
    }

    /// Whether that point lies in an earlier branch of an `if` or `case` that is still open.
    pub fn is_in_other_branch(&self, time: Time) -> bool {
        let around = self.branches.partition_point(|branch| branch.first < time);
        self.branches[..around].last().is_some_and(|branch| time < branch.start)
    }

    /// The start of the outermost open loop that has started since then.
    pub fn loop_since(&self, time: Time) -> Option<Time> {
        let older = self.loops.partition_point(|open| open.start < time);
        self.loops.get(older).map(|open| open.start)
    }
}
