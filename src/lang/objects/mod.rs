//! Three object models: EOPL's classes, first-class classes, and Obliq's prototypes.
//!
//! Each language has its own syntax and its own recursive evaluator, which reads like its lecture.
//! Each also lowers to one [`core`], which one [`machine`] runs. The two engines share numbers,
//! data and primitives, and no control logic.

mod classc;
mod compare;
mod core;
mod directory;
mod eopl;
mod error;
mod language;
mod machine;
mod names;
mod number;
mod obliq;
mod primitives;
mod program;
mod reference;
mod sampler;
mod session;
mod syntax;
#[cfg(test)]
mod tests;
mod token;
mod value;

use language::Objects;

pub const LANGUAGES: &[&dyn super::Language] = &[
    &Objects::<eopl::Eopl<eopl::Second>>::NEW,
    &Objects::<eopl::Eopl<eopl::Third>>::NEW,
    &Objects::<classc::ClassC>::NEW,
    &Objects::<obliq::Obliq>::NEW,
];
