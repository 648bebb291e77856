//! One mistake, one message: the measure of error recovery that docs/recovery.md describes.
//!
//! A mutant is a good program with one token deleted, doubled or replaced. To see the figures, run
//! `cargo test -p septet --test mutants -- --nocapture`. These variables change the run:
//! `SEPTET_MUTANTS` (how many of each program), `SEPTET_PROGRAMS` (a folder in place of
//! testprogs), and `SEPTET_SHOW` (if set, every miss is printed).

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::{env, fs};

use clap::ValueEnum;
use ir_formats::formats::ir1;
use ir_formats::stream::{Item, Reader};
use ir_formats::{Diagnostic, Language, Machine, Severity, listing};

const MUTANTS_OF_A_PROGRAM: usize = 60;

/// The least share, in per cent, for both figures in every language.
const FLOOR: usize = 80;

/// How many lines lie at least between the two mistakes of a pair.
const APART: usize = 6;

struct Program {
    path: PathBuf,
    language: Language,
    text: String,
    tokens: Vec<Range<usize>>,
}

/// A change of one token. It never adds or removes a line.
#[derive(Clone)]
struct Mistake {
    place: Range<usize>,
    text: String,
    line: usize,
}

/// A message, as far as it takes to tell it from others.
type Error = (usize, String);

#[derive(Default)]
struct Figures {
    rejected: usize,
    with_one_error: usize,
    pairs: usize,
    both_reported: usize,
}

/// SplitMix64, so that the mutants do not change with the version of a library.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ mixed >> 31) % bound as u64) as usize
    }
}

#[test]
fn one_mistake_gets_one_message_and_hides_no_other() {
    let testprogs = || Path::new(env!("CARGO_MANIFEST_DIR")).join("../testprogs");
    let programs =
        good_programs(&env::var_os("SEPTET_PROGRAMS").map_or_else(testprogs, Into::into));
    let count = env::var("SEPTET_MUTANTS").map_or(MUTANTS_OF_A_PROGRAM, |it| it.parse().unwrap());
    assert!(!programs.is_empty(), "no good programs were found");

    println!("| language | programs | rejected mutants | one error | pairs | both reported |");
    println!("|---|---|---|---|---|---|");
    let mut below_floor = Vec::new();
    for &language in Language::value_variants() {
        let programs: Vec<_> = programs.iter().filter(|it| it.language == language).collect();
        let mut figures = Figures::default();
        let mut random = Random(1);
        programs.iter().for_each(|program| program.measure(count, &mut random, &mut figures));
        let Figures { rejected, with_one_error, pairs, both_reported } = figures;
        let share = |part: usize, whole: usize| 100.0 * part as f64 / whole as f64;
        let (title, one, both) =
            (language.rules().title, share(with_one_error, rejected), share(both_reported, pairs));
        if !programs.is_empty() {
            let programs = programs.len();
            println!("| {title} | {programs} | {rejected} | {one:.1}% | {pairs} | {both:.1}% |");
            if !(one >= FLOOR as f64 && both >= FLOOR as f64) {
                below_floor.push(title);
            }
        }
    }
    assert!(below_floor.is_empty(), "below {FLOOR}%: {below_floor:?}");
}

/// The programs under this folder that compile.
fn good_programs(folder: &Path) -> Vec<Program> {
    let files = walkdir::WalkDir::new(folder).sort_by_file_name().into_iter();
    let programs = files.filter_map(|file| Program::read(file.unwrap().into_path()));
    programs.filter(|it| !it.tokens.is_empty() && it.errors(&[]).is_empty()).collect()
}

impl Program {
    fn read(path: PathBuf) -> Option<Program> {
        let flags = fs::read_to_string(path.with_extension("flags")).unwrap_or_default();
        let mut words = flags.split_whitespace().skip_while(|&word| word != "--lang");
        let named = words.nth(1).map(|name| Language::from_str(name, false).unwrap());
        let language = Language::of_file(&path).map(|implied| named.unwrap_or(implied))?;
        let stream = lex(fs::read(&path).unwrap(), language);
        let mut input = stream.as_slice();
        let mut reader = Reader::<ir1::Op>::open(&mut input).unwrap();
        let mut tokens = Vec::new();
        loop {
            match reader.item().unwrap() {
                Item::Record(token) => tokens.push(token.span.within(&reader.header.text)),
                Item::Entry(_) => {}
                Item::End => {
                    return Some(Program { path, language, text: reader.header.text, tokens });
                }
            }
        }
    }

