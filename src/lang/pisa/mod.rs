//! The language of Pisa's lecture on classes and objects, under the lecture's function names.
//!
//! Each function takes an environment, a store and a heap, and gives back the new store and heap.
//! Its last argument holds the syntax and the limits.
//!
//! ```
//! use denota::pisa::{Context, Env, Eval, Heap, Store, Syntax, sem, semprog};
//!
//! let mut syntax = Syntax::default();
//! let program = syntax.program(
//!     "class tally(start) { var n = start; proc add(k) { n := !n + k } }
//!      const votes = new tally(40);
//!      votes.add(2);",
//! )?;
//! let total = syntax.expression(r#"Val(Field(Den "votes", "n"))"#)?;
//!
//! let cx = &mut Context::new(&syntax);
//! let (r, s, h) = semprog(program, &Env::default(), Store::default(), Heap::default(), cx)?;
//! let (value, _, _) = sem(total, &r, s, h, cx)?;
//! assert!(matches!(value, Eval::Int(42)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A store that has been passed on cannot be used again, so the slides' stale stores do not compile:
//!
//! ```compile_fail,E0382
//! # use denota::pisa::{Context, Env, Error, Exp, Heap, Id, Store, sem};
//! fn stale(guard: Id<Exp>, branch: Id<Exp>, r: &Env, s: Store, h: Heap, cx: &mut Context) -> Result<(), Error> {
//!     let (_, _s1, h1) = sem(guard, r, s, h, cx)?;
//!     sem(branch, r, s, h1, cx).map(drop)
//! }
//! ```

mod api;
mod arena;
mod closure;
mod compare;
mod context;
mod domains;
mod engine;
mod env;
mod error;
mod extent;
mod generate;
mod glance;
mod language;
mod lineage;
mod literal;
mod machine;
mod mistakes;
mod ml;
mod notation;
mod object;
mod picture;
mod primitives;
mod program;
mod readable;
mod recursive;
mod report;
mod rules;
mod script;
mod session;
mod state;
mod syntax;
mod table;
#[cfg(test)]
mod tests;
mod threads;
mod toplevel;

pub use api::SyntaxError;
pub use arena::{Id, List};
pub use closure::Closure;
pub use context::Context;
pub use domains::{Dval, Eval, Mval, Origin, Truth};
pub use env::{Arguments, Env};
pub use error::Error;
pub(crate) use language::LANGUAGES;
pub use object::{Obj, eredita, findsuperargs, localenv};
pub use recursive::{
    applyclass, makeclass, sem, semb, semc, semcl, semclasslist, semden, semdl, semdr, semdv,
    semlist, semprog,
};
pub use state::{Address, Heap, Loc, Pointer, Store};
pub use syntax::{Block, Class, Com, Decl, Exp, Fun, Proc, Prog, Syntax};

pub use crate::source::Symbol;
