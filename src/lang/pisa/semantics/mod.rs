//! The semantic domains, and the recursive reference over them.
//!
//! | The lecture's | Is in |
//! |---|---|
//! | `sem`, `semden`, `semc`, `semb`, `semclasslist`, `semprog`, `applyclass` | [`recursive`] |
//! | `eval`, `dval`, `mval` and their conversions | [`domains`] |
//! | `makefun`, `makefunrec`, `makeproc`, `makeclass` | [`closure`] |
//! | `env`, `bind`, `applyenv` | [`env`] |
//! | `obj`, `localenv`, `eredita`, `findsuperargs` | [`object`] |
//! | `store`, `heap`, `newpoint`, `allocateheap` | [`state`] |
//! | `plus`, `equ`, `et` and the other operations | [`primitives`] |

pub mod absence;
pub mod closure;
pub mod context;
pub mod domains;
pub mod env;
pub mod error;
pub mod object;
pub mod primitives;
pub mod recursive;
pub mod snapshot;
pub mod state;