    /// Tries `count` mutants, and then pairs of those that were rejected.
    fn measure(&self, count: usize, random: &mut Random, figures: &mut Figures) {
        let mistakes: Vec<_> = (0..count).map(|number| self.mistake(number, random)).collect();
        let tried = mistakes.iter().map(|mistake| (mistake, self.errors(&[mistake])));
        let rejected: Vec<_> = tried.filter(|(_, errors)| !errors.is_empty()).collect();
        for (at, (first, alone)) in rejected.iter().enumerate() {
            figures.rejected += 1;
            figures.with_one_error += self.judge(alone.len() == 1, &[first], alone);

            let mut later = rejected[at..].iter();
            if let Some((second, other)) = later.find(|it| it.0.line.abs_diff(first.line) >= APART)
            {
                // A mistake counts as reported if there is an error on its line, or on that of the
                // error it gets alone, give or take one. The two must not share an error.
                let errors = self.errors(&[first, second]);
                let near = |mistake: &Mistake, alone: &[Error], error: &Error| {
                    [mistake.line, alone[0].0].iter().any(|line| line.abs_diff(error.0) <= 1)
                };
                let both = errors.iter().filter(|error| near(first, alone, error)).any(|one| {
                    errors.iter().any(|error| error != one && near(second, other, error))
                });
                figures.pairs += 1;
                figures.both_reported += self.judge(both, &[first, second], &errors);
            }
        }
    }

    /// In turn a deletion, a doubling, and a replacement by another token of the program.
    fn mistake(&self, number: usize, random: &mut Random) -> Mistake {
        let mut pick = || self.tokens[random.below(self.tokens.len())].clone();
        let place = pick();
        let text = match number % 3 {
            0 => " ".to_owned(),
            1 => format!("{0} {0}", &self.text[place.clone()]),
            _ => self.text[pick()].to_owned(),
        };
        // Spaces keep the new token from joining its neighbours, but must not change an indent.
        let before = if self.text[..place.start].ends_with(char::is_whitespace) { "" } else { " " };
        let line = 1 + self.text[..place.start].matches('\n').count();
        Mistake { place, text: format!("{before}{text} "), line }
    }

    fn with(&self, mistakes: &[&Mistake]) -> String {
        let mut mistakes = mistakes.to_vec();
        mistakes.sort_by_key(|mistake| mistake.place.start);
        let mut text = self.text.clone();
        mistakes.iter().rev().for_each(|it| text.replace_range(it.place.clone(), &it.text));
        text
    }

    /// Takes the program with these mistakes through all seven passes.
    fn errors(&self, mistakes: &[&Mistake]) -> Vec<Error> {
        let text = self.with(mistakes);
        let mut stream = lex(text.clone().into_bytes(), self.language);
        for pass in [
            septet_syntax::run,
            septet_name::run,
            septet_decl::run,
            septet_body::run,
            septet_select::run,
        ] {
            let input = std::mem::take(&mut stream);
            pass(&mut input.as_slice(), &mut stream).unwrap_or_else(|why| panic!("{why}\n{text}"));
        }
        let options = listing::Options::plain();
        let outcome = septet_assemble::run(&mut stream.as_slice(), &mut Vec::new(), &options);
        let messages = outcome.unwrap_or_else(|why| panic!("{why}\n{text}")).messages;
        let locate = |error: Diagnostic| {
            let line = 1 + text[..error.span.within(&text).start].matches('\n').count();
            (line, error.report.message)
        };
        messages.into_iter().filter(|it| it.severity == Severity::Error).map(locate).collect()
    }

    /// Counts a hit as 1, and shows a miss if that was asked for.
    fn judge(&self, hit: bool, mistakes: &[&Mistake], errors: &[Error]) -> usize {
        if !hit && env::var_os("SEPTET_SHOW").is_some() {
            let text = self.with(mistakes);
            println!("{} with {} changed:", self.path.display(), mistakes.len());
            for Mistake { place, text: new, line } in mistakes {
                let (old, line_text) = (&self.text[place.clone()], text.lines().nth(line - 1));
                println!(
                    "  {line}: `{old}` to `{}`: {}",
                    new.trim(),
                    line_text.unwrap_or("").trim()
                );
            }
            errors.iter().take(4).for_each(|(line, message)| println!("    {line}: {message}"));
        }
        usize::from(hit)
    }
}

fn lex(source: Vec<u8>, language: Language) -> Vec<u8> {
    let source_name = "mutant".to_owned();
    let options =
        septet_lex::Options { language, machine: Machine::Standard, optimize: true, source_name };
    let mut stream = Vec::new();
    septet_lex::run(source, options, &mut stream).unwrap();
    stream
}
