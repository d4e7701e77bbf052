//! The time and memory of a whole process.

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

/// The least wall time of some runs, with the output and the peak memory of the last.
pub fn best_of(runs: usize, command: &Command) -> Outcome<Measured> {
    let peak = tempfile::NamedTempFile::new()?;
    let mut timed = Command::new("time");
    timed
        .args(["--format", "%M", "--output"])
        .arg(peak.path())
        .arg(command.get_program())
        .args(command.get_args());
    let earlier = quickest(runs - 1, &mut timed)?;
    let start = Instant::now();
    let output = succeeds(&mut timed)?;
    let seconds = earlier.min(start.elapsed().as_secs_f64());
    Ok(Measured {
        output,
        seconds,
        mebibytes: std::fs::read_to_string(peak.path())?.trim().parse::<u64>()? / 1024,
    })
}

pub fn geometric_mean(ratios: &[f64]) -> f64 {
    (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp()
}
