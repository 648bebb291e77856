//! The suite of pass 2: each stream of tokens in `suite/`, and the postfix that it must give.

use ir_formats::Stage;
use ir_formats::suite::{self, Exemption};

const EXEMPT: &[Exemption] =
    &[("too-deep", "the case would take 10,000 lines; tests/well_formed/sizes.rs makes some")];

#[test]
fn suite() {
    suite::check(Stage::Syntax, EXEMPT, septet_syntax::run);
}
