//! `--with PASS=COMMAND`: someone else's program in place of a pass.
//!
//! It reads the text form on standard input and writes it on standard output. No shell comes
//! between, and nothing that it does or fails to do keeps the driver waiting past the time limit.

use std::io::{Read, Write};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::str::FromStr;
use std::sync::mpsc::{Receiver, channel};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Error, Result, bail, ensure};
use ir_formats::formats::ir1;
use ir_formats::stream::{Item, Reader, View, Writer};
use ir_formats::{Header, Stage, listing};

use super::programs::last_words;
use super::{Feed, Foreign, as_text, libraries};
use crate::arguments::{pass_called, word};

/// A pass that writes this much, and also this many times what it was given, is in a loop.
const ENDLESS_BYTES: u64 = 64 << 20;
const ENDLESS_FACTOR: u64 = 100;

/// How much is kept of what a pass writes on standard error.
const COMPLAINT_BYTES: u64 = 4 << 10;

#[derive(Clone)]
pub struct Replacement {
    pub stage: Stage,
    /// As the user wrote it.
    pub command: String,
    words: Vec<String>,
}

impl FromStr for Replacement {
    type Err = Error;

    fn from_str(argument: &str) -> Result<Replacement> {
        let (pass, command) =
            argument.split_once('=').context("write it as in 'name=python3 name.py'")?;
        let stage = pass_called(pass).with_context(|| {
            format!("`{pass}` is none of the passes: {}", Stage::ALL.map(Stage::pass).join(", "))
        })?;
        let words = shlex::split(command).context("the command has an unclosed quote")?;
        ensure!(!words.is_empty(), "the command is empty");
        Ok(Replacement { stage, command: command.to_owned(), words })
    }
}

impl Replacement {
    /// What the command has written, both as it stands and in binary.
    pub(super) fn run(&self, feed: Feed, limit: Option<Duration>) -> Result<(Foreign, Vec<u8>)> {
        let who = format!("pass `{}` ({})", self.stage.pass(), self.command);
        let mut command = Command::new(&self.words[0]);
        command.args(&self.words[1..]);
        let (input, header) = match feed {
            Feed::Stream(_, stream) => (as_text(stream)?, None),
            Feed::Source(..) => {
                let header = header_for(feed)?;
                command.env("SEPTET_LANGUAGE", word(header.language));
                command.env("SEPTET_MACHINE", word(header.machine));
                (header.text.clone().into_bytes(), Some(header))
            }
        };
        let output = converse(command, input, limit).with_context(|| format!("{who} failed"))?;
        let written = Foreign::output(&who, self.stage, output);
        let stream = written.to_binary()?;
        let stream = match header {
            Some(header) => with_header(&stream, &header)?,
            None => stream,
        };
        Ok((written, stream))
    }
}

/// The header that our pass 1 writes. Another is spared the decoding, and need not copy the text.
fn header_for(source: Feed) -> Result<Header> {
    let tokens = libraries::run(source, Stage::Lex, &listing::Options::plain())?.stream;
    Ok(View::open(&mut tokens.unwrap_or_default().as_slice())?.into_parts().0)
}

fn with_header(mut tokens: &[u8], header: &Header) -> Result<Vec<u8>> {
    let mut stream = Vec::new();
    let mut reader = Reader::<ir1::Op>::open(&mut tokens)?;
    let mut writer = Writer::<ir1::Op>::create(&mut stream, header)?;
    loop {
        match reader.item()? {
            Item::Record(record) => writer.emit(record.op, record.span),
            Item::Entry(entry) => writer.enter(&entry.op, entry.span),
            Item::End => break,
        }
    }
    writer.finish()?;
    Ok(stream)
}

/// Gives a command its input and takes its output. Under a time limit nobody is watching, so what
/// it writes on standard error is kept for the message.
fn converse(mut command: Command, input: Vec<u8>, limit: Option<Duration>) -> Result<Vec<u8>> {
    let errors = if limit.is_some() { Stdio::piped() } else { Stdio::inherit() };
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(errors);
    let mut child = command.spawn().context("cannot start it")?;
    let started = Instant::now();
    let time_left = || limit.map_or(Duration::MAX, |limit| limit.saturating_sub(started.elapsed()));

    // These threads are never joined: a child of the child may hold a pipe open for ever.
    let most = ENDLESS_BYTES.max(ENDLESS_FACTOR * input.len() as u64);
    let mut stdin = child.stdin.take().expect("it is piped");
    thread::spawn(move || stdin.write_all(&input));
    let stdout = child.stdout.take().expect("it is piped");
    let output = in_background(move || read_up_to(most, stdout));
    let complaints = child.stderr.take().map(|mut stderr| {
        in_background(move || {
            let first = read_up_to(COMPLAINT_BYTES, &mut stderr);
            let _only_drained = std::io::copy(&mut stderr, &mut std::io::sink());
            first
        })
    });

    let output = output.recv_timeout(time_left()).ok();
    let is_endless = output.as_ref().is_some_and(|output| output.len() as u64 == most);
    let status = if is_endless { None } else { wait(&mut child, time_left)? };
    if status.is_none() {
        child.kill().and_then(|()| child.wait())?;
    }
    let said = || {
        let bytes = complaints.and_then(|it| it.recv_timeout(Duration::from_secs(1)).ok());
        String::from_utf8_lossy(&bytes.unwrap_or_default()).into_owned()
    };
    match (output, status) {
        (Some(output), Some(status)) if status.success() => Ok(output),
        (Some(output), Some(status)) => {
            let lines = output.iter().filter(|&&byte| byte == b'\n').count();
            bail!("at line {} of its output: {}", lines + 1, last_words(status, &said()))
        }
        _ if is_endless => bail!("it has written {} MiB and does not end", most >> 20),
        _ => {
            let late = format!("it has not ended within {:.1?}", limit.unwrap_or_default());
            bail!("{}", format!("{late}\n{}", said()).trim_end())
        }
    }
}

fn in_background(work: impl FnOnce() -> Vec<u8> + Send + 'static) -> Receiver<Vec<u8>> {
    let (sender, receiver) = channel();
    thread::spawn(move || sender.send(work()));
    receiver
}

fn read_up_to(most: u64, pipe: impl Read) -> Vec<u8> {
    let mut bytes = Vec::new();
    let _what_has_arrived_will_do = pipe.take(most).read_to_end(&mut bytes);
    bytes
}

/// The child has closed its output or used up its time, so this is seldom a long wait.
fn wait(child: &mut Child, time_left: impl Fn() -> Duration) -> Result<Option<ExitStatus>> {
    loop {
        match child.try_wait()? {
            None if !time_left().is_zero() => thread::sleep(Duration::from_millis(1)),
            status => return Ok(status),
        }
    }
}
