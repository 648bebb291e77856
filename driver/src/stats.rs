//! `--stats`: the size of each stream, and the time of each pass and of the run.
//!
//! It goes to standard error: a table, or under `--message-format json` one object a line.

use std::fmt::Write;
use std::time::Duration;

use anyhow::Result;
use ir_formats::listing::{MessageFormat, Options};
use septet_compiler::machine::{NativeStats, Outcome};
use septet_compiler::{Origin, Stream};
use serde_json::{Value, json};

use crate::status::say;

pub fn passes(way: &str, streams: &[(&Stream, Duration)], options: &Options) -> Result<()> {
    let mut table =
        format!("passes: {way}\n{:<10} {:>10} {:>11} {:>11}\n", "pass", "records", "bytes", "time");
    let mut objects = Vec::new();
    for &(stream, time) in streams {
        let (pass, records, bytes) =
            (stream.stage.pass(), stream.count_records()?, stream.bytes.len());
        let command =
            if let Origin::Replacement(name) = &stream.origin { Some(name) } else { None };
        let with = command.map_or(String::new(), |command| format!("  with {command}"));
        let count = records.map_or("?".to_owned(), |count| count.to_string());
        let (number, shown) = (stream.stage as u8, milliseconds(time));
        writeln!(table, "{number} {pass:<8} {count:>10} {bytes:>11} {shown:>11}{with}")?;
        let seconds = time.as_secs_f64();
        objects.push(json!({
            "pass": pass, "records": records, "bytes": bytes, "seconds": seconds, "with": command,
        }));
    }
    show(&table, json!({ "way": way, "passes": objects }), options);
    Ok(())
}

pub fn run(outcome: &Outcome, time: Duration, options: &Options) {
    let Outcome { engine, steps, native, .. } = outcome;
    let mut lines = format!("run: {engine} engine, {steps} steps, {}\n", milliseconds(time));
    let NativeStats { routines, loops, time: compiling, steps: taken, .. } = *native;
    if routines + loops > 0 {
        let compiled = format!("{} and {}", count(routines, "routine"), count(loops, "loop"));
        let compiling = milliseconds(compiling);
        lines += &format!("native: {compiled} compiled in {compiling}, {taken} steps\n");
    }
    let seconds = compiling.as_secs_f64();
    let native =
        json!({ "routines": routines, "loops": loops, "seconds": seconds, "steps": taken });
    let seconds = time.as_secs_f64();
    let object = json!({ "engine": engine, "steps": steps, "seconds": seconds, "native": native });
    show(&lines, object, options);
}

fn count(n: usize, thing: &str) -> String {
    format!("{n} {thing}{}", if n == 1 { "" } else { "s" })
}

fn show(for_people: &str, object: Value, options: &Options) {
    match options.message_format {
        MessageFormat::Human => say(for_people),
        MessageFormat::Json => say(&format!("{}\n", json!({ "stats": object }))),
    }
}

fn milliseconds(time: Duration) -> String {
    format!("{:.1} ms", time.as_secs_f64() * 1000.0)
}
