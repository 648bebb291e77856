//! The two forms of the streams, and the listing of the messages in them.

mod arbitrary;
mod binary;
mod declarations;
mod fixes;
mod listing;
mod pending;
mod properties;
mod samples;
mod shortcut;
mod skim;
mod text;

use ir_formats::Result;
use proptest::test_runner::{Config, RngSeed};

fn to_text(mut stream: &[u8]) -> Result<String> {
    let mut text = Vec::new();
    ir_formats::text::to_text(&mut stream, &mut text)?;
    Ok(String::from_utf8(text).unwrap())
}

fn to_binary(mut stream: &[u8]) -> Result<Vec<u8>> {
    let mut binary = Vec::new();
    ir_formats::text::to_binary(&mut stream, &mut binary)?;
    Ok(binary)
}

/// The same cases on every run. `PROPTEST_CASES` says how many.
fn seeded() -> Config {
    Config { rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() }
}
