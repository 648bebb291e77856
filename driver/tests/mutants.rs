//! One mistake, one message: the measure of error recovery that docs/recovery.md describes.
//!
//! A mutant is a good program with one token deleted, doubled or replaced. By default only a sample
//! is tried. For the full measure, run
//! `SEPTET_MUTANTS=60 cargo test -p septet --test mutants -- --nocapture`. That variable says how
//! many mutants of each program, `SEPTET_PROGRAMS` names a folder in place of testprogs, and if
//! `SEPTET_SHOW` is set, every miss is printed.

#[path = "mistakes/compile.rs"]
mod compile;

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::{env, fs};

use clap::ValueEnum;
use ir_formats::formats::ir1;
use ir_formats::stream::{Item, Reader};
use ir_formats::{Language, Message, fix};

/// How many mutants of each program make the full measure, and how many of them the default run.
const FULL: usize = 60;
const SAMPLE: usize = 12;

/// The least share, in per cent, of mutants with one error and of pairs with both reported;
/// and that of mutants with a fix.
const FLOOR: f64 = 95.0;
const FLOOR_FOR_FIXES: f64 = 50.0;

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
    with_a_fix: usize,
    /// The fix gives back the program as it was.
    restored: usize,
    broken_fixes: Vec<String>,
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
fn one_mistake_gets_one_message_and_hides_no_other_and_every_fix_works() {
    let testprogs = || Path::new(env!("CARGO_MANIFEST_DIR")).join("../testprogs");
    let programs =
        good_programs(&env::var_os("SEPTET_PROGRAMS").map_or_else(testprogs, Into::into));
    let count = env::var("SEPTET_MUTANTS").map_or(SAMPLE, |it| it.parse().unwrap());
    assert!(!programs.is_empty(), "no good programs were found");

    println!("| language | mutants | one error | a fix | restored | pairs | both reported |");
    println!("|---|---|---|---|---|---|---|");
    let mut faults = Vec::new();
    let mut total = Figures::default();
    for &language in Language::value_variants() {
        let mut figures = Figures::default();
        let mut random = Random(1);
        for program in programs.iter().filter(|it| it.language == language) {
            program.measure(count, &mut random, &mut figures);
        }
        if figures.rejected > 0 {
            let fault = figures.report(language.rules().title);
            // In a sample, one language has too few mutants for its shares to mean much.
            faults.extend(fault.filter(|_| count >= FULL));
        }
        total.add(figures);
    }
    faults.extend(total.report("all"));
    faults.extend(total.broken_fixes);
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

impl Figures {
    fn add(&mut self, other: Figures) {
        self.rejected += other.rejected;
        self.with_one_error += other.with_one_error;
        self.with_a_fix += other.with_a_fix;
        self.restored += other.restored;
        self.broken_fixes.extend(other.broken_fixes);
        self.pairs += other.pairs;
        self.both_reported += other.both_reported;
    }

    /// Prints a row of the table, and gives what is wrong.
    fn report(&self, title: &str) -> Option<String> {
        let share = |part: usize, whole: usize| 100.0 * part as f64 / whole as f64;
        let one = share(self.with_one_error, self.rejected);
        let fixed = share(self.with_a_fix, self.rejected);
        let restored = share(self.restored, self.with_a_fix);
        let both = share(self.both_reported, self.pairs);
        let Figures { rejected, pairs, .. } = self;
        println!(
            "| {title} | {rejected} | {one:.1}% | {fixed:.1}% | {restored:.1}% | {pairs} | {both:.1}% |"
        );
        let is_low = one < FLOOR || both < FLOOR || fixed < FLOOR_FOR_FIXES;
        is_low.then(|| format!("the row \"{title}\" is below a floor"))
    }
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
        let stream = compile::lex(fs::read(&path).unwrap(), language);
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
        // All are drawn, so that a sample is part of the full measure.
        let mut mistakes: Vec<_> =
            (0..count.max(FULL)).map(|number| self.mistake(number, random)).collect();
        mistakes.truncate(count);
        let tried = mistakes.iter().map(|mistake| (mistake, self.try_alone(mistake, figures)));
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

    fn errors(&self, mistakes: &[&Mistake]) -> Vec<Error> {
        let text = self.with(mistakes);
        locate(&text, &compile::errors(&text, self.language))
    }

    /// Gives the errors for one mistake, and tries their fixes.
    fn try_alone(&self, mistake: &Mistake, figures: &mut Figures) -> Vec<Error> {
        let text = self.with(&[mistake]);
        let errors = compile::errors(&text, self.language);
        if let Some(first) = errors.iter().flat_map(|error| &error.fixes).next() {
            let squeezed = |text: &str| text.split_whitespace().collect::<String>();
            figures.with_a_fix += 1;
            figures.restored +=
                usize::from(squeezed(&fix::apply(&text, [first])) == squeezed(&self.text));
        }
        for fault in compile::broken_fixes(&text, self.language, &errors) {
            let Mistake { place, text: new, line } = mistake;
            let (path, old) = (self.path.display(), &self.text[place.clone()]);
            figures.broken_fixes.push(format!("{path}:{line}: `{old}` to `{new}`, {fault}"));
        }
        locate(&text, &errors)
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

fn locate(text: &str, errors: &[Message]) -> Vec<Error> {
    let locate = |it: &Message| (compile::line(text, it), it.diagnostic.report.message.clone());
    errors.iter().map(locate).collect()
}
