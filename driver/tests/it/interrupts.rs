//! A run that is watched or stopped loses no output, and leaves no process behind.
#![cfg(unix)]

use std::fs::File;
use std::io::Read;
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, Stdio};
use std::thread;
use std::time::Duration;

use rustix::process::{Pid, Signal, kill_process};
use rustix::pty::{self, OpenptFlags};

use crate::shell::{Shell, programs};

fn driver(shell: &Shell, arguments: &[&str]) -> Command {
    let mut command = Command::new(programs().join("driver"));
    command.args(arguments).current_dir(shell.path(""));
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

/// Reads until this text has come.
fn await_text(output: &mut impl Read, text: &str) {
    let mut seen = Vec::new();
    while !seen.ends_with(text.as_bytes()) {
        let mut byte = [0];
        output.read_exact(&mut byte).expect("there is more output");
        seen.extend(byte);
    }
}

/// Sends a signal, and gives the rest of the output and all that was said.
fn stop(mut child: Child, signal: Signal) -> (String, String) {
    let _stays_open = child.stdin.take();
    kill_process(Pid::from_child(&child), signal).unwrap();
    let ended = child.wait_with_output().unwrap();
    assert_eq!(ended.status.signal(), Some(signal.as_raw()), "{ended:?}");
    (String::from_utf8(ended.stdout).unwrap(), String::from_utf8(ended.stderr).unwrap())
}

#[test]
fn a_terminal_shows_even_an_unfinished_line_while_the_program_spins() {
    let shell = Shell::new();
    shell.write("spin.tri", "begin putint(41); puteol(); putint(42);\nwhile true do end");
    for engine in ["fast", "plain"] {
        let master = pty::openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap();
        pty::grantpt(&master).and_then(|()| pty::unlockpt(&master)).unwrap();
        let name = pty::ptsname(&master, Vec::new()).unwrap().into_string().unwrap();
        let terminal = File::options().write(true).open(name).unwrap();
        let mut command = driver(&shell, &["spin.tri", "--engine", engine]);
        let child = command.stdout(terminal).spawn().unwrap();
        let mut screen = File::from(master);
        await_text(&mut screen, "41\r\n42");
        assert!(stop(child, Signal::INT).1.contains("spin.tri:2"));
    }
}

#[test]
fn a_signal_writes_what_was_printed_and_says_where_the_program_was() {
    let shell = Shell::new();
    // More than a buffer is written first, so that the test can tell that the run has begun.
    let source = "let var n : Integer;\nproc spin() ~\n  while true do\nin begin\n  \
        n := 0; while n < 70000 do begin put('.'); n := n + 1 end;\n  putint(42);\n  spin()\nend";
    shell.write("spin.tri", source);
    for (engine, signal) in [("fast", Signal::INT), ("fast", Signal::TERM), ("plain", Signal::INT)]
    {
        let attempt = |tenths: u64| {
            let mut child = driver(&shell, &["spin.tri", "--engine", engine]).spawn().unwrap();
            await_text(child.stdout.as_mut().unwrap(), ".");
            thread::sleep(Duration::from_millis(100 * tenths));
            stop(child, signal)
        };
        // On a busy machine the signal may come before the loop has been reached.
        let mut attempts = (1..10).map(attempt);
        let (rest, said) = attempts.find(|(_, said)| said.contains("in `spin` at line 3")).unwrap();
        assert!(rest == ".".repeat(69_999) + "42", "{} bytes", rest.len());
        assert!(said.contains("called from the main program at line 7"), "{said}");
    }
}

#[test]
fn a_signal_ends_a_wait_for_input() {
    let shell = Shell::new();
    shell.write("ask.tri", "let var n : Integer in begin put('?');\ngetint(var n) end");
    let mut child = driver(&shell, &["ask.tri"]).spawn().unwrap();
    await_text(child.stdout.as_mut().unwrap(), "?");
    let said = stop(child, Signal::INT).1;
    assert!(said.contains("interrupted") && said.contains("ask.tri:2"), "{said}");
}

/// The children of the command hold its standard error, which ends only when they all have.
#[test]
fn the_children_of_a_command_end_with_the_driver() {
    let shell = Shell::new();
    let with = "name=sh -c 'sleep 1000 | (echo begun >&2; sleep 1000)'";
    // Not INT, which the driver ignores here if the tests were started in a shell's background.
    for signal in [Signal::TERM, Signal::KILL] {
        let mut child = driver(&shell, &["answer.tri", "--with", with]).spawn().unwrap();
        await_text(child.stderr.as_mut().unwrap(), "begun\n");
        assert_eq!(stop(child, signal).1, "");
    }
}

/// Likewise `cat` ends only when the last writer of the named pipe has.
#[test]
fn the_children_of_a_command_end_at_its_time_limit() {
    let shell = Shell::new();
    shell.write("pass.sh", "sleep 1000 | sleep 1000");
    let driver = "driver answer.tri --with 'name=sh pass.sh' --time-limit 0.5 3> held";
    shell.run(&format!("mkfifo held; {driver} & cat held; wait $!")).exits(2).says("has not ended");
}
