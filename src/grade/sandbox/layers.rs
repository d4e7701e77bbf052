//! The layers of isolation that hold for one program, and what the teacher is told of the others.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use super::Policy;
use super::support::{SUPPORT, Support};

pub struct Layers {
    pub system: &'static Support,
    /// Unlike the other layers, this one depends on where the program and its files are.
    pub separate_user: Result<(), String>,
}

impl Layers {
    pub fn for_program(program: Option<&Path>, policy: &Policy) -> Self {
        let temporary = std::env::temp_dir();
        let needed = program.into_iter().chain(policy.readable.iter().map(PathBuf::as_path));
        let resolved = needed.filter_map(|path| path.canonicalize().ok());
        let above = resolved.filter_map(|path| Some(path.parent()?.to_owned()));
        let closed = above.chain(temporary.canonicalize()).find_map(|path| closed_folder(&path));
        let reachable = closed
            .map_or(Ok(()), |folder| Err(format!("other users cannot enter {}", folder.display())));
        Layers { system: &SUPPORT, separate_user: SUPPORT.separate_user.clone().and(reachable) }
    }

    /// The layers that are in force, as `result.json` names them.
    pub fn names(&self) -> Vec<String> {
        let is_limited = self.system.memory_limit.is_ok();
        let layers = [
            ("fresh folder", true),
            ("cleared environment", true),
            ("process group", self.system.process_group.is_ok()),
            ("time, memory and output limits", is_limited),
            ("time and output limits", !is_limited),
            ("memory watch", self.watches_memory()),
            ("separate user", self.separate_user.is_ok()),
            ("Landlock", self.system.landlock.is_ok()),
            ("system call filter", self.system.call_filter.is_ok()),
        ];
        layers.into_iter().filter(|(_, holds)| *holds).map(|(name, _)| name.to_owned()).collect()
    }

    pub fn watches_memory(&self) -> bool {
        self.system.memory_limit.is_err() && self.system.memory_watch.is_ok()
    }

    /// Says why no submission may run, if it would have all the rights of root.
    pub fn check(&self, policy: &Policy) -> Result<(), String> {
        match (&self.system.landlock, &self.separate_user) {
            (Err(landlock), Err(user)) if is_root() && policy.refuses_weak_isolation => {
                Err(format!(
                    "a submission would run as root, and could read the solution and change the \
                     marks: there is no Landlock ({landlock}) and no separate user ({user}). Run \
                     Denota as an ordinary user, or accept the risk with --allow-weak-isolation"
                ))
            }
            _ => Ok(()),
        }
    }

    /// A sentence for each layer that is missing: its name, the cause and what follows.
    pub fn warnings(&self) -> Vec<String> {
        let system = self.system;
        let files = match (&self.separate_user, is_root()) {
            (Ok(()), _) => "a submission can read the files that are open to all users",
            (Err(_), true) => "a submission can read the solution and change any file",
            (Err(_), false) => "a submission can read and change your files",
        };
        let memory = match &system.memory_watch {
            Ok(()) => "Denota watches the memory of each submission instead".to_owned(),
            Err(cause) => format!("a submission can use any amount of memory ({cause})"),
        };
        // Only root can have a separate user, so nobody else misses that layer.
        let user = if is_root() { &self.separate_user } else { &Ok(()) };
        let layers = [
            ("process group", &system.process_group, "a submission's processes may outlive it"),
            ("memory limit", &system.memory_limit, &memory),
            ("separate user", user, "submissions run as root"),
            ("Landlock", &system.landlock, files),
            ("system call filter", &system.call_filter, "a submission can open sockets"),
        ];
        let missing = layers.into_iter().filter_map(|(name, layer, effect)| {
            Some(format!("isolation: no {name} here ({}), so {effect}", layer.as_ref().err()?))
        });
        missing.collect()
    }
}

fn is_root() -> bool {
    rustix::process::geteuid().is_root()
}

/// A folder on the way to `folder`, or `folder` itself, that other users cannot enter.
fn closed_folder(folder: &Path) -> Option<PathBuf> {
    let is_open = |path: &Path| fs::metadata(path).is_ok_and(|it| it.permissions().mode() & 1 == 1);
    folder.ancestors().find(|path| !is_open(path)).map(Path::to_owned)
}

/// The layers that will be missing when `program` runs, or why it must not run at all.
pub fn check_isolation(program: &str, policy: &Policy) -> Result<Vec<String>, String> {
    let layers = Layers::for_program(super::locate(program).as_deref(), policy);
    layers.check(policy).map(|()| layers.warnings())
}
