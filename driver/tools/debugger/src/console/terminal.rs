//! Where commands and the program's input come from, and where answers and its output go.
//!
//! Nothing reads ahead or in the background. So when Ctrl-C ends a wait, the next line that is
//! typed goes to whoever asks next.

use std::env;
use std::fs::File;
use std::io::{self, BufRead, ErrorKind, IsTerminal, Read, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use rustyline::error::ReadlineError;
use rustyline::{Behavior, Config, DefaultEditor};

const PROMPT: &str = "(debug) ";
const LONGEST_COMMAND: usize = 4096;

/// A read of this size passes by the buffer of standard input, where a wait could not see it.
const CHUNK: usize = 64 << 10;

/// The kinds of terminal on which the line editor would only print the prompt, on standard output.
const PLAIN_TERMINALS: [&str; 3] = ["dumb", "cons25", "emacs"];

pub struct Terminal {
    commands: Commands,
    input: Option<File>,
    /// What an empty line on a terminal repeats.
    latest: String,
    interrupt: Arc<AtomicBool>,
    /// Whether the program has left a line unended since the last answer.
    is_mid_line: bool,
}

enum Commands {
    Edited(Box<DefaultEditor>),
    Typed,
    Piped,
}

impl Terminal {
    pub fn open(input: Option<File>) -> io::Result<Terminal> {
        let kind = env::var("TERM").unwrap_or_default().to_ascii_lowercase();
        let commands = if !io::stdin().is_terminal() {
            Commands::Piped
        } else if PLAIN_TERMINALS.contains(&kind.as_str()) {
            Commands::Typed
        } else {
            // The prompt goes to the terminal itself, since standard output is the program's.
            let config = Config::builder().behavior(Behavior::PreferTerm).auto_add_history(true);
            let editor = DefaultEditor::with_config(config.build()).map_err(io::Error::other)?;
            Commands::Edited(Box::new(editor))
        };
        let (latest, interrupt) = Default::default();
        let mut terminal = Terminal { commands, input, latest, interrupt, is_mid_line: false };
        if !matches!(terminal.commands, Commands::Piped) {
            signal_hook::flag::register(signal_hook::consts::SIGINT, terminal.interrupt())?;
            terminal.answer("`help` lists the commands\n")?;
        }
        Ok(terminal)
    }

    /// Becomes true when Ctrl-C is pressed during a command.
    pub fn interrupt(&self) -> Arc<AtomicBool> {
        Arc::clone(&self.interrupt)
    }

    /// The next command, unless there are no more.
    pub fn command(&mut self) -> io::Result<Option<String>> {
        self.interrupt.store(false, Ordering::Relaxed);
        let line = match &mut self.commands {
            Commands::Edited(editor) => edited_line(editor),
            Commands::Typed => typed_line(&self.interrupt),
            Commands::Piped => return piped_line().map_err(cannot("read a command")),
        };
        self.interrupt.store(false, Ordering::Relaxed);
        match line {
            Ok(None) => return Ok(None),
            Ok(Some(line)) if line.trim().is_empty() => {}
            Ok(Some(line)) => self.latest = line,
            Err(error) if error.kind() == ErrorKind::Interrupted => self.latest.clear(),
            Err(error) => return Err(cannot("read a command")(error)),
        }
        Ok(Some(self.latest.clone()))
    }

    /// More input for the program, which is empty at the end. There is none if Ctrl-C comes first.
    pub fn program_input(&mut self) -> io::Result<Option<Vec<u8>>> {
        let bytes = match (&mut self.input, &self.commands) {
            (Some(file), _) => read_when_ready(file, &self.interrupt),
            (None, Commands::Piped) => Ok(Vec::new()),
            (None, _) => read_when_ready(&mut io::stdin(), &self.interrupt),
        };
        match bytes {
            Err(error) if error.kind() == ErrorKind::Interrupted => Ok(None),
            bytes => bytes.map(Some).map_err(cannot("read the program's input")),
        }
    }

    pub fn show_output(&mut self, bytes: &[u8]) -> io::Result<()> {
        let Some(&last) = bytes.last() else { return Ok(()) };
        self.is_mid_line = last != b'\n';
        let mut output = io::stdout().lock();
        let written = output.write_all(bytes).and_then(|()| output.flush());
        written.map_err(cannot("write the program's output"))
    }

    /// An answer starts on a line of its own, even if the program has not ended its line.
    pub fn answer(&mut self, text: &str) -> io::Result<()> {
        let line_end = if std::mem::take(&mut self.is_mid_line) { "\n" } else { "" };
        write!(io::stderr(), "{line_end}{text}")
    }
}

/// Keeps the kind of an error, by which the caller knows a closed pipe.
fn cannot(action: &str) -> impl Fn(io::Error) -> io::Error {
    move |error| io::Error::new(error.kind(), format!("cannot {action}: {error}"))
}

fn edited_line(editor: &mut DefaultEditor) -> io::Result<Option<String>> {
    match editor.readline(PROMPT) {
        Ok(line) => Ok(Some(line)),
        Err(ReadlineError::Eof) => Ok(None),
        Err(ReadlineError::Interrupted) => Err(ErrorKind::Interrupted.into()),
        Err(error) => Err(io::Error::other(error)),
    }
}

/// A terminal hands over one line at a time.
fn typed_line(interrupt: &AtomicBool) -> io::Result<Option<String>> {
    write!(io::stderr(), "{PROMPT}")?;
    let line = read_when_ready(&mut io::stdin(), interrupt);
    if !line.as_ref().is_ok_and(|line| line.ends_with(b"\n")) {
        writeln!(io::stderr())?;
    }
    line.map(|line| (!line.is_empty()).then(|| String::from_utf8_lossy(&line).into_owned()))
}

fn piped_line() -> io::Result<Option<String>> {
    let mut line = Vec::new();
    let mut input = io::stdin().lock().take(LONGEST_COMMAND as u64 + 1);
    match input.read_until(b'\n', &mut line)? {
        0 => Ok(None),
        1..=LONGEST_COMMAND => Ok(Some(String::from_utf8_lossy(&line).into_owned())),
        _ => Err(io::Error::other(format!("it is longer than {LONGEST_COMMAND} bytes"))),
    }
}

/// One read, which Ctrl-C can prevent. A read itself would be taken up again after the signal.
#[cfg(unix)]
fn read_when_ready(
    source: &mut (impl Read + std::os::fd::AsFd),
    interrupt: &AtomicBool,
) -> io::Result<Vec<u8>> {
    use rustix::event::{PollFd, PollFlags, Timespec, poll};
    const MOMENT: Timespec = Timespec { tv_sec: 0, tv_nsec: 100_000_000 };
    while !interrupt.load(Ordering::Relaxed) {
        match poll(&mut [PollFd::new(source, PollFlags::IN)], Some(&MOMENT)) {
            Ok(0) | Err(rustix::io::Errno::INTR) => {}
            Ok(_) => return read_chunk(source),
            Err(error) => return Err(error.into()),
        }
    }
    Err(ErrorKind::Interrupted.into())
}

/// On Windows, Ctrl-C ends a read of the console, and the read gives nothing.
#[cfg(not(unix))]
fn read_when_ready(source: &mut impl Read, interrupt: &AtomicBool) -> io::Result<Vec<u8>> {
    match read_chunk(source)? {
        bytes if bytes.is_empty() && interrupt.load(Ordering::Relaxed) => {
            Err(ErrorKind::Interrupted.into())
        }
        bytes => Ok(bytes),
    }
}

fn read_chunk(source: &mut impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = vec![0; CHUNK];
    let length = source.read(&mut bytes)?;
    bytes.truncate(length);
    Ok(bytes)
}
