//! The six stacks. Each has one entry for each activation record.

use super::pile::{Pile, Vacancy};
use crate::lang::pisa::semantics::domains::{Dval, Eval};
use crate::lang::pisa::semantics::env::Env;
use crate::lang::pisa::semantics::object::Subclasses;
use crate::lang::pisa::semantics::state::{Pointer, Store};
use crate::lang::pisa::syntax::{Class, Com, Decl, Exp, Id, List};

/// A construct with a label that says how far its execution has come.
#[derive(Clone, Copy, Debug)]
pub enum Labeled {
    /// An expression whose parts have not run.
    Expr1(Id<Exp>),
    /// An expression whose parts have left their values on the temporaries.
    Expr2(Id<Exp>),
    /// As `Expr1`, for what the expression denotes.
    Exprd1(Id<Exp>),
    /// As `Expr2`, for what the expression denotes.
    Exprd2(Id<Exp>),
    /// Commands that have not started.
    Coml(List<Id<Com>>),
    /// A command whose guard, left side, or procedure and arguments have run.
    Com2(Id<Com>),
    /// An assignment whose right side has run too.
    Com3(Id<Com>),
    /// Plain declarations that have not started.
    Decl(List<Decl>),
    /// Plain declarations the first of which has left its value.
    Decl2(List<Decl>),
    Rdecl(List<Decl>),
    /// A class whose parameters are bound.
    Ogg1(Id<Class>),
    /// A class whose superclass has been instantiated.
    Ogg2(Id<Class>),
    /// A class whose block has run.
    Ogg3(Id<Class>),
}

/// What an activation record was opened for, which decides how it is left.
#[derive(Debug)]
pub enum Label {
    /// The bottom record, which is never left.
    Toplevel,
    Let(Id<Exp>),
    Appl(Id<Exp>),
    Block(Id<Com>),
    Call(Id<Com>),
    Ogg(Box<Instantiation>),
}

/// What the slides look up by name in the record's environment, where a member could hide it.
#[derive(Debug)]
pub struct Instantiation {
    pub class: Id<Class>,
    /// The environment that the class was closed over.
    pub classes: Env,
    pub arguments: Vec<Dval>,
    /// The object, from when the root class has made it.
    pub this: Option<Pointer>,
    /// This class and the subclasses that wait for it.
    pub below: Subclasses,
}

/// A stack of stacks, laid end to end so that opening a record allocates nothing.
#[derive(Debug)]
pub struct Segmented<T> {
    pub items: Pile<T>,
    starts: Pile<usize>,
    /// Where the top entry starts.
    floor: usize,
}

impl<T: Vacancy> Segmented<T> {
    fn new() -> Self {
        Segmented { items: Pile::new(), starts: Pile::new(), floor: 0 }
    }

    #[inline(always)]
    fn open(&mut self) {
        self.starts.push(self.floor);
        self.floor = self.items.len();
    }

    /// Whatever the top entry still holds joins the entry below.
    #[inline(always)]
    fn close(&mut self) {
        self.floor = self.starts.pop().unwrap_or_default();
    }

    #[inline(always)]
    pub fn push(&mut self, item: T) {
        self.items.push(item);
    }

    /// The top of the top entry, if that holds anything.
    #[inline(always)]
    pub fn pop(&mut self) -> Option<T> {
        if self.items.len() > self.floor { self.items.pop() } else { None }
    }

    /// The entry of the top record.
    pub fn top(&mut self) -> &mut [T] {
        &mut self.items[self.floor..]
    }

    /// Removes the top `count` items and gives them, oldest first.
    #[inline(always)]
    pub fn take(&mut self, count: usize) -> impl Iterator<Item = T> {
        self.items.take(count)
    }

    /// The entry of the `record`th activation record from the bottom.
    pub fn entry(&self, record: usize) -> &[T] {
        let start = |record: usize| match record.cmp(&self.starts.len()) {
            std::cmp::Ordering::Less => self.starts[record],
            std::cmp::Ordering::Equal => self.floor,
            std::cmp::Ordering::Greater => self.items.len(),
        };
        &self.items[start(record)..start(record + 1)]
    }
}

/// A stack that is never empty, with its top at hand.
#[derive(Debug)]
pub struct Topped<T> {
    pub top: T,
    pub below: Pile<T>,
}

impl<T: Vacancy> Topped<T> {
    fn new(top: T) -> Self {
        Topped { top, below: Pile::new() }
    }

    #[inline(always)]
    fn push(&mut self, item: T) {
        self.below.push(std::mem::replace(&mut self.top, item));
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<T> {
        let next = self.below.pop()?;
        Some(std::mem::replace(&mut self.top, next))
    }

    pub fn entry(&self, record: usize) -> &T {
        self.below.get(record).unwrap_or(&self.top)
    }
}

/// The stores of the records. There is one store, which the top record owns; each record below
/// has lent it upward and gets it back when the record above is left, so none can be stale.
#[derive(Debug)]
pub struct Stores {
    pub top: Store,
    /// How many records have lent it.
    pub lent: usize,
}

#[derive(Debug)]
pub struct Stacks {
    pub envstack: Topped<Env>,
    pub cstack: Segmented<Labeled>,
    pub tempvalstack: Segmented<Eval>,
    pub tempdvalstack: Segmented<Dval>,
    pub storestack: Stores,
    pub labelstack: Topped<Label>,
}

impl Stacks {
    pub fn new(r: Env, s: Store) -> Self {
        Stacks {
            envstack: Topped::new(r),
            cstack: Segmented::new(),
            tempvalstack: Segmented::new(),
            tempdvalstack: Segmented::new(),
            storestack: Stores { top: s, lent: 0 },
            labelstack: Topped::new(Label::Toplevel),
        }
    }

    pub fn records(&self) -> usize {
        self.labelstack.below.len() + 1
    }

    /// Opens an activation record on all six stacks.
    #[inline(always)]
    pub fn newframes(&mut self, label: Label, r: Env) {
        self.envstack.push(r);
        self.cstack.open();
        self.tempvalstack.open();
        self.tempdvalstack.open();
        self.storestack.lent += 1;
        self.labelstack.push(label);
    }

    /// Closes the top record, unless it is the bottom one, and gives its label and environment.
    /// Its result, which is all that its temporaries still hold, passes to the record below with the store.
    #[inline(always)]
    pub fn popframes(&mut self) -> Option<(Label, Env)> {
        let label = self.labelstack.pop()?;
        let r = self.envstack.pop()?;
        self.cstack.close();
        self.tempvalstack.close();
        self.tempdvalstack.close();
        self.storestack.lent -= 1;
        Some((label, r))
    }
}
