//! As much of a POSIX shell as most tests need, for Windows.
//!
//! It knows quotes, `$ROOT`, `;`, `&&`, `|`, `<` and `>`, and a few commands. The commands of a
//! pipe run one after another. A test that needs more is marked to be ignored on Windows.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Stdio;
use std::thread;

use super::{process, workspace};

enum Token {
    Word(String),
    Mark(&'static str),
}

/// A status, an output, and what was said.
type Ending = (i32, Vec<u8>, Vec<u8>);

pub fn run(line: &str, folder: &Path) -> Ending {
    let (mut status, mut out, mut err) = (0, Vec::new(), Vec::new());
    let mut folder = folder.to_owned();
    let (mut words, mut input, mut target) = (Vec::new(), Vec::new(), None);
    let mut is_skipped = false;
    let mut tokens = tokens(line).into_iter().chain([Token::Mark(";")]);
    while let Some(token) = tokens.next() {
        match token {
            Token::Word(word) => words.push(word),
            Token::Mark(mark @ ("<" | ">")) => {
                let Some(Token::Word(file)) = tokens.next() else { panic!("no file in {line}") };
                match mark {
                    "<" => input = fs::read(folder.join(file)).unwrap_or_default(),
                    _ => target = Some(folder.join(file)),
                }
            }
            Token::Mark(mark) => {
                let (mut written, said);
                if !is_skipped {
                    (status, written, said) = command(&words, &mut folder, &input);
                    err.extend(said);
                    if let Some(file) = &target {
                        fs::write(file, std::mem::take(&mut written)).unwrap();
                    }
                    input = written;
                }
                if mark != "|" {
                    out.extend(input.drain(..).filter(|_| !is_skipped));
                    is_skipped = mark == "&&" && status != 0;
                }
                (words, target) = (Vec::new(), None);
            }
        }
    }
    (status, out, err)
}

fn command(words: &[String], folder: &mut PathBuf, input: &[u8]) -> Ending {
    let read = |file: &str| match file {
        "-" => input.to_vec(),
        _ => fs::read(folder.join(file)).unwrap(),
    };
    let prints = |output| (0, output, Vec::new());
    match words.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        [] | [":"] => prints(Vec::new()),
        ["echo", ref words @ ..] => prints(format!("{}\n", words.join(" ")).into_bytes()),
        ["cat", ref files @ ..] => prints(files.iter().flat_map(|file| read(file)).collect()),
        ["cmp", one, other] => ((read(one) != read(other)).into(), Vec::new(), Vec::new()),
        ["mkdir", name] => prints(fs::create_dir(folder.join(name)).map(|()| Vec::new()).unwrap()),
        ["cd", name] => {
            folder.push(name);
            prints(Vec::new())
        }
        [program, ref arguments @ ..] => {
            assert!(program == "driver" || program.starts_with("septet-"), "`{program}` needs sh");
            let mut child = process(program, folder);
            child.args(arguments).stdin(Stdio::piped());
            let mut child = child.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
            let mut stdin = child.stdin.take().unwrap();
            thread::scope(|scope| {
                scope.spawn(move || stdin.write_all(input));
                let output = child.wait_with_output().unwrap();
                (output.status.code().unwrap(), output.stdout, output.stderr)
            })
        }
    }
}

fn tokens(line: &str) -> Vec<Token> {
    let mut tokens = Vec::new();
    let mut rest = line.trim_start();
    while !rest.is_empty() {
        if let Some(mark) = ["&&", ";", "|", "<", ">"].into_iter().find(|it| rest.starts_with(it)) {
            tokens.push(Token::Mark(mark));
            rest = rest[mark.len()..].trim_start();
            continue;
        }
        let mut word = String::new();
        while let Some(next) = rest.chars().next().filter(|&it| !" ;|<>".contains(it)) {
            if let Some(after) = rest.strip_prefix("$ROOT") {
                word += workspace().to_str().unwrap();
                rest = after;
                continue;
            }
            rest = &rest[next.len_utf8()..];
            if next == '\'' || next == '"' {
                let quoted;
                (quoted, rest) = rest.split_once(next).unwrap();
                word += &quoted.replace("$ROOT", workspace().to_str().unwrap());
            } else {
                assert!(!"$*(&`\\\n".contains(next), "`{next}` needs sh: {line}");
                word.push(next);
            }
        }
        tokens.push(Token::Word(word));
        rest = rest.trim_start();
    }
    tokens
}
