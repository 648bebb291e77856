//! Any source gets through all seven passes, and one that is accepted means the same to every
//! engine, with and without `-O0`.

use std::fmt;

use clap::ValueEnum;
use ir_formats::{Failure, Language, Machine};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::corpus::{EXAMPLES, Example};
use crate::pipeline::{Target, compile, run_compiled};
use crate::{assert_met, check};

const STEPS: u64 = 20_000;

/// Words that the examples are unlikely to hold.
const EXTREMES: [&str; 8] = ["0", "1", "127", "128", "32767", "32768", "2147483647", "4294967296"];

#[derive(Clone)]
pub struct Case {
    pub target: Target,
    pub source: Vec<u8>,
    pub input: &'static [u8],
}

impl fmt::Debug for Case {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:?}\n{}", self.target, String::from_utf8_lossy(&self.source))
    }
}

pub fn gets_through(Case { target, source, input }: Case) -> String {
    let [optimized, literal] =
        [true, false].map(|optimize| compile(&source, Target { optimize, ..target }));
    let (optimized, literal) = match (optimized, literal) {
        (Ok(optimized), Ok(literal)) => (optimized, literal),
        (Err(messages), _) | (_, Err(messages)) => {
            assert!(messages.contains("error["), "rejected without a message");
            return "rejected".to_owned();
        }
    };
    let runs = [&optimized, &literal].map(|program| run_compiled(program, input, STEPS));
    // Optimised code takes fewer steps and words, and the steps decide when processes take turns.
    let met_limit =
        runs.iter().any(|it| matches!(it.failure(), Some(Failure::Steps | Failure::Memory)));
    if !met_limit && target.language != Language::ConcurrentPascal {
        let [optimized, literal] = runs.each_ref().map(|run| (&run.output, run.failure()));
        assert_eq!(optimized, literal, "-O0 changes the result");
    }
    runs[0].ending()
}

fn language() -> impl Strategy<Value = Language> {
    select(Language::value_variants())
}

/// Each language is as likely as any other, however many examples it has.
fn example() -> impl Strategy<Value = &'static Example> {
    (language(), any::<Index>()).prop_map(|(language, index)| {
        let examples: Vec<_> =
            EXAMPLES.iter().filter(|it| it.target.language == language).collect();
        *index.get(&examples)
    })
}

fn case(example: &'static Example, is_classic: bool, source: String) -> Case {
    let mut target = example.target;
    if is_classic && target.language.rules().classic {
        target.machine = Machine::Classic;
    }
    Case { target, source: source.into_bytes(), input: &example.input }
}

#[derive(PartialEq)]
enum Class {
    Word,
    Number,
    Operator,
    Other,
}

fn class(text: &str) -> Class {
    match text.chars().next().unwrap_or(' ') {
        'a'..='z' | 'A'..='Z' => Class::Word,
        '0'..='9' => Class::Number,
        first if "+-*/\\<>=:&|%".contains(first) => Class::Operator,
        _ => Class::Other,
    }
}

/// Roughly the tokens of any of the languages, each with the blanks after it.
fn tokens(source: &str) -> Vec<&str> {
    let mut starts = vec![0];
    for (at, character) in source.char_indices().skip(1).filter(|(_, it)| !it.is_whitespace()) {
        let token = &source[starts[starts.len() - 1]..at];
        let joins = match class(token) {
            Class::Word => character.is_ascii_alphanumeric(),
            Class::Other => false,
            same => same == class(&source[at..]),
        };
        if !joins || token.ends_with(char::is_whitespace) {
            starts.push(at);
        }
    }
    let ends = starts[1..].iter().copied().chain([source.len()]);
    starts.iter().zip(ends).map(|(&start, end)| &source[start..end]).collect()
}

