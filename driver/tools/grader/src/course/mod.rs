//! `driver course`: makes an assignment for one pass.
//!
//! It writes two folders of one form: `handout`, for the students, with a starter and visible
//! cases; and `staff`, with the model answer and hidden cases. Either both appear, or neither.

mod generator;
mod programs;
mod sheet;
mod starter;

use std::fs;
use std::path::Path;
use std::time::Duration;

use ir_formats::Stage;
use septet_compiler::{Choices, Compiler, Input, machine};

use crate::Result;
use crate::assignment::{Limits, SETTINGS};
use crate::error::cannot;
use crate::expected::Expected;
use crate::run::{self, Conditions, MOST_OUTPUT};
use programs::{LEVELS, Program};
pub(crate) use starter::MODULE;

const PYTHON: &str = if cfg!(windows) { "python" } else { "python3" };
const RUST_BUILD: &str = "cargo build --release";

pub struct Course {
    pub pass: Stage,
    /// Decides the hidden cases. Without one it is random, so that no student can make them.
    pub seed: Option<u64>,
    /// Whether the students write Rust, and not Python.
    pub rust: bool,
}

/// Makes the assignment in a folder, and gives what to tell the teacher.
pub fn make(folder: &Path, course: &Course) -> Result<String> {
    let [handout, staff] = ["handout", "staff"].map(|part| folder.join(part));
    for part in [&handout, &staff] {
        require!(!part.exists(), "{} already exists, and is left as it is", part.display());
    }
    fs::create_dir_all(folder).map_err(cannot("make", folder))?;
    let draft = tempfile::tempdir_in(folder).map_err(cannot("write in", folder))?;
    let seed = course.seed.unwrap_or_else(|| fastrand::u64(..1 << 48));
    let (visible, hidden) = (programs::visible(course.pass), programs::hidden(course.pass, seed));
    course.write_handout(&draft.path().join("handout"), &visible)?;
    course.write_staff(&draft.path().join("staff"), &hidden, seed)?;
    for (name, part) in [("staff", &staff), ("handout", &handout)] {
        fs::rename(draft.path().join(name), part).map_err(cannot("make", part))?;
    }

    let model = staff.join(starter::file_name(course.pass));
    let with = format!("{}={PYTHON} {}", course.pass.pass(), crate::grade::word(&model));
    Ok(format!(
        "{}: the task sheet README.md, a starter and {} cases\n\
         {}: the model answer and {} hidden cases, from --seed {seed}\n\
         To mark the model answer: driver grade {} --with \"{with}\"\n",
        handout.display(),
        visible.len(),
        staff.display(),
        hidden.len(),
        crate::grade::word(&staff),
    ))
}

impl Course {
    fn write_handout(&self, folder: &Path, programs: &[Program]) -> Result<()> {
        self.write_cases(folder, programs)?;
        write(folder, "README.md", &sheet::task(self, programs)?)?;
        if self.rust {
            for (name, text) in starter::rust(self.pass) {
                write(folder, name, text)?;
            }
        } else {
            write(folder, "septet.py", MODULE)?;
            write(folder, &starter::file_name(self.pass), &starter::python(self.pass))?;
        }
        write(folder, ".gitignore", if self.rust { "/target\n" } else { "__pycache__/\n" })?;
        let build = if self.rust { format!("{RUST_BUILD}\n          ") } else { String::new() };
        let workflow = self.for_linux(include_str!("../../setups/grade.yml"), &build);
        write(folder, ".github/workflows/grade.yml", &workflow)
    }

    fn write_staff(&self, folder: &Path, programs: &[Program], seed: u64) -> Result<()> {
        self.write_cases(folder, programs)?;
        write(folder, "README.md", &sheet::staff(self.pass, seed))?;
        write(folder, "septet.py", MODULE)?;
        write(folder, &starter::file_name(self.pass), starter::model(self.pass))?;
        let build =
            if self.rust { format!("HOME=$PWD $student {RUST_BUILD}\n") } else { String::new() };
        let scripts = [
            ("setup.sh", include_str!("../../setups/setup.sh")),
            ("run_autograder", include_str!("../../setups/run_autograder")),
        ];
        for (name, template) in scripts {
            write(folder, name, &self.for_linux(template, &build))?;
            #[cfg(unix)]
            fs::set_permissions(
                folder.join(name),
                std::os::unix::fs::PermissionsExt::from_mode(0o755),
            )?;
        }
        Ok(())
    }

    /// Each program, with what our own compiler makes it do.
    fn write_cases(&self, folder: &Path, programs: &[Program]) -> Result<()> {
        write(folder, SETTINGS, &self.settings())?;
        for program in programs {
            let name = program.path();
            write(folder, &name, &program.source)?;
            if !program.input.is_empty() {
                write(folder, &name.replace(".tri", ".in"), &program.input)?;
            }
            let input = Input::new(&name, program.source.as_str(), &Choices::default())?;
            let conditions = Conditions {
                options: machine::Options::default(),
                input: program.input.as_bytes(),
                time_limit: Duration::MAX,
                most_output: MOST_OUTPUT,
            };
            let run = run::run(&Compiler::new().load(&input)?, conditions);
            Expected::like(&run)?.write(&folder.join(name))?;
        }
        Ok(())
    }

    fn settings(&self) -> String {
        let Limits { seconds, build_seconds, output_bytes, steps } = Limits::default();
        let weights = programs::weights(self.pass);
        let levels =
            LEVELS.iter().zip(weights).map(|(level, it)| format!("{} = {it}\n", level.name));
        let build = match self.rust {
            true => format!("build = \"{RUST_BUILD}\""),
            false => "# build = \"make\"".to_owned(),
        };
        format!(
            "title = \"Pass {number}, {pass}, for Triangle\"\n\n\
             # Under --submissions, this is run once in a student's folder.\n{build}\n\n\
             # The pass that the student writes, and what starts it there.\n\
             [passes]\n{pass} = \"{command}\"\n\n\
             # The marks for each folder in `cases`. Its programs share them equally.\n\
             [levels]\n{levels}\n\
             [limits]\n\
             seconds = {seconds} # for the pass on one case, and again for the program\n\
             output-bytes = {output_bytes} # that the pass may write\n\
             steps = {steps} # the calls and backward jumps of the program\n\
             build-seconds = {build_seconds}\n",
            number = self.pass as u8,
            pass = self.pass.pass(),
            command = self.command(PYTHON),
            levels = levels.collect::<String>(),
        )
    }

    /// What starts a student's pass, in the student's folder.
    fn command(&self, python: &str) -> String {
        match self.rust {
            true => "target/release/pass".to_owned(),
            false => format!("{python} {}", starter::file_name(self.pass)),
        }
    }

    /// Fills in a script for Gradescope or GitHub.
    fn for_linux(&self, template: &str, build: &str) -> String {
        let command = self.command("python3");
        let packages = if self.rust { " cargo" } else { "" };
        let values = [("pass", self.pass.pass()), ("command", &command), ("build", build)];
        sheet::fill(template, &values).replace(" {packages}", packages)
    }
}

/// The texts are embedded from a checkout, which may have CR LF.
fn write(folder: &Path, name: &str, text: &str) -> Result<()> {
    let path = folder.join(name);
    fs::create_dir_all(path.parent().unwrap_or(folder))
        .and_then(|()| fs::write(&path, text.replace("\r\n", "\n")))
        .map_err(cannot("write", &path))
}
