//! What is left of the limits during one run.

use std::sync::atomic::Ordering;

use super::{Exceeded, Limits, MIB};

/// Steps between looks at the memory in use and the interrupt flag.
const STRETCH: u64 = 1 << 18;
/// Bytes that may be reserved between those looks.
const UNCHECKED_BYTES: usize = 16 * MIB;

/// Counts steps, calls and memory for an evaluator.
///
/// Memory is what the process has gained since the run became long enough to matter. That takes
/// in frames, environments and the host's stack alike, and costs the evaluators no bookkeeping.
#[derive(Clone, Debug)]
pub struct Budget {
    limits: Limits,
    max_depth: usize,
    /// Steps left in the current stretch.
    fuel: u64,
    /// Steps left after the current stretch.
    later: u64,
    reserved: usize,
    resident_at_start: Option<usize>,
}

impl Budget {
    pub fn recursive(limits: &Limits) -> Self {
        Self::new(limits, 400_000)
    }

    pub fn iterative(limits: &Limits) -> Self {
        Self::new(limits, 2_000_000)
    }

    fn new(limits: &Limits, default_depth: usize) -> Self {
        let steps = limits.steps.unwrap_or(u64::MAX);
        let fuel = steps.min(STRETCH);
        Budget {
            limits: limits.clone(),
            max_depth: limits.depth.unwrap_or(default_depth),
            fuel,
            later: steps - fuel,
            reserved: 0,
            resident_at_start: None,
        }
    }

    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    /// Pays for one step.
    #[inline(always)]
    pub fn step(&mut self) -> Result<(), Exceeded> {
        if self.fuel == 0 {
            self.next_stretch()?;
        }
        self.fuel -= 1;
        Ok(())
    }

    /// Whether so many steps can be taken now and paid for afterwards, with [`spend`](Self::spend).
    #[inline(always)]
    pub fn has_ready(&self, steps: u32) -> bool {
        self.fuel >= u64::from(steps)
    }

    #[inline(always)]
    pub fn spend(&mut self, steps: u32) {
        self.fuel -= u64::from(steps);
    }

    pub fn max_depth(&self) -> usize {
        self.max_depth
    }

    /// Checks the number of calls in progress.
    #[inline(always)]
    pub fn admit_depth(&self, calls: usize) -> Result<(), Exceeded> {
        if calls > self.max_depth { Err(Exceeded::Depth(self.max_depth)) } else { Ok(()) }
    }

    /// Asks before a step takes an amount of memory that the program chooses, as for a string.
    #[inline]
    pub fn reserve(&mut self, bytes: usize) -> Result<(), Exceeded> {
        self.reserved = self.reserved.saturating_add(bytes);
        if self.reserved > UNCHECKED_BYTES {
            self.check_memory_and_interrupt(bytes)
        } else {
            Ok(())
        }
    }

    #[cold]
    fn next_stretch(&mut self) -> Result<(), Exceeded> {
        if self.later == 0 {
            return Err(Exceeded::Steps(self.limits.steps.unwrap_or(u64::MAX)));
        }
        self.check_memory_and_interrupt(0)?;
        self.fuel = self.later.min(STRETCH);
        self.later -= self.fuel;
        Ok(())
    }

    /// Checks now that `wanted` more bytes fit in the limit, and that the run is not to stop.
    #[cold]
    pub fn check_memory_and_interrupt(&mut self, wanted: usize) -> Result<(), Exceeded> {
        self.reserved = 0;
        if self.limits.interrupt.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            return Err(Exceeded::Interrupted);
        }
        let resident = memory_stats::memory_stats().map_or(0, |stats| stats.physical_mem);
        let gained = resident.saturating_sub(*self.resident_at_start.get_or_insert(resident));
        if gained.saturating_add(wanted) > self.limits.memory_bytes {
            return Err(Exceeded::Memory(self.limits.memory_bytes));
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn allows_exactly_the_steps_asked_for() {
        for steps in [0, 7, STRETCH, STRETCH + 5] {
            let mut budget = Budget::iterative(&Limits::with_steps(steps));
            assert!((0..steps).all(|_| budget.step().is_ok()));
            assert_eq!(budget.step(), Err(Exceeded::Steps(steps)));
        }
    }

    #[test]
    fn refuses_a_reservation_past_the_memory_limit() {
        let mut budget = Budget::iterative(&Limits::default());
        assert_eq!(budget.reserve(32 * MIB), Ok(()));
        assert_eq!(budget.reserve(2048 * MIB), Err(Exceeded::Memory(1024 * MIB)));
    }
}
