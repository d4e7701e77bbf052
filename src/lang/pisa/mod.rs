//! The pisa family.

pub const LANGUAGES: &[&dyn super::Language] = &[];
