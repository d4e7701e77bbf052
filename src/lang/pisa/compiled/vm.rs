//! The state of a run, and what compiled code does with it.

use rustc_hash::FxHashSet;

use super::collect::{Collector, USUAL_INTERVAL};
use super::memory::Memory;
use super::objects::CompiledClass;
use super::word::{Tag, Word};
use crate::lang::pisa::semantics::absence::Absences;
use crate::lang::pisa::semantics::domains::Kind;
use crate::lang::pisa::semantics::error::{At, Error, Fault, Result};
use crate::lang::pisa::semantics::snapshot::Shown;
use crate::lang::pisa::syntax::{Class, Id, Site, Syntax};
use crate::limits::{Budget, Exceeded, Headroom, deep};

/// A compiled expression or command. It is given the place on the stack where its frame starts.
/// A command gives a word that means nothing.
pub struct Code(Box<Function>);

type Function = dyn Fn(&mut Vm, usize) -> Result<Word>;

impl Code {
    pub fn new(function: impl Fn(&mut Vm, usize) -> Result<Word> + 'static) -> Code {
        Code(Box::new(function))
    }

    pub fn nothing() -> Code {
        Code::new(|_, _| Ok(Word::NOTHING))
    }

    /// Code that fails when it runs. An error that is known early must still come in its turn.
    pub fn failing(fault: Fault, site: impl Into<Site>) -> Code {
        let site = site.into();
        Code::new(move |_, _| Err(failure(fault.clone(), site)))
    }
}

/// Code nests as deeply as its syntax, so dropping it needs room on the host's stack.
impl Drop for Code {
    fn drop(&mut self) {
        let function = std::mem::replace(&mut self.0, Box::new(|_, _| Ok(Word::NOTHING)));
        deep(|| drop(function));
    }
}

/// Code, or a piece of it that is built into the code around it.
pub trait Run: 'static {
    fn run(&self, vm: &mut Vm, frame: usize) -> Result<Word>;
}

impl Run for Code {
    #[inline(always)]
    fn run(&self, vm: &mut Vm, frame: usize) -> Result<Word> {
        (self.0)(vm, frame)
    }
}

/// The code that outlives its goal, by the indices that words hold.
#[derive(Default)]
pub struct Program {
    pub routines: Vec<Routine>,
    pub classes: Vec<CompiledClass>,
    /// The declarations that have been compiled with a superclass.
    pub subclasses: FxHashSet<Id<Class>>,
}

/// A function or a procedure.
pub struct Routine {
    pub parameters: usize,
    pub body: Code,
    pub source: Shown,
}

pub struct Vm<'a> {
    pub memory: Memory,
    pub program: &'a Program,
    pub syntax: &'a Syntax,
    pub absences: &'a mut Absences,
    /// How many more calls may be in progress.
    pub calls_left: usize,
    headroom: Headroom,
    collector: Collector,
    budget: &'a mut Budget,
}

#[cold]
#[inline(never)]
pub fn failure(fault: Fault, site: impl Into<Site>) -> Error {
    Error::from(fault).at(site.into())
}

