//! The cases in suite/. `SEPTET_BLESS=1 cargo test -p septet-select` rewrites what they expect.

use ir_formats::{Stage, suite};

#[test]
fn suite() {
    let exempt = [("target-lacks", "only the other targets report it; see targets.rs")];
    suite::check(Stage::Select, &exempt, septet_select::run);
}
