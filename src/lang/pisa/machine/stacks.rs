//! The six stacks. Each has one entry for each activation record.

use rustc_hash::FxHashSet;

use crate::lang::pisa::semantics::domains::{Dval, Eval};
use crate::lang::pisa::semantics::env::Env;
use crate::lang::pisa::semantics::state::{Pointer, Store};
use crate::lang::pisa::syntax::{Class, Com, Decl, Exp, Id, List, Site, Syntax};

#[derive(Debug)]
pub struct Stacks {
    pub envstack: Vec<Env>,
    pub cstack: StackOfStacks<Labeled>,
    pub tempvalstack: StackOfStacks<Eval>,
    pub tempdvalstack: StackOfStacks<Dval>,
    /// A store is passed on and not copied, so a record that waits for the one above has none.
    pub storestack: Vec<Option<Store>>,
    pub labelstack: Vec<Label>,
}

const NEVER_EMPTY: &str = "the bottom record is never left";
const TOP_HAS_STORE: &str = "the top record has the store";

impl Stacks {
    pub fn new(r: Env, s: Store) -> Self {
        Stacks {
            envstack: vec![r],
            cstack: StackOfStacks::new(),
            tempvalstack: StackOfStacks::new(),
            tempdvalstack: StackOfStacks::new(),
            storestack: vec![Some(s)],
            labelstack: vec![Label::Toplevel],
        }
    }

    /// Opens an activation record, and passes the store up to it.
    pub fn newframes(&mut self, label: Label, r: Env) {
        let s = self.take_store();
        self.envstack.push(r);
        self.cstack.push_empty_stack();
        self.tempvalstack.push_empty_stack();
        self.tempdvalstack.push_empty_stack();
        self.storestack.push(Some(s));
        self.labelstack.push(label);
    }

    /// Closes the top record, and passes its store down to the record below.
    pub fn popframes(&mut self) {
        self.envstack.pop();
        self.cstack.pop_stack();
        self.tempvalstack.pop_stack();
        self.tempdvalstack.pop_stack();
        let st = self.storestack.pop().flatten();
        *self.storestack.last_mut().expect(NEVER_EMPTY) = st;
        self.labelstack.pop();
    }

    pub fn records(&self) -> usize {
        self.labelstack.len()
    }

    pub fn topenv(&self) -> &Env {
        self.envstack.last().expect(NEVER_EMPTY)
    }

    /// The lecture's `popenv(); pushenv(r)`.
    pub fn replace_env(&mut self, r: Env) {
        *self.envstack.last_mut().expect(NEVER_EMPTY) = r;
    }

    pub fn topstore(&self) -> &Store {
        self.storestack.last().and_then(Option::as_ref).expect(TOP_HAS_STORE)
    }

    pub fn topstore_mut(&mut self) -> &mut Store {
        self.storestack.last_mut().and_then(Option::as_mut).expect(TOP_HAS_STORE)
    }

    pub fn take_store(&mut self) -> Store {
        self.storestack.last_mut().and_then(Option::take).expect(TOP_HAS_STORE)
    }

    pub fn toplabel(&self) -> &Label {
        self.labelstack.last().expect(NEVER_EMPTY)
    }
}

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
    /// Recursive declarations.
    Rdecl(List<Decl>),
    /// A class whose parameters are bound.
    Ogg1(Id<Class>),
    /// A class whose superclass has been instantiated.
    Ogg2(Id<Class>),
    /// A class whose block has run.
    Ogg3(Id<Class>),
}

impl Labeled {
    /// The piece of the program that it works on.
    pub fn site(self, syntax: &Syntax) -> Option<Site> {
        use Labeled::*;
        match self {
            Expr1(e) | Expr2(e) | Exprd1(e) | Exprd2(e) => Some(Site::Exp(e)),
            Coml(cl) => syntax[cl].first().copied().map(Site::Com),
            Com2(c) | Com3(c) => Some(Site::Com(c)),
            Decl(dl) | Decl2(dl) | Rdecl(dl) => syntax[dl].first().map(|&(_, e)| Site::Exp(e)),
            Ogg1(class) | Ogg2(class) | Ogg3(class) => Some(Site::Class(class)),
        }
    }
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
    pub r: Env,
    pub apars: Vec<Dval>,
    /// The object, from when the root class has made it.
    pub this: Option<Pointer>,
    /// The subclasses that wait for this class.
    pub subclasses: FxHashSet<Id<Class>>,
}

impl Label {
    pub fn is_call(&self) -> bool {
        matches!(self, Label::Appl(_) | Label::Call(_) | Label::Ogg(_))
    }

    pub fn site(&self) -> Option<Site> {
        match self {
            Label::Toplevel => None,
            Label::Let(e) | Label::Appl(e) => Some(Site::Exp(*e)),
            Label::Block(c) | Label::Call(c) => Some(Site::Com(*c)),
            Label::Ogg(instantiation) => Some(Site::Class(instantiation.class)),
        }
    }
}

/// A stack for each record, laid end to end. Items are pushed on the top stack and popped from it.
#[derive(Debug)]
pub struct StackOfStacks<T> {
    items: Vec<T>,
    /// Where the top stack starts.
    start: usize,
    /// Where each stack under it starts.
    lower_starts: Vec<usize>,
}

impl<T> StackOfStacks<T> {
    fn new() -> Self {
        StackOfStacks { items: Vec::new(), start: 0, lower_starts: Vec::new() }
    }

    fn push_empty_stack(&mut self) {
        self.lower_starts.push(self.start);
        self.start = self.items.len();
    }

    fn pop_stack(&mut self) {
        self.items.truncate(self.start);
        self.start = self.lower_starts.pop().expect(NEVER_EMPTY);
    }

    pub fn push(&mut self, item: T) {
        self.items.push(item);
    }

    pub fn push_all(&mut self, items: &[T])
    where
        T: Clone,
    {
        self.items.extend_from_slice(items);
    }

    pub fn pop(&mut self) -> Option<T> {
        if self.items.len() > self.start { self.items.pop() } else { None }
    }

    /// Pops `count` items and gives them, oldest first.
    pub fn pop_many(&mut self, count: usize) -> std::vec::Drain<'_, T> {
        self.items.drain(self.items.len() - count..)
    }

    pub fn top(&self) -> &[T] {
        &self.items[self.start..]
    }

    /// The top `count` items, oldest first.
    pub fn topmost(&mut self, count: usize) -> &mut [T] {
        let first = self.items.len() - count;
        &mut self.items[first..]
    }

    /// The stack of the `record`th activation record from the bottom.
    pub fn of_record(&self, record: usize) -> &[T] {
        let Some(&start) = self.lower_starts.get(record) else { return self.top() };
        &self.items[start..*self.lower_starts.get(record + 1).unwrap_or(&self.start)]
    }

    /// The items of all the stacks.
    pub fn all(&self) -> &[T] {
        &self.items
    }
}
