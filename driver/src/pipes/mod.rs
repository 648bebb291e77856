//! Runs our passes all at once, joined by pipes: as `programs`, or as libraries on `threads`.

mod joint;
mod programs;
mod threads;

use std::fs::File;
use std::path::PathBuf;
use std::{env, fmt};

use ir_formats::{Stage, listing};
use septet_compiler::{Breakdown, Feed, Product, Runner, Warnings};

use crate::options::Options;
use programs::Outcome;

pub struct Pipes {
    way: Way,
    /// How pass 7 is to word its messages, if it is a program. Without this it is always a library,
    /// and gives them as data.
    pub wording: Option<listing::Options>,
}

enum Way {
    /// The folder that holds them.
    Programs(PathBuf),
    /// The reason.
    Libraries(&'static str),
}

impl Pipes {
    pub fn new(options: &Options) -> Pipes {
        let way = if options.in_process {
            Way::Libraries("--in-process was given")
        } else if env::var_os("CARGO_PKG_NAME").is_some() {
            // `cargo run` rebuilds only the driver, so the programs beside it may be stale.
            Way::Libraries("cargo started the driver")
        } else {
            let absent = Way::Libraries("their programs are not beside the driver");
            programs::folder().map_or(absent, Way::Programs)
        };
        Pipes { way, wording: Some(options.listing) }
    }

    /// Has the programs compile one file straight into another, if they are what runs.
    pub fn build(&self, start: Feed, source: File, code: File) -> Option<Outcome> {
        let Way::Programs(folder) = &self.way else { return None };
        Some(programs::run(folder, start, Some((source, code)), Stage::Assemble, &self.wording?))
    }
}

impl Runner for Pipes {
    fn run(&self, feed: Feed, last: Stage, warnings: Warnings) -> Result<Product, Breakdown> {
        match (&self.way, self.wording, feed) {
            (Way::Libraries(_), ..) | (_, None, Feed::Stream(Stage::Select, _)) => {
                threads::run(feed, last, warnings)
            }
            (Way::Programs(_), None, _) if last == Stage::Assemble => {
                let ir6 = self.run(feed, Stage::Select, warnings)?.stream.unwrap_or_default();
                threads::run(Feed::Stream(Stage::Select, &ir6), last, warnings)
            }
            (Way::Programs(folder), wording, _) => {
                programs::run(folder, feed, None, last, &wording.unwrap_or_default())
            }
        }
    }
}

impl fmt::Display for Pipes {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.way {
            Way::Programs(_) => write!(f, "programs, joined by pipes"),
            Way::Libraries(reason) => write!(f, "libraries, in process, since {reason}"),
        }
    }
}
