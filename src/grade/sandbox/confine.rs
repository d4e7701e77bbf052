//! Setting up a child process so that it can harm nothing outside its folder.

use std::fs;
use std::io;
use std::os::fd::{AsRawFd, OwnedFd};
use std::os::unix::fs::{PermissionsExt, fchown, lchown};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::Command;

use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};

use super::Sandbox;

/// The descriptors on which a child finds its requests and writes its answers.
const CHANNELS: [i32; 2] = [3, 4];
const LARGEST_FILE: u64 = 64 << 20;
/// Threads count too, and a virtual machine starts some for each core.
const MOST_PROCESSES: u64 = 256;
/// User numbers that neither distributions nor systemd give out.
const SPARE_USERS: std::ops::Range<u32> = 60_706..61_184;

/// The user that a sandbox's processes become, if the grader is root.
fn spare_user(sandbox: &Sandbox) -> u32 {
    SPARE_USERS.start + sandbox.serial.wrapping_add(std::process::id()) % SPARE_USERS.len() as u32
}

/// Confines `command`, whose program is at `program`, and names the layers that will hold.
pub fn confine(
    command: &mut Command,
    program: &Path,
    sandbox: &Sandbox,
    channels: [OwnedFd; 2],
) -> io::Result<Vec<String>> {
    let mut layers: Vec<String> =
        ["fresh folder", "cleared environment", "process group", "time, memory and output limits"]
            .map(String::from)
            .into();
    set_environment(command, program, sandbox.folder());
    command.process_group(0);
    let mut limits = vec![
        (Resource::Data, sandbox.quota.memory_mib.saturating_mul(1 << 20)),
        (Resource::Cpu, sandbox.quota.total_time().as_secs() * 2 + 2),
        (Resource::Fsize, LARGEST_FILE),
        (Resource::Core, 0),
    ];
    if hand_over(sandbox, program, &channels) {
        command.uid(spare_user(sandbox)).gid(spare_user(sandbox));
        limits.push((Resource::Nproc, MOST_PROCESSES));
        layers.push("separate user".to_owned());
    }
    let kernel = super::kernel::Rules::new(sandbox, &installation(program))?;
    layers.extend(kernel.layers());
    // Moved out of the way, so that putting one in its place cannot close the other.
    let [requests, answers] = channels.map(|end| rustix::io::fcntl_dupfd_cloexec(end, 10));
    let channels = [requests?, answers?];
    let set_up = move || {
        limits.iter().try_for_each(|&(resource, most)| lower(resource, most))?;
        kernel.enforce()?;
        channels.iter().zip(CHANNELS).try_for_each(|(end, number)| renumber(end, number))
    };
    #[allow(unsafe_code, reason = "the child is set up between fork and exec")]
    // SAFETY: `set_up` only makes system calls on values that were prepared before the fork.
    unsafe {
        command.pre_exec(set_up)
    };
    Ok(layers)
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

/// Gives the folder and the channels to the sandbox's user, if the grader is root and another
/// user can reach all that the child needs.
fn hand_over(sandbox: &Sandbox, program: &Path, channels: &[OwnedFd; 2]) -> bool {
    let open_to_all = |path: &Path| {
        let searchable =
            |above: &Path| fs::metadata(above).is_ok_and(|m| m.permissions().mode() & 1 == 1);
        path.canonicalize().is_ok_and(|path| path.ancestors().skip(1).all(searchable))
    };
    let user = Some(spare_user(sandbox));
    let mut needed = [program, sandbox.folder()]
        .into_iter()
        .chain(sandbox.policy.readable.iter().map(PathBuf::as_path));
    rustix::process::geteuid().is_root()
        && needed.all(open_to_all)
        && channels.iter().all(|end| fchown(end, user, user).is_ok())
        && (walkdir::WalkDir::new(sandbox.folder()).into_iter().flatten())
            .all(|entry| lchown(entry.path(), user, user).is_ok())
}

fn lower(resource: Resource, most: u64) -> io::Result<()> {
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
