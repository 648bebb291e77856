//! The targets write the code that their courses derive.

use std::io;

use septet_compiler::machine::{Options, trace};
use septet_compiler::{Choices, Compiler, Input, Target};

use crate::{compile, input, load, messages, read};

#[test]
fn the_listings_come_out_exactly() {
    for (source, listing, target) in [
        ("globals_and_results.pav", "globals_and_results.cod", Target::Pvm),
        ("loops_and_chars.pav", "loops_and_chars.cod", Target::Pvm),
        ("frames_typed.epl", "frames_typed.am", Target::Am),
        ("storage_records.epl", "storage_records.am", Target::AmStorage),
        (
            "../../../../testprogs/am/factorial.epl",
            "../../../../testprogs/am/factorial.am",
            Target::Am,
        ),
    ] {
        let [text, expected] =
            [source, listing].map(|it| read(&format!("driver/tests/machines/listings/{it}")));
        assert_eq!(compile(source, &text, Some(target)).assembly().unwrap(), expected);
        assert_eq!(load(listing, &expected, None).assembly(), expected);
    }
}

#[test]
fn a_trace_of_the_am_shows_the_states_of_the_lecture() {
    let code = load("factorial.am", &read("testprogs/am/factorial.am"), None);
    let mut log = Vec::new();
    let (input, output) = (Box::new(&b"1 0"[..]), Box::new(io::sink()));
    assert!(trace(&*code, &Options::default(), input, output, &mut log).ending.notice().is_none());
    let log = String::from_utf8(log).unwrap();
    let states = read("driver/tests/machines/listings/factorial.states");
    assert_eq!(log.lines().count(), states.lines().count());
    for (line, state) in log.lines().zip(states.lines()) {
        assert!(line.ends_with(state), "{line} / {state}");
    }
}

/// The instructions of some statements of `main`, which start at address 6.
fn pvm(statements: &str) -> String {
    let text = format!("void main() {{ int i, j; bool b; {statements} }}");
    let listing = compile("a.pav", &text, Some(Target::Pvm)).assembly().unwrap();
    let instructions = listing.lines().filter_map(|line| Some(line.split_once("} ")?.1));
    let words = instructions.skip(4).map(|it| it.split_whitespace().collect::<Vec<_>>().join(" "));
    words.collect::<Vec<_>>().join("; ").trim_end_matches("; RETV").to_owned()
}

#[test]
fn the_templates_of_the_pvm() {
    for (statements, code) in [
        ("do i++; while (b);", "LDA 4; INC; LDA 6; LDV; NOT; BZE 6"),
        ("do ; while (b);", "LDA 6; LDV; NOT; BZE 6"),
        ("while (b) ;", "LDA 6; LDV; BZE 13; BRN 6"),
        ("while (true) break;", "LDC 1; BZE 14; BRN 14; BRN 6"),
        ("i, j = 1, 2;", "LDA 4; LDA 5; LDC 1; LDC 2; STON 2"),
        ("write(max(1, 2, 3));", "LDC 1; LDC 2; MAX; LDC 3; MAX; PRNI"),
        ("write(max(1, max(2, 3)));", "LDC 1; LDC 2; LDC 3; MAX; MAX; PRNI"),
        ("write(false && true && true);", "LDC 0; BFALSE 16; LDC 1; BFALSE 16; LDC 1; PRNB"),
        ("write(true || false);", "LDC 1; BTRUE 12; LDC 0; PRNB"),
        ("$O+ i = j; $O- i = j;", "LDL 5; STL 4; LDA 4; LDA 5; LDV; STO"),
        ("$D+ stackdump; readLine();", "STACK; INPL"),
    ] {
        assert_eq!(pvm(statements), code, "{statements}");
    }
}

#[test]
fn a_pragma_lists_the_code_of_the_target() {
    let product = compile("a.pav", "$C+ void main() { halt; }", Some(Target::Pvm));
    assert_eq!(product.listing.requested, product.assembly().unwrap());
}

#[test]
fn what_a_machine_lacks_gets_one_error_at_its_place() {
    for (name, text, target) in [
        ("a.epl", "in/out x;\nproc P; x := 1\nproc Q; P()\nQ()", Target::AmStorage),
        ("a.pav", "void main() {\n write(1);\n write(2); }", Target::Am),
        ("a.epl", "var i;\n  r: real;\nr := 1", Target::Pvm),
        ("a.tri", "let const n ~ 1 in\n putint(n + n + 1)", Target::Hmtc),
        ("a.mt", "let var n: Integer;\n var a: Integer[2] in a[n] := 1", Target::Pvm),
    ] {
        assert_eq!(messages(name, text, Some(target)), ["2 target-lacks"], "{text}");
    }
    let wrong = "void main() {\n write(a);\n write(b); }";
    assert_eq!(messages("a.pav", wrong, Some(Target::Am)), messages("a.pav", wrong, None));
}

#[test]
fn the_name_of_the_output_implies_a_target_and_must_suit_it() {
    let target = |name, output, target| {
        let mut choices = Choices::default();
        choices.target = target;
        choices.build_into(Some(output));
        Input::new(name, "", &choices).map(|input| input.target()).map_err(|it| it.to_string())
    };
    assert_eq!(target("a.mt", "a.tam", None), Ok(Some(Target::Hmtc)));
    assert_eq!(target("a.tri", "a.tam", None), Ok(None));
    assert_eq!(target("a.pav", "a.pvm", None), Ok(Some(Target::Pvm)));
    assert_eq!(target("a.epl", "a.am", Some(Target::AmStorage)), Ok(Some(Target::AmStorage)));
    assert!(target("a.pav", "a.tam", Some(Target::Pvm)).unwrap_err().contains(".cod"));
    assert!(target("a.pav", "a.tam", None).unwrap_err().contains("Parva cannot run"));
    assert!(input("a.am", "", Some(Target::Pvm)).is_err());
    assert!(Compiler::new().compile(&input("a.pvm", "HALT", Some(Target::Pvm)).unwrap()).is_ok());
}
