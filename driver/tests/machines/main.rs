//! The other machines, their targets, and the interface that all machines have.
//!
//! The random cases are the same in every run. `PROPTEST_CASES` sets how many there are.

mod agreement;
mod assemblers;
mod damage;
mod inspection;
mod templates;

use std::fs;
use std::path::{Path, PathBuf};

use ir_formats::source::Source;
use proptest::test_runner::{Config, RngSeed};
use septet_compiler::machine::{Code, Options};
use septet_compiler::{Choices, Compiler, Input, Product, Target};

fn config() -> Config {
    let config = Config { failure_persistence: None, ..Config::default() };
    let is_unseeded = config.rng_seed == RngSeed::Random;
    Config { rng_seed: if is_unseeded { RngSeed::Fixed(7) } else { config.rng_seed }, ..config }
}

/// A path from the top of the workspace.
fn path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap().join(name)
}

fn read(name: &str) -> String {
    fs::read_to_string(path(name)).unwrap()
}

fn input(name: &str, text: &str, target: Option<Target>) -> septet_compiler::Result<Input> {
    let mut choices = Choices::default();
    choices.target = target;
    Input::new(name, text, &choices)
}

fn compile(name: &str, text: &str, target: Option<Target>) -> Product {
    Compiler::new().compile(&input(name, text, target).unwrap()).unwrap()
}

#[track_caller]
fn load(name: &str, text: &str, target: Option<Target>) -> Box<dyn Code> {
    let loaded = compile(name, text, target).load(&septet_vm::Options::default()).unwrap();
    loaded.code.unwrap_or_else(|| panic!("{text}\n{:#?}", loaded.listing.messages))
}

/// Each message as `line code`.
fn messages(name: &str, text: &str, target: Option<Target>) -> Vec<String> {
    let messages = compile(name, text, target).listing.messages.into_iter();
    let line_of = |offset| Source::new(text).line_of(offset);
    let diagnostics = messages.map(|message| message.diagnostic);
    diagnostics.map(|it| format!("{} {}", line_of(it.span.start), it.report.code)).collect()
}

fn options(steps: u64, memory: u64) -> Options {
    let mut options = Options::default();
    (options.max_steps, options.memory, options.no_dumps) = (Some(steps), Some(memory), true);
    options
}

/// What a program writes, followed by `[code at line]` if it fails.
fn run(code: &dyn Code, input: &str) -> String {
    let mut output = Vec::new();
    let outcome = code.run(&options(1_000_000, 1 << 16), &mut input.as_bytes(), &mut output);
    let failure = outcome.ending.notice().map(|notice| {
        format!("[{} at {}]", notice.diagnostic.report.code, code.line(notice.address).unwrap_or(0))
    });
    String::from_utf8_lossy(&output).into_owned() + &failure.unwrap_or_default()
}
