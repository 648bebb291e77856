//! What a program must do, as the files beside it say.
//!
//! `.out` is what it writes. If it must fail, `.err` holds `compile LINE` or `runtime CODE`.

use std::fmt;
use std::path::Path;

use crate::Result;
use crate::files::{beside, plain, plain_text, put_beside};
use crate::run::{Ending, Mistake, Run};
use crate::wording::difference;

/// How much more than the expected output a program may write before it is stopped.
const SURPLUS_BYTES: usize = 64 << 10;

#[derive(Default)]
pub struct Expected {
    pub fate: Fate,
    output: Vec<u8>,
}

#[derive(Default, PartialEq)]
pub enum Fate {
    #[default]
    Ends,
    RejectedAt(usize),
    FailsWith(String),
}

impl Expected {
    /// There is none if the case has neither file. If it has one, the other counts as empty.
    pub fn read(case: &Path) -> Result<Option<Expected>> {
        let (out, err) = (beside(case, "out")?, beside(case, "err")?);
        if out.is_none() && err.is_none() {
            return Ok(None);
        }
        let err = plain_text(&err.unwrap_or_default());
        let fate = match err.split_whitespace().collect::<Vec<_>>()[..] {
            [] => Some(Fate::Ends),
            ["compile", line] => line.parse().ok().map(Fate::RejectedAt),
            ["runtime", code] => Some(Fate::FailsWith(code.to_owned())),
            _ => None,
        };
        let Some(fate) = fate else {
            refuse!("its .err holds neither `compile LINE` nor `runtime CODE`");
        };
        Ok(Some(Expected { fate, output: out.unwrap_or_default() }))
    }

    /// That a program does again what it has done.
    pub fn like(run: &Run) -> Result<Expected> {
        let fate = match &run.ending {
            Ending::Normal => Fate::Ends,
            Ending::Rejected(errors) => Fate::RejectedAt(errors.first().map_or(1, |it| it.line)),
            Ending::Failed { code, .. } => Fate::FailsWith(code.clone()),
            stopped => refuse!("{stopped}"),
        };
        Ok(Expected { fate, output: run.output.clone() })
    }

    pub fn write(&self, case: &Path) -> Result<()> {
        let err = match &self.fate {
            Fate::Ends => None,
            Fate::RejectedAt(line) => Some(format!("compile {line}\n")),
            Fate::FailsWith(code) => Some(format!("runtime {code}\n")),
        };
        put_beside(case, "out", self.is_good().then_some(&self.output))?;
        put_beside(case, "err", err.as_ref().map(String::as_bytes))
    }

    /// Whether the compiler must accept the program.
    pub fn is_good(&self) -> bool {
        !matches!(self.fate, Fate::RejectedAt(_))
    }

    pub fn most_output(&self) -> usize {
        self.output.len() + SURPLUS_BYTES
    }

    /// Says what is wrong with a run. `points_at` decides whether some errors are right for a line.
    pub fn check(&self, run: &Run, points_at: fn(&[Mistake], usize) -> bool) -> Result<()> {
        let ends_rightly = match (&self.fate, &run.ending) {
            (Fate::Ends, Ending::Normal) => true,
            (Fate::RejectedAt(line), Ending::Rejected(errors)) => points_at(errors, *line),
            (Fate::FailsWith(expected), Ending::Failed { code, .. }) => code == expected,
            _ => false,
        };
        require!(ends_rightly, "it should {}, but {}", self.fate, run.ending);
        require!(
            run.output == self.output || run.output == plain(&self.output),
            "its output differs\n{}",
            difference(&plain_text(&self.output), &String::from_utf8_lossy(&run.output)),
        );
        Ok(())
    }
}

impl fmt::Display for Fate {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Fate::Ends => write!(f, "run to its end"),
            Fate::RejectedAt(line) => write!(f, "be rejected at line {line}"),
            Fate::FailsWith(code) => write!(f, "fail with `{code}`"),
        }
    }
}
