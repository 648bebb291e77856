//! The suite of pass 1: each source file in `suite/`, and the stream that it must give.

use std::path::Path;

use clap::Parser;
use ir_formats::Stage;
use ir_formats::suite::{self, Exemption, Produced};
use septet_lex::Flags;

const EXEMPT: &[Exemption] = &[
    ("source-too-large", "the case would take 256 MiB; tests/lex/files.rs makes one"),
    ("not-text", "the cases are text; tests/lex/files.rs makes binary files"),
];

#[derive(Parser)]
#[command(no_binary_name = true)]
struct CaseFlags {
    #[command(flatten)]
    flags: Flags,
}

#[test]
fn suite() {
    suite::check_with(Stage::Lex, EXEMPT, |case| {
        let name = case.path.file_name().map(Path::new);
        let options = CaseFlags::parse_from(&case.flags).flags.options(name).unwrap();
        let mut stream = Vec::new();
        septet_lex::run(case.input.clone(), options, &mut stream)?;
        Ok(Produced { stream, ..Produced::default() })
    });
}
