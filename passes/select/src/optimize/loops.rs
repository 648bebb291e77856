//! Moves the test of a loop to the bottom, so that a round takes one jump.
//!
//! ```text
//! top:   test                    jump top
//!        jumpif 0 exit     body: commands
//!        commands          top:  test
//!        jump top                jumpif 1 body
//! exit:                    exit:
//! ```
//!
//! "The test" is all the code from `top` to the first `jumpif` that leaves the loop. In a `repeat`
//! that is the whole loop.

use std::collections::HashMap;

use ir_formats::{Record, Result};

use crate::blocks::Construct;
use crate::{Out, Pass};

/// A longer test stays aside until its routine ends. Were it put back at once, each loop around
/// it would move it again, and nested `repeat`s would take quadratic time.
const LONGEST_SHORT_TEST: usize = 64;

#[derive(Default)]
pub struct LoopTests {
    open: Vec<OpenLoop>,
    /// The long tests of loops that have ended, by the label that each belongs in front of.
    long: HashMap<usize, Vec<Record<Out>>>,
}

struct OpenLoop {
    /// Where its code starts.
    start: usize,
    /// Empty until the test has been read and taken out of the code.
    test: Vec<Record<Out>>,
}

pub fn start(pass: &mut Pass) {
    pass.optimizer.tests.open.push(OpenLoop { start: pass.code.records.len(), test: Vec::new() });
    pass.start_loop();
}

/// The loop goes on if the condition has this truth value. Only a loop's first test is moved.
pub fn test(pass: &mut Pass, goes_on: bool) -> Result<bool> {
    let Some(&mut Construct::Loop { top, .. }) = pass.innermost() else { return Ok(false) };
    let Some(mut open) = pass.optimizer.tests.open.pop_if(|open| open.test.is_empty()) else {
        return Ok(false);
    };
    let body = pass.new_label();
    pass.jump_if(goes_on, body)?;
    let same_loop = pass.close_path(0)?;
    pass.open(same_loop);
    open.test = pass.code.records.split_off(open.start);
    pass.optimizer.tests.open.push(open);
    pass.code.jump(top);
    pass.code.define(body);
    Ok(true)
}

pub fn end(pass: &mut Pass) -> Result<bool> {
    let Some(OpenLoop { test, .. }) = pass.optimizer.tests.open.pop() else { return Ok(false) };
    if test.is_empty() {
        return Ok(false);
    }
    let Construct::Loop { exit, .. } = pass.close_path(0)? else { return Err(pass.misplaced()) };
    if test.len() <= LONGEST_SHORT_TEST {
        pass.code.records.extend(test);
    } else {
        pass.optimizer.tests.long.insert(exit.index(), test);
    }
    pass.code.span = pass.code.span.last();
    pass.code.define(exit);
    Ok(true)
}

impl LoopTests {
    /// Goes backwards through the code, and so also through each test that it has inserted.
    pub fn insert_long_ones(&mut self, code: &mut Vec<Record<Out>>) {
        if self.long.is_empty() {
            return;
        }
        let mut unread = std::mem::take(code);
        while let Some(record) = unread.pop() {
            code.push(record);
            if let Out::Label { label } = record.op
                && let Some(test) = self.long.remove(&label.index())
            {
                unread.extend(test);
            }
        }
        code.reverse();
    }
}
