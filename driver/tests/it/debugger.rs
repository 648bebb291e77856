//! `driver debug` and `--trace`. The manual's sessions, in docs/debugger.md, are tests too.

use crate::shell::{Ran, Shell};

const NESTED: &str = "let
  const step ~ 10;
  var x: Integer;
  var grid: array 2 of array 3 of record n: Integer, c: Char end;
  func sum(n: Integer): Integer ~
    if n = 0
    then 0
    else n + sum(n - 1);
  proc outer(x: Integer, proc action(), var out: Integer) ~
    let proc inner() ~
      out := out + x
    in
      if x = 1 then
        outer(2, proc inner, var out)
      else
        action();
  proc nothing() ~ begin end
in begin
  x := sum(3);
  outer(1, proc nothing, var grid[1][2].n);
  putint(x);
  putint(x / grid[0][0].n)
end
";

/// Commands are separated by semicolons here.
fn debug(shell: &Shell, arguments: &str, commands: &str) -> Ran {
    shell.write("commands", commands.replace(';', "\n"));
    let ran = shell.run(&format!("driver debug {arguments} < commands"));
    ran.exits(0);
    ran
}

fn debug_source(file: &str, source: &str, commands: &str) -> Ran {
    debug(Shell::new().write(file, source), file, commands)
}

fn debug_example(file: &str, commands: &str) -> Ran {
    debug(&Shell::new(), &format!("$ROOT/testprogs/{file}"), commands)
}

/// The numbers of the source lines that were shown.
fn lines(ran: &Ran) -> Vec<usize> {
    ran.err.lines().filter_map(|line| line.split_once(" | ")?.0.trim().parse().ok()).collect()
}

fn values(ran: &Ran) -> Vec<&str> {
    let is_value = |line: &&str| !line.starts_with([' ', '#']);
    ran.err.lines().filter(is_value).filter_map(|line| Some(line.split_once(" = ")?.1)).collect()
}

#[test]
fn step_enters_calls_and_next_passes_over_them() {
    for file in ["p.tri", "p.tri -O0"] {
        let shell = Shell::new();
        shell.write("p.tri", NESTED);
        assert_eq!(lines(&debug(&shell, file, "b 19;c;n;n;n"))[1..], [19, 20, 21, 22]);
        assert_eq!(
            lines(&debug(&shell, file, "b 19;c;s;s;s;s 4;s;s"))[1..],
            [19, 6, 8, 6, 6, 7, 20]
        );
    }
}

#[test]
fn a_breakpoint_in_one_branch_is_not_reached_by_the_other() {
    let ran = debug_source("p.tri", NESTED, "b 8;c;p n;c;p n;c;p n;c");
    assert_eq!(values(&ran), ["3", "2", "1"]);
    assert_eq!(ran.err.matches("breakpoint 1, ").count(), 3);
}

#[test]
fn a_loop_on_one_line_stops_once_a_round() {
    let source = "let var i: Integer in\nwhile i < 9 do i := i + 1\n";
    assert_eq!(values(&debug_source("p.tri", source, "s;s;p i;s;p i")), ["1", "2"]);
}

#[test]
fn a_routine_that_starts_with_a_loop_is_reached_once_a_call() {
    let source = "let var i: Integer; proc p() ~ while i < 9 do i := i + 1 in p()";
    let ran = debug(Shell::new().write("p.tri", source), "p.tri -O0", "b p;c;c");
    assert_eq!(ran.says("has ended").err.matches("breakpoint 1, ").count(), 1);
}

#[test]
fn finish_shows_the_result_and_breakpoints_can_be_deleted() {
    debug_source("p.tri", NESTED, "b sum;c 2;delete 1;bt;finish;delete 1")
        .says("#0 sum(n = 2) at line 6\n#1 sum(n = 3) at line 8\n#2 the main program at line 19\n")
        .says("sum returned 3\n")
        .says("there is no breakpoint 1");
}

