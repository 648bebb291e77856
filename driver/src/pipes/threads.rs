//! The passes as libraries, each on a thread of its own and joined by pipes, as the programs are.

use std::io::{ErrorKind, Read};
use std::thread;

use ir_formats::{Stage, StreamError};
use septet_compiler::{Breakdown, Feed, Product, Warnings, run_pass};

use super::joint::joint;

/// As much as the main thread of a program has.
const STACK_BYTES: usize = 8 << 20;

pub(super) fn run(feed: Feed, last: Stage, warnings: Warnings) -> Result<Product, Breakdown> {
    thread::scope(|scope| {
        let mut input: Box<dyn Read + Send> = Box::new(feed.bytes());
        let mut threads = Vec::new();
        for &stage in feed.passes(last) {
            let (reader, mut writer) = joint(feed)?;
            let mut reader = std::mem::replace(&mut input, Box::new(reader));
            let work = move || run_pass(stage, feed, &mut reader, &mut writer, warnings);
            let thread = thread::Builder::new().name(stage.pass().into()).stack_size(STACK_BYTES);
            threads.push((stage, thread.spawn_scoped(scope, work)?));
        }
        let mut stream = Vec::new();
        input.read_to_end(&mut stream)?;

        // A pass that breaks down cuts off those in front of it, and starves those behind it.
        let ends = threads.into_iter().map(|(stage, thread)| match thread.join() {
            Ok(Err(StreamError::Io(error))) if error.kind() == ErrorKind::BrokenPipe => Ok(None),
            Ok(end) => end.map_err(|error| Breakdown::Refused(stage, error.to_string())),
            Err(_) => Err(Breakdown::Died(stage, "it panicked".to_owned())),
        });
        Ok(Product::new(stream, ends.fold(Ok(None), Result::and)?))
    })
}
