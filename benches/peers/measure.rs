//! The processor time and memory of a whole process.

use std::process::Command;
use std::time::Instant;

pub type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

pub struct Measured {
    pub output: String,
    pub seconds: f64,
    mebibytes: u64,
}

impl std::fmt::Display for Measured {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "{:.2} s, {} MiB", self.seconds, self.mebibytes)
    }
}

/// The command's output, if it ends well.
pub fn succeeds(command: &mut Command) -> Outcome<String> {
    let output = command.output().map_err(|cause| format!("{command:?}: {cause}"))?;
    if !output.status.success() {
        return Err(format!("{command:?}: {}", String::from_utf8_lossy(&output.stderr)).into());
    }
    Ok(String::from_utf8(output.stdout)?)
}

/// The least wall time of some runs, in seconds.
pub fn quickest(runs: usize, command: &mut Command) -> Outcome<f64> {
    (0..runs).try_fold(f64::INFINITY, |best, _| {
        let start = Instant::now();
        succeeds(command).map(|_| best.min(start.elapsed().as_secs_f64()))
    })
}

/// The quickest of some runs of each command. They take turns, so that a busy spell of the machine
/// does not fall on one alone.
pub fn best_of(runs: usize, commands: &[Command]) -> Outcome<Vec<Measured>> {
    let mut best = commands.iter().map(once).collect::<Outcome<Vec<_>>>()?;
    for _ in 1..runs {
        for (best, command) in best.iter_mut().zip(commands) {
            let again = once(command)?;
            if again.seconds < best.seconds {
                *best = again;
            }
        }
    }
    Ok(best)
}

fn once(command: &Command) -> Outcome<Measured> {
    let usage = tempfile::NamedTempFile::new()?;
    let mut timed = Command::new("time");
    timed
        .args(["--format", "%U %S %M", "--output"])
        .arg(usage.path())
        .arg(command.get_program())
        .args(command.get_args());
    let output = succeeds(&mut timed)?;
    let report = std::fs::read_to_string(usage.path())?;
    let [user, system, kibibytes] = report.split_whitespace().collect::<Vec<_>>()[..] else {
        return Err(format!("GNU time reported `{report}`").into());
    };
    let seconds = user.parse::<f64>()? + system.parse::<f64>()?;
    Ok(Measured { output, seconds, mebibytes: kibibytes.parse::<u64>()? / 1024 })
}

pub fn geometric_mean(ratios: &[f64]) -> f64 {
    (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp()
}
