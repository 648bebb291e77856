//! Every stream survives its text form, and a damaged one gets a message or a run, never a panic.
//!
//! The streams are those of the examples and those of the passes' suites, which hold every
//! operator. A damaged one goes into the next pass, on through the rest, and into both engines.

use std::sync::LazyLock;
use std::{fmt, fs};

use ir_formats::{Stage, text};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use septet_vm::Program;

use crate::corpus::{EXAMPLES, files};
use crate::pipeline::{HAS_NATIVE, Runs, lex, resume, run_each_way};
use crate::{assert_met, check};

const STEPS: u64 = 2_000;

/// The engines leave different words above ST, which damaged code can see, though it seldom does.
const DIFFERED: &str = "the engines differed";
const RAN_FAST: &str = "ran on the interpreter, and natively";
const RAN_IN_PART: &str = "ran in part on a slower tier";

const NUMBERS: [&str; 12] = [
    "0",
    "1",
    "2",
    "3",
    "9",
    "-1",
    "-4",
    "32768",
    "1000000",
    "2147483647",
    "-2147483648",
    "4294967295",
];

#[derive(Clone)]
struct Stream {
    stage: Stage,
    bytes: Vec<u8>,
}

impl fmt::Debug for Stream {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match to_text(&self.bytes).or_else(|_| String::from_utf8(self.bytes.clone())) {
            Ok(text) => write!(f, "\n{text}"),
            Err(_) => write!(f, "b\"{}\"", self.bytes.escape_ascii()),
        }
    }
}

fn to_text(mut stream: &[u8]) -> ir_formats::Result<String> {
    let mut text = Vec::new();
    text::to_text(&mut stream, &mut text)?;
    Ok(String::from_utf8(text).unwrap())
}

fn to_binary(mut stream: &[u8]) -> ir_formats::Result<Vec<u8>> {
    let mut binary = Vec::new();
    text::to_binary(&mut stream, &mut binary).map(|()| binary)
}

static COMPILED: LazyLock<Vec<Stream>> = LazyLock::new(|| {
    let mut streams = Vec::new();
    for example in EXAMPLES.iter() {
        let mut keep = |stage, bytes: &[u8]| streams.push(Stream { stage, bytes: bytes.to_vec() });
        let tokens = lex(example.source.as_bytes(), example.target);
        keep(Stage::Lex, &tokens);
        drop(resume(Stage::Lex, tokens, keep).unwrap());
    }
    streams
});

static SUITES: LazyLock<Vec<Stream>> = LazyLock::new(|| {
    let streams = files("passes".as_ref()).filter_map(|path| {
        let extension = path.extension()?;
        let stage = Stage::ALL.into_iter().find(|stage| extension == stage.extension())?;
        let is_good = !path.file_name()?.to_str()?.starts_with("bad-");
        let bytes = to_binary(&fs::read(path).unwrap()).ok()?;
        is_good.then_some(Stream { stage, bytes })
    });
    streams.collect()
});

#[test]
fn every_stream_survives_its_text_form() {
    assert!(Stage::ALL.iter().all(|&stage| COMPILED.iter().any(|stream| stream.stage == stage)));
    for stream in COMPILED.iter() {
        let text = to_text(&stream.bytes).unwrap();
        assert!(to_binary(text.as_bytes()).unwrap() == stream.bytes, "{text}");
    }
}

fn gets_a_message_or_runs(Stream { stage, bytes }: Stream) -> String {
    let program = match resume(stage, bytes, |_, _| ()) {
        Ok(Ok(code)) => Program::read(&mut code.as_slice()),
        Ok(Err(_)) => return "rejected".to_owned(),
        Err(error) => Err(error),
    };
    match program {
        Ok(program) => {
            let Runs { all, was_fast, was_native } = run_each_way(&program, b"3\n4 5\n", STEPS);
            let verdict = match was_fast {
                _ if all.iter().any(|run| *run != all[0]) => DIFFERED,
                true if was_native || !HAS_NATIVE => RAN_FAST,
                _ => RAN_IN_PART,
            };
            verdict.to_owned()
        }
        Err(error) => {
            assert!(!error.to_string().is_empty());
            "refused".to_owned()
        }
    }
}

