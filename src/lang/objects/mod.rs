//! The objects family.

pub const LANGUAGES: &[&dyn super::Language] = &[];