#[derive(Clone, Copy, Debug)]
enum Edit {
    Delete,
    Double,
    Swap,
    Replace,
    /// By a token of its class, which mostly keeps the syntax sound for the later passes to see.
    ReplaceAlike,
    Extreme,
    DeleteRun,
    CopyRun,
    DeleteLine,
    CopyLine,
}

fn mutate(source: &str, edit: Edit, [one, other, length]: [Index; 3]) -> String {
    let mut parts = match edit {
        Edit::DeleteLine | Edit::CopyLine => source.split_inclusive('\n').collect(),
        _ => tokens(source),
    };
    if parts.is_empty() {
        return String::new();
    }
    let (at, from) = (one.index(parts.len()), other.index(parts.len()));
    let run = from..parts.len().min(from + 1 + length.index(12));
    let alike = |wanted: Class| -> Vec<usize> {
        (0..parts.len()).filter(|&at| class(parts[at]) == wanted).chain([at]).collect()
    };
    let replacement;
    match edit {
        Edit::Delete | Edit::DeleteLine => drop(parts.remove(at)),
        Edit::Double => parts.insert(at, parts[at]),
        Edit::Swap => parts.swap(at, at.saturating_sub(1)),
        Edit::Replace => parts[at] = parts[from],
        Edit::DeleteRun => drop(parts.drain(run)),
        Edit::CopyRun => drop(parts.splice(at..at, parts[run].to_vec())),
        Edit::CopyLine => parts.insert(at, parts[from]),
        Edit::ReplaceAlike | Edit::Extreme => {
            let (at, token) = match edit {
                Edit::Extreme => (*one.get(&alike(Class::Number)), *other.get(&EXTREMES)),
                _ => (at, parts[*other.get(&alike(class(parts[at])))].trim_end()),
            };
            replacement = format!("{token}{}", &parts[at][parts[at].trim_end().len()..]);
            parts[at] = &replacement;
        }
    }
    parts.concat()
}

fn mutants(edits: &'static [Edit], most: usize) -> impl Strategy<Value = Case> {
    let edits = vec((select(edits), any::<[Index; 3]>()), 1..=most);
    (example(), any::<bool>(), edits).prop_map(|(example, is_classic, edits)| {
        let apply = |source: String, (edit, places)| mutate(&source, edit, places);
        case(example, is_classic, edits.into_iter().fold(example.source.clone(), apply))
    })
}

#[test]
fn arbitrary_bytes_get_through() {
    let bytes = prop_oneof![vec(any::<u8>(), 0..300), vec(b' '..=b'~', 0..300)];
    let cases = (example(), bytes).prop_map(|(example, source)| Case {
        target: example.target,
        source,
        input: &[],
    });
    assert_met(&check(cases, gets_through), &["rejected"]);
}

/// A soup follows the start of a program, so that it is met at every depth of the grammar.
#[test]
fn token_soups_get_through() {
    let runs = vec((any::<Index>(), 1..4_usize), 0..40);
    let cases = (example(), any::<Index>(), runs).prop_map(|(example, start, runs)| {
        let tokens = tokens(&example.source);
        let runs = runs
            .iter()
            .flat_map(|(at, length)| tokens[at.index(tokens.len())..].iter().take(*length));
        let soup: String = runs.flat_map(|token| [token, " "]).collect();
        case(example, false, tokens[..start.index(tokens.len())].concat() + &soup)
    });
    assert_met(&check(cases, gets_through), &["rejected"]);
}

#[test]
fn broken_programs_get_through() {
    use Edit::*;
    let edits = &[Delete, Double, Swap, Replace, ReplaceAlike, DeleteRun, CopyRun, CopyLine];
    assert_met(&check(mutants(edits, 4), gets_through), &["rejected", "halted"]);
}

#[test]
fn altered_programs_mean_the_same_everywhere() {
    use Edit::*;
    let cases = mutants(&[ReplaceAlike, Extreme, DeleteLine, CopyLine], 2);
    assert_met(&check(cases, gets_through), &["rejected", "halted", "steps"]);
}
