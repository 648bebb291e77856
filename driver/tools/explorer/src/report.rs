//! What `driver explore` says: to a person, or as JSON.

use std::fmt;

use ir_formats::source::cut;
use serde_json::json;

use crate::run::{End, MOST_OUTPUT, Outcome};
use crate::{Exploration, Group};

/// How much a person is shown: outcomes, lines of each list, and characters of a line.
const MOST_OUTCOMES: usize = 20;
const MOST_LINES: usize = 12;
const LINE_WIDTH: usize = 100;

impl Exploration {
    /// One object on a line for each outcome.
    pub fn to_json(&self) -> String {
        let object = |(outcome, group): &(Outcome, Group)| {
            let failure = match &outcome.end {
                End::Halted => None,
                End::Failed { code, .. } => Some(code.as_str()),
                End::OutOfSteps => Some("steps"),
                End::TooMuchOutput => Some("output"),
            };
            let object = json!({
                "count": group.count, "seed": group.seed, "output": outcome.output,
                "failure": failure, "ending": self.ending(outcome), "waiting": outcome.waiting,
            });
            format!("{object}\n")
        };
        self.groups.iter().map(object).collect()
    }

    fn ending(&self, outcome: &Outcome) -> String {
        match &outcome.end {
            End::Halted if outcome.waiting.is_empty() => "the program ends".to_owned(),
            End::Halted => "the program stops with processes that never finish".to_owned(),
            End::Failed { code, message, line } => {
                let place = line.map_or(String::new(), |line| format!(" at line {line}"));
                format!("the program fails with `{code}`{place}: {message}")
            }
            End::OutOfSteps => format!("the program still runs after {} steps", self.max_steps),
            End::TooMuchOutput => {
                format!("the program still runs after writing {} KiB", MOST_OUTPUT >> 10)
            }
        }
    }
}

impl fmt::Display for Exploration {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let outcomes = self.groups.len() as u64;
        writeln!(f, "{}, {}", counted(self.runs, "run"), counted(outcomes, "outcome"))?;
        let mut shown: Vec<&str> = Vec::new();
        for (outcome, Group { count, seed }) in self.groups.iter().take(MOST_OUTCOMES) {
            write!(f, "\n{}, as with --seed {seed}", counted(*count, "run"))?;
            if outcome.end == End::OutOfSteps {
                write!(f, " --max-steps {}", self.max_steps)?;
            }
            writeln!(f, ": {}", self.ending(outcome))?;
            write_lines(f, "  ", outcome.waiting.iter().map(String::as_str))?;
            write_output(f, &outcome.output, shown.first().copied())?;
            shown.push(&outcome.output);
        }
        let rarer = outcomes.saturating_sub(MOST_OUTCOMES as u64);
        if rarer > 0 {
            let rest = counted(rarer, "more outcome");
            writeln!(f, "\n... and {rest}; --message-format json gives them all")?;
        }
        Ok(())
    }
}

/// Of a long output, the part is shown where it begins to differ from the commonest.
fn write_output(f: &mut fmt::Formatter, output: &str, commonest: Option<&str>) -> fmt::Result {
    if output.is_empty() {
        return writeln!(f, "  (no output)");
    }
    let pairs = output.lines().zip(commonest.unwrap_or_default().lines());
    let alike = pairs.take_while(|(one, other)| one == other).count();
    let skipped = alike.min(output.lines().count().saturating_sub(MOST_LINES));
    if skipped > 0 {
        writeln!(f, "  ... {} as in the first outcome", counted(skipped as u64, "line"))?;
    }
    write_lines(f, "  | ", output.lines().skip(skipped))
}

fn write_lines<'a>(
    f: &mut fmt::Formatter,
    margin: &str,
    mut lines: impl Iterator<Item = &'a str>,
) -> fmt::Result {
    for line in lines.by_ref().take(MOST_LINES) {
        let visible = cut(line, LINE_WIDTH).replace(char::is_control, " ");
        writeln!(f, "{margin}{visible}")?;
    }
    match lines.count() {
        0 => Ok(()),
        more => writeln!(f, "  ... and {}", counted(more as u64, "more line")),
    }
}

fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
