//! An assignment's folder: `assignment.toml`, and under `cases` a folder for each level.
//!
//! Reading it also compiles and runs each case with our own passes, once for a whole class.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use ir_formats::Stage;
use ir_formats::stream::View;
use rayon::prelude::*;
use septet_command::Command;
use septet_compiler::{Compiler, Content, Input, Stream, machine};
use serde::Deserialize;

use crate::error::{cannot, within};
use crate::expected::Expected;
use crate::files;
use crate::run::{self, Conditions, MOST_OUTPUT, Mistake};
use crate::{Result, Toolchain};

pub const SETTINGS: &str = "assignment.toml";

/// By the name of a level.
type Weights = BTreeMap<String, f64>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Settings {
    title: String,
    build: Option<String>,
    passes: BTreeMap<String, String>,
    levels: Weights,
    #[serde(default)]
    limits: Limits,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Limits {
    pub seconds: f64,
    pub build_seconds: f64,
    pub output_bytes: u64,
    pub steps: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Limits { seconds: 5.0, build_seconds: 300.0, output_bytes: 4 << 20, steps: 10_000_000 }
    }
}

pub struct Assignment {
    pub folder: PathBuf,
    pub title: String,
    /// What is run once in a submission's folder, before its passes.
    pub build: Option<Command>,
    /// The passes that the student writes, in order, and the command that starts each.
    pub passes: Vec<(Stage, Command)>,
    pub levels: Vec<Level>,
    pub time_limit: Duration,
    pub output_bytes: u64,
}

pub struct Level {
    pub name: String,
    pub weight: f64,
    pub cases: Vec<Case>,
}

pub struct Case {
    /// Its path under `cases`, without the extension.
    pub name: String,
    pub path: PathBuf,
    /// The program, under a name that is the same for every case.
    pub program: Input,
    pub source: String,
    pub input: Vec<u8>,
    pub options: machine::Options,
    pub tam: septet_vm::Options,
    pub expected: Expected,
    /// What our own passes write and report.
    pub our_streams: Vec<Stream>,
    pub our_mistakes: Vec<Mistake>,
    /// Whether the assignment has good programs that our passes reject, so that they are no judge.
    pub is_in_dialect: bool,
}

impl Assignment {
    pub fn read(folder: &Path, toolchain: &impl Toolchain) -> Result<Assignment> {
        let path = folder.join(SETTINGS);
        if !path.exists() && folder.join("handout").join(SETTINGS).exists() {
            let [handout, staff] = ["handout", "staff"].map(|part| folder.join(part));
            refuse!("grade either {} or {}", handout.display(), staff.display());
        }
        require!(
            path.exists(),
            "{} has no {SETTINGS}; `driver course` makes an assignment",
            folder.display()
        );
        let text = files::plain_text(&fs::read(&path).map_err(cannot("read", &path))?);
        let (settings, levels, limits) = Assignment::parse(&text, folder).map_err(within(&path))?;
        Ok(Assignment {
            levels: read_levels(&folder.join("cases"), levels, limits, toolchain)?,
            ..settings
        })
    }

    /// An assignment that still lacks its levels, and what is needed to read them.
    fn parse(text: &str, folder: &Path) -> Result<(Assignment, Weights, Limits)> {
        let Settings { title, build, passes, levels, limits } =
            toml::from_str(text).map_err(|error| error.to_string().trim_end().to_owned())?;
        let are_weights = levels.values().all(|weight| (0.0..1e9).contains(weight));
        require!(
            are_weights && !levels.is_empty(),
            "[levels] needs a weight of 0 or more for each"
        );
        let mut build = build.map(|line| line.parse::<Command>()).transpose()?;
        if let Some(build) = &mut build {
            build.time_limit = Some(duration(limits.build_seconds)?);
        }
        let assignment = Assignment {
            folder: folder.to_owned(),
            title,
            build,
            passes: commands(passes)?,
            levels: Vec::new(),
            time_limit: duration(limits.seconds)?,
            output_bytes: limits.output_bytes,
        };
        Ok((assignment, levels, limits))
    }

    pub fn cases(&self) -> impl Iterator<Item = &Case> {
        self.levels.iter().flat_map(|level| &level.cases)
    }
}

