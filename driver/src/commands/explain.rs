//! `driver explain`.

use std::io::Read;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::Duration;

use anyhow::Result;
use ir_formats::Stage;
use ir_formats::listing::MessageFormat;
use septet_page::Subject;

use crate::compile::Job;
use crate::files::{self, is_standard};
use crate::options::Options;
use crate::status::{Status, say, verdict};

/// Steps alone are no limit for a loop that copies large arrays.
const LONGEST_RUN: Duration = Duration::from_secs(30);

/// Write a page that shows all passes side by side, and a run of the machine
#[derive(clap::Args)]
pub struct Explain {
    /// A source, a stream or machine code
    pub file: PathBuf,
    /// Where to write, or - for standard output [default: FILE with the extension .html]
    #[arg(short, long, value_name = "PAGE")]
    output: Option<PathBuf>,
    /// How many instructions of the run to record
    #[arg(long, value_name = "N", default_value_t = septet_page::Options::default().length)]
    record: u64,
}

/// The page is written even if the program is rejected or a pass breaks down: it shows where.
pub fn explain(Explain { file, output, record }: &Explain, options: &Options) -> Result<Status> {
    let input = options.input.as_deref().map(files::reader).transpose()?;
    let mut streams = Vec::new();
    let job = Job::open(file, options)?.with_messages_as_data();
    let product = job.run_to(Stage::Assemble, Some(&mut streams));
    let loaded = product.and_then(|product| Ok(product.load(&options.for_tam())?));
    let mut cut = None;
    if loaded.is_ok() || !streams.is_empty() {
        let mut choices = septet_page::Options::default();
        (choices.machine, choices.length) = (options.for_run(), *record);
        choices.machine.stop = Some(alarm(LONGEST_RUN));
        let subject = Subject::new(&streams, loaded.as_ref().map_err(|it| format!("{it:#}")));
        let page = septet_page::page(&subject, input.map(|it| it as Box<dyn Read>), &choices)?;
        let beside = if is_standard(file) { file.clone() } else { file.with_extension("html") };
        let made_from = [file, options.input.as_ref().unwrap_or(file)].map(PathBuf::as_path);
        files::save(output.as_ref().unwrap_or(&beside), &made_from, page.html.as_bytes())?;
        cut = page.cut;
    }
    let loaded = loaded?;
    say(&loaded.listing.render(&options.listing));
    if let Some(cut) = cut.filter(|_| options.listing.message_format == MessageFormat::Human) {
        say(&format!("note: {cut}; the program ran on unrecorded. `--record N` sets the length\n"));
    }
    Ok(verdict(loaded.code.is_some()))
}

/// A flag that is raised after some time.
fn alarm(after: Duration) -> Arc<AtomicBool> {
    let flag = Arc::new(AtomicBool::new(false));
    let raised = Arc::clone(&flag);
    thread::spawn(move || {
        thread::sleep(after);
        raised.store(true, Ordering::Relaxed);
    });
    flag
}
