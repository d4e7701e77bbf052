//! The assignments that are embedded in the binary.

use include_dir::{Dir, DirEntry, include_dir};

use crate::grade::assignment::FILE_NAME;
use crate::grade::writing::Files;
use crate::lang::{UnknownName, position_of};

static TEMPLATES: Dir = include_dir!("$CARGO_MANIFEST_DIR/templates");

#[derive(Clone, Copy)]
pub struct Template(&'static Dir<'static>);

pub fn all() -> Vec<Template> {
    TEMPLATES.dirs().map(Template).collect()
}

pub fn by_name(name: &str) -> Result<Template, UnknownName> {
    let all = all();
    Ok(all[position_of("template", name, all.iter().map(|template| template.name()))?])
}

impl Template {
    pub fn name(self) -> &'static str {
        self.0.path().to_str().unwrap_or_default()
    }

    pub fn title(self) -> Option<String> {
        let text = self.0.get_file(self.0.path().join(FILE_NAME))?.contents_utf8()?;
        Some(text.parse::<toml::Table>().ok()?.get("title")?.as_str()?.to_owned())
    }

    /// Its files, by their paths within the assignment.
    pub fn files(self) -> Result<Files, String> {
        let (mut files, mut waiting) = (Vec::new(), vec![self.0]);
        while let Some(folder) = waiting.pop() {
            for entry in folder.entries() {
                match entry {
                    DirEntry::Dir(inner) => waiting.push(inner),
                    DirEntry::File(file) => {
                        files.push((file.path().iter().skip(1).collect(), file.contents().into()));
                    }
                }
            }
        }
        crate::grade::distribute::edits::expand(files)
    }
}
