//! How much a program may take, and what is said when it takes more.

mod budget;
mod digits;
mod stack;

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

pub use budget::Budget;
pub use stack::{Headroom, deep};

const MIB: usize = 1 << 20;
/// No file within the limit on size spells out this many constructs.
const LARGEST_SPELLED_OUT: u64 = 1 << 27;

#[derive(Clone, Debug)]
pub struct Limits {
    pub source_bytes: usize,
    /// Levels of nested syntax. The items of one list or sequence are all on one level.
    pub nesting: usize,
    /// Calls in progress. `None` leaves it to the engine, since their frames differ in size.
    pub depth: Option<usize>,
    pub memory_bytes: usize,
    /// Decimal digits of one integer.
    pub digits: usize,
    pub steps: Option<u64>,
    /// Stops the run soon after another thread sets it, as a prompt does on Ctrl-C.
    pub interrupt: Option<Arc<AtomicBool>>,
}

impl Default for Limits {
    fn default() -> Self {
        Limits {
            source_bytes: 16 * MIB,
            nesting: 10_000,
            depth: None,
            memory_bytes: 1024 * MIB,
            digits: 1_000_000,
            steps: None,
            interrupt: None,
        }
    }
}

impl Limits {
    /// The defaults, for a run that must end.
    pub fn with_steps(steps: u64) -> Self {
        Limits { steps: Some(steps), ..Limits::default() }
    }

    /// The limits for a term that unfolds through its names to so many constructs. One that no file
    /// could spell out would run for ever in effect, so it always gets a limit on steps.
    pub fn for_term(&self, constructs: u64) -> Self {
        let bound = (constructs > LARGEST_SPELLED_OUT).then_some(2 * LARGEST_SPELLED_OUT);
        Limits { steps: self.steps.or(bound), ..self.clone() }
    }

    /// Checks the depth of a piece of syntax.
    pub fn admit_nesting(&self, levels: usize) -> Result<(), Exceeded> {
        if levels > self.nesting { Err(Exceeded::Nesting(self.nesting)) } else { Ok(()) }
    }
}

/// The limit that a program reached, with its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Exceeded {
    #[error("the source is larger than the limit of {0} bytes (--max-source-bytes)")]
    SourceBytes(usize),
    #[error("the syntax nests deeper than the limit of {0} levels (--max-nesting)")]
    Nesting(usize),
    #[error("calls nest deeper than the limit of {0} (--max-depth)")]
    Depth(usize),
    #[error("the program needs more memory than the limit of {} MiB (--max-memory)", .0 / MIB)]
    Memory(usize),
    #[error("an integer is longer than the limit of {0} digits (--max-digits)")]
    Digits(usize),
    #[error("the program ran past the limit of {0} steps (--max-steps)")]
    Steps(u64),
    #[error("interrupted")]
    Interrupted,
}
