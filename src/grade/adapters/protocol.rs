//! The grader's side of the line protocol, which `docs/reference/protocol.md` describes.

use serde::Deserialize;
use serde_json::json;

use super::{Effort, Interpreter};
use crate::grade::answer::Answer;
use crate::grade::sandbox::{Process, RunError, Sandbox};
use crate::source::abridged;
use crate::tree::Tree;

const VERSION: u64 = 1;
const MOST_NOTES: usize = 10;

/// Gives the text that an interpreter is fed for a program.
pub type Spelling<'a> = Box<dyn Fn(&Tree) -> String + 'a>;

/// An interpreter that speaks the protocol.
pub struct Client<'a> {
    sandbox: &'a Sandbox,
    argv: Vec<String>,
    spell: Spelling<'a>,
    /// `None` once it is lost, until the next program needs it.
    process: Option<Process<'a>>,
    last_id: u64,
    notes: Vec<String>,
    printed: String,
}

#[derive(Deserialize)]
struct Greeting {
    protocol: u64,
    #[serde(default)]
    ready: bool,
    error: Option<String>,
    #[serde(default)]
    notes: Vec<String>,
}

#[derive(Deserialize)]
struct Reply {
    id: u64,
    output: Option<Vec<String>>,
    error: Option<String>,
    kind: Option<String>,
    lacks: Option<String>,
    limit: Option<String>,
}

impl Reply {
    fn answer(self) -> Option<Answer> {
        Some(match self {
            Reply { lacks: Some(what), .. } => Answer::Lacks(abridged(&what, 200)),
            Reply { limit: Some(what), .. } => Answer::Stopped(format!("reached a limit: {what}")),
            Reply { error: Some(message), output, kind, .. } => {
                Answer::Failure { output: output.unwrap_or_default(), kind, message }
            }
            Reply { output, .. } => Answer::Output(output?),
        })
    }
}

impl<'a> Client<'a> {
    pub fn start(
        sandbox: &'a Sandbox,
        argv: Vec<String>,
        spell: Spelling<'a>,
    ) -> Result<Self, RunError> {
        let (process, notes) = greet(sandbox, &argv)?;
        let process = Some(process);
        Ok(Client { sandbox, argv, spell, process, last_id: 0, notes, printed: String::new() })
    }
}

/// Starts the process and waits until it is ready.
fn greet<'a>(
    sandbox: &'a Sandbox,
    argv: &[String],
) -> Result<(Process<'a>, Vec<String>), RunError> {
    let mut process = Process::start(sandbox, argv)?;
    let line = process.ask(b"", sandbox.quota().load_time())?;
    let line = line.map_err(|loss| process.not_loaded(format!("while loading, it {loss}")))?;
    let reason = match serde_json::from_str(&line) {
        Ok(Greeting { protocol: VERSION, error: Some(reason), .. }) => reason,
        Ok(Greeting { protocol: VERSION, ready: true, notes, .. }) => {
            let notes = notes.iter().take(MOST_NOTES).map(|note| abridged(note, 1000));
            return Ok((process, notes.collect()));
        }
        Ok(Greeting { protocol, .. }) if protocol != VERSION => {
            format!("it speaks version {protocol} of the protocol, and Denota version {VERSION}")
        }
        _ => format!("its first line is not the protocol's greeting: {}", abridged(&line, 200)),
    };
    Err(RunError::NotLoaded(reason))
}

impl Interpreter for Client<'_> {
    fn run(&mut self, program: &Tree, effort: Effort) -> Result<Answer, RunError> {
        let mut process = match self.process.take() {
            Some(process) => process,
            None => greet(self.sandbox, &self.argv)?.0,
        };
        self.last_id += 1;
        let (text, time) = ((self.spell)(program), effort.time(self.sandbox.quota()));
        let request = json!({ "id": self.last_id, "program": text, "seconds": time.as_secs_f64() });
        let line = process.ask(format!("{request}\n").as_bytes(), time)?;
        self.printed = process.printed();
        let line = match line {
            Ok(line) => line,
            Err(loss) => return Ok(Answer::Stopped(loss.to_string())),
        };
        let reply = serde_json::from_str::<Reply>(&line).ok();
        let Some(answer) = reply.filter(|reply| reply.id == self.last_id).and_then(Reply::answer)
        else {
            return Ok(Answer::Stopped(format!(
                "broke the protocol with {}",
                abridged(&line, 200)
            )));
        };
        self.process = Some(process);
        Ok(answer)
    }

    fn show(&self, program: &Tree) -> String {
        (self.spell)(program)
    }

    fn notes(&self) -> Vec<String> {
        self.notes.clone()
    }

    fn printed(&self) -> String {
        self.printed.clone()
    }
}
