//! The machine as a debugger uses it.

use std::cell::RefCell;
use std::io::{self, Read, Write};

use ir_formats::Type;
use ir_formats::formats::code::Register;
use septet_vm::Tam;

use crate::primitives::with_types;
use crate::support::*;

#[test]
fn a_failure_leaves_the_state_as_it_was() {
    let program = assemble("5; call SB p; halt; p: 1; 0; div");
    let mut tam = Tam::new(&program, &options(), io::empty(), io::sink()).unwrap();
    while tam.step().is_ok() {}
    assert_eq!((tam.is_running(), tam.cp(), tam.stack()), (false, 5, &[5, 0, 0, 2, 1, 0][..]));
    assert_eq!(tam.register(Register::LB), Some(1));
    let frames: Vec<_> = tam.frames().map(|it| (it.base, it.top, it.address, it.linked)).collect();
    assert_eq!(frames, [(1, 6, 5, true), (0, 1, 1, false)]);
}

#[test]
fn a_snapshot_leads_to_the_same_end() {
    let program = assemble(
        "0; 0; loada p; 9; 0; start; a: 3; new; store 1 0 SB; loada 0 SB; get; jump a; p: jump p",
    );
    let mut tam = Tam::new(&program, &options(), &b"some input"[..], io::sink()).unwrap();
    (0..12).for_each(|_| tam.step().unwrap());
    let snapshot = tam.snapshot();
    let end = |tam: &mut Tam| {
        (tam.finish().unwrap_err().to_string(), tam.steps(), tam.register(Register::HT))
    };
    let first = end(&mut tam);
    tam.restore(&snapshot);
    assert_eq!(end(&mut tam), first);
}

#[test]
fn values_are_shown_briefly() {
    let program = with_types("1.5; 1; 2.0; 0");
    let mut tam = Tam::new(&program, &options(), io::empty(), io::sink()).unwrap();
    tam.finish().unwrap();
    assert_eq!(tam.show_at(0, Type(10)), "[{x = 1.5, b = true}, {x = 2.0, b = false}]");
    assert_eq!(tam.show(&[10], Type::CHARACTER), "'\\n'");
    assert_eq!(tam.show_at(4095, Type(10)), "?");
    for long in [Type(11), Type(12)] {
        let text = tam.show_at(100, long);
        assert!(text.ends_with(", ...]") && text.len() < 500, "{text}");
    }
}

#[test]
fn a_prompt_is_written_before_the_input_is_read() {
    struct Log<'a>(&'a RefCell<Vec<u8>>);
    impl Read for Log<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            self.0.borrow_mut().push(b'<');
            (&b"1\n"[..]).read(buffer)
        }
    }
    impl Write for Log<'_> {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            self.0.borrow_mut().write(bytes)
        }
        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }
    let log = RefCell::default();
    let program = assemble("0; 63; put; 0; getint; geteol; 33; put");
    septet_vm::run(&program, &options(), &mut Log(&log), &mut Log(&log)).result.unwrap();
    assert_eq!(log.into_inner(), b"?<!");
}
