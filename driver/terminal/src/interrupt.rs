//! Ctrl-C and SIGTERM. They only set a flag, at which the machine stops and writes its output.

use std::io::{self, ErrorKind, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::Duration;
use std::{process, thread};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

/// How often a thread that waits looks at the flag.
const MOMENT: Duration = Duration::from_millis(50);

/// How long the output may take to go out after a signal. Whoever reads it may be stuck.
const PATIENCE: Duration = Duration::from_secs(3);

#[derive(Clone, Default)]
pub struct Interrupt {
    pub flag: Arc<AtomicBool>,
    signal: Arc<AtomicUsize>,
}

impl Interrupt {
    pub fn catch() -> io::Result<Interrupt> {
        let interrupt = Interrupt::default();
        for signal in [SIGINT, SIGTERM] {
            flag::register_usize(signal, interrupt.signal.clone(), signal as usize)?;
            flag::register(signal, interrupt.flag.clone())?;
        }
        let watched = interrupt.clone();
        thread::Builder::new().spawn(move || {
            while !watched.flag.load(Ordering::Relaxed) {
                thread::sleep(MOMENT);
            }
            thread::sleep(PATIENCE);
            watched.obey();
        })?;
        Ok(interrupt)
    }

    /// If a signal has come, ends the process as that signal would have.
    pub fn obey(&self) {
        const ENDED_BY_CTRL_C: u32 = 0xC000_013A;
        match self.signal.load(Ordering::SeqCst) {
            0 => {}
            _ if cfg!(windows) => process::exit(ENDED_BY_CTRL_C as i32),
            signal => drop(low_level::emulate_default_handler(signal as i32)),
        }
    }
}

/// Input that gives up waiting when a flag is set. The real read is left to a thread.
pub struct Interruptible {
    flag: Arc<AtomicBool>,
    requests: Sender<usize>,
    replies: Receiver<io::Result<Vec<u8>>>,
}

impl Interruptible {
    pub fn new(mut input: Box<dyn Read + Send>, flag: Arc<AtomicBool>) -> io::Result<Self> {
        let ((requests, asked), (answers, replies)) = (mpsc::channel(), mpsc::channel());
        thread::Builder::new().spawn(move || {
            for most in asked {
                let mut bytes = vec![0; most];
                let read = input.read(&mut bytes).map(|length| bytes[..length].to_vec());
                let _nobody_may_be_waiting = answers.send(read);
            }
        })?;
        Ok(Interruptible { flag, requests, replies })
    }
}

impl Read for Interruptible {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.requests.send(buffer.len()).map_err(io::Error::other)?;
        loop {
            match self.replies.recv_timeout(MOMENT) {
                _ if self.flag.load(Ordering::Relaxed) => return Err(ErrorKind::Interrupted.into()),
                Err(RecvTimeoutError::Timeout) => {}
                reply => return reply.map_err(io::Error::other)??.as_slice().read(buffer),
            }
        }
    }
}
