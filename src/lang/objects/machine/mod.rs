//! The machine that runs the core, one instruction to a step.
//!
//! Its state is a program counter, a stack of operands, a stack of calls, an environment, the
//! current object and a heap. Nothing here recurses. The collector runs only between steps, when
//! whatever is live can be reached from that state.

mod calls;
mod class_values;
mod classes;
mod contents;
mod declared_classes;
mod heap;
mod objects;
mod picture;
mod remark;
mod step;
mod variables;

use rustc_hash::FxHashMap;

pub use heap::{Handle, Value};
pub use picture::Painter;

use self::heap::{Heap, Key, Slots};
use super::compare::Journal;
use super::core::{Code, Label, LambdaId, Op};
use super::error::{Failure, Fault};
use super::value::Kind;
use crate::lang::{Event, Step, Watcher};
use crate::limits::Budget;
use crate::source::Symbol;

#[derive(Clone, Default)]
pub struct Machine {
    next: Label,
    operands: Vec<Value>,
    calls: Vec<Frame>,
    env: Option<Key>,
    /// The class language's `self`.
    current: Option<Key>,
    heap: Heap,
    /// The EOPL classes that have been elaborated, by their ids.
    classes: Vec<Key>,
    /// A trace shows the rib of a call that has returned, so it is left to the collector.
    is_watched: bool,
    pub journal: Journal<Handle>,
    /// For [`Op::Undo`]: the old content of each slot written, and the trail's length at each mark.
    trail: Vec<(Key, usize, Value)>,
    marks: Vec<usize>,
    /// For the mistake that gives each class one instance.
    only_instances: FxHashMap<Key, Key>,
}

/// What to go back to when a call returns.
#[derive(Clone, Copy)]
struct Frame {
    next: Label,
    env: Option<Key>,
    current: Option<Key>,
    /// `None` for a named term.
    callee: Option<LambdaId>,
    /// How many closures had been made when the call began.
    closures: u32,
}

type Stepped = Result<(), Failure>;

impl Machine {
    /// Runs from where the last run halted to the next `Halt`.
    pub fn run(&mut self, code: &Code, budget: &mut Budget) -> Result<Value, Failure> {
        self.is_watched = false;
        while self.advance(code, budget)? {}
        Ok(self.pop())
    }

    /// Like `run`, and reports each step.
    pub fn run_watched(
        &mut self,
        painter: &Painter,
        budget: &mut Budget,
        watcher: &mut dyn Watcher,
    ) -> Result<Value, Failure> {
        self.is_watched = true;
        let code = painter.code;
        watcher.start(&|| painter.picture(self, None));
        loop {
            let (op, site) = (code.ops[self.next as usize], code.sites[self.next as usize]);
            let calls = self.calls.len();
            if !self.advance(code, budget)? {
                return Ok(self.pop());
            }
            // A body returns by the rule of the construct that called it.
            let is_return = matches!(op, Op::Return);
            let site = if is_return { code.sites[self.next as usize - 1] } else { site };
            let event = if self.calls.len() > calls { Event::Call } else { event(op) };
            let step = Step { rule: site.rule, span: Some(site.span), event };
            watcher.step(step, &|| painter.picture(self, Some(op)));
        }
    }

    /// Takes one step, unless the machine halts.
    #[inline(always)]
    fn advance(&mut self, code: &Code, budget: &mut Budget) -> Result<bool, Failure> {
        let at = self.next as usize;
        let op = &code.ops[at];
        self.next += 1;
        if matches!(op, Op::Halt) {
            return Ok(false);
        }
        let place = |failure: Failure| failure.within(code.sites[at]);
        budget.step().map_err(|limit| place(limit.into()))?;
        if self.heap.is_due() {
            self.collect();
        }
        self.step(op, code, budget).map_err(place)?;
        Ok(true)
    }

    #[cold]
    fn collect(&mut self) {
        let frames = self.calls.iter().flat_map(|frame| [frame.env, frame.current]);
        let keys = ([self.env, self.current].into_iter().chain(frames).flatten())
            .chain(self.classes.iter().copied())
            .chain(self.only_instances.values().copied())
            .chain(self.trail.iter().map(|(key, ..)| *key));
        let values = (self.operands.iter())
            .chain(self.journal.entries().iter().map(|(_, value)| value))
            .chain(self.trail.iter().map(|(.., value)| value));
        self.heap.collect(keys.collect(), values);
    }

    /// Makes the machine collect before every step.
    #[cfg(test)]
    pub fn collect_eagerly(&mut self) {
        self.heap.make_eager();
    }

    /// The room that the heap has grown to, in blocks.
    #[cfg(test)]
    pub fn extent(&self) -> usize {
        self.heap.extent()
    }

    /// Lowering balances the stack, so there always is an operand.
    #[inline(always)]
    fn pop(&mut self) -> Value {
        self.operands.pop().unwrap_or_default()
    }

    /// The operand that has `above` others on top of it.
    #[inline(always)]
    fn peek(&self, above: usize) -> &Value {
        &self.operands[self.operands.len() - 1 - above]
    }

    #[inline(always)]
    fn take(&mut self, count: usize) -> Slots {
        let mut slots = Slots::with_capacity(count);
        self.take_into(&mut slots, count);
        slots
    }

    #[inline(always)]
    fn take_into(&mut self, slots: &mut Slots, count: usize) {
        let first = self.operands.len() - count;
        for operand in &mut self.operands[first..] {
            slots.push(std::mem::take(operand));
        }
        self.operands.truncate(first);
    }

    /// The block of an operand, which must be of this kind to play `role`.
    #[inline(always)]
    fn expect(&self, above: usize, kind: Kind, role: &'static str) -> Result<Key, Fault> {
        match self.peek(above) {
            Value::Entity(handle) if handle.kind == kind => Ok(handle.key),
            other => Err(Fault::wrong(role, kind, other)),
        }
    }

    /// Moves the topmost operand into a slot, and leaves the value of an assignment in its place.
    #[inline(always)]
    fn write(&mut self, name: Symbol, key: Key, slot: usize, code: &Code) {
        let value = self.pop();
        self.journal.note(name, &value);
        self.operands
            .push(code.assignment_gives.as_ref().map_or_else(|| value.clone(), |v| v.value()));
        let old = std::mem::replace(&mut self.heap[key].slots[slot], value);
        if !self.marks.is_empty() {
            self.trail.push((key, slot, old));
        }
    }

    fn undo(&mut self) {
        let mark = self.marks.pop().unwrap_or_default();
        for (key, slot, old) in self.trail.drain(mark..).rev() {
            self.heap[key].slots[slot] = old;
        }
    }
}

fn event(op: Op) -> Event {
    match op {
        Op::Return => Event::Return,
        Op::Store(_) | Op::StoreNamed(_) | Op::Assign | Op::Put(_) => Event::Assignment,
        Op::New(..) | Op::Instantiate | Op::Object(_) | Op::Clone(_) => Event::Instantiation,
        _ => Event::Other,
    }
}
