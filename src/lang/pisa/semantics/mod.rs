//! The semantic domains, and the recursive reference over them.

pub mod closure;
pub mod context;
pub mod domains;
pub mod env;
pub mod error;
pub mod glance;
pub mod object;
pub mod primitives;
pub mod recursive;
pub mod state;
pub mod table;
