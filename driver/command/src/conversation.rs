//! Gives a process its input and takes its output, within limits of time and size.

use std::io::{self, Read, Write};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::thread;
use std::time::{Duration, Instant};

use crate::family::Family;

/// A pass that writes this much, and also this many times what it was given, is in a loop.
const ENDLESS_BYTES: u64 = 64 << 20;
const ENDLESS_FACTOR: u64 = 100;

/// How much is kept of what a pass writes on standard error. The end of it has the cause.
const COMPLAINT_BYTES: usize = 4 << 10;

pub fn converse(
    mut command: Command,
    input: Vec<u8>,
    time_limit: Option<Duration>,
    output_limit: Option<u64>,
) -> Result<Vec<u8>, String> {
    let errors = if time_limit.is_some() { Stdio::piped() } else { Stdio::inherit() };
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(errors);
    let mut family =
        Family::start(&mut command).map_err(|error| format!("cannot start it: {error}"))?;
    let started = Instant::now();
    let time_left = || time_limit.map_or(Duration::MAX, |it| it.saturating_sub(started.elapsed()));

    // These threads are never joined: a process that has left the family may hold a pipe open.
    let most = output_limit.unwrap_or(ENDLESS_BYTES.max(ENDLESS_FACTOR * input.len() as u64));
    let mut stdin = family.child.stdin.take().expect("it is piped");
    thread::spawn(move || stdin.write_all(&input));
    let stdout = family.child.stdout.take().expect("it is piped");
    let output = in_background(move || first_bytes(stdout, most));
    let complaints = family.child.stderr.take().map(|pipe| in_background(|| last_bytes(pipe)));

    let output = output.recv_timeout(time_left()).ok();
    if output.as_ref().is_some_and(|output| output.len() as u64 == most) {
        return Err(format!("it has written {} and does not end", amount(most)));
    }
    let status = wait(&mut family.child, time_left).map_err(|error| error.to_string())?;
    drop(family);
    let said = || {
        let bytes = complaints.and_then(|it| it.recv_timeout(Duration::from_secs(1)).ok());
        String::from_utf8_lossy(&bytes.unwrap_or_default()).into_owned()
    };
    match (output, status) {
        (Some(output), Some(status)) if status.success() => Ok(output),
        (Some(output), Some(status)) => {
            let lines = output.iter().filter(|&&byte| byte == b'\n').count();
            Err(format!("at line {} of its output: {}", lines + 1, last_words(status, &said())))
        }
        _ => {
            let late = format!("it has not ended within {:.1?}", time_limit.unwrap_or_default());
            Err(format!("{late}\n{}", said()).trim_end().to_owned())
        }
    }
}

/// How a process has ended, and what it wrote on standard error.
pub fn last_words(status: ExitStatus, said: &str) -> String {
    let status = status.code().map_or(status.to_string(), |code| format!("exit status {code}"));
    format!("{status}\n{said}").trim_end().to_owned()
}

fn amount(bytes: u64) -> String {
    match bytes >> 20 {
        0 => format!("{bytes} bytes"),
        mebibytes => format!("{mebibytes} MiB"),
    }
}

fn in_background(work: impl FnOnce() -> Vec<u8> + Send + 'static) -> Receiver<Vec<u8>> {
    let (sender, receiver) = channel();
    thread::spawn(move || sender.send(work()));
    receiver
}

fn first_bytes(pipe: impl Read, most: u64) -> Vec<u8> {
    let mut bytes = Vec::new();
    let _what_has_arrived_will_do = pipe.take(most).read_to_end(&mut bytes);
    bytes
}

fn last_bytes(mut pipe: impl Read) -> Vec<u8> {
    let mut kept = Vec::new();
    let mut piece = [0; COMPLAINT_BYTES];
    while let Ok(length @ 1..) = pipe.read(&mut piece) {
        kept.extend_from_slice(&piece[..length]);
        kept.drain(..kept.len().saturating_sub(COMPLAINT_BYTES));
    }
    kept
}

/// The child has closed its output or used up its time, so this is seldom a long wait.
fn wait(child: &mut Child, time_left: impl Fn() -> Duration) -> io::Result<Option<ExitStatus>> {
    loop {
        match child.try_wait()? {
            None if !time_left().is_zero() => thread::sleep(Duration::from_millis(1)),
            status => return Ok(status),
        }
    }
}
