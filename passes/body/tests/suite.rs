//! The cases in suite/. `SEPTET_BLESS=1 cargo test -p septet-body` rewrites what they expect.

use ir_formats::{Stage, suite};

#[test]
fn suite() {
    suite::check(Stage::Body, &[], septet_body::run);
}