impl<'a> Vm<'a> {
    pub fn new(
        memory: Memory,
        collector: Collector,
        program: &'a Program,
        (syntax, budget, absences): (&'a Syntax, &'a mut Budget, &'a mut Absences),
    ) -> Self {
        let (calls_left, headroom) = (budget.max_depth(), Headroom::here());
        Vm { memory, program, syntax, absences, calls_left, headroom, collector, budget }
    }

    /// Runs the code of a goal, after which the stack holds so many globals.
    pub fn run_goal(&mut self, code: &Code, globals: usize) -> Result<Word> {
        let value = self.with_room(|vm| code.run(vm, 0))?;
        // Whatever is left now stays for as long as a later phrase needs the results.
        if self.collector.has_run { self.collect(value, globals) } else { Ok(value) }
    }

    #[inline(always)]
    pub fn get(&self, slot: usize) -> Word {
        self.memory.stack[slot]
    }

    #[inline(always)]
    pub fn set(&mut self, slot: usize, word: Word) -> Result<()> {
        match self.memory.stack.get_mut(slot) {
            Some(place) => *place = word,
            None => self.grow_and_set(slot, word)?,
        }
        Ok(())
    }

    #[cold]
    #[inline(never)]
    fn grow_and_set(&mut self, slot: usize, word: Word) -> Result<()> {
        const GROWTH: usize = 64;
        self.budget.reserve(size_of::<[Word; GROWTH]>())?;
        self.memory.stack.resize(slot + GROWTH, word);
        Ok(())
    }

    /// A field of the record that the word in `slot` holds.
    #[inline(always)]
    pub fn field(&mut self, slot: usize, field: usize) -> &mut Word {
        let address = self.get(slot).address();
        &mut self.memory.records[address + field]
    }

    /// Calls a function or procedure, as `tag` says, whose arguments start at `frame`.
    #[inline(always)]
    pub fn call(
        &mut self,
        (callee, tag): (Word, Tag),
        (frame, arguments): (usize, usize),
        site: impl Into<Site>,
    ) -> Result<Word> {
        if !callee.is(tag) {
            return Err(not_callable(callee, tag, site.into()));
        }
        let Routine { parameters, ref body, .. } = self.program.routines[callee.routine()];
        if parameters != arguments {
            return Err(failure(Fault::Arity { parameters, arguments }, site));
        }
        self.set(frame + arguments, callee)?;
        self.one_call_deeper(site, move |vm| body.run(vm, frame))
    }

    #[inline(always)]
    pub fn one_call_deeper(
        &mut self,
        site: impl Into<Site>,
        body: impl FnOnce(&mut Self) -> Result<Word>,
    ) -> Result<Word> {
        let Some(calls_left) = self.calls_left.checked_sub(1) else {
            return Err(self.too_deep(site.into()));
        };
        self.calls_left = calls_left;
        let result = self.with_room(body);
        self.calls_left += 1;
        result
    }

    #[cold]
    #[inline(never)]
    pub fn too_deep(&self, site: Site) -> Error {
        failure(Fault::Limit(Exceeded::Depth(self.budget.max_depth())), site)
    }

    /// Runs `work` with room on the host's stack.
    #[inline(always)]
    pub fn with_room(&mut self, work: impl FnOnce(&mut Self) -> Result<Word>) -> Result<Word> {
        if self.headroom.is_ample() { work(self) } else { self.on_a_new_stack(work) }
    }

    #[cold]
    #[inline(never)]
    fn on_a_new_stack(&mut self, work: impl FnOnce(&mut Self) -> Result<Word>) -> Result<Word> {
        self.budget.check_memory_and_interrupt(0)?;
        let outer = self.headroom;
        let result = deep(|| {
            self.headroom = Headroom::here();
            work(self)
        });
        self.headroom = outer;
        result
    }

    /// Counts `size` words that were allocated for `word`, and gives `word` as it is after any
    /// collection. The stack is in use up to `top`.
    #[inline(always)]
    pub fn allocated(&mut self, word: Word, size: usize, top: usize, site: Site) -> Result<Word> {
        self.collector.countdown -= size as isize;
        if self.collector.countdown > 0 { Ok(word) } else { self.collect(word, top).at(site) }
    }

    #[cold]
    #[inline(never)]
    fn collect(&mut self, word: Word, top: usize) -> Result<Word> {
        // A word has room for an address of 32 bits, and a collection comes before that doubles.
        if self.memory.records.len() > u32::MAX as usize / 4 {
            return Err(Exceeded::Memory(self.budget.limits().memory_bytes).into());
        }
        if self.collector.interval >= USUAL_INTERVAL {
            self.budget.check_memory_and_interrupt(self.collector.bytes_to_copy(&self.memory))?;
        }
        self.set(top, word)?;
        self.collector.collect(&mut self.memory, top + 1);
        Ok(self.get(top))
    }
}

#[cold]
#[inline(never)]
fn not_callable(callee: Word, tag: Tag, site: Site) -> Error {
    let wanted = if tag == Tag::Function { Kind::Function } else { Kind::Procedure };
    failure(Fault::NotCallable { wanted, found: callee.kind() }, site)
}
