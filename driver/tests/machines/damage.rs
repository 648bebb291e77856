//! No text makes an assembler, a machine, a target or an inspection panic or hang.

use std::sync::LazyLock;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use septet_compiler::machine::{Code, Machine, Pause, Timeline};
use septet_compiler::{Compiler, Stage, Target, as_text};

use crate::inspection::picture;
use crate::{compile, config, input, load, options, read};

/// Runs some way, looks at every state, and finds that going back gives the same states again.
fn exercise(code: &dyn Code) {
    let _ = code.run(&options(300, 400), &mut &b"3 yes 0"[..], &mut Vec::new());
    let Ok(mut timeline) = Timeline::new(code, &options(300, 400)) else { return };
    timeline.give_input(b"3 yes 0");
    timeline.end_input();
    let look = |machine: &dyn Machine| picture(machine) + &machine.state(1);
    let mut states = vec![look(timeline.machine())];
    while states.len() < 40 && timeline.step() == Pause::Done {
        states.push(look(timeline.machine()));
    }
    look(timeline.machine());
    let middle = states.len() / 2;
    timeline.go_to(middle as u64);
    assert_eq!(look(timeline.machine()), states[middle]);
}

/// Lines of these forms, in which each `#` is a number: mostly small, and sometimes extreme.
fn lines(forms: &'static str) -> impl Strategy<Value = String> {
    let extreme = select(vec![i32::MIN, i32::MAX, 390, 399, 400, -400]);
    let number = prop_oneof![8 => -3..14, 1 => extreme];
    let line = (select(forms.split('|').collect::<Vec<_>>()), number);
    let line = line.prop_map(|(form, number): (&str, i32)| {
        form.trim().replace('#', &number.to_string()) + "\n"
    });
    vec(line, 1..25).prop_map(|lines| lines.concat())
}

const PVM: &str = "LDC #|LDC #|LDA #|LDA #|LDGA #|LDL #|STL #|STLC #|LDV|STO|STON #|STOF #|INC|DECC|\
    DSP #|DUP|POP|ANEW|LDXA|ADD|MUL|DIV|REM|NEG|MAX2 #|CLT|CAP|I2C|BRN #|BZE #|BTRUE #|SFU #|EFD #|\
    FHDR|FHDR|CALL #|FHDR\nCALL #|RET|RETV|INPI|INPB|INPC|INPL|PRNC|PRNS 'x'|STACK|HEAP";

const FRAMES: &str = "PUSH #|PUSH #.5|PUSH <#>|PUSH FP|PUSH <SP-1>|POP <#>|POP <SP>|POP FP|POP SP|\
    POP PC|LOAD FP,SP|LOAD SP,#|ADD SP,#|ADD IR,#|CALL 2|CALL 5|RET 0|RET 2|JMP 1|JFALSE 3|\
    ADD|MULT|DIV|FMULT|LT|NOT|LOAD|STORE|CAB(#,9)";

const STORAGE: &str =
    "LIT(#)|LIT(#)|LIT(1.0e300)|LOAD|STORE|SUB|DIV|FMULT|EQ|JMP(1)|JFALSE(2)|CAB(0,#)";

const EXAMPLES: [&str; 5] = [
    "testprogs/pvm/total.pvm",
    "testprogs/pvm/power.pvm",
    "testprogs/am/factorial.am",
    "testprogs/am/squares.am",
    "testprogs/hmtc/countdown.tam",
];

/// The text form of .ir5 for each target.
static STREAMS: LazyLock<Vec<(Target, String)>> = LazyLock::new(|| {
    let sources = [
        (Target::Pvm, "driver/tests/machines/listings/globals_and_results.pav"),
        (Target::Pvm, "driver/tests/machines/listings/loops_and_chars.pav"),
        (Target::Am, "driver/tests/machines/listings/frames_typed.epl"),
        (Target::AmStorage, "driver/tests/machines/listings/storage_records.epl"),
        (Target::Hmtc, "testprogs/minitriangle/statistics.mt"),
    ];
    let stream = |name| {
        let product = Compiler::new().run_to(&input(name, &read(name), None).unwrap(), Stage::Body);
        as_text(&product.unwrap().stream.unwrap()).unwrap()
    };
    sources.map(|(target, name)| (target, stream(name))).into()
});

proptest! {
    #![proptest_config(config())]

    #[test]
    fn arbitrary_pvm_code_runs_and_survives_its_listing(text in lines(PVM)) {
        let code = load("a.pvm", &format!("DSP 6\n{text}"), None);
        assert_eq!(load("a.cod", &code.assembly(), None).assembly(), code.assembly());
        exercise(&*code);
    }

    #[test]
    fn arbitrary_am_code_runs_and_survives_its_listing(text in prop_oneof![
        lines(FRAMES).prop_map(|it| format!("machine frames\nin/out a, b\nADD SP,4\n{it}")),
        lines(STORAGE).prop_map(|it| format!("machine storage\nvar a: array[1..3] of real\n{it}")),
    ]) {
        let code = load("a.am", &text, None);
        assert_eq!(load("a.am", &code.assembly(), None).assembly(), code.assembly());
        exercise(&*code);
    }

    #[test]
    fn a_damaged_text_is_rejected_or_runs(
        name in select(&EXAMPLES[..]),
        edits in vec((any::<Index>(), 0..4usize, "[ -~\n\té⟨]{0,3}"), 1..4),
    ) {
        let mut text: Vec<char> = read(name).chars().collect();
        for (at, removed, inserted) in edits {
            let at = at.index(text.len());
            text.splice(at..text.len().min(at + removed), inserted.chars());
        }
        let product = compile(name, &String::from_iter(text), None);
        assert_eq!(product.is_accepted(), product.listing.errors().next().is_none());
        if let Some(code) = product.load(&Default::default()).unwrap().code {
            exercise(&*code);
        }
    }

    #[test]
    fn a_damaged_stream_is_refused_or_gives_code_that_runs(
        which: Index,
        edits in vec((any::<Index>(), any::<Option<Index>>()), 1..3),
    ) {
        let (target, stream) = which.get(&STREAMS);
        let mut lines: Vec<_> = stream.lines().collect();
        let records: Vec<_> = (0..lines.len()).filter(|&at| lines[at].contains('@')).collect();
        for (at, from) in edits {
            lines[*at.get(&records)] = from.map_or("", |from| lines[*from.get(&records)]);
        }
        let input = input("a.ir5", &(lines.join("\n") + "\n"), Some(*target));
        if let Ok(loaded) = input.and_then(|input| Compiler::new().load(&input))
            && let Some(code) = loaded.code
        {
            exercise(&*code);
        }
    }
}
