//! Where commands come from and answers go: a terminal with line editing, or else a pipe.

use std::io::{self, BufRead, IsTerminal, Read, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Context, Result, ensure};
use rustyline::error::ReadlineError;
use rustyline::{Behavior, Config, DefaultEditor};

const PROMPT: &str = "(debug) ";
const LONGEST_COMMAND: usize = 4096;

pub struct Console {
    editor: Option<DefaultEditor>,
    /// What an empty line on a terminal repeats.
    latest: String,
    interrupt: Arc<AtomicBool>,
}

impl Console {
    pub fn open() -> Result<Console> {
        let mut console =
            Console { editor: None, latest: String::new(), interrupt: Arc::default() };
        if io::stdin().is_terminal() {
            // The prompt goes to the terminal itself, since standard output is the program's.
            let config = Config::builder().behavior(Behavior::PreferTerm).auto_add_history(true);
            console.editor = Some(DefaultEditor::with_config(config.build())?);
            signal_hook::flag::register(signal_hook::consts::SIGINT, console.interrupt())?;
            console.answer("`help` lists the commands\n", false)?;
        }
        Ok(console)
    }

    pub fn is_terminal(&self) -> bool {
        self.editor.is_some()
    }

    /// Becomes true when Ctrl-C is pressed during a command.
    pub fn interrupt(&self) -> Arc<AtomicBool> {
        Arc::clone(&self.interrupt)
    }

    /// The next command, unless there are no more.
    pub fn command(&mut self) -> Result<Option<String>> {
        let Some(editor) = &mut self.editor else { return piped_line() };
        let line = editor.readline(PROMPT);
        self.interrupt.store(false, Ordering::Relaxed);
        match line {
            Ok(line) if line.trim().is_empty() => {}
            Ok(line) => self.latest = line,
            Err(ReadlineError::Interrupted) => self.latest.clear(),
            Err(ReadlineError::Eof) => return Ok(None),
            Err(error) => return Err(error).context("cannot read a command"),
        }
        Ok(Some(self.latest.clone()))
    }

    /// An answer starts on a line of its own, even if the program has not ended its line.
    pub fn answer(&self, text: &str, is_mid_line: bool) -> io::Result<()> {
        write!(io::stderr(), "{}{text}", if is_mid_line { "\n" } else { "" })
    }
}

fn piped_line() -> Result<Option<String>> {
    let mut line = Vec::new();
    let mut input = io::stdin().lock().take(LONGEST_COMMAND as u64 + 1);
    let length = input.read_until(b'\n', &mut line).context("cannot read a command")?;
    ensure!(length <= LONGEST_COMMAND, "a command is longer than {LONGEST_COMMAND} bytes");
    Ok((length > 0).then(|| String::from_utf8_lossy(&line).into_owned()))
}
