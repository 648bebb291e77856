//! How a run ends badly.
//!
//! Whatever detects a failure says what is wrong; the machine then adds where it happened.

use std::{fmt, io};

use ir_formats::Failure;

use crate::State;

pub(crate) type Result<T = ()> = std::result::Result<T, Error>;

#[derive(Debug)]
pub enum Error {
    /// The program has failed.
    Fault(Box<Fault>),
    /// Its output could not be written, as when a pipe has been closed.
    Output(io::Error),
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fault {
    pub failure: Failure,
    /// What went wrong, with the values involved.
    pub message: String,
    pub help: Option<String>,
    /// The instruction that failed.
    pub address: u32,
    pub calls: Calls,
    /// The process that failed, if the program has started any.
    pub process: Option<u32>,
    /// In a deadlock, the first twenty processes that wait.
    pub waiters: Vec<Waiter>,
}

/// The addresses of the calls that led to a place, the latest first. A long chain lacks its middle.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Calls {
    pub inner: Vec<u32>,
    pub omitted: usize,
    /// Empty unless some are omitted.
    pub outer: Vec<u32>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Waiter {
    pub process: u32,
    pub state: State,
    /// The instruction at which it waits.
    pub address: u32,
    pub calls: Calls,
}

impl Fault {
    pub(crate) fn new(failure: Failure, message: impl fmt::Display) -> Fault {
        let (help, address, calls, process, waiters) = Default::default();
        Fault { failure, message: message.to_string(), help, address, calls, process, waiters }
    }

    pub(crate) fn help(self, help: impl fmt::Display) -> Fault {
        Fault { help: Some(help.to_string()), ..self }
    }
}

/// Returns a failure, with a message as for `format!`.
macro_rules! fail {
    ($failure:ident, $($message:tt)+) => {
        return Err($crate::error::fault(ir_formats::Failure::$failure, format_args!($($message)+)))
    };
}
pub(crate) use fail;

#[cold]
pub(crate) fn fault(failure: Failure, message: fmt::Arguments) -> Error {
    Fault::new(failure, message).into()
}

impl FromIterator<u32> for Calls {
    fn from_iter<I: IntoIterator<Item = u32>>(addresses: I) -> Calls {
        const INNER: usize = 10;
        const OUTER: usize = 3;
        let mut addresses = addresses.into_iter().fuse();
        let mut calls =
            Calls { inner: addresses.by_ref().take(INNER).collect(), ..Calls::default() };
        for address in addresses {
            if calls.outer.len() == OUTER {
                calls.outer.remove(0);
                calls.omitted += 1;
            }
            calls.outer.push(address);
        }
        if calls.omitted == 0 {
            calls.inner.append(&mut calls.outer);
        }
        calls
    }
}

impl From<Fault> for Error {
    fn from(fault: Fault) -> Error {
        Error::Fault(Box::new(fault))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Error::Fault(fault) => write!(f, "{}: {}", fault.failure, fault.message),
            Error::Output(error) => write!(f, "cannot write the program's output: {error}"),
        }
    }
}

impl std::error::Error for Error {}

/// `1 word`, `2 words`.
pub(crate) fn words(count: impl fmt::Display) -> String {
    let count = count.to_string();
    format!("{count} word{}", if count == "1" { "" } else { "s" })
}
