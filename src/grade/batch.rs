//! Grading a class: in parallel, with each result on disk as soon as it is known.

use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{fs, io};

use crate::grade::findings::{Assessment, Findings};
use crate::grade::marking::grader::Grader;
use crate::grade::marking::marks::{Marked, is_page_name};
use crate::grade::marking::rare_constructs;
use crate::grade::record::{self, Record, RecordError, Status};
use crate::grade::report;
use crate::grade::sandbox::Policy;
use crate::grade::submissions::Submission;
use crate::grade::writing::write_atomically;

/// The reference evaluators guard their own recursion; this is for everything around them.
const STACK_BYTES: usize = 16 << 20;

pub struct Batch<'a> {
    pub grader: &'a Grader<'a>,
    pub policy: &'a Policy,
    pub out: &'a Path,
    pub jobs: usize,
    /// Whether results that are already in `out`, and still hold, are kept.
    pub resume: bool,
}

pub struct Finished {
    /// In the order of the submissions.
    pub assessments: Vec<Assessment>,
    /// How many faults are so common that the teacher is asked about them.
    pub questions: usize,
    /// The constructs that most of the class lacks, which make marks provisional.
    pub rare: Vec<String>,
    /// How many submissions were not run, as their findings come from an earlier run.
    pub kept: usize,
}

#[derive(Debug, thiserror::Error)]
pub enum BatchError {
    #[error("interrupted after {0} submissions; the same command goes on from there")]
    Interrupted(usize),
    #[error(transparent)]
    Record(#[from] RecordError),
    #[error(transparent)]
    Write(#[from] io::Error),
}

struct Done {
    assessment: Assessment,
    findings: Findings,
    is_kept: bool,
}

impl Batch<'_> {
    /// Grades everyone and writes the reports, calling `progress` as each student is done.
    pub fn run(
        &self,
        submissions: &[Submission],
        progress: impl Fn() + Sync,
    ) -> Result<Finished, BatchError> {
        let earlier = submissions.iter().map(|submission| self.earlier_findings(submission));
        let earlier = earlier.collect::<Result<Vec<_>, _>>()?;
        let next = AtomicUsize::new(0);
        let work = || {
            let turns = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
            let done = turns.map_while(|turn| {
                self.policy.check_interrupt().ok()?;
                Some((turn, self.grade(submissions.get(turn)?, earlier[turn].as_ref())?))
            });
            done.inspect(|_| progress()).collect::<Vec<_>>()
        };
        let mut done = in_parallel(self.jobs.min(submissions.len()), work)?;
        if done.len() < submissions.len() {
            return Err(BatchError::Interrupted(done.len()));
        }
        done.sort_by_key(|(turn, _)| *turn);
        let kept = done.iter().filter(|(_, done)| done.is_kept).count();
        let (mut assessments, findings): (Vec<_>, Vec<_>) =
            done.into_iter().map(|(_, done)| (done.assessment, done.findings)).unzip();
        let assignment = self.grader.assignment;
        let rare = rare_constructs(&assessments, &assignment.decisions);
        for (at, submission) in submissions.iter().enumerate().filter(|_| !rare.is_empty()) {
            let assessment = self.grader.assess_in_class(submission, &findings[at], &rare);
            if assessment.record != assessments[at].record {
                self.write(submission, &assessment)?;
            }
            assessments[at] = assessment;
        }
        let is_decided = |id: &str| assignment.decisions.of_fault(id).is_some();
        let by_topic = assignment.topics.is_some();
        let class = report::Class::new(&assessments, by_topic, &rare, is_decided);
        report::write_class(self.out, &assignment.title, &class)?;
        Ok(Finished { questions: class.questions(), assessments, rare, kept })
    }

    /// Damaged findings are made again, but what a newer Denota wrote is never overwritten.
    fn earlier_findings(&self, submission: &Submission) -> Result<Option<Findings>, RecordError> {
        let student = &submission.student;
        match (Record::read(&self.out.join(student)), Findings::read(self.out, student)) {
            (Err(newer @ RecordError::Newer { .. }), _)
            | (_, Err(newer @ RecordError::Newer { .. })) => Err(newer),
            (Ok(Some(_)), Ok(Some(findings))) => {
                Ok((self.resume && findings.status != Status::GraderFault).then_some(findings))
            }
            _ => Ok(None),
        }
    }

    fn grade(&self, submission: &Submission, earlier: Option<&Findings>) -> Option<Done> {
        let read = submission.read();
        let kept = earlier.filter(|earlier| {
            let now = read.as_ref().map(|contents| self.grader.fingerprint(submission, contents));
            now.is_ok_and(|now| now == earlier.fingerprint)
        });
        let findings = match kept {
            Some(kept) => Ok(kept.clone()),
            None => self.store(&submission.student, self.grader.examine(submission, read)?),
        };
        let assessed = findings.and_then(|findings| {
            let assessment = self.grader.assess(submission, &findings);
            self.write(submission, &assessment).map(|()| (assessment, findings))
        });
        let (assessment, findings) = assessed.unwrap_or_else(|cause| {
            let failure = Findings::none(Vec::new(), Status::GraderFault, cause.to_string());
            (self.grader.assess(submission, &failure), failure)
        });
        Some(Done { assessment, findings, is_kept: kept.is_some() })
    }

    fn write(&self, submission: &Submission, assessment: &Assessment) -> io::Result<()> {
        let (folder, title) = (self.out.join(&submission.student), &self.grader.assignment.title);
        report::write_student(&folder, title, &assessment.record)
    }

    fn store(&self, student: &str, Marked { findings, pages }: Marked) -> io::Result<Findings> {
        let folder = self.out.join(student);
        // The old record goes first, so that it never stands beside another run's feedback.
        let _ = fs::remove_file(folder.join(record::FILE_NAME));
        for entry in fs::read_dir(&folder).into_iter().flatten().flatten() {
            if entry.file_name().to_str().is_some_and(is_page_name) {
                fs::remove_file(entry.path())?;
            }
        }
        for (name, page) in pages {
            write_atomically(&folder.join(name), page.as_bytes())?;
        }
        findings.write(self.out, student).map(|()| findings)
    }
}

/// Threads of its own, since a worker mostly waits for a child process and must outlive it.
fn in_parallel<T: Send>(threads: usize, work: impl Fn() -> Vec<T> + Sync) -> io::Result<Vec<T>> {
    std::thread::scope(|scope| {
        let start =
            |_| std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, &work);
        let workers = (0..threads).map(start).collect::<io::Result<Vec<_>>>()?;
        let ended = workers.into_iter().map(|worker| worker.join());
        Ok(ended
            .flat_map(|it| it.unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
            .collect())
    })
}