fn stream(stages: &'static [Stage]) -> impl Strategy<Value = &'static Stream> {
    (select(stages), any::<bool>(), any::<Index>()).prop_map(|(stage, is_compiled, index)| {
        let streams = if is_compiled { &COMPILED } else { &SUITES };
        *index.get(&streams.iter().filter(|it| it.stage == stage).collect::<Vec<_>>())
    })
}

#[derive(Clone, Copy, Debug)]
enum Damage {
    Delete,
    Double,
    Swap,
    /// A byte or a record is replaced by one from elsewhere.
    Replace,
    /// A byte gets any value; an argument, an extreme one or that of another record.
    Change,
}

fn damages() -> impl Strategy<Value = Vec<(Damage, [Index; 4])>> {
    use Damage::*;
    vec(
        (select(&[Delete, Double, Swap, Replace, Change, Change, Change][..]), any::<[Index; 4]>()),
        1..=3,
    )
}

fn damage<T: Clone>(
    items: &mut Vec<T>,
    (how, [one, other, more @ ..]): (Damage, [Index; 4]),
    changed: impl Fn(&T, &[T], [Index; 3]) -> T,
) {
    if items.is_empty() {
        return;
    }
    let at = one.index(items.len());
    match how {
        Damage::Delete => drop(items.remove(at)),
        Damage::Double => items.insert(at, items[at].clone()),
        Damage::Swap => items.swap(at, at.saturating_sub(1 + other.index(3))),
        Damage::Replace => items[at] = other.get(items).clone(),
        Damage::Change => items[at] = changed(&items[at], items, [other, more[0], more[1]]),
    }
}

fn with_changed_argument(record: &str, all: &[String], [which, donor, how]: [Index; 3]) -> String {
    let words_of = |record| str::split_whitespace(record).filter(|word| !word.starts_with('@'));
    let mut words: Vec<_> = words_of(record).collect();
    let at = (1 + which.index(words.len().max(2) - 1)).min(words.len() - 1);
    let alike = all.iter().filter(|other| words_of(other).next() == Some(words[0]));
    let others: Vec<_> = alike.filter_map(|other| words_of(other).nth(at)).collect();
    words[at] = match how.index(3) {
        0 if at > 0 => *donor.get(&NUMBERS),
        1 => words_of(donor.get(all).as_str()).nth(at).unwrap_or(words[at]),
        _ => *donor.get(&others),
    };
    words.join(" ")
}

/// In the text form, or in binary if it is sound enough to be made so.
fn with_damaged_records(stages: &'static [Stage]) -> impl Strategy<Value = Stream> {
    (stream(stages), damages(), any::<bool>()).prop_map(|(stream, damages, is_binary)| {
        let text = to_text(&stream.bytes).unwrap();
        let (header, records) = text.split_once("\n\n").unwrap();
        let is_record = |line: &&str| !line.is_empty() && !line.starts_with('#');
        let records = records.lines().map(str::trim).filter(is_record).map(str::to_owned);
        // The tables go first, so that most damage gets past the reader and into the pass.
        let is_entry = |line: &String| ["spelling ", "name "].iter().any(|it| line.starts_with(it));
        let (entries, mut records): (Vec<_>, Vec<_>) = records.partition(is_entry);
        for how in damages {
            damage(&mut records, how, |record, all, how| with_changed_argument(record, all, how));
        }
        let text = format!("{header}\n\n{}\n{}\n", entries.join("\n"), records.join("\n"));
        let binary = to_binary(text.as_bytes()).ok().filter(|_| is_binary);
        Stream { stage: stream.stage, bytes: binary.unwrap_or(text.into_bytes()) }
    })
}

#[test]
fn damaged_bytes_get_a_message() {
    let cases = (stream(&Stage::ALL), damages(), 0..4, any::<Index>()).prop_map(
        |(stream, damages, form, end)| {
            let mut bytes = stream.bytes.clone();
            match form {
                0 => bytes = to_text(&bytes).unwrap().into_bytes(),
                1 => bytes.truncate(end.index(bytes.len())),
                _ => {}
            }
            for how in damages {
                damage(&mut bytes, how, |_, _, [value, ..]| value.index(256) as u8);
            }
            Stream { stage: stream.stage, bytes }
        },
    );
    assert_met(&check(cases, gets_a_message_or_runs), &["refused", RAN_FAST]);
}

#[test]
fn damaged_records_get_a_message() {
    let tally = check(with_damaged_records(&Stage::ALL[..6]), gets_a_message_or_runs);
    assert_met(&tally, &["refused", "rejected", RAN_FAST]);
}

#[test]
fn damaged_code_is_safe_in_every_engine() {
    let tally = check(with_damaged_records(&[Stage::Assemble]), gets_a_message_or_runs);
    assert_met(&tally, &["refused", RAN_FAST, RAN_IN_PART]);
    assert!(tally.get(DIFFERED).unwrap_or(&0) * 100 <= tally.values().sum(), "{tally:?}");
}
