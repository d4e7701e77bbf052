//! The place where one submission runs: a fresh folder, a time budget, and confined processes.

#[cfg(unix)]
mod confine;
#[cfg(unix)]
#[cfg_attr(target_os = "linux", path = "linux.rs")]
#[cfg_attr(not(target_os = "linux"), path = "portable.rs")]
mod kernel;
#[cfg(unix)]
mod layers;
#[cfg(unix)]
mod memory;
#[cfg_attr(not(unix), path = "unsupported.rs")]
mod process;
mod quota;
#[cfg(unix)]
mod support;
mod version;

use std::cell::{Cell, RefCell};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};
use std::time::Duration;

#[cfg(unix)]
pub use layers::check_isolation;
pub use process::Process;
#[cfg(not(unix))]
pub use process::check_isolation;
pub use quota::Quota;
pub use version::{installed_version, is_version};

use crate::grade::record::Doubt;
use crate::grade::submissions::Contents;

/// Why a submission cannot be asked anything more.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum RunError {
    /// The submission's own doing, in words for its author.
    #[error("{0}")]
    NotLoaded(String),
    /// It could not be loaded, and the cause may be that Denota does not understand it.
    #[error("{}", .0.reason)]
    NeedsReview(Doubt),
    #[error("it used up its time")]
    OutOfTime,
    /// The grader's doing.
    #[error("{0}")]
    Fault(String),
    #[error("interrupted")]
    Interrupted,
}

impl From<std::io::Error> for RunError {
    fn from(cause: std::io::Error) -> Self {
        RunError::Fault(cause.to_string())
    }
}

/// Why no answer came. The process is dead afterwards.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum NoReply {
    #[error("did not finish in time")]
    TimedOut,
    #[error("printed more than the limit of {0} KiB")]
    TooMuchOutput(usize),
    #[error("used more than the limit of {0} MiB of memory")]
    OutOfMemory(u64),
    #[error("ended the process with exit code {0}")]
    Exited(i32),
    #[error("crashed with signal {0}")]
    Signalled(i32),
}

impl Process<'_> {
    /// A submission's failure to load, with what it printed, which often says why.
    pub fn not_loaded(&self, reason: String) -> RunError {
        RunError::NotLoaded(match self.printed() {
            nothing if nothing.is_empty() => reason,
            printed => format!("{reason}, after printing:\n{printed}"),
        })
    }
}

/// What all the sandboxes of a batch have in common.
#[derive(Clone, Debug, Default)]
pub struct Policy {
    /// Kept from submissions even if they lie inside a system folder.
    pub protected: Vec<PathBuf>,
    /// Open to submissions for reading, besides the system's folders.
    pub readable: Vec<PathBuf>,
    /// Whether a process is refused if it would run as root with nothing to keep it from files.
    pub refuses_weak_isolation: bool,
    /// Set by another thread to end the batch.
    pub interrupt: Arc<AtomicBool>,
}

impl Policy {
    pub fn check_interrupt(&self) -> Result<(), RunError> {
        if self.interrupt.load(Ordering::Relaxed) { Err(RunError::Interrupted) } else { Ok(()) }
    }
}

pub struct Sandbox {
    folder: tempfile::TempDir,
    policy: Policy,
    quota: Quota,
    /// Differs among the sandboxes that exist at one time.
    serial: u32,
    spent: Cell<Duration>,
    layers: RefCell<Vec<String>>,
}

impl Sandbox {
    /// A fresh folder that holds the submission's files.
    pub fn new(contents: &Contents, quota: &Quota, policy: &Policy) -> Result<Self, RunError> {
        static MADE: AtomicU32 = AtomicU32::new(0);
        let folder = private_folder().map_err(|cause| {
            RunError::Fault(format!("cannot make a folder to run the submission in: {cause}"))
        })?;
        contents.write_to(folder.path())?;
        Ok(Sandbox {
            folder,
            policy: policy.clone(),
            quota: quota.clone(),
            serial: MADE.fetch_add(1, Ordering::Relaxed),
            spent: Cell::default(),
            layers: RefCell::default(),
        })
    }

    /// The working directory of its processes, and the only one in which they can write.
    pub fn folder(&self) -> &Path {
        self.folder.path()
    }

    pub fn quota(&self) -> &Quota {
        &self.quota
    }

    /// Puts a file of the grader's into the folder, in place of whatever has its name.
    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> Result<(), RunError> {
        let path = self.folder().join(name);
        // Removed and not overwritten, since the submission may have left a link there.
        let _ = fs::remove_file(&path).or_else(|_| fs::remove_dir_all(&path));
        Ok(std::io::Write::write_all(&mut fs::File::create_new(path)?, contents.as_ref())?)
    }

    /// The layers of isolation that its processes ran under.
    pub fn layers(&self) -> Vec<String> {
        self.layers.borrow().clone()
    }

    /// Does work that may use the time that is left, and then gives that time back.
    pub fn free_of_charge<T>(&self, work: impl FnOnce() -> T) -> T {
        let spent = self.spent.get();
        let result = work();
        self.spent.set(spent);
        result
    }

    /// Does work of Denota's own on the submission's behalf, and counts its processor time.
    pub fn charged<T>(&self, work: impl FnOnce() -> T) -> Result<T, RunError> {
        if self.time_left().is_zero() {
            return Err(RunError::OutOfTime);
        }
        let started = thread_time();
        let result = work();
        self.spent.set(self.spent.get() + thread_time().saturating_sub(started));
        Ok(result)
    }

    fn time_left(&self) -> Duration {
        self.quota.total_time().saturating_sub(self.spent.get())
    }
}

/// The processor time that this thread has used.
fn thread_time() -> Duration {
    #[cfg(unix)]
    let time = rustix::time::clock_gettime(rustix::time::ClockId::ThreadCPUTime).try_into().ok();
    #[cfg(not(unix))]
    let time = None;
    time.unwrap_or_default()
}

fn private_folder() -> std::io::Result<tempfile::TempDir> {
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o700));
    builder.prefix("denota-").tempdir()
}

/// Where `program` is on the grader's own `PATH`.
pub fn locate(program: &str) -> Option<PathBuf> {
    let path = std::env::var_os("PATH").unwrap_or_default();
    let found = std::env::split_paths(&path).map(|folder| folder.join(program));
    std::path::absolute(found.into_iter().find(|file| file.is_file())?).ok()
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_file_of_the_grader_is_not_written_through_a_link_that_the_submission_left() {
        let sandbox = Sandbox::new(&Contents::default(), &Quota::default(), &Policy::default());
        let (sandbox, outside) = (sandbox.unwrap(), tempfile::NamedTempFile::new().unwrap());
        std::os::unix::fs::symlink(outside.path(), sandbox.folder().join("next")).unwrap();
        sandbox.write("next", "text").unwrap();
        assert_eq!(fs::read(sandbox.folder().join("next")).unwrap(), b"text");
        assert_eq!(fs::read(outside.path()).unwrap(), b"");
    }
}
