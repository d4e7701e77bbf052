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

// Each folder imports only those above it:
//
//   syntax/     the abstract syntax, and the names of the rules
//   script/     phrases, which hand environments, stores and heaps to one another
//   semantics/  the domains, and the recursive reference
//   machine/    the six stacks
//   mistakes/   wrong rules, as changes to the machine's stacks
//   compiled/   the fast engine
//   notation/   reading and printing OCaml's notation and the readable one
//   generate/   random programs
//   run/        running a script on an engine; messages, pictures and the prompt
mod api;
mod compiled;
mod generate;
mod language;
mod machine;
mod mistakes;
mod notation;
mod run;
mod script;
mod semantics;
mod syntax;
#[cfg(test)]
mod tests;

pub use api::SyntaxError;
pub(crate) use language::LANGUAGES;
pub use semantics::closure::{Closure, makeclass};
pub use semantics::context::Context;
pub use semantics::domains::{Dval, Eval, Mval, Origin, Truth};
pub use semantics::env::Env;
pub use semantics::error::Error;
pub use semantics::object::{Obj, eredita, findsuperargs, localenv};
pub use semantics::recursive::{
    Arguments, applyclass, sem, semb, semc, semcl, semclasslist, semden, semdl, semdr, semdv,
    semlist, semprog,
};
pub use semantics::state::{Address, Heap, Loc, Pointer, Store};
pub use syntax::{Block, Class, Com, Decl, Exp, Fun, Id, List, Proc, Prog, Syntax};

pub use crate::source::Symbol;
