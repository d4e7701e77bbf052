//! The abstract syntax, under the lecture's constructor names.

mod arena;
mod constructs;
mod extent;
mod rules;

pub use arena::{Arena, Id, List};
pub use constructs::CONSTRUCTS;
pub use extent::Brackets;
pub use rules::{RULES, Rule, Site};

use std::ops::Index;

use crate::source::{Span, Symbol, Symbols};

/// An expression. spec/pisa.md says what each means.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs, reason = "each is the lecture's constructor of the same name")]
pub enum Exp {
    Eint(i64),
    Ebool(bool),
    Den(Symbol),
    Sum(Id<Exp>, Id<Exp>),
    Diff(Id<Exp>, Id<Exp>),
    Prod(Id<Exp>, Id<Exp>),
    Minus(Id<Exp>),
    Eq(Id<Exp>, Id<Exp>),
    Iszero(Id<Exp>),
    And(Id<Exp>, Id<Exp>),
    Or(Id<Exp>, Id<Exp>),
    Not(Id<Exp>),
    Ifthenelse(Id<Exp>, Id<Exp>, Id<Exp>),
    Let(Symbol, Id<Exp>, Id<Exp>),
    Val(Id<Exp>),
    Newloc(Id<Exp>),
    Fun(Id<Fun>),
    Appl(Id<Exp>, List<Id<Exp>>),
    Rec(Symbol, Id<Exp>),
    Proc(Id<Proc>),
    Field(Id<Exp>, Symbol),
    New(Symbol, List<Id<Exp>>),
    This,
}

/// A command.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs, reason = "each is the lecture's constructor of the same name")]
pub enum Com {
    Assign(Id<Exp>, Id<Exp>),
    Cifthenelse(Id<Exp>, List<Id<Com>>, List<Id<Com>>),
    While(Id<Exp>, List<Id<Com>>),
    Block(Block),
    Call(Id<Exp>, List<Id<Exp>>),
}

/// The code of a function.
#[derive(Clone, Copy, Debug)]
pub struct Fun {
    pub(crate) parameters: List<Symbol>,
    pub(crate) body: Id<Exp>,
}

/// The code of a procedure.
#[derive(Clone, Copy, Debug)]
pub struct Proc {
    pub(crate) parameters: List<Symbol>,
    pub(crate) body: Block,
}

/// A name, and the expression that it is declared to denote.
pub type Decl = (Symbol, Id<Exp>);

/// Declarations, and the commands that run in their scope.
#[derive(Clone, Copy, Debug)]
pub struct Block {
    /// Each sees those before it.
    pub plain: List<Decl>,
    /// Each sees all of them, and the plain ones.
    pub recursive: List<Decl>,
    /// They run in order.
    pub commands: List<Id<Com>>,
}

/// A class declaration.
#[derive(Clone, Copy, Debug)]
pub struct Class {
    pub(crate) name: Symbol,
    pub(crate) parameters: List<Symbol>,
    pub(crate) superclass: Symbol,
    /// The parameters that are handed to the superclass.
    pub(crate) passed: List<Symbol>,
    pub(crate) body: Block,
    /// The text up to the body, which is where its errors point.
    pub(crate) header: Span,
}

/// A whole program.
#[derive(Clone, Copy, Debug)]
pub struct Prog {
    /// They all see one another.
    pub classes: List<Id<Class>>,
    /// The main block.
    pub main: Block,
}

pub const THIS: Symbol = Symbol::reserved(0);
pub const OBJECT: Symbol = Symbol::reserved(1);

/// The syntax of any number of programs. Indexing it with an [`Id`] or a [`List`] gives the piece.
#[derive(Clone, Debug)]
pub struct Syntax {
    pub(crate) symbols: Symbols,
    pub(crate) exps: Arena<Exp>,
    pub(crate) coms: Arena<Com>,
    pub(crate) funs: Arena<Fun>,
    pub(crate) procs: Arena<Proc>,
    pub(crate) classes: Arena<Class>,
    pub(crate) names: Arena<Symbol>,
    pub(crate) decls: Arena<Decl>,
    pub(crate) exp_lists: Arena<Id<Exp>>,
    pub(crate) com_lists: Arena<Id<Com>>,
    pub(crate) class_lists: Arena<Id<Class>>,
    pub(crate) exp_places: Vec<Place>,
    pub(crate) com_places: Vec<Place>,
}

/// Where a construct is written, and how large it is with every shared part counted at each use.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    pub span: Span,
    pub extent: extent::Extent,
}

impl Default for Syntax {
    fn default() -> Self {
        Syntax {
            symbols: Symbols::starting_with(&["this", "Object"]),
            exps: Arena::default(),
            coms: Arena::default(),
            funs: Arena::default(),
            procs: Arena::default(),
            classes: Arena::default(),
            names: Arena::default(),
            decls: Arena::default(),
            exp_lists: Arena::default(),
            com_lists: Arena::default(),
            class_lists: Arena::default(),
            exp_places: Vec::new(),
            com_places: Vec::new(),
        }
    }
}

impl Syntax {
    /// The symbol for a name, to look it up in an environment or to bind it there.
    pub fn symbol(&mut self, name: &str) -> Symbol {
        self.symbols.intern(name)
    }

    /// How many expressions, commands and classes are written.
    pub(crate) fn constructs(&self) -> usize {
        self.exps.all().len() + self.coms.all().len() + self.classes.all().len()
    }

    pub(crate) fn name(&self, symbol: Symbol) -> &str {
        self.symbols.name(symbol)
    }

    pub(crate) fn exp_span(&self, e: Id<Exp>) -> Span {
        self.exp_places[e.index()].span
    }

    pub(crate) fn com_span(&self, c: Id<Com>) -> Span {
        self.com_places[c.index()].span
    }
}

impl Block {
    pub(crate) const EMPTY: Block =
        Block { plain: List::EMPTY, recursive: List::EMPTY, commands: List::EMPTY };
}

macro_rules! indexed {
    ($($handle:ty => $piece:ty, in $arena:ident;)*) => {$(
        impl Index<$handle> for Syntax {
            type Output = $piece;

            fn index(&self, handle: $handle) -> &$piece {
                &self.$arena[handle]
            }
        }
    )*};
}

indexed! {
    Id<Exp> => Exp, in exps;
    Id<Com> => Com, in coms;
    Id<Fun> => Fun, in funs;
    Id<Proc> => Proc, in procs;
    Id<Class> => Class, in classes;
    Id<Decl> => Decl, in decls;
    Id<Id<Com>> => Id<Com>, in com_lists;
    List<Symbol> => [Symbol], in names;
    List<Decl> => [Decl], in decls;
    List<Id<Exp>> => [Id<Exp>], in exp_lists;
    List<Id<Com>> => [Id<Com>], in com_lists;
    List<Id<Class>> => [Id<Class>], in class_lists;
}
