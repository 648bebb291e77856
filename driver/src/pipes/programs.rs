//! The passes as programs, all started at once and joined by pipes.

use std::fs::File;
use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::{env, thread};

use ir_formats::{Stage, cli, listing};
use septet_command::last_words;
use septet_compiler::{Breakdown, Feed, Listing, Product, Verdict, language_name, machine_name};

use super::joint::joint;

pub type Outcome = Result<Product, Breakdown>;

/// The driver's own folder, if all seven programs stand in it.
pub(super) fn folder() -> Option<PathBuf> {
    let folder = env::current_exe().ok()?.parent()?.to_owned();
    Stage::ALL.iter().all(|&stage| program(&folder, stage).is_file()).then_some(folder)
}

fn program(folder: &Path, stage: Stage) -> PathBuf {
    folder.join(format!("septet-{}{}", stage.pass(), env::consts::EXE_SUFFIX))
}

/// If there are `files`, the first pass reads one and the last writes the other. The feed need then
/// hold only the start of the source, and the product has no bytes.
pub(super) fn run(
    folder: &Path,
    feed: Feed,
    files: Option<(File, File)>,
    last: Stage,
    listing: &listing::Options,
) -> Outcome {
    let (mut source, mut code) = files.unzip();
    thread::scope(|scope| {
        let (mut pipe, mut writer) = joint(feed)?;
        if source.is_none() {
            // If the first pass hangs up, its exit status says why.
            thread::Builder::new().spawn_scoped(scope, move || writer.write_all(feed.bytes()))?;
        }
        let mut children = Vec::new();
        for &stage in feed.passes(last) {
            let (reader, writer) = joint(feed)?;
            let child = Command::new(program(folder, stage))
                .args(arguments(stage, feed, listing))
                .stdin(source.take().map_or(Stdio::from(pipe), Stdio::from))
                .stdout(code.take_if(|_| stage == last).map_or(Stdio::from(writer), Stdio::from))
                .stderr(Stdio::piped())
                .spawn()
                .map_err(|error| Breakdown::Died(stage, format!("cannot start it: {error}")))?;
            children.push((stage, child));
            pipe = reader;
        }

        // Pass 7's listing can fill a pipe, so it is read beside the code.
        let (_, final_child) = children.last_mut().expect("there is a pass");
        let complaints = final_child.stderr.take();
        let said = thread::Builder::new().spawn_scoped(scope, || read_text(complaints))?;
        let mut stream = Vec::new();
        let read = pipe.read_to_end(&mut stream);
        let said = said.join().unwrap_or_default();

        // When a pass breaks down, so do all those behind it. The first is the cause.
        let ends = children.into_iter().map(|(stage, child)| end(stage, child, &said));
        let accepted = ends.fold(Ok(true), Result::and)?;
        read?;
        Ok(Product::new(stream, Some(Verdict { accepted, listing: Listing::worded(said) })))
    })
}

fn arguments(stage: Stage, feed: Feed, listing: &listing::Options) -> Vec<String> {
    match (stage, feed) {
        (Stage::Lex, Feed::Source(options, _)) => vec![
            format!("--lang={}", language_name(options.language)),
            format!("--machine={}", machine_name(options.machine)),
            format!("-O{}", u8::from(options.optimize)),
            format!("--name={}", options.source_name),
        ],
        (Stage::Assemble, _) => listing.to_arguments(),
        _ => Vec::new(),
    }
}

/// Waits for a pass, and says whether it accepts the program.
fn end(stage: Stage, mut child: Child, said_by_last: &str) -> Result<bool, Breakdown> {
    let said = child.stderr.take().map_or(said_by_last.to_owned(), |pipe| read_text(Some(pipe)));
    let status = child.wait()?;
    let said = said.trim();
    match status.code().and_then(|code| u8::try_from(code).ok()) {
        Some(0) => Ok(true),
        Some(cli::REJECTED) if stage == Stage::Assemble => Ok(false),
        Some(cli::BAD_INPUT) => {
            let reason = said.strip_prefix(&format!("septet-{}: ", stage.pass())).unwrap_or(said);
            Err(Breakdown::Refused(stage, reason.to_owned()))
        }
        _ => Err(Breakdown::Died(stage, last_words(status, said))),
    }
}

fn read_text(pipe: Option<impl Read>) -> String {
    let mut bytes = Vec::new();
    let _what_has_arrived_will_do = pipe.map(|mut pipe| pipe.read_to_end(&mut bytes));
    String::from_utf8_lossy(&bytes).into_owned()
}
