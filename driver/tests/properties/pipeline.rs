//! The seven passes and the engines, one after the other on the calling thread.

use ir_formats::{Failure, Language, Machine, Result, Stage, listing};
use septet_vm::{Engine, Error, Fault, Native, Options, Program};

#[derive(Clone, Copy, Debug)]
pub struct Target {
    pub language: Language,
    pub machine: Machine,
    pub optimize: bool,
}

/// The code, or else the messages that reject the program.
pub type Verdict = std::result::Result<Vec<u8>, String>;

pub fn lex(source: &[u8], Target { language, machine, optimize }: Target) -> Vec<u8> {
    let options = septet_lex::Options { language, machine, optimize, source_name: "test".into() };
    let mut tokens = Vec::new();
    septet_lex::run(source.to_vec(), options, &mut tokens).expect("pass 1 takes any bytes");
    tokens
}

/// Runs the passes after `stage`, and shows each stream that they write to `observe`.
pub fn resume(
    stage: Stage,
    mut stream: Vec<u8>,
    mut observe: impl FnMut(Stage, &[u8]),
) -> Result<Verdict> {
    for pass in Stage::ALL.into_iter().filter(|&pass| pass > stage) {
        let (input, mut output) = (&mut stream.as_slice(), Vec::new());
        match pass {
            Stage::Lex => unreachable!("no stage comes before the first"),
            Stage::Syntax => septet_syntax::run(input, &mut output)?,
            Stage::Name => septet_name::run(input, &mut output)?,
            Stage::Decl => septet_decl::run(input, &mut output)?,
            Stage::Body => septet_body::run(input, &mut output)?,
            Stage::Select => septet_select::run(input, &mut output)?,
            Stage::Assemble => {
                let options = listing::Options::plain();
                let outcome = septet_assemble::run(input, &mut output, &options)?;
                let messages = outcome.render(&options);
                if !outcome.accepted {
                    return Ok(Err(messages));
                }
            }
        }
        observe(pass, &output);
        stream = output;
    }
    Ok(Ok(stream))
}

/// A source, however wrong, gives only messages: every pass accepts what the one before wrote.
pub fn compile(source: &[u8], target: Target) -> std::result::Result<Program, String> {
    let mut last = Stage::Lex;
    let code = resume(Stage::Lex, lex(source, target), |stage, _| last = stage);
    let code = code.unwrap_or_else(|error| panic!("the output of pass `{}`: {error}", last.pass()));
    Ok(Program::read(&mut code?.as_slice()).expect("the machine loads what pass 7 writes"))
}

#[derive(Debug, PartialEq)]
pub struct Run {
    pub output: String,
    pub fault: Option<Box<Fault>>,
    steps: u64,
}

impl Run {
    pub fn failure(&self) -> Option<Failure> {
        self.fault.as_ref().map(|fault| fault.failure)
    }

    pub fn ending(&self) -> String {
        self.failure().map_or("halted".to_owned(), |failure| failure.to_string())
    }
}

/// Whether this build has a native tier, as `vm/build.rs` decides it.
pub const HAS_NATIVE: bool = cfg!(all(
    feature = "native",
    any(target_arch = "x86_64", target_arch = "aarch64"),
    any(target_os = "linux", target_os = "macos", windows)
));

/// The runs of the plain engine, of the fast one's interpreter and of its native tier.
pub struct Runs {
    pub all: [Run; 3],
    /// Whether the fast engine took every routine, and whether any machine code ran.
    pub was_fast: bool,
    pub was_native: bool,
}

pub fn run_each_way(program: &Program, input: &[u8], max_steps: u64) -> Runs {
    let ways = [
        (Engine::Plain, Native::Never),
        (Engine::Fast, Native::Never),
        (Engine::Fast, Native::Always),
    ];
    let (mut was_fast, mut was_native) = (true, false);
    let all = ways.map(|(engine, native)| {
        let mut options = Options::default();
        (options.engine, options.native, options.max_steps) = (engine, native, Some(max_steps));
        (options.memory, options.stack_dumps) = (Some(1 << 17), false);
        let mut output = Vec::new();
        let outcome = septet_vm::run(program, &options, &mut &*input, &mut output);
        was_fast &= outcome.engine == engine;
        was_native |= outcome.native.entries > 0;
        let fault = outcome.result.err().map(|error| match error {
            Error::Fault(fault) => fault,
            Error::Output(error) => panic!("a vector takes any output: {error}"),
        });
        Run { output: String::from_utf8_lossy(&output).into_owned(), fault, steps: outcome.steps }
    });
    Runs { all, was_fast, was_native }
}

/// On code that the passes have made of a source, the engines must agree in everything.
pub fn run_compiled(program: &Program, input: &[u8], max_steps: u64) -> Run {
    let Runs { all, was_fast, was_native } = run_each_way(program, input, max_steps);
    let [plain, interpreted, native] = all;
    assert_eq!(plain, interpreted, "the interpreter differs");
    assert_eq!(plain, native, "native code differs");
    assert!(was_fast, "the fast engine has refused compiled code");
    // Code that is too long to compile, or whose main frame is larger than the store, is excused.
    let is_excused =
        program.instructions.len() > 12_000 || plain.failure() == Some(Failure::Memory);
    assert!(was_native || is_excused || !HAS_NATIVE, "no native code has run");
    assert_ne!(plain.failure(), Some(Failure::BadCode), "{:?}", plain.fault);
    plain
}
