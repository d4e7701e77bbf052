//! Setting up a child process so that it can harm nothing outside its folder.

use std::io;
use std::os::fd::{AsRawFd, OwnedFd};
use std::os::unix::fs::{fchown, lchown};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::Command;

use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};

use super::layers::Layers;
use super::{Sandbox, kernel};

/// A part of a child's set-up. It runs between fork and exec, so it makes only system calls, on
/// values that were prepared before the fork.
pub type Step = Box<dyn Fn() -> io::Result<()> + Send + Sync>;

/// The descriptors on which a child finds its requests and writes its answers.
const CHANNELS: [i32; 2] = [3, 4];
const LARGEST_FILE: u64 = 64 << 20;
/// Threads count too, and a virtual machine starts some for each core.
const MOST_PROCESSES: u64 = 256;
/// User numbers that neither distributions nor systemd give out.
pub const SPARE_USERS: std::ops::Range<u32> = 60_706..61_184;

/// The user that a sandbox's processes become, if the grader is root.
fn spare_user(sandbox: &Sandbox) -> u32 {
    SPARE_USERS.start + sandbox.serial.wrapping_add(std::process::id()) % SPARE_USERS.len() as u32
}

/// Confines `command`, whose program is at `program`. If one of `layers` then fails, the command
/// does not start, so that no result names a layer that was not in force.
pub fn confine(
    command: &mut Command,
    program: &Path,
    sandbox: &Sandbox,
    layers: &Layers,
    channels: [OwnedFd; 2],
) -> io::Result<()> {
    set_environment(command, program, sandbox.folder());
    if layers.system.process_group.is_ok() {
        command.process_group(0);
    }
    if layers.separate_user.is_ok() {
        give_to_spare_user(sandbox, &channels)?;
        command.uid(spare_user(sandbox)).gid(spare_user(sandbox));
    }
    before_exec(command, limits(sandbox, layers));
    if layers.system.landlock.is_ok() {
        let policy = &sandbox.policy;
        let readable = [installation(program), policy.readable.clone()].concat();
        before_exec(command, kernel::landlock(&readable, &policy.protected, &[sandbox.folder()])?);
    }
    if layers.system.call_filter.is_ok() {
        before_exec(command, kernel::call_filter()?);
    }
    // Moved out of the way, so that putting one in its place cannot close the other.
    let [requests, answers] = channels.map(|end| rustix::io::fcntl_dupfd_cloexec(end, 10));
    let channels = [requests?, answers?];
    let connect =
        move || channels.iter().zip(CHANNELS).try_for_each(|(end, number)| renumber(end, number));
    before_exec(command, Box::new(connect));
    Ok(())
}

pub fn before_exec(command: &mut Command, step: Step) {
    #[allow(unsafe_code, reason = "the child is set up between fork and exec")]
    // SAFETY: a `Step` only makes system calls on values that were prepared before the fork.
    unsafe {
        command.pre_exec(step)
    };
}

fn limits(sandbox: &Sandbox, layers: &Layers) -> Step {
    let memory = sandbox.quota.memory_mib.saturating_mul(1 << 20);
    let memory = layers.system.memory_limit.is_ok().then_some(memory);
    let mut others = vec![
        (Resource::Cpu, sandbox.quota.total_time().as_secs() * 2 + 2),
        (Resource::Fsize, LARGEST_FILE),
        (Resource::Core, 0),
    ];
    others.extend(layers.separate_user.is_ok().then_some((Resource::Nproc, MOST_PROCESSES)));
    Box::new(move || {
        kernel::end_with_parent();
        // The grader measures time and output itself, so it goes on where these are refused.
        for &(resource, most) in &others {
            let _ = lower(resource, most);
        }
        memory.map_or(Ok(()), |most| lower(Resource::Data, most))
    })
}

fn set_environment(command: &mut Command, program: &Path, folder: &Path) {
    let usual = ["/usr/local/bin", "/usr/bin", "/bin"].map(Path::new);
    let own = program.parent().filter(|own| !usual.contains(own));
    command.current_dir(folder).env_clear().env("LANG", "C.UTF-8");
    command.env("HOME", folder).env("TMPDIR", folder);
    command.env("PATH", std::env::join_paths(own.into_iter().chain(usual)).unwrap_or_default());
}

/// The folders that a program needs if it is installed outside the system's, as by opam.
fn installation(program: &Path) -> Vec<PathBuf> {
    let places = [program.to_owned(), program.canonicalize().unwrap_or_default()];
    let prefixes = places.iter().filter_map(|place| place.parent()?.parent());
    let parts = ["bin", "lib", "lib64", "libexec", "share", "etc", "collects"];
    prefixes.flat_map(|prefix| parts.map(|part| prefix.join(part))).chain(places.clone()).collect()
}

fn give_to_spare_user(sandbox: &Sandbox, channels: &[OwnedFd; 2]) -> io::Result<()> {
    let user = Some(spare_user(sandbox));
    // Some systems have no owners for pipes, and there any process may use a pipe that it holds.
    for end in channels {
        let _ = fchown(end, user, user);
    }
    let mut entries = walkdir::WalkDir::new(sandbox.folder()).into_iter().flatten();
    entries.try_for_each(|entry| match lchown(entry.path(), user, user) {
        // Another process of the submission may have removed the file meanwhile.
        Err(cause) if cause.kind() == io::ErrorKind::NotFound => Ok(()),
        result => result,
    })
}

pub fn lower(resource: Resource, most: u64) -> io::Result<()> {
    let most = Some(getrlimit(resource).maximum.map_or(most, |ceiling| ceiling.min(most)));
    Ok(setrlimit(resource, Rlimit { current: most, maximum: most })?)
}

#[allow(unsafe_code, reason = "the child is set up between fork and exec")]
fn renumber(end: &OwnedFd, number: i32) -> io::Result<()> {
    // SAFETY: whatever had this number in the child was going to be closed by the exec.
    if unsafe { libc::dup2(end.as_raw_fd(), number) } < 0 {
        return Err(io::Error::last_os_error());
    }
    Ok(())
}