#[test]
fn names_are_found_by_the_static_links() {
    let commands = "b inner;c;p x;p out;p step;frame 1;p x;p action;frame 3;p x;p out";
    let ran = debug_source("p.tri", NESTED, commands);
    assert_eq!(values(&ran), ["1", "0", "10", "2", "inner", "6"]);
    ran.says("`out`, which line 9 declares, is not in scope here");
}

#[test]
fn a_later_declaration_hides_only_where_the_language_says_so() {
    let source = "let const x ~ 1 in let\nproc p() ~\nputint(x);\nconst x ~ 2\nin p()";
    assert_eq!(values(&debug_source("p.tri", source, "b p;c;p x")), ["1"]);
    let source =
        "let const x : Integer = 1 in let\nproc p()\nputint(x);\nconst x : Integer = 2\nin p()";
    assert_eq!(values(&debug_source("p.mt", source, "b p;c;p x")), ["2"]);
}

#[test]
fn a_failure_leaves_the_state_intact() {
    let ran = debug_source("p.tri", NESTED, "c;p grid[1][2];p grid[grid[1, 2].n][2].n;p grid[2];s");
    assert_eq!(values(&ran), ["{n = 1, c = '\\0'}", "1"]);
    ran.says("error[zero-divide]").says("index 2 is outside 0..1").says("`back` and `restart`");
    assert_eq!(ran.out, "6");
}

#[test]
fn variables_last_to_the_end_of_their_block_and_of_the_run() {
    let ran = debug(&Shell::new(), "answer.tri", "b 5;c;p n;c;p n");
    assert_eq!(values(ran.says("the program has ended")), ["42", "42"]);
    let source = "let proc p() ~\nlet var b: Boolean in begin\nb := true\nend\nin p()";
    assert_eq!(values(&debug_source("p.tri", source, "b 4;c;p b;p true")), ["true", "true"]);
}

#[test]
fn going_back_keeps_the_input_and_does_not_repeat_the_output() {
    let source =
        "let var n: Integer in begin\ngetint(var n);\nputint(n);\ngetint(var n);\nputint(n)\nend";
    let shell = Shell::new();
    shell.write("p.tri", source).write("in", "4 5");
    let ran = debug(&shell, "p.tri --input in", "n 4;p n;back step;p n;restart;n;n;p n;back;p n;c");
    assert_eq!((&*ran.out, values(&ran)), ("45", vec!["5", "4", "4", "0"]));
}

#[test]
fn going_back_crosses_checkpoints() {
    let source = "let var i: Integer in begin\nput('a');\nwhile i < 300000 do\nbegin i := i + 1;\n\
        if (i // 100000) = 0 then\nput('b')\nelse end;\nputeol() end";
    let ran =
        debug_source("p.tri", source, "b 8;c;b 6;back c;back c;p i;back step;back step;p i;d;c");
    assert_eq!((&*ran.out, values(&ran)), ("abbb\n", vec!["200000", "199999"]));
}

#[test]
fn long_answers_are_cut() {
    let source = "let var a: array 100000 of Integer; proc p() ~ p() in p()";
    let shell = Shell::new();
    let ran = debug(shell.write("p.tri", source), "p.tri --memory 200000", "c;bt;stack;p a");
    assert!(ran.says("more ...").err.len() < 5000, "{}", ran.err);
}

#[test]
fn a_wrong_command_gets_an_answer() {
    debug_source(
        "p.tri",
        NESTED,
        "contnue;b 99;b summ;step x;p;p x.y;p x[;p x + 1;back;finish;frame 5;stack 7;quit;c",
    )
    .says("did you mean `continue`?")
    .says("there is no line 99")
    .says("did you mean `sum`?")
    .says("expected a number, found `x`")
    .says("`print` takes a name")
    .says("this is the start of the run")
    .says("the main program has no caller")
    .says("there is no frame 5")
    .says("there is no process 7; `processes` lists them\n");
}

