//! Decides how the fast engine passes from one operation to the next, and whether it has a native tier.
//!
//! Each handler ends by calling the next. That takes no stack only if the compiler turns such
//! calls into jumps, so the `threaded` flag is set only for builds in which it is known to.

use std::env::var;

fn main() {
    let is = |name: &str, values: &[&str]| var(name).is_ok_and(|it| values.contains(&it.as_str()));
    let instrumented = ["CARGO_CFG_DEBUG_ASSERTIONS", "CARGO_CFG_SANITIZE", "CARGO_CFG_MIRI"];
    let known_processor = is("CARGO_CFG_TARGET_ARCH", &["x86_64", "aarch64"]);
    let threaded = is("OPT_LEVEL", &["2", "3"])
        && known_processor
        && is("CARGO_CFG_TARGET_FAMILY", &["unix"])
        && instrumented.iter().all(|name| var(name).is_err());
    let native = var("CARGO_FEATURE_NATIVE").is_ok()
        && known_processor
        && is("CARGO_CFG_TARGET_OS", &["linux", "macos", "windows"]);
    println!("cargo::rerun-if-changed=build.rs");
    for (flag, is_set) in [("threaded", threaded), ("native", native)] {
        println!("cargo::rustc-check-cfg=cfg({flag})");
        if is_set {
            println!("cargo::rustc-cfg={flag}");
        }
    }
}
