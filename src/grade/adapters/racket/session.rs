//! A process in which the driver has loaded a submission.

use std::collections::BTreeMap;
use std::time::Duration;

use super::code::{Code, Datum, read};
use super::driver;
use super::files::{Candidate, Files};
use super::settings::Settings;
use crate::grade::adapters::Effort;
use crate::grade::sandbox::{Process, RunError, Sandbox};
use crate::source::abridged;

const MOST_NOTES: usize = 10;
/// The rest of a program's time is left for collecting garbage, stopping it and answering.
const SHARE_OF_TIME: f64 = 0.5;
/// After so many small programs have used up their time, the next are given less.
const TIMEOUTS_BEFORE_A_SHORTER_LIMIT: u32 = 2;
/// Such a program still gets this many times what the slowest one that finished took.
const SLOWEST_TIMES: u32 = 10;
const LEAST_TIME: Duration = Duration::from_millis(20);

/// What the driver found in a submission.
#[derive(Default)]
pub struct Contents {
    pub code: Code,
    pub notes: Vec<String>,
    /// The libraries and files that it requires and that are not there.
    pub absent: Vec<String>,
    /// The names that it defines, each with a bit for every number of arguments that it takes.
    pub offers: BTreeMap<String, Option<u32>>,
}

impl Contents {
    pub fn takes(&self, name: &str, count: usize) -> bool {
        self.offers.get(name).copied().flatten().is_some_and(|mask| mask >> count.min(12) & 1 == 1)
    }
}

#[derive(Clone, Debug)]
pub enum Outcome {
    Value(Datum),
    Error(String),
    /// It reached a name that nothing defines.
    Absent(String),
    /// The text follows "it".
    Stopped(String),
}

#[derive(Clone, Debug)]
pub struct Reply {
    pub outcome: Outcome,
    pub printed: String,
}

pub struct Session<'a> {
    sandbox: &'a Sandbox,
    command: Vec<String>,
    /// `None` once it is lost, until the next program needs it.
    process: Option<Process<'a>>,
    slowest: Duration,
    timeouts: u32,
}

impl<'a> Session<'a> {
    /// Loads the candidate. `wanted` are names to look for, besides those of the settings.
    pub fn start(
        sandbox: &'a Sandbox,
        settings: &Settings,
        files: &Files,
        candidate: &Candidate,
        wanted: &[&str],
    ) -> Result<(Self, Contents), RunError> {
        let strings =
            |all: &[String]| Datum::List(all.iter().cloned().map(Datum::String).collect());
        let wanted =
            Datum::List(settings.names().chain(wanted.iter().copied()).map(Datum::named).collect());
        let observer = settings.observer.clone().map_or(Datum::Boolean(false), Datum::String);
        let mut command = driver::install(sandbox.folder())?;
        command.push(
            Datum::List(vec![strings(&candidate.paths), strings(&files.paths), wanted, observer])
                .to_string(),
        );
        let (process, contents) = greet(sandbox, &command)?;
        let process = Some(process);
        Ok((Session { sandbox, command, process, slowest: Duration::ZERO, timeouts: 0 }, contents))
    }

    /// Evaluates `call`. The structures named in `opaque` are not looked into.
    pub fn ask(
        &mut self,
        call: &Datum,
        input: &str,
        opaque: &Datum,
        effort: Effort,
    ) -> Result<Reply, RunError> {
        let mut process = match self.process.take() {
            Some(process) => process,
            None => greet(self.sandbox, &self.command)?.0,
        };
        let time = effort.time(self.sandbox.quota());
        let (seconds, input) =
            (self.allowance(time, effort).as_secs_f64(), Datum::String(input.into()));
        let request = format!("({seconds} {input} {opaque} {call})\n");
        // The driver keeps to the allowance. This limit is for a process that no longer reads requests.
        let line = process.ask(request.as_bytes(), time.max(Duration::from_millis(500)))?;
        let stopped = |how| Reply { outcome: Outcome::Stopped(how), printed: String::new() };
        let (reply, spent) = match line.as_deref().map(reply) {
            Ok(Some(answered)) => answered,
            Ok(None) => return Ok(stopped("wrote where only Denota's own code may".to_owned())),
            Err(loss) => return Ok(stopped(loss.to_string())),
        };
        self.process = Some(process);
        match (&reply.outcome, effort) {
            (Outcome::Stopped(how), Effort::Short) if how.ends_with("time") => self.timeouts += 1,
            (Outcome::Stopped(_), _) | (_, Effort::Any) => {}
            (_, Effort::Short) => self.slowest = self.slowest.max(spent),
        }
        Ok(reply)
    }

    fn allowance(&self, time: Duration, effort: Effort) -> Duration {
        let whole = time.mul_f64(SHARE_OF_TIME);
        match effort {
            Effort::Short if self.timeouts >= TIMEOUTS_BEFORE_A_SHORTER_LIMIT => {
                whole.min((self.slowest * SLOWEST_TIMES).max(LEAST_TIME))
            }
            Effort::Short | Effort::Any => whole,
        }
    }
}

fn reply(line: &str) -> Option<(Reply, Duration)> {
    let message = read(line).pop()?;
    let [_, content, Datum::String(printed), Datum::Number(spent)] = message.items() else {
        return None;
    };
    let text = || content.string().map(String::from);
    let outcome = match message.head()? {
        "value" => Outcome::Value(content.clone()),
        "error" => Outcome::Error(text()?),
        "absent" => Outcome::Absent(text()?),
        "limit" => Outcome::Stopped(format!("reached a limit: {}", text()?)),
        _ => return None,
    };
    let spent = Duration::from_millis(spent.parse::<u32>().unwrap_or(0).into());
    Some((Reply { outcome, printed: printed.clone() }, spent))
}

/// Starts the process and waits until it is ready.
fn greet<'a>(
    sandbox: &'a Sandbox,
    command: &[String],
) -> Result<(Process<'a>, Contents), RunError> {
    let mut process = Process::start(sandbox, command)?;
    let line = process.ask(b"", sandbox.quota().load_time())?;
    let line = line.map_err(|loss| process.not_loaded(format!("while loading, it {loss}")))?;
    let greeting = read(&line).pop().unwrap_or(Datum::Boolean(false));
    let texts = |list: &Datum| -> Vec<String> {
        let all = list.items().iter().filter_map(Datum::string);
        all.take(MOST_NOTES).map(|text| abridged(text, 1000)).collect()
    };
    match (greeting.head(), greeting.after(1)) {
        (Some("ready"), [forms, notes, absent, offers]) => {
            let offer = |entry: &Datum| match entry.items() {
                [Datum::Symbol(name), Datum::Number(mask)] => {
                    Some((name.clone(), mask.parse().ok()))
                }
                _ => Some((entry.head()?.to_owned(), None)),
            };
            let code = Code::new(forms.items().to_vec());
            let offers = offers.items().iter().filter_map(offer).collect();
            Ok((process, Contents { code, notes: texts(notes), absent: texts(absent), offers }))
        }
        (Some("refused"), [Datum::String(reason), notes]) => {
            let lines: Vec<String> = [reason.clone()].into_iter().chain(texts(notes)).collect();
            Err(RunError::NotLoaded(lines.join("\n")))
        }
        _ => {
            Err(process
                .not_loaded("while loading, it wrote where only Denota's own code may".into()))
        }
    }
}
