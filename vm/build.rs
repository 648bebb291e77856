//! Decides how the fast engine passes from one operation to the next.
//!
//! Each handler ends by calling the next. That takes no stack only if the compiler turns such
//! calls into jumps, so the `threaded` flag is set only for builds in which it is known to.

use std::env::var;

fn main() {
    let is = |name: &str, values: &[&str]| var(name).is_ok_and(|it| values.contains(&it.as_str()));
    let instrumented = ["CARGO_CFG_DEBUG_ASSERTIONS", "CARGO_CFG_SANITIZE", "CARGO_CFG_MIRI"];
    let threaded = is("OPT_LEVEL", &["2", "3"])
        && is("CARGO_CFG_TARGET_ARCH", &["x86_64", "aarch64"])
        && is("CARGO_CFG_TARGET_FAMILY", &["unix"])
        && instrumented.iter().all(|name| var(name).is_err());
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(threaded)");
    if threaded {
        println!("cargo::rustc-cfg=threaded");
    }
}
