//! An OCaml toplevel with the driver running in it.

use std::time::Duration;

use crate::grade::sandbox::{NoReply, Process, RunError, Sandbox};
use crate::ocaml::unquote;
use crate::source::abridged;

const DRIVER: &str = include_str!("driver.ml");
const DRIVER_NAME: &str = "denota-driver.ml";
/// The time between two calls of the driver's `tick`.
pub const TICK: Duration = Duration::from_millis(10);

pub struct Toplevel<'a> {
    sandbox: &'a Sandbox,
    process: Process<'a>,
}

#[derive(Debug)]
pub enum Reply {
    Done(String),
    Raised(String),
    /// The compiler did not accept the phrase.
    Refused(String),
    Stopped(String),
    /// The process is gone, or can no longer be trusted.
    Lost(String),
}

impl<'a> Toplevel<'a> {
    /// No code of the submission's has run yet, so any failure here is the grader's.
    pub fn start(sandbox: &'a Sandbox, program: &str) -> Result<Self, RunError> {
        sandbox.write(DRIVER_NAME, DRIVER)?;
        let argv = [program, "-noinit", "-w", "-a", "-I", "+compiler-libs", DRIVER_NAME];
        let process = Process::start(sandbox, &argv.map(String::from))?;
        let mut toplevel = Toplevel { sandbox, process };
        let tick = TICK.as_secs_f64();
        // Without the Unix library, a loop that allocates nothing costs a new process.
        let timer = format!(
            "#directory \"+unix\";; #load \"unix.cma\";; \
             let _ = Sys.set_signal Sys.sigvtalrm (Sys.Signal_handle Denota.tick); \
             Unix.(setitimer ITIMER_VIRTUAL {{ it_interval = {tick}; it_value = {tick} }});;"
        );
        match toplevel.ask("try", &timer, sandbox.quota().load_time())? {
            Reply::Lost(how) => {
                let printed = toplevel.printed();
                Err(RunError::Fault(format!(
                    "`{program}` {how} before the submission was loaded. {printed}"
                )))
            }
            _ => Ok(toplevel),
        }
    }

    pub fn ask(&mut self, command: &str, text: &str, limit: Duration) -> Result<Reply, RunError> {
        let request = format!("{command} {}\n{text}", text.len());
        let line = self.process.ask(request.as_bytes(), limit)?;
        let read = |line: String| {
            let (word, literal) = line.split_once(' ').unwrap_or_default();
            let said = String::from_utf8_lossy(&unquote(literal)).into_owned();
            match word {
                "done" => Reply::Done(said),
                "raised" => Reply::Raised(said),
                "refused" => Reply::Refused(said),
                "stopped" => Reply::Stopped(said),
                _ => Reply::Lost("wrote to the grader's channel".to_owned()),
            }
        };
        Ok(line.map_or_else(|loss: NoReply| Reply::Lost(loss.to_string()), read))
    }

    /// Runs a phrase of the grader's, and gives what it printed if it succeeded.
    pub fn attempt(&mut self, phrase: &str) -> Result<Option<String>, RunError> {
        match self.ask("try", phrase, self.sandbox.quota().load_time())? {
            Reply::Done(printed) => Ok(Some(printed)),
            Reply::Lost(how) => Err(self.process.not_loaded(format!("While loading, it {how}"))),
            Reply::Raised(_) | Reply::Refused(_) | Reply::Stopped(_) => Ok(None),
        }
    }

    /// Runs a phrase of the grader's that has to succeed.
    pub fn install(&mut self, phrase: &str) -> Result<(), RunError> {
        match self.ask("load", phrase, self.sandbox.quota().load_time())? {
            Reply::Done(_) => Ok(()),
            Reply::Refused(why) | Reply::Raised(why) | Reply::Stopped(why) | Reply::Lost(why) => {
                let why = abridged(&why, 400);
                Err(RunError::Fault(format!(
                    "Denota cannot call the submission's functions: {why}"
                )))
            }
        }
    }

    pub fn printed(&self) -> String {
        self.process.printed()
    }
}
