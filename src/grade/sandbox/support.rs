//! Which layers of isolation this system grants. Each layer is tried once, in a child process
//! that ends at once, since a container may refuse what its kernel has.

use std::fs;
use std::io;
use std::os::unix::fs::lchown;
use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};
use std::sync::LazyLock;

use rustix::process::{Pid, Resource, Signal, kill_process_group};

use super::confine::{SPARE_USERS, Step, before_exec, lower};
use super::{kernel, memory};

/// For each layer, why the system refuses it, if it does.
pub struct Support {
    pub process_group: Result<(), String>,
    pub memory_limit: Result<(), String>,
    pub memory_watch: Result<(), String>,
    pub landlock: Result<(), String>,
    pub call_filter: Result<(), String>,
    pub separate_user: Result<(), String>,
}

pub static SUPPORT: LazyLock<Support> = LazyLock::new(|| {
    let reason = |tried: io::Result<()>| tried.map_err(|cause| cause.to_string());
    let memory_limit = try_in_child(Box::new(|| lower(Resource::Data, 1 << 20)));
    Support {
        process_group: reason(kill_a_group(None)),
        memory_watch: reason(if memory_limit.is_ok() { Ok(()) } else { watch_this_process() }),
        memory_limit: reason(memory_limit),
        landlock: reason(kernel::landlock(&[], &[], &[]).and_then(try_in_child)),
        call_filter: reason(kernel::call_filter().and_then(try_in_child)),
        separate_user: reason(use_another_user()),
    }
});

fn try_in_child(step: Step) -> io::Result<()> {
    #[allow(unsafe_code, reason = "the child ends between fork and exec")]
    // SAFETY: `_exit` runs no handler of the parent's, and may be called after a fork.
    let then_end = move || step().map(|()| unsafe { libc::_exit(0) });
    let mut command = Command::new("/");
    before_exec(&mut command, Box::new(then_end));
    let status = command.status()?;
    status.success().then_some(()).ok_or_else(|| io::Error::other(status.to_string()))
}

/// Starts a process group, as another user if one is given, and kills it.
fn kill_a_group(user: Option<u32>) -> io::Result<()> {
    let mut command = Command::new("/bin/sh");
    command.args(["-c", "read -r line"]).env_clear().process_group(0);
    command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
    if let Some(user) = user {
        command.uid(user).gid(user);
    }
    let mut child = command.spawn().map_err(while_trying("start a process"))?;
    let killed = kill_process_group(Pid::from_child(&child), Signal::KILL);
    // Waiting closes the shell's input, so the shell ends even if it could not be killed.
    child.wait()?;
    killed.map_err(io::Error::from).map_err(while_trying("kill a process"))
}

/// The grader has to give a folder to the user, go on writing there, and kill the user's processes.
fn use_another_user() -> io::Result<()> {
    if !rustix::process::geteuid().is_root() {
        return Err(io::Error::other("Denota does not run as root"));
    }
    let user = SPARE_USERS.start;
    let folder = super::private_folder()?;
    lchown(folder.path(), Some(user), Some(user)).map_err(while_trying("give away a folder"))?;
    let file = folder.path().join("file");
    fs::write(&file, "").map_err(while_trying("write into another user's folder"))?;
    kill_a_group(Some(user)).map_err(|cause| io::Error::other(format!("as another user, {cause}")))
}

fn watch_this_process() -> io::Result<()> {
    memory::resident_mib(std::process::id()).map(drop)
}

fn while_trying(action: &'static str) -> impl Fn(io::Error) -> io::Error {
    move |cause| io::Error::other(format!("cannot {action}: {cause}"))
}