fn duration(seconds: f64) -> Result<Duration> {
    let duration = Duration::try_from_secs_f64(seconds).ok().filter(|it| !it.is_zero());
    Ok(duration.ok_or(format!("{seconds} seconds is no time limit"))?)
}

fn commands(passes: BTreeMap<String, String>) -> Result<Vec<(Stage, Command)>> {
    let mut commands = Vec::new();
    for (pass, line) in passes {
        let stage = Stage::ALL.into_iter().find(|stage| stage.pass() == pass);
        commands.push((stage.ok_or(format!("`{pass}` is no pass"))?, line.parse()?));
    }
    require!(!commands.is_empty(), "[passes] names no pass");
    commands.sort_by_key(|&(stage, _)| stage);
    Ok(commands)
}

fn read_levels(
    folder: &Path,
    weights: Weights,
    limits: Limits,
    toolchain: &impl Toolchain,
) -> Result<Vec<Level>> {
    let mut programs = files::all_in(folder)?;
    programs.retain(|file| ir_formats::Language::of_file(file).is_some());
    let is_in = |file: &Path, level: &str| file.starts_with(folder.join(level));
    if let Some(stray) = programs.iter().find(|file| !weights.keys().any(|it| is_in(file, it))) {
        refuse!("{} is in none of the levels that {SETTINGS} names", stray.display());
    }
    let mut levels = Vec::new();
    for (name, weight) in weights {
        let own = programs.par_iter().filter(|file| is_in(file, &name));
        let cases =
            own.map(|file| Case::read(file, folder, limits, toolchain).map_err(within(file)));
        let cases = cases.collect::<Result<Vec<_>>>()?;
        require!(!cases.is_empty(), "there are no programs in {}", folder.join(&name).display());
        levels.push(Level { name, weight, cases });
    }
    note_dialect(&mut levels)?;
    Ok(levels)
}

fn note_dialect(levels: &mut [Level]) -> Result<()> {
    let cases: Vec<_> = levels.iter_mut().flat_map(|level| &mut level.cases).collect();
    if cases.iter().any(|case| case.expected.is_good() && !case.our_mistakes.is_empty()) {
        for case in cases {
            require!(
                case.expected.is_good() || Expected::read(&case.path)?.is_some(),
                "{} needs an .out or an .err, since our compiler does not know this dialect",
                case.path.display()
            );
            case.is_in_dialect = true;
        }
    }
    Ok(())
}

impl Case {
    fn read(path: &Path, cases: &Path, limits: Limits, toolchain: &impl Toolchain) -> Result<Case> {
        let toolchain = files::with_flags_of(path, toolchain)?;
        let mut program = toolchain.open(path)?;
        require!(matches!(program.content, Content::Source(_)), "it is no source");
        program.rename(&format!("program.{}", path.extension().unwrap_or_default().display()));
        let input = files::beside(path, "in")?.unwrap_or_default();
        let (mut options, tam) = toolchain.for_run();
        options.max_steps.get_or_insert(limits.steps);

        let ours = Compiler::new().streams(&program);
        let loaded = ours.product?.load(&tam)?;
        let source = View::open(&mut ours.streams[0].bytes.as_slice())?.into_parts().0.text;
        // A teacher need not say what a program does, where our compiler can.
        let expected = match Expected::read(path)? {
            Some(expected) => expected,
            None => {
                let (options, time_limit) = (options.clone(), toolchain.time_limit());
                let conditions =
                    Conditions { options, input: &input, time_limit, most_output: MOST_OUTPUT };
                Expected::like(&run::run(&loaded, conditions))?
            }
        };
        let name = path
            .strip_prefix(cases)
            .unwrap_or(path)
            .with_extension("")
            .to_string_lossy()
            .replace('\\', "/");
        let (our_streams, our_mistakes) = (ours.streams, run::mistakes(&loaded.listing, &source));
        let path = path.to_owned();
        Ok(Case {
            name,
            path,
            program,
            source,
            input,
            options,
            tam,
            expected,
            our_streams,
            our_mistakes,
            is_in_dialect: false,
        })
    }

    pub fn our_stream(&self, stage: Stage) -> Option<&Stream> {
        self.our_streams.iter().find(|stream| stream.stage == stage)
    }
}
