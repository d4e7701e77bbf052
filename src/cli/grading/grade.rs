//! `denota grade`.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use crate::cli::{Done, Exit, Failure, terminal};
use crate::grade::batch::{Batch, Finished};
use crate::grade::marking::marks::Scope;
use crate::grade::record::Status;
use crate::grade::report;
use crate::grade::submissions::{self, Submission};
use crate::source::{counted, listed};

/// Mark the submissions of a class, and write the marks and the feedback
///
/// Run the same command again after an interruption, a late submission or a change to
/// decisions.toml. Denota keeps the results that are still valid, and runs only the other
/// submissions.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  denota grade homework homework/submissions --out marks
  denota grade homework moodle-download.zip --out marks")]
pub struct Args {
    /// The assignment's folder
    dir: PathBuf,
    /// A folder or zip that holds the submissions. Each submission is a file, folder or zip
    submissions: PathBuf,
    /// The folder for grades.csv, index.html and each student's feedback
    #[arg(long, value_name = "OUT")]
    out: PathBuf,
    /// How many submissions to grade at the same time [default: one for each core]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// Run every submission again, even if OUT already has its result
    #[arg(long)]
    fresh: bool,
    #[command(flatten)]
    isolation: super::isolation::Args,
}

impl Args {
    pub fn run(self) -> Done {
        let assignment = super::load_for_marking(&self.dir)?;
        self.check_out_is_apart()?;
        let class = self.class()?;
        std::fs::create_dir_all(&self.out).map_err(|cause| {
            Failure::usage(format!("cannot make {}: {cause}", self.out.display()))
        })?;
        let policy = super::policy(&[&assignment.folder, &self.submissions, &self.out]);
        let policy = self.isolation.check(&assignment, policy)?;
        let grader = super::prepare(&assignment, Scope::All, &policy)?;
        let jobs = self.jobs.or_else(|| std::thread::available_parallelism().ok());
        let batch = Batch {
            grader: &grader,
            policy: &policy,
            out: &self.out,
            jobs: jobs.map_or(1, usize::from),
            resume: !self.fresh,
        };
        let bar = terminal::progress_bar(class.len() as u64, "submissions");
        bar.tick();
        let finished = batch.run(&class, || bar.inc(1));
        bar.finish_and_clear();
        let finished = finished.map_err(Failure::usage)?;
        // After a decision no submission runs again, and so the solution need not either.
        if finished.kept < class.len() {
            grader.check_solution().iter().for_each(terminal::warn);
        }
        assignment.unused_decisions(&finished.assessments).iter().for_each(terminal::warn);
        let exit = summarise(&finished, &self.out)?;
        super::export::update_earlier(&self.out).map(|()| exit)
    }

    fn class(&self) -> Result<Vec<Submission>, Failure> {
        let mut warnings = Vec::new();
        let class = submissions::find(&self.submissions, &mut warnings).map_err(Failure::usage)?;
        warnings.iter().for_each(terminal::warn);
        if class.is_empty() {
            return Err(Failure::usage(format!(
                "{} holds no submissions",
                self.submissions.display()
            )));
        }
        Ok(class)
    }

    /// Results among the submissions would be taken for a submission the next time.
    fn check_out_is_apart(&self) -> Result<(), Failure> {
        let resolved = |path: &Path| {
            let path = std::path::absolute(path).ok()?;
            path.ancestors().find_map(|existing| existing.canonicalize().ok())
        };
        match (resolved(&self.out), self.submissions.canonicalize()) {
            (Some(out), Ok(submissions)) if out.starts_with(&submissions) => {
                Err(Failure::usage(format!(
                    "--out lies inside {}; choose a folder apart from the submissions",
                    self.submissions.display()
                )))
            }
            _ => Ok(()),
        }
    }
}

fn summarise(Finished { assessments, questions, rare, kept }: &Finished, out: &Path) -> Done {
    let records: Vec<_> = assessments.iter().map(|assessment| &assessment.full).collect();
    let mut counts = Vec::new();
    for status in [
        Status::Unreadable,
        Status::NotLoaded,
        Status::OutOfTime,
        Status::NeedsReview,
        Status::GraderFault,
    ] {
        let count = records.iter().filter(|record| record.status == status).count();
        counts.extend((count > 0).then(|| format!(", {count} {}", status.name())));
    }
    counts.extend((*kept > 0).then(|| format!(" ({kept} kept from an earlier run)")));
    for record in records.iter().filter(|record| record.status == Status::GraderFault) {
        let (student, reason) = (&record.student, record.reason.as_deref().unwrap_or_default());
        terminal::warn(format_args!("{student} has no mark, as the grader failed: {reason}"));
    }
    let full = records.iter().filter(|record| record.score == Some(record.max_score)).count();
    let (grades, index) = (out.join(report::GRADES), out.join(report::INDEX));
    let marked = counted(records.len(), "submission");
    let asked = (*questions > 0)
        .then(|| format!("the class report has {} for you", counted(*questions, "question")));
    let provisional = (!rare.is_empty())
        .then(|| format!("the marks are provisional: most of the class lacks {}", listed(rare)));
    let lines = [format!("{marked}: {full} with full marks{}", counts.concat())];
    let lines = lines.into_iter().chain(provisional).chain(asked);
    terminal::print_lines(lines.chain([format!(
        "see {} and {}",
        grades.display(),
        index.display()
    )]))?;
    Ok(Exit::Success)
}