#[test]
fn expressions_follow_the_rules_of_the_language() {
    let commands = "b 21;c;p grid[x - 5][1 + 1].n;p 1 + 2 * 3;p (x > 5) /\\ \\(x // 2 = 1);\
        p grid[0] = grid[1];p -x / 4;p x / 0;p x + true;p x > 1 /\\ x < 9;p sum(1);p maxint + 1";
    let ran = debug_source("p.tri", NESTED, commands);
    ran.says("grid[x - 5][1 + 1].n = 1\n1 + 2 * 3 = 9\n")
        .says("= 1) = true\ngrid[0] = grid[1] = false\n-x / 4 = -1\ndivision by zero\n")
        .says("expected a number, found Boolean")
        .says("expected a truth value, found Integer")
        .says("calls no routine")
        .says("too large for an integer");
    let source = "void main() { int[] a; char c = 'b';\nwrite(1); }";
    debug_source("p.pav", source, "b 2;c;p 1 + 2 * 3;p a != null && a[0] > 1;p c > 'a';p a[0]")
        .says("3 = 7\na != null && a[0] > 1 = false\nc > 'a' = true\n")
        .says("the path leads through `null`");
}

#[test]
fn no_expression_is_too_long_or_too_deep() {
    let commands = format!("p {}1;p {}1", "1+".repeat(1999), "(".repeat(4000));
    debug_source("p.tri", NESTED, &commands).says("+1 = 2000\n").says("nests more than 20 deep");
}

#[test]
fn a_breakpoint_with_a_condition_stops_only_where_it_holds() {
    let ran = debug_source("p.tri", NESTED, "b sum if n < 2;b;c;p n;c;p n;back c;p n;d;c");
    assert_eq!(values(ran.says("breakpoint 1 in sum at line 6 if n < 2\n")), ["1", "0", "1"]);
    debug_source("p.tri", NESTED, "b 8 if m > 1;b 8 if;b if x;c")
        .says("the expression ends where")
        .says("a place comes before `if`")
        .says("the condition has no value: there is no name `m`")
        .says("breakpoint 1, in sum at line 8");
}

#[test]
fn a_watch_stops_at_each_change_forwards_and_backwards() {
    let source = "let var a: array 3 of Integer; var i: Integer;\n\
        proc set(var x: Integer, i: Integer) ~\nx := i\nin while i < 3 do begin\n\
        set(var a[i], i * 7);\ni := i + 1 end";
    let ran = debug_source("p.tri", source, "b set;c;watch a;d 1;c;c;c;back c;back c;watch 1 + 2");
    let changes: Vec<_> = ran.err.lines().filter(|line| line.starts_with("watch 2:")).collect();
    let first = "watch 2: a = [0, 7, 0] (was [0, 0, 0]), changed at line 3";
    let second = "watch 2: a = [0, 7, 14] (was [0, 7, 0]), changed at line 3";
    assert_eq!(changes, [first, second, second, first]);
    ran.says("cannot change");
    // The `i` of `set` hides the one that is watched, and the value stays the same in round 1.
    debug_source("p.tri", source, "b 5;c;d;watch i > 1;c")
        .says("watch 2: i > 1 = true (was false), changed at line 6\n");
}

#[test]
fn a_watch_sleeps_while_its_variable_does_not_exist() {
    let source = "let proc p() ~ let var n: Integer in\nn := 5\nin begin p(); putint(1 + 2) end";
    let ran = debug_source("p.tri", source, "b 2;c;watch n;c;c");
    assert_eq!(ran.says("n = 5 (was 0)").says("has ended").err.matches("watch 2:").count(), 1);
}

#[test]
fn a_watch_sees_what_another_process_does_to_a_monitor() {
    debug_example("concurrent-pascal/bounded-buffer.cpas", "b send;c;d;watch head;c")
        .says("watch 2: head = 1 (was 0)")
        .says("process 3\n");
}

