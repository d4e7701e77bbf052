//! The languages that Denota knows.

use std::path::Path;

use super::{Language, UnknownName, objects, oz, pisa, position_of};

static FAMILIES: &[&[&dyn Language]] = &[pisa::LANGUAGES, objects::LANGUAGES, oz::LANGUAGES];

pub fn all() -> impl Iterator<Item = &'static dyn Language> + Clone {
    FAMILIES.iter().flat_map(|family| family.iter().copied())
}

pub fn by_name(name: &str) -> Result<&'static dyn Language, UnknownName> {
    let languages: Vec<_> = all().collect();
    let names = all().map(|language| language.info().name);
    Ok(languages[position_of("language", &name.to_lowercase(), names)?])
}

/// The language that a file's extension stands for, in whatever case.
pub fn for_path(path: &Path) -> Option<&'static dyn Language> {
    let extension = path.extension()?.to_str()?.to_lowercase();
    all().find(|language| language.info().extensions.contains(&extension.as_str()))
}
