//! Grading a class: in parallel, with each result on disk as soon as it is known.

use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{fs, io};

use crate::grade::marking::grader::{Graded, Grader};
use crate::grade::record::{Record, RecordError, Status};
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
    pub records: Vec<Record>,
    /// How many of them come from an earlier run.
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
    record: Record,
    is_kept: bool,
}

impl Batch<'_> {
    /// Grades everyone and writes the reports, calling `progress` as each student is done.
    pub fn run(
        &self,
        submissions: &[Submission],
        progress: impl Fn() + Sync,
    ) -> Result<Finished, BatchError> {
        let earlier = submissions.iter().map(|submission| self.earlier_record(submission));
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
        let records: Vec<Record> = done.into_iter().map(|(_, done)| done.record).collect();
        report::write_class(self.out, &self.grader.assignment.title, &records)?;
        Ok(Finished { records, kept })
    }

    /// A damaged record is graded again, but one from a newer Denota is never overwritten.
    fn earlier_record(&self, submission: &Submission) -> Result<Option<Record>, RecordError> {
        match Record::read(&self.out.join(&submission.student)) {
            Ok(record) => Ok(record.filter(|it| self.resume && it.status != Status::GraderFault)),
            Err(newer @ RecordError::Newer { .. }) => Err(newer),
            Err(_) => Ok(None),
        }
    }

    fn grade(&self, submission: &Submission, earlier: Option<&Record>) -> Option<Done> {
        let read = submission.read();
        if let (Some(earlier), Ok(contents)) = (earlier, &read)
            && earlier.student == submission.student
            && earlier.fingerprint == self.grader.fingerprint(submission, contents)
        {
            return Some(Done { record: earlier.clone(), is_kept: true });
        }
        let graded = self.grader.grade(submission, read)?;
        let record = match self.write(&graded) {
            Ok(()) => graded.record,
            Err(cause) => self.grader.fault(submission, cause.to_string()),
        };
        Some(Done { record, is_kept: false })
    }

    fn write(&self, Graded { record, pages }: &Graded) -> io::Result<()> {
        let folder = self.out.join(&record.student);
        // The old record goes first, so that it never stands beside another run's feedback.
        let _ = fs::remove_file(folder.join(crate::grade::record::FILE_NAME));
        let old_pages =
            (1..).map(|number| folder.join(crate::grade::marking::marks::page_name(number)));
        old_pages.map_while(|page| fs::remove_file(page).ok()).for_each(drop);
        for (name, page) in pages {
            write_atomically(&folder.join(name), page.as_bytes())?;
        }
        report::write_student(&folder, &self.grader.assignment.title, record)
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
