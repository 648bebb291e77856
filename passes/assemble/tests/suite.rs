use clap::Parser;
use ir_formats::suite::{self, Exemption, Produced};
use ir_formats::{Stage, listing};

const EXEMPT: &[Exemption] = &[
    ("jumpi", "only object files and assembly text have it"),
    ("book-code-store", "it takes 1,025 instructions; see tests/limits.rs"),
    ("book-code-size", "it takes 32,769 instructions; see tests/limits.rs"),
];

#[derive(Parser)]
struct Flags {
    #[command(flatten)]
    options: listing::Options,
}

#[test]
fn suite() {
    suite::check_with(Stage::Assemble, EXEMPT, |case| {
        let flags = ["septet-assemble", "--color=never"].map(str::to_owned);
        let Flags { options } = Flags::parse_from(flags.iter().chain(&case.flags));
        let mut stream = Vec::new();
        let outcome = septet_assemble::run(&mut case.input.as_slice(), &mut stream, &options)?;
        assert_eq!(outcome.accepted, !stream.is_empty());
        Ok(Produced { stream, listing: outcome.render(&options), listed: outcome.messages })
    });
}
