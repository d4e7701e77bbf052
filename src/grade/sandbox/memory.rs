//! Watching a submission's memory from outside, where the system refuses to limit it.

use std::io;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

/// Each look starts a process, so looks are rarer than requests.
const INTERVAL: Duration = Duration::from_millis(100);

pub struct Watch {
    last_look: Instant,
}

impl Watch {
    pub fn new() -> Self {
        Watch { last_look: Instant::now() }
    }

    /// Whether it is time for a look, and the look finds `process` above the limit.
    pub fn finds_above(&mut self, process: u32, most_mib: u64) -> bool {
        if self.last_look.elapsed() < INTERVAL {
            return false;
        }
        let used = resident_mib(process);
        self.last_look = Instant::now();
        used.is_ok_and(|used| used > most_mib)
    }
}

/// The resident size of a process and of the group that it leads. Every Unix has `ps`, and these
/// options mean the same on Linux and macOS.
pub fn resident_mib(process: u32) -> io::Result<u64> {
    let mut ps = Command::new("ps");
    ps.args(["-A", "-o", "pid=", "-o", "pgid=", "-o", "rss="]).stdin(Stdio::null());
    let listing =
        ps.output().map_err(|cause| io::Error::other(format!("cannot run ps: {cause}")))?;
    let kib = resident_kib(&String::from_utf8_lossy(&listing.stdout), process.into());
    kib.map(|kib| kib / 1024).ok_or_else(|| io::Error::other("ps does not list the process"))
}

fn resident_kib(listing: &str, process: u64) -> Option<u64> {
    let sizes = listing.lines().filter_map(|line| {
        let mut numbers = line.split_whitespace().map(|number| number.parse::<u64>().ok());
        let [id, group, kib] = [numbers.next()??, numbers.next()??, numbers.next()??];
        (id == process || group == process).then_some(kib)
    });
    sizes.reduce(u64::saturating_add)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_process_and_its_group_are_added_up() {
        let listing = "    1     1  900\n   40     1   30\n   41    40  200\n   42    42    7\n";
        assert_eq!(resident_kib(listing, 40), Some(230));
        assert_eq!(resident_kib(listing, 43), None);
    }
}
