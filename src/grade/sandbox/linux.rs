//! The layers of isolation that only Linux has: Landlock and a filter on system calls.

use std::fs;
use std::io;
use std::os::fd::{AsRawFd, OwnedFd};
use std::path::{Path, PathBuf};
use std::time::Duration;

use landlock::{
    ABI, Access, AccessFs, AccessNet, Ruleset, RulesetAttr, RulesetCreatedAttr, RulesetError,
    Scope, path_beneath_rules,
};
use rustix::process::Signal;
use seccompiler::{BpfProgram, SeccompAction, SeccompFilter};

use super::confine::Step;

/// Older kernels enforce the part of this that they know.
const NEWEST: ABI = ABI::V6;
const SYSTEM: [&str; 11] = [
    "/usr",
    "/bin",
    "/sbin",
    "/lib",
    "/lib32",
    "/lib64",
    "/etc",
    "/nix/store",
    "/proc",
    "/sys/devices/system/cpu",
    "/dev/urandom",
];
const SINKS: [&str; 2] = ["/dev/null", "/dev/zero"];

/// Lets a process read the system's folders and `readable`, but not `protected`, and write only
/// in `writable`.
pub fn landlock(
    readable: &[PathBuf],
    protected: &[PathBuf],
    writable: &[&Path],
) -> io::Result<Step> {
    let temporary = std::env::temp_dir();
    let protected = protected.iter().chain([&temporary]);
    let protected: Vec<PathBuf> = protected.filter_map(|path| path.canonicalize().ok()).collect();
    let roots = SYSTEM.iter().map(Path::new).chain(readable.iter().map(AsRef::as_ref));
    let readable: Vec<PathBuf> = roots.flat_map(|root| all_but(root, &protected)).collect();
    let ruleset = ruleset(&readable, writable).map_err(io::Error::other)?;
    let ruleset = ruleset.ok_or_else(|| io::Error::other("the kernel does not offer it"))?;
    Ok(Box::new(move || {
        rustix::thread::set_no_new_privs(true)?;
        #[allow(unsafe_code, reason = "the child is set up between fork and exec")]
        // SAFETY: the call takes a descriptor that is open, and touches no memory.
        let result =
            unsafe { libc::syscall(libc::SYS_landlock_restrict_self, ruleset.as_raw_fd(), 0) };
        if result < 0 { Err(io::Error::last_os_error()) } else { Ok(()) }
    }))
}

/// Has the calling process killed when the grader is. The other layers do not depend on this.
pub fn end_with_parent() {
    let _ = rustix::process::set_parent_process_death_signal(Some(Signal::KILL));
    let _ = rustix::thread::set_no_new_privs(true);
}

/// Paths that together cover `root` but for what is protected, since Landlock can only allow.
fn all_but(root: &Path, protected: &[PathBuf]) -> Vec<PathBuf> {
    let Ok(root) = root.canonicalize() else { return Vec::new() };
    if protected.contains(&root) {
        return Vec::new();
    }
    if !protected.iter().any(|path| path.starts_with(&root)) {
        return vec![root];
    }
    let entries = fs::read_dir(root).into_iter().flatten().flatten();
    entries
        .filter(|entry| entry.file_type().is_ok_and(|kind| !kind.is_symlink()))
        .flat_map(|entry| all_but(&entry.path(), protected))
        .collect()
}

/// `None` where the kernel has no Landlock.
fn ruleset(readable: &[PathBuf], writable: &[&Path]) -> Result<Option<OwnedFd>, RulesetError> {
    let devices = AccessFs::MakeChar | AccessFs::MakeBlock;
    let writable = SINKS.iter().map(Path::new).chain(writable.iter().copied());
    let ruleset = Ruleset::default()
        .handle_access(AccessFs::from_all(NEWEST))?
        .handle_access(AccessNet::from_all(NEWEST))?
        .scope(Scope::from_all(NEWEST))?
        .create()?
        .add_rules(path_beneath_rules(readable, AccessFs::from_read(NEWEST)))?
        .add_rules(path_beneath_rules(writable, AccessFs::from_all(NEWEST) & !devices))?;
    Ok(ruleset.into())
}

/// Refuses sockets, and the calls by which a process would leave the group that gets killed.
pub fn call_filter() -> io::Result<Step> {
    let refused = [libc::SYS_socket, libc::SYS_io_uring_setup, libc::SYS_setsid, libc::SYS_setpgid];
    let filter = SeccompFilter::new(
        refused.into_iter().map(|call| (call as _, Vec::new())).collect(),
        SeccompAction::Allow,
        SeccompAction::Errno(libc::EPERM as u32),
        std::env::consts::ARCH.try_into().map_err(io::Error::other)?,
    );
    let filter: BpfProgram = filter.and_then(TryInto::try_into).map_err(io::Error::other)?;
    Ok(Box::new(move || seccompiler::apply_filter(&filter).map_err(|_| io::Error::last_os_error())))
}

/// The processor time that a process and the children it has waited for have used.
pub fn processor_time(process: u32) -> Option<Duration> {
    /// The unit of these counts is fixed by the kernel's interface.
    const TICK: Duration = Duration::from_millis(10);
    let status = fs::read(format!("/proc/{process}/stat")).ok()?;
    let status = String::from_utf8_lossy(&status);
    let times = status.rsplit_once(") ")?.1.split(' ').skip(11).take(4);
    Some(TICK * times.map(|ticks| ticks.parse::<u32>().ok()).sum::<Option<u32>>()?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_protected_folder_is_cut_out_of_a_readable_one() {
        let root = tempfile::tempdir().unwrap();
        let root = root.path().canonicalize().unwrap();
        for folder in ["lib", "src/course/solution", "src/other"] {
            fs::create_dir_all(root.join(folder)).unwrap();
        }
        std::os::unix::fs::symlink(root.join("src/course/solution"), root.join("link")).unwrap();
        let mut readable = all_but(&root, &[root.join("src/course")]);
        readable.sort();
        assert_eq!(readable, [root.join("lib"), root.join("src/other")]);
    }
}
