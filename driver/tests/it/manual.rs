//! Runs the commands in the manual's `console` blocks. `SEPTET_BLESS=1` rewrites what they print.

use std::path::{Path, PathBuf};
use std::{fs, thread};

use walkdir::WalkDir;

use crate::shell::{Shell, workspace};

const SEPARATOR: &str = "--- next command ---\n";

/// The commands of a page share one shell, which starts in a copy of the checkout's examples.
fn check_page(path: &Path) {
    let page = fs::read_to_string(path).unwrap();
    let mut in_console = false;
    let mut lines = Vec::new();
    for line in page.lines() {
        in_console &= line != "```";
        let command = line.strip_prefix("$ ").filter(|_| in_console);
        if !in_console || command.is_some() {
            lines.push((line, command));
        }
        in_console |= line == "```console";
    }

    let mut script = String::from("exec 2>&1; cp -R \"$ROOT/docs\" \"$ROOT/testprogs\" .\n");
    for command in lines.iter().filter_map(|&(_, command)| command) {
        script += &format!("{command}\nprintf %s '{SEPARATOR}'\n");
    }
    let printed = Shell::new().run(&script).out;
    let mut outputs = printed.split(SEPARATOR);
    let mut fresh = String::new();
    for (line, command) in lines {
        let output = command.map_or("", |_| outputs.next().expect("the shell is still running"));
        fresh.extend([line].into_iter().chain(output.lines()).flat_map(|line| [line, "\n"]));
    }
    ir_formats::suite::check_file(path, &fresh);
}

#[test]
#[cfg_attr(windows, ignore = "needs sh")]
fn the_commands_on_every_page_print_what_it_says() {
    // That page shows the complaint about a file that it does not make.
    let pages: Vec<_> = pages().filter(|page| !page.ends_with("formats.md")).collect();
    assert!(pages.iter().any(|page| page.ends_with("teaching.md")));
    // Each page has a thread, so that one stale page does not hide another.
    thread::scope(|scope| pages.iter().for_each(|page| drop(scope.spawn(|| check_page(page)))));
}

#[test]
fn the_manual_has_every_option() {
    let page = fs::read_to_string(workspace().join("docs/command-line.md")).unwrap();
    let coursework = fs::read_to_string(workspace().join("docs/coursework.md")).unwrap();
    for command in ["check", "dump", "explain", "explore", "test", "course", "grade"] {
        let help = Shell::new().run(&format!("driver {command} --help"));
        let lines = help.shows("--max-steps").out.lines();
        let words = lines.filter_map(|line| line.split_whitespace().next());
        for option in words.filter(|word| word.starts_with("--")) {
            assert!(page.contains(option) || coursework.contains(option), "{command} {option}");
        }
    }
}

#[test]
fn every_link_in_the_manual_leads_to_a_file_and_a_heading() {
    let mut broken = Vec::new();
    for page in pages().chain([workspace().join("README.md")]) {
        let text = fs::read_to_string(&page).unwrap();
        let prose = text.split("```").step_by(2).flat_map(|part| part.split('`').step_by(2));
        let links = prose.flat_map(|part| part.split("](").skip(1));
        for link in links.filter_map(|rest| rest.split(')').next()).filter(|it| !it.contains("://"))
        {
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let target =
                if file.is_empty() { page.clone() } else { page.parent().unwrap().join(file) };
            if !target.exists()
                || !heading.is_empty() && !headings(&target).contains(&heading.into())
            {
                broken.push(format!("{}: {link}", page.display()));
            }
        }
    }
    assert!(broken.is_empty(), "{broken:#?}");
}

/// As they are written in links.
fn headings(page: &Path) -> Vec<String> {
    let text = fs::read_to_string(page).unwrap().to_lowercase();
    let titles = text.lines().filter_map(|line| line.strip_prefix('#'));
    let titles = titles.map(|title| title.trim_start_matches('#').trim().replace(' ', "-"));
    titles.map(|title| title.replace(|c: char| !c.is_alphanumeric() && c != '-', "")).collect()
}

fn pages() -> impl Iterator<Item = PathBuf> {
    let files =
        WalkDir::new(workspace().join("docs")).into_iter().map(|it| it.unwrap().into_path());
    files.filter(|file| file.extension() == Some("md".as_ref()))
}
