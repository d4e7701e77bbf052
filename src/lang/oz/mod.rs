//! The oz family.

pub const LANGUAGES: &[&dyn super::Language] = &[];
