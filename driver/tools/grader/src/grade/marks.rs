//! From attempts to marks.
//!
//! The cases of a level share its weight equally. But a bad program that is rightly rejected earns
//! its share only in proportion to the level's good programs that run, since a pass that cannot
//! compile a construct would reject it too.

use std::time::{Duration, Instant};

use rayon::prelude::*;

use super::attempt::Student;
use super::feedback::{self, Pointer};
use crate::assignment::{Assignment, Case, Level};

pub struct Marks<'a> {
    pub assignment: &'a Assignment,
    pub levels: Vec<LevelMarks<'a>>,
    /// What a teacher should look into. It costs no marks.
    pub flags: Vec<String>,
    /// Why the submission could not be run at all, if it could not.
    pub obstacle: Option<String>,
    pub time: Duration,
}

pub struct LevelMarks<'a> {
    pub level: &'a Level,
    pub cases: Vec<CaseMarks<'a>>,
}

pub struct CaseMarks<'a> {
    pub case: &'a Case,
    pub score: f64,
    pub failure: Option<String>,
    /// It is worked out only for the smallest failing case of a level.
    pub pointer: Option<Pointer>,
    pub time: Duration,
    is_ours: bool,
}

impl<'a> Marks<'a> {
    pub fn of(student: &Student<'a>) -> Marks<'a> {
        let started = Instant::now();
        let levels = student.assignment.levels.iter().map(|level| LevelMarks::of(level, student));
        let mut marks = Marks::new(student.assignment, levels.collect());
        marks.time = started.elapsed();
        marks
    }

    /// For a submission that cannot be run at all.
    pub fn none(assignment: &'a Assignment, reason: &str) -> Marks<'a> {
        let failed = |case| CaseMarks::new(case, Some(reason.to_owned()), Duration::ZERO);
        let levels = assignment.levels.iter();
        let levels = levels
            .map(|level| LevelMarks { level, cases: level.cases.iter().map(failed).collect() });
        Marks { obstacle: Some(reason.to_owned()), ..Marks::new(assignment, levels.collect()) }
    }

    fn new(assignment: &'a Assignment, levels: Vec<LevelMarks<'a>>) -> Marks<'a> {
        let (flags, obstacle, time) = Default::default();
        let mut marks = Marks { assignment, levels, flags, obstacle, time };
        let overall = share_that_runs(marks.cases()).unwrap_or(1.0);
        for LevelMarks { level, cases } in &mut marks.levels {
            let (share, credit) = (level.share(), share_that_runs(cases.iter()).unwrap_or(overall));
            for case in cases.iter_mut().filter(|case| case.passed()) {
                case.score = if case.is_good() { share } else { share * credit };
            }
        }
        let good = marks.cases().filter(|case| case.is_good()).count();
        let ours = marks.cases().filter(|case| case.is_good() && case.is_ours).count();
        if 2 * ours > good {
            marks.flags.push(format!(
                "the output is that of Septet's own pass, to the byte, for {ours} of {good} programs"
            ));
        }
        marks
    }

    pub fn cases(&self) -> impl Iterator<Item = &CaseMarks<'a>> {
        self.levels.iter().flat_map(|level| &level.cases)
    }

    pub fn score(&self) -> f64 {
        rounded(self.levels.iter().map(LevelMarks::score).sum())
    }

    pub fn max_score(&self) -> f64 {
        rounded(self.levels.iter().map(|level| rounded(level.level.weight)).sum())
    }

    /// Where a student should look next.
    pub fn first_to_mend(&self) -> Option<&CaseMarks<'a>> {
        self.levels.iter().find_map(LevelMarks::first_to_mend)
    }
}

impl Level {
    pub fn share(&self) -> f64 {
        self.weight / self.cases.len() as f64
    }
}

impl<'a> LevelMarks<'a> {
    fn of(level: &'a Level, student: &Student) -> LevelMarks<'a> {
        // The cases of a submission share its folder, where they might write the same file.
        let attempts: Vec<_> = match &student.folder {
            Some(_) => level.cases.iter().map(|case| student.attempt(case)).collect(),
            None => level.cases.par_iter().with_max_len(1).map(|it| student.attempt(it)).collect(),
        };
        let mut marks = LevelMarks { level, cases: Vec::new() };
        for (case, attempt) in level.cases.iter().zip(&attempts) {
            let is_ours = attempt.is_ours_to_the_byte(case);
            marks.cases.push(CaseMarks {
                is_ours,
                ..CaseMarks::new(case, attempt.failure.clone(), attempt.time)
            });
        }
        if let Some(at) = marks.smallest_failure() {
            marks.cases[at].pointer = Some(feedback::point(&level.cases[at], &attempts[at]));
        }
        marks
    }

    pub fn score(&self) -> f64 {
        rounded(self.cases.iter().map(|case| case.score).sum())
    }

    /// Whether a case has passed and still not earned its whole share.
    pub fn has_discount(&self) -> bool {
        self.cases.iter().any(|case| case.passed() && case.score < self.level.share())
    }

    pub fn passed(&self) -> usize {
        self.cases.iter().filter(|case| case.passed()).count()
    }

    pub fn first_to_mend(&self) -> Option<&CaseMarks<'a>> {
        self.smallest_failure().map(|at| &self.cases[at])
    }

    /// Good programs come first, since rejections count only as far as those run.
    fn smallest_failure(&self) -> Option<usize> {
        let failed = self.cases.iter().enumerate().filter(|(_, case)| !case.passed());
        failed.min_by_key(|(_, it)| (!it.is_good(), it.case.source.len())).map(|(at, _)| at)
    }
}

impl<'a> CaseMarks<'a> {
    fn new(case: &'a Case, failure: Option<String>, time: Duration) -> CaseMarks<'a> {
        CaseMarks { case, score: 0.0, failure, pointer: None, time, is_ours: false }
    }

    pub fn passed(&self) -> bool {
        self.failure.is_none()
    }

    fn is_good(&self) -> bool {
        self.case.expected.is_good()
    }
}

/// Of the good programs among these cases, if there are any.
fn share_that_runs<'a>(cases: impl Iterator<Item = &'a CaseMarks<'a>>) -> Option<f64> {
    let good: Vec<_> = cases.filter(|case| case.is_good()).collect();
    let running = good.iter().filter(|case| case.passed()).count();
    (!good.is_empty()).then(|| running as f64 / good.len() as f64)
}

pub fn rounded(score: f64) -> f64 {
    (score * 100.0).round() / 100.0
}
