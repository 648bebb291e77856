//! Records that are held back come out in the order that was asked for.

use ir_formats::stream::Pending;
use ir_formats::{Record, Span};

fn record(op: u32) -> Record<u32> {
    Record { op, span: Span::default() }
}

fn holding(ops: impl Iterator<Item = u32>) -> Pending<u32> {
    let mut pending = Pending::default();
    ops.for_each(|op| pending.push(record(op)));
    pending
}

fn flushed(mut pending: Pending<u32>) -> Vec<u32> {
    let mut ops = Vec::new();
    pending.flush(|record| ops.push(record.op));
    ops
}

#[test]
fn an_insertion_moves_no_other_mark() {
    let mut pending = holding(1..4);
    let mark = pending.insert(1, record(10));
    pending.insert(2, record(20));
    pending.insert(mark, record(11));
    pending.insert(0, record(0));
    assert_eq!(pending.insert(3, record(30)), 4);
    assert_eq!(flushed(pending), [0, 1, 10, 11, 2, 20, 3, 30]);
}

#[test]
fn short_and_long_runs_are_postponed_alike() {
    for length in [5, 500] {
        let mut pending = holding(0..length);
        pending.postpone(1, 3);
        pending.postpone(0, 1);
        assert_eq!(flushed(pending), Vec::from_iter((3..length).chain([1, 2, 0])));
    }
}

#[test]
fn asides_nest_to_any_depth() {
    let mut pending = Pending::default();
    for op in 0..100_000 {
        let aside = pending.set_aside(0);
        pending.push(record(op));
        pending.put_back(aside);
    }
    assert!(flushed(pending).into_iter().eq((0..100_000).rev()));
}
