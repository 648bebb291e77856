//! `--stats`: the size of each stream, and the time of each pass and of the run.
//!
//! It goes to standard error: a table, or under `--message-format json` one object a line.

use std::fmt::Write;
use std::time::Duration;

use anyhow::Result;
use ir_formats::listing::{MessageFormat, Options};
use ir_formats::stream::View;
use serde_json::json;

use crate::arguments::word;
use crate::pipeline::{Pipeline, Stream};
use crate::status::say;

pub fn passes(pipeline: &Pipeline, streams: &[Stream], options: &Options) -> Result<()> {
    let way = pipeline.way.to_string();
    let mut table =
        format!("passes: {way}\n{:<10} {:>10} {:>11} {:>11}\n", "pass", "records", "bytes", "time");
    let mut objects = Vec::new();
    for Stream { stage, bytes, time } in streams {
        let Some(time) = *time else { continue };
        let (pass, records, bytes) = (stage.pass(), count_records(bytes)?, bytes.len());
        let command = pipeline.replacement(*stage).map(|replacement| &replacement.command);
        let (number, shown) = (*stage as u8, milliseconds(time));
        let with = command.map_or(String::new(), |command| format!("  with {command}"));
        writeln!(table, "{number} {pass:<8} {records:>10} {bytes:>11} {shown:>11}{with}")?;
        let seconds = time.as_secs_f64();
        objects.push(json!({
            "pass": pass, "records": records, "bytes": bytes, "seconds": seconds, "with": command,
        }));
    }
    show(&table, json!({ "way": way, "passes": objects }), options);
    Ok(())
}

pub fn run(engine: septet_vm::Engine, steps: u64, time: Duration, options: &Options) {
    let engine = word(engine);
    let line = format!("run: {engine} engine, {steps} steps, {}\n", milliseconds(time));
    show(
        &line,
        json!({ "engine": engine, "steps": steps, "seconds": time.as_secs_f64() }),
        options,
    );
}

fn show(for_people: &str, object: serde_json::Value, options: &Options) {
    match options.message_format {
        MessageFormat::Human => say(for_people),
        MessageFormat::Json => say(&format!("{}\n", json!({ "stats": object }))),
    }
}

fn count_records(mut stream: &[u8]) -> Result<usize> {
    let mut view = View::open(&mut stream)?;
    let mut count = 0;
    while view.read()?.is_some() {
        count += 1;
    }
    Ok(count)
}

fn milliseconds(time: Duration) -> String {
    format!("{:.1} ms", time.as_secs_f64() * 1000.0)
}
