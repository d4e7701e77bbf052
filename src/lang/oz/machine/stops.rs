//! What the machine does when a statement suspends, raises or reaches a limit.

use super::threads::Status;
use super::{Entry, Halt, Machine};
use crate::lang::oz::domains::{Address, Value};
use crate::lang::oz::error::{Raised, Stop, exit_note};
use crate::lang::oz::kernel::Statement;
use crate::lang::oz::rules::Rule;
use crate::lang::oz::store::{Access, Shared, Waiter};
use crate::source::Diagnostic;

/// What a suspended thread waits for a variable to get.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Awaited {
    Value,
    /// A value, or a merge with another variable.
    Change,
    Need,
}

impl Machine<'_> {
    /// Gives the rule that applied, if that is not the statement's own.
    #[inline(never)]
    pub(super) fn stop(&mut self, e: Entry, stop: Stop) -> Result<Option<Rule>, Halt> {
        self.wake_threads();
        let site = e.site(self.kernel);
        let raised = match stop {
            Stop::Wait(variable) => return Ok(self.suspend(e, &[variable], Awaited::Value)),
            Stop::WaitForChange(variables) => {
                return Ok(self.suspend(e, &variables, Awaited::Change));
            }
            Stop::WaitForNeed(variable) => return Ok(self.suspend(e, &[variable], Awaited::Need)),
            Stop::Sleep(time) => {
                let next = self.pop_below(e, self.code.at(e.statement));
                self.thread.stack.extend(next);
                self.thread.status = Status::Asleep(time);
                return Ok(None);
            }
            Stop::Exit(_) if self.is_silent() => {
                self.thread.stack.clear();
                return Ok(None);
            }
            Stop::Exit(status) => {
                self.world.diagnostics.extend(exit_note(status));
                return Err(Halt);
            }
            Stop::Limit(limit) => {
                self.world.diagnostics.push(site.at_limit(limit, self.kernel));
                return Err(Halt);
            }
            Stop::Unsupported(error) => {
                self.thread.stack.clear();
                return self.fail(site.locate(error, self.kernel)).map(|()| None);
            }
            Stop::Raise(exception) => {
                Raised::by_program(exception, site, self.world.raised.take(), self.kernel)
            }
            Stop::Fault(fault, error) => Raised::fault(fault, error, site, &mut self.world.store),
        };
        self.raise(e, raised).map(|()| Some(Rule::Raise))
    }

    /// Leaves the statement on top of its stack, until one of the variables changes.
    fn suspend(&mut self, e: Entry, variables: &[Address], awaited: Awaited) -> Option<Rule> {
        self.thread.stack.push(e);
        let ticket = self.threads.next_ticket();
        self.thread.status = Status::Suspended { ticket, on: Value::Variable(variables[0]) };
        let for_change = awaited == Awaited::Change;
        for &variable in variables {
            if awaited != Awaited::Need {
                self.world.store.make_needed(variable);
            }
            self.world
                .store
                .add_waiter(variable, Waiter { thread: self.thread.key, ticket, for_change });
        }
        self.wake_threads();
        Some(Rule::Suspend)
    }

    fn raise(&mut self, e: Entry, raised: Raised) -> Result<(), Halt> {
        let mut top = Some(e);
        while let Some(marker) = top {
            let instruction = self.code.at(marker.statement);
            if let Statement::Catch(x, handler) = instruction.statement {
                *self.slot(marker, x) = raised.exception;
                self.thread.stack.push(marker.with(handler));
                self.world.raised = Some(raised);
                return Ok(());
            }
            top = self.pop_below(marker, instruction);
        }
        let error = raised.uncaught(self.kernel, &mut self.world.store);
        self.fail(error)
    }

    /// Reports an error, which ends the run unless the program keeps going.
    pub(super) fn fail(&mut self, error: Diagnostic) -> Result<(), Halt> {
        self.world.store.note(Access::Write(Shared::Output));
        self.world.diagnostics.push(error);
        if self.kernel.keep_going { Ok(()) } else { Err(Halt) }
    }

    /// A warning for each main thread of this run that still waits.
    pub(super) fn suspensions(&self) -> Vec<Diagnostic> {
        let first = self.first_unit.max(self.kernel.silent_units);
        let mut mains: Vec<_> =
            self.threads.iter().filter(|thread| thread.unit >= Some(first)).collect();
        mains.sort_by_key(|thread| thread.unit);
        let warnings = mains.into_iter().filter_map(|thread| {
            let (Status::Suspended { on, .. }, Some(top)) = (thread.status, thread.stack.last())
            else {
                return None;
            };
            let name = self.world.name_of(on, thread.in_scope(self.code), self.kernel);
            Some(top.site(self.kernel).suspension(name, self.kernel))
        });
        warnings.collect()
    }
}