#[test]
#[cfg_attr(windows, ignore = "needs sh")]
fn the_debugger_ends_when_its_output_is_closed_or_full() {
    let shell = Shell::new();
    shell.write("endless.tri", "while true do puteol()");
    shell.run("echo c | driver debug endless.tri | head -n 1").exits(0);
    if cfg!(target_os = "linux") {
        let ran = shell.run("echo c | driver debug endless.tri > /dev/full");
        ran.exits(2).says("cannot write the program's output");
    }
}

#[test]
fn paths_follow_references() {
    let source = "let rec type L ~ record h: Integer, t: L end; var l: L; var a: array (3) of Char\n\
        in begin l := {h ~ 1, t ~ nil}; l.t := l; a[2] := 'z';\nputeol() end";
    let shell = Shell::new();
    shell.write("p.tri", source);
    let ran = debug(&shell, "p.tri --lang triangle-extended", "b 3;c;p l.t.t.h;p a[2];p l");
    assert_eq!(values(&ran)[..2], ["1", "'z'"]);
    assert!(values(&ran)[2].contains("..."));
}

#[test]
fn parva_blocks_side_by_side_have_their_own_variables() {
    let source =
        "void main() {\n{ int n = 1;\nwrite(n); }\n{ int[] n = new int[2];\nwrite(n[1]); }\n}";
    let ran = debug_source("p.pav", source, "b 3;b 4;b 5;c;p n;c;c;p n");
    assert_eq!((lines(&ran)[1..].to_vec(), values(&ran)), (vec![3, 4, 5], vec!["1", "[0, 0]"]));
}

#[test]
fn epl_has_its_variables() {
    let shell = Shell::new();
    let ran = debug(
        shell.write("in", "12 18"),
        "$ROOT/testprogs/epl/gcd.epl --input in",
        "b 8;c 2;p rest",
    );
    assert_eq!(values(&ran), ["6"]);
}

#[test]
fn each_process_has_its_own_stack() {
    let commands = "b SEND;c 2;p item;p Size;locals;ps;bt 3;stack 3;process 1;p channel.slots[0]";
    let ran = debug_example("concurrent-pascal/bounded-buffer.cpas", commands);
    assert_eq!(values(&ran)[..2], ["1", "3"]);
    ran.says("in send at line 15, process 2\n")
        .says("length: integer = ")
        .says("> process 2 is running, in send at line 15\n  process 3 ")
        .says("consumer() at line ")
        .says("channel.slots[0] = 1\n");
}

#[test]
fn with_opens_fields() {
    let source =
        "var r: record a, b: integer end;\nbegin with r do begin\na := 4;\nb := a end end.";
    assert_eq!(values(&debug_source("p.cpas", source, "b 4;c;p A")), ["4"]);
}

#[test]
fn an_object_file_is_stepped_by_instructions() {
    let shell = Shell::new();
    shell.run("driver build answer.tri -o answer.tam").exits(0);
    let ran = debug(&shell, "answer.tam", "b 2;c;stack;step;p n;list;c");
    ran.says("breakpoint 1, in the code at address 2\n     2: STORE (1)   0[SB]\n")
        .says("1[SB]          42\n")
        .says("in the code at address 3\n")
        .says("no table of names");
    assert_eq!(ran.out, "42");
}

/// Code for each of the other machines, written by hand and compiled.
const OTHER_MACHINES: [&str; 7] = [
    "pvm/power.pvm",
    "pvm/reverse.pav --target pvm --input $ROOT/testprogs/pvm/reverse.in",
    "am/squares.am",
    "am/factorial.am --input $ROOT/testprogs/am/factorial.in",
    "am/factorial.epl --target am --input $ROOT/testprogs/am/factorial.in",
    "hmtc/countdown.tam",
    "hmtc/triangular.mt --target hmtc --input $ROOT/testprogs/hmtc/triangular.in",
];

