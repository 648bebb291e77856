//! Object files, the book's notation and HMTC's textual TAM: loaded, run and damaged.

mod hmtc;
mod layouts;
mod notation;
mod properties;

use ir_formats::Failure;
use ir_formats::source::Source;
use septet_vm::{Engine, Error, Fault, Options, Program, Rejection};

/// What a program writes and how it fails, which must be the same on both engines.
fn run(program: &Program, input: &str) -> (String, Option<Box<Fault>>) {
    let [plain, fast] = [Engine::Plain, Engine::Fast].map(|engine| {
        let mut options = Options::default();
        (options.engine, options.max_steps, options.memory) = (engine, Some(2000), Some(4096));
        let mut output = Vec::new();
        let fault =
            match septet_vm::run(program, &options, &mut input.as_bytes(), &mut output).result {
                Ok(()) => None,
                Err(Error::Fault(fault)) => Some(fault),
                Err(error) => panic!("{error}"),
            };
        (String::from_utf8(output).unwrap(), fault)
    });
    let ending = |fault: &Option<Box<Fault>>| fault.as_ref().map(|it| (it.failure, it.address));
    assert_eq!((&plain.0, ending(&plain.1)), (&fast.0, ending(&fast.1)));
    plain
}

#[track_caller]
fn output(program: &Program, input: &str) -> String {
    let (output, fault) = run(program, input);
    assert_eq!(fault, None);
    output
}

#[track_caller]
fn assert_fails(program: &Program, failure: Failure, line: usize, message: &str) {
    let fault = run(program, "").1.expect("it fails");
    let found =
        Source::new(&program.header.text).line_of(program.span(fault.address).unwrap().start);
    assert_eq!((fault.failure, found), (failure, line), "{fault:?}");
    assert!(fault.message.contains(message), "{fault:?}");
}

/// Each error of a text as `line code: message`, with its help after a slash.
fn errors(read: fn(&str, &str) -> Result<Program, Rejection>, text: &str) -> Vec<String> {
    let errors = read(text, "test").expect_err("it is rejected").errors.into_iter();
    let lines = errors.map(|error| {
        let (line, report) = (Source::new(text).line_of(error.span.start), error.report);
        [vec![format!("{line} {}: {}", report.code, report.message)], report.help]
            .concat()
            .join(" / ")
    });
    lines.collect()
}
