//! Takes any bytes for a code file. Each engine must end in order, and stay within the store.

#![no_main]

mod fence;

use std::io::sink;

use septet_vm::{Engine, Error, Native, Options, Program};

const INPUT: &[u8] = "12 -7\r\nsome text, λ\n\n3 4 5 6 7 8 9\n".as_bytes();
const STEPS: u64 = 500;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(program) = Program::read(&mut &*bytes) else { return };
    for (engine, native) in [
        (Engine::Plain, Native::Never),
        (Engine::Fast, Native::Never),
        (Engine::Fast, Native::Always),
    ] {
        let mut options = Options::default();
        (options.engine, options.native, options.stack_dumps) = (engine, native, false);
        (options.memory, options.max_steps) = (Some(fence::STORE_WORDS as u64), Some(STEPS));
        let outcome = septet_vm::run(&program, &options, &mut &*INPUT, &mut sink());
        assert!(outcome.steps <= STEPS + 1);
        if let Err(Error::Fault(fault)) = outcome.result {
            assert!(!fault.message.is_empty());
        }
    }
});
