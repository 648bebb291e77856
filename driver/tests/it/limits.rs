//! Programs that are very long, very deep or absurd either run or get a short, clear message.
//!
//! On Unix each has 2 GiB. With `--release` and `--nocapture`, this shows how long each one takes.

use std::time::Instant;

use crate::shell::{Ran, Shell};

fn run(name: &str, source: impl AsRef<[u8]>) -> Ran {
    let shell = Shell::new();
    shell.write("big.tri", source);
    let started = Instant::now();
    let limit = if cfg!(unix) { "ulimit -d 2097152 2>/dev/null; " } else { "" };
    let ran = shell.run(&format!("{limit}driver big.tri --no-warnings"));
    println!("{name}: {:.2?}", started.elapsed());
    ran
}

#[track_caller]
fn is_refused(ran: &Ran, status: i32, most_lines: usize) -> &Ran {
    assert!(ran.err.lines().count() <= most_lines, "{} lines", ran.err.lines().count());
    assert!(ran.err.lines().all(|line| line.chars().count() <= 200), "{}", ran.err);
    ran.exits(status)
}

fn each(count: usize, piece: impl Fn(usize) -> String) -> String {
    (0..count).map(piece).collect()
}

#[test]
fn five_thousand_parentheses_nest() {
    run("parentheses", format!("putint({}0{})", "(1 + ".repeat(5000), ")".repeat(5000)))
        .prints("5000");
}

#[test]
fn three_hundred_procedures_nest() {
    let headings = each(300, |n| format!("let proc p{n}(a{n}: Integer) ~\n"));
    let calls = each(299, |n| format!("in p{}(a{} + 1)\n", 299 - n, 298 - n));
    run("procedures", format!("{headings} putint(a0 * 1000 + a299) {calls} in p0(7)"))
        .prints("7306");
}

#[test]
fn a_sum_has_a_million_terms() {
    let terms = " + x".repeat(999_999);
    run("terms", format!("let var x: Integer in begin x := 2; putint(x{terms}) end"))
        .prints("2000000");
}

#[test]
fn a_sequence_has_half_a_million_commands() {
    let commands = "x := x + 1;\n".repeat(500_000);
    run("commands", format!("let var x: Integer in begin {commands} putint(x) end"))
        .prints("500000");
}

#[test]
fn a_block_has_two_hundred_thousand_names() {
    let declarations = each(200_000, |n| format!(";\nvar v{}: Integer", n + 1));
    let commands = each(200_000, |n| format!("v{} := v{n} + 1;\n", n + 1));
    let source = format!("let const v0 ~ 0{declarations} in begin {commands} putint(v200000) end");
    run("names", source).prints("200000");
}

#[test]
fn recursion_goes_a_million_deep() {
    let function = "func depth(n: Integer): Integer ~ if n = 0 then 0 else 1 + depth(n - 1)";
    run("recursion", format!("let {function} in putint(depth(1000000))")).prints("1000000");
}

#[test]
fn a_million_open_parentheses_are_too_deep() {
    let ran = run("open parentheses", format!("putint({}", "(".repeat(1_000_000)));
    is_refused(&ran, 1, 12).says("10000 levels");
}

#[test]
fn a_hundred_thousand_unknown_names_are_counted() {
    let ran = run("unknown names", each(100_000, |n| format!("unknown{n} := 1;\n")));
    is_refused(&ran, 1, 900).says("`unknown99`").says("99900 more errors");
}

#[test]
fn a_type_that_doubles_eighty_times_is_too_large() {
    let types = each(80, |n| format!("type T{} ~ record a: T{n}, b: T{n} end;\n", n + 1));
    let ran = run("doubling type", format!("let type T0 ~ Integer;\n{types} var x: T80 in x := x"));
    is_refused(&ran, 1, 12).says("too large");
}

#[test]
fn a_binary_file_is_no_source() {
    let bytes: Vec<u8> =
        (0..1_000_000_u32).map(|n| (n.wrapping_mul(2_654_435_761) >> 24) as u8).collect();
    is_refused(&run("binary file", bytes), 1, 12).says("binary");
}

#[test]
fn endless_recursion_runs_out_of_memory() {
    let ran = run("endless recursion", "let proc again() ~ again() in again()");
    is_refused(&ran, 3, 20).says("error[memory]").says("more calls");
}
