//! The order in which threads take their steps, in a form that a user can copy and edit.

use std::fmt::{self, Display, Formatter};
use std::str::FromStr;

/// The turns that a run starts with. After the last, the machine goes on as it usually does, so
/// the schedule without turns is the usual one.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Schedule(pub Vec<Turn>);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Turn {
    /// The thread with this number takes so many steps, or fewer if it suspends or ends.
    Run { thread: u64, steps: u64 },
    /// Time passes until the first sleeping thread wakes, although other threads could run.
    Wait,
}

const USUAL: &str = "usual";
const WAIT: &str = "wait";

impl Display for Turn {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match self {
            Turn::Run { thread, steps } => write!(out, "{thread}:{steps}"),
            Turn::Wait => out.write_str(WAIT),
        }
    }
}

impl Display for Schedule {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let Some((first, rest)) = self.0.split_first() else { return out.write_str(USUAL) };
        write!(out, "{first}")?;
        rest.iter().try_for_each(|turn| write!(out, ",{turn}"))
    }
}

impl FromStr for Schedule {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        if text.trim() == USUAL {
            return Ok(Schedule::default());
        }
        let turn = |word: &str| match word.split_once(':') {
            Some((thread, steps)) => {
                Some(Turn::Run { thread: thread.parse().ok()?, steps: steps.parse().ok()? })
            }
            None => (word == WAIT).then_some(Turn::Wait),
        };
        let turns = text.split(',').map(str::trim).map(|word| {
            turn(word).ok_or(format!("`{word}` is not a turn; write THREAD:STEPS, as in 1:20,2:5"))
        });
        turns.collect::<Result<_, _>>().map(Schedule)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_schedule_reads_back_as_it_is_written() {
        for text in ["usual", "1:20", "1:20,3:5,wait,2:1"] {
            assert_eq!(text.parse::<Schedule>().unwrap().to_string(), text);
        }
        for text in ["", "1", "1:", "a:1", "1:2,,3:4", "1:-2"] {
            assert!(text.parse::<Schedule>().is_err(), "{text}");
        }
    }
}
