//! What the tools see through the interface, on every machine.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use septet_compiler::Target::{self, Am, AmStorage, Hmtc, Pvm};
use septet_compiler::machine::{
    self, Code, Ending, Machine, Options, Pause, Role, Timeline, Variable,
};

use crate::load;

/// All that a tool could draw. The slots of each frame must cover its words, from either end.
pub fn picture(machine: &dyn Machine) -> String {
    let mut picture = format!("{:?} {:?}", machine.registers(), machine.heap(9));
    for frame in machine.frames(machine.current_process()).take(4) {
        let slots: Vec<_> = machine.slots(&frame).collect();
        assert!(slots.iter().flat_map(|slot| slot.words.clone()).eq(frame.words.clone()));
        assert_eq!(machine.slots(&frame).rev().count(), slots.len());
        picture += &format!("{slots:?} {:?}", machine.outer_variables(&frame));
    }
    picture
}

/// A run that has reached the start of a line for the n-th time.
fn at_line(code: &dyn Code, line: usize, times: usize) -> Timeline {
    let is_there = |&address: &u32| code.starts_line(address) && code.line(address) == Some(line);
    let stops = code.addresses().into_iter().filter(is_there).collect();
    let mut timeline = Timeline::new(code, &Options::default()).unwrap();
    for _ in 0..times {
        assert_eq!(timeline.run(10_000, &stops), Pause::Reached, "{}", code.machine_name());
    }
    timeline
}

fn shown(variables: Vec<Variable>) -> String {
    let shown = variables.iter().map(|it| format!("{} = {}", it.name, it.value.text));
    shown.collect::<Vec<_>>().join("; ")
}

/// For each frame from the latest: which frames its static and dynamic links lead to.
fn links(machine: &dyn Machine) -> Vec<Vec<usize>> {
    let frames: Vec<_> = machine.frames(1).collect();
    let number = |role| match role {
        Role::StaticLink(Some(machine::Target::Frame(id)))
        | Role::DynamicLink(Some(machine::Target::Frame(id))) => {
            frames.iter().position(|frame| frame.id == id)
        }
        _ => None,
    };
    frames
        .iter()
        .map(|it| machine.slots(it).filter_map(|slot| number(slot.role)).collect())
        .collect()
}

#[test]
fn a_link_of_zero_leads_to_the_right_frame() {
    let text = "let proc outer() ~ let var total: Integer; proc down(n: Integer) ~
          if n > 0 then down(n - 1) else
          total := 1
        in down(1) in outer()";
    let timeline = at_line(&*load("a.tri", text, None), 3, 1);
    assert_eq!(links(timeline.machine()), [vec![2, 1], vec![2, 2], vec![3, 3], vec![]]);
}

#[test]
fn parva_looks_the_same_on_tam_and_the_pvm() {
    let text = "int[] a; const k = 4;\nint f(int n) {\n bool b = n > 1; char c = 'x';\n\
        if (b) return f(n - 1);\n return a[1]; }\nvoid main() { a = new int[2]; a[1] = 7; write(f(2)); }";
    for target in [None, Some(Pvm)] {
        let timeline = at_line(&*load("a.pav", text, target), 5, 1);
        let machine = timeline.machine();
        let frames: Vec<_> = machine.frames(1).collect();
        let names = frames.iter().map(|frame| machine.code().routine_name(frame.address));
        assert!(names.eq(["f", "f", "main", "the main program"]));
        assert_eq!(shown(machine.variables(&frames[0])), "n = 1; b = false; c = 'x'");
        assert_eq!(shown(machine.variables(&frames[1])), "n = 2; b = true; c = 'x'");
        assert_eq!(shown(machine.outer_variables(&frames[0])), "a = [0, 7]");
        assert_eq!(machine.lookup(&frames[0], "k").unwrap().ordinal, Some(4));
        assert!(machine.lookup(&frames[2], "n").unwrap_err().0.contains("not in scope"));

        let array = machine.lookup(&frames[0], "a").unwrap();
        assert_eq!(machine.element(&array, 1).unwrap().text, "7");
        assert_eq!(machine.element(&array, 2).unwrap_err().0, "index 2 is outside 0..1");
        let [block] = &machine.heap(9)[..] else { panic!("there is one array") };
        assert_eq!((Some(block.words.start), block.words.len()), (array.points_to, 3));
        assert_eq!(block.value.as_ref().unwrap().text, "[0, 7]");
    }
}

#[test]
fn epl_looks_the_same_on_tam_and_the_am() {
    let text = "var v: array[1..2] of record r: real; k: int end;\nproc P(a; var r: real);\n  var z;\n  \
        proc Q;\n    r := 1.5;\n    z := 1\n  Q()\nP(3; v[2].r)";
    for target in [None, Some(Am)] {
        let timeline = at_line(&*load("a.epl", text, target), 6, 1);
        let machine = timeline.machine();
        let frame = machine.frames(1).next().unwrap();
        let outer = "a = 3; r = 1.5; z = 0; v = [{r = 0.0, k = 0}, {r = 1.5, k = 0}]";
        assert_eq!(shown(machine.outer_variables(&frame)), outer);
        let element = machine.element(&machine.lookup(&frame, "v").unwrap(), 2).unwrap();
        let field = machine.field(&element, "r").unwrap();
        assert_eq!(
            (field.real, field.words),
            (Some(1.5), machine.lookup(&frame, "r").unwrap().words)
        );
        assert_eq!(links(machine)[..2], [[1, 1], [2, 2]]);
    }
}

