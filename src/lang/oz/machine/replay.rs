//! Turns that something other than the scheduler chooses: a given schedule, or the search.
//!
//! Such turns take no virtual time. The clock moves only when no thread can run, or on `wait`.

use super::observer::Observer;
use super::{Halt, Machine};
use crate::lang::Turn;
use crate::source::Diagnostic;

/// A long turn is taken in pieces of this many steps, so that the store can be collected.
pub const LONGEST_PIECE: u32 = 10_000;

impl Machine<'_> {
    /// Takes the turns of the schedule in the settings.
    pub(super) fn replay(&mut self, observer: &mut Option<Observer>) -> Result<(), Halt> {
        for (turn, number) in std::mem::take(&mut self.settings.schedule).0.into_iter().zip(1..) {
            self.start_units()?;
            while self.threads.runnable().len() == 0 && self.threads.skip_to_alarm() {
                self.start_units()?;
            }
            let fits = match turn {
                Turn::Run { thread, steps } => self.take_turn(thread, steps, observer)?,
                Turn::Wait => self.threads.skip_to_alarm(),
            };
            if !fits {
                self.world.diagnostics.push(self.misfit(turn, number));
                return Err(Halt);
            }
        }
        Ok(())
    }

    /// Says whether the thread could run.
    fn take_turn(
        &mut self,
        number: u64,
        steps: u64,
        observer: &mut Option<Observer>,
    ) -> Result<bool, Halt> {
        let position = self.threads.runnable().position(|thread| thread.number == number);
        let Some(position) = position else { return Ok(false) };
        self.begin_turn(position);
        let mut left = steps;
        while left > 0 && self.can_go_on() {
            if self.is_collection_due() {
                self.collect()?;
            }
            left -= u64::from(self.run_slowly(left.min(LONGEST_PIECE.into()) as u32, observer)?);
        }
        self.end_turn();
        Ok(true)
    }

    /// Makes the thread at this place in the queue the running one.
    pub(super) fn begin_turn(&mut self, position: usize) {
        self.thread = self.threads.take(position).unwrap_or_default();
        self.tell_world(0);
    }

    pub(super) fn can_go_on(&self) -> bool {
        self.thread.is_runnable() && !self.thread.stack.is_empty()
    }

    pub(super) fn end_turn(&mut self) {
        self.threads.put_back(std::mem::take(&mut self.thread), 0);
        // After `{Delay 0}`, a thread can go on at once.
        self.threads.wake_sleepers();
    }

    fn misfit(&self, turn: Turn, number: usize) -> Diagnostic {
        let mut runnable: Vec<_> = self.threads.runnable().map(|thread| thread.number).collect();
        runnable.sort_unstable();
        let runnable: Vec<_> = runnable.iter().take(20).map(u64::to_string).collect();
        let hint = match (turn, &runnable[..]) {
            (Turn::Wait, _) => "no thread is asleep at that point".to_owned(),
            (_, []) => "the run has ended before that turn".to_owned(),
            _ => format!("the threads that can run at that point: {}", runnable.join(", ")),
        };
        let message = format!("turn {number} of the schedule, `{turn}`, does not fit this program");
        Diagnostic::error("schedule", message).hint(hint)
    }
}
