//! What the compiler knows about each name.

use std::rc::Rc;

use rpds::RedBlackTreeMap;

use super::word::Word;
use crate::source::Symbol;

pub type Bindings = RedBlackTreeMap<Symbol, Binding>;

#[derive(Clone, Copy)]
pub enum Binding {
    Constant(Word),
    /// A declaration of a main block, by its place on the stack.
    Global(usize),
    Variable(Variable),
    /// A recursive function or procedure: its code, and what holds its record.
    Routine(Word, Variable),
}

/// A word that the code at some level of nested functions can reach. The goal is level 0.
#[derive(Clone, Copy)]
pub struct Variable {
    pub level: usize,
    pub access: Access,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Access {
    Slot(usize),
    /// The closure that was called, or for a class the word that holds the object's record.
    Own,
    /// A field of the record that `Own` holds.
    Field(usize),
}

impl Binding {
    /// The value of a name that an earlier goal has bound.
    pub fn at_toplevel(self, globals: &[Word]) -> Word {
        match self {
            Binding::Constant(word) => word,
            Binding::Global(index) => globals[index],
            Binding::Variable(_) | Binding::Routine(..) => {
                unreachable!("a goal leaves only constants and globals")
            }
        }
    }
}

#[derive(Clone, Default)]
pub struct Scope {
    own: Bindings,
    /// In a class: the inherited members, and under them the environment of the class.
    under: Option<Rc<(Bindings, Scope)>>,
}

impl Scope {
    pub fn of_class(inherited: Bindings, outer: Scope) -> Scope {
        Scope { own: Bindings::new(), under: Some(Rc::new((inherited, outer))) }
    }

    pub fn bind(&mut self, name: Symbol, binding: Binding) {
        self.own.insert_mut(name, binding);
    }

    pub fn own(&self, name: Symbol) -> Option<Binding> {
        self.own.get(&name).copied()
    }

    pub fn own_bindings(&self) -> &Bindings {
        &self.own
    }

    pub fn inherited(&self, name: Symbol) -> Option<Binding> {
        self.under.as_ref()?.0.get(&name).copied()
    }

    pub fn outside_the_class(&self, name: Symbol) -> Option<Binding> {
        self.under.as_ref()?.1.own(name)
    }

    pub fn names(&self) -> Vec<Symbol> {
        let under = self.under.iter().flat_map(|under| [&under.0, &under.1.own]);
        under.chain([&self.own]).flat_map(Bindings::keys).copied().collect()
    }
}