#[test]
fn every_machine_goes_back_through_the_states_that_it_has_come_by() {
    const STEPS: usize = 15;
    // `help quit` prints a line that parts the states from the answers to the moves.
    let look = "help quit;registers;stack;help quit;";
    let (forth, back) = (format!("stepi;{look}"), format!("back stepi;{look}"));
    let commands = [look, &forth.repeat(STEPS), &back.repeat(STEPS)].concat();
    for program in OTHER_MACHINES {
        let ran = debug_example(program, &commands);
        let states: Vec<_> = ran.err.split("leave\n").skip(1).step_by(2).collect();
        assert_eq!(states.len(), 2 * STEPS + 1, "{program}");
        assert!(states.windows(2).all(|pair| pair[0] != pair[1]), "{program}: {}", ran.err);
        assert!(states.iter().eq(states.iter().rev()), "{program}: {}", ran.err);
    }
}

#[test]
fn every_machine_writes_its_output_once() {
    for program in OTHER_MACHINES {
        let plain = Shell::new().run(&format!("driver $ROOT/testprogs/{program}"));
        let ran = debug_example(program, "continue;restart;continue");
        assert_eq!(ran.err.matches("the program has ended").count(), 2, "{program}");
        assert_eq!(ran.out, plain.exits(0).out, "{program}");
    }
}

#[test]
fn code_compiled_for_another_machine_keeps_its_lines_and_names() {
    let parva = "int g; void f(int n) {\ng = g + n; }\nvoid main() { f(2); f(3); }";
    let epl = "var g; proc f(n);\ng := g + n;\nbegin f(2); f(3) end.";
    let minitriangle = "let var g: Integer := 0; proc f(n: Integer)\ng := g + n\n\
        in begin f(2); f(3) end";
    for (file, target, source) in
        [("p.pav", "pvm", parva), ("p.epl", "am", epl), ("p.mt", "hmtc", minitriangle)]
    {
        let commands = "b 2 if n = 3;c;p g * n;bt;watch g;c;back continue;p g";
        debug(Shell::new().write(file, source), &format!("{file} --target {target}"), commands)
            .says("g * n = 6\n#0 f(n = 3) at line 2\n")
            .says(" the main program at line 3\n")
            .says("watch 2: g = 5 (was 2), changed at line 2\n")
            .says("\ng = 2\n");
    }
}

#[test]
fn an_instruction_of_hmtc_is_one_step() {
    let ran = debug_source("p.tam", "LOADL 1\nLOADL 1\nEQL\nPUTINT\nHALT\n", "si;si;si;back si");
    assert_eq!(lines(&ran), [1, 2, 3, 4, 3]);
}

#[test]
fn a_trace_has_a_line_for_each_instruction() {
    let ran = Shell::new().run("driver answer.tri --trace -O0");
    ran.exits(0).says("line 3      3: CALL        mult           [0 42]\n");
    assert_eq!((&*ran.out, ran.err.lines().count()), ("42", 9));
}

#[test]
fn a_trace_says_which_process_runs_and_changes_nothing() {
    let command = "driver $ROOT/testprogs/concurrent-pascal/philosophers.cpas --seed 3";
    let ran = Shell::new().run(&format!("{command} --trace"));
    ran.exits(0).says("\nprocess 2  line ").says("\nprocess 3  line ");
    assert_eq!(ran.out, Shell::new().run(command).out);
}

#[test]
#[cfg_attr(windows, ignore = "needs sh")]
fn a_trace_ends_at_a_failure_or_a_closed_pipe() {
    let shell = Shell::new();
    shell.write("p.tri", NESTED).write("endless.tri", "while true do puteol()");
    shell.run("driver p.tri --trace").exits(3).says("CALL        div").says("error[zero-divide]");
    shell.run("driver endless.tri --trace 2>&1 >/dev/null | head -n 1").exits(0).shows("line 1");
}