#[test]
fn the_am_reads_its_input_outside_the_main_program() {
    let code = load("a.epl", "in/out x; x := 1", Some(Am));
    let names = [0, 1, 4].map(|address| code.routine_name(address));
    assert_eq!(names, ["the outermost level", "the outermost level", "the main program"]);
}

#[test]
fn a_failure_in_compiled_code_names_its_calls() {
    let parva = "void f(int n) {\n write(1 / n); }\nvoid main() {\n f(0); }";
    let epl = "proc f(n);\n  n := 1 / n\n\nf(0)";
    let minitriangle = "let proc f(out n: Integer)\n getint(n);\n var n: Integer in\n f(n)";
    for (name, text, target) in
        [("a.pav", parva, Pvm), ("a.epl", epl, Am), ("a.mt", minitriangle, Hmtc)]
    {
        let notes = |target| {
            let code = load(name, text, target);
            let outcome = code.run(&Options::default(), &mut &b""[..], &mut Vec::new());
            outcome.ending.notice().unwrap().notes.clone()
        };
        assert!(notes(None)[0].starts_with("in `f` at line 2\ncalled from"));
        assert_eq!(notes(Some(target)), notes(None));
    }
}

const ECHOES: [(&str, &str, Option<Target>); 4] = [
    ("a.pav", "void main() { int a, b; read(a, b); writeLine(a + b); }", None),
    ("a.pav", "void main() { int a, b; read(a, b); writeLine(a + b); }", Some(Pvm)),
    ("a.epl", "in/out a, b; b := a + b", Some(AmStorage)),
    (
        "a.mt",
        "let var a: Integer; var b: Integer in begin getint(a); getint(b); putint(a + b) end",
        Some(Hmtc),
    ),
];

#[test]
fn a_read_waits_for_its_input_and_a_replay_writes_nothing_twice() {
    for (name, text, target) in ECHOES {
        let mut timeline = Timeline::new(&*load(name, text, target), &Options::default()).unwrap();
        for piece in ["4", "0\n", "2", "\n"] {
            assert_eq!(timeline.go_to(u64::MAX), Pause::NeedsInput);
            assert!(timeline.ending().is_none());
            timeline.give_input(piece.as_bytes());
        }
        assert_eq!(timeline.go_to(u64::MAX), Pause::Ended);
        let (output, end) = (timeline.take_output(), timeline.now());
        assert!(output.ends_with(b"42\n"));
        assert!(timeline.go_back_to(0, |it| it.now() == 0));
        assert_eq!(timeline.written(), 0);
        assert_eq!((timeline.go_to(u64::MAX), timeline.now()), (Pause::Ended, end));
        assert_eq!((timeline.written(), timeline.take_output()), (output.len(), Vec::new()));
    }
}

#[test]
fn going_back_over_checkpoints_gives_the_same_state() {
    let text = "void main() { int i; int[] a; while (true) { a = new int[2]; a[1] = i; i++; } }";
    for target in [None, Some(Pvm)] {
        let mut timeline =
            Timeline::new(&*load("a.pav", text, target), &Options::default()).unwrap();
        timeline.go_to(70_000);
        let before = picture(timeline.machine());
        timeline.go_to(140_000);
        assert_ne!(picture(timeline.machine()), before);
        timeline.go_to(70_000);
        assert_eq!(picture(timeline.machine()), before);
    }
}

#[test]
fn the_stop_flag_ends_an_endless_run() {
    let mut options = Options::default();
    options.stop = Some(Arc::new(AtomicBool::new(true)));
    for (name, text) in
        [("a.tri", "while true do"), ("a.pvm", "BRN 0"), ("a.am", "machine frames\nJMP 1")]
    {
        let outcome = load(name, text, None).run(&options, &mut &b""[..], &mut Vec::new());
        assert!(matches!(outcome.ending, Ending::Interrupted(_)), "{outcome:?}");
    }
}

#[test]
fn processes_that_never_finish_are_named_with_their_queues() {
    let text = "type m = monitor var q: array (.1..2.) of queue;
          procedure entry stay(i: integer); begin delay(q(.i.)) end; begin end;
        type p = process(room: m; i: integer); begin room.stay(i) end;
        var room: m; guests: array (.1..2.) of p;
        begin init room, guests(.1.)(room, 2), guests(.2.)(room, 1) end.";
    let outcome =
        load("a.cpas", text, None).run(&Options::default(), &mut &b""[..], &mut Vec::new());
    let waiting = outcome.waiting.iter().map(|it| (it.name.as_deref(), it.queue.as_deref()));
    let expected = [(Some("guests[1]"), Some("room.q[2]")), (Some("guests[2]"), Some("room.q[1]"))];
    assert_eq!(waiting.collect::<Vec<_>>(), expected);
    let Ending::Halted { warning: Some(warning) } = outcome.ending else { panic!("it warns") };
    assert!(warning.notes[0].contains("in `stay` at line 2"));
}
