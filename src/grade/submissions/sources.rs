//! Finding the source texts among the files of a submission.

use crate::grade::submissions::SubmittedFile;
use crate::source::decode;

/// A decoded file of a submission.
#[derive(Clone, Debug)]
pub struct Text {
    pub path: String,
    pub text: String,
}

pub fn has_extension(name: &str, extensions: &[&str]) -> bool {
    let end = name.rsplit_once('.').map(|(_, end)| end);
    end.is_some_and(|end| extensions.iter().any(|extension| end.eq_ignore_ascii_case(extension)))
}

pub fn base_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

/// Whether the file at `path` is the one that was asked for, in whatever folder and case.
pub fn is_named(path: &str, wanted: Option<&str>) -> bool {
    wanted.is_some_and(|wanted| base_name(path).eq_ignore_ascii_case(base_name(wanted)))
}

/// The files with one of the extensions or, failing that, those saved as `.txt` or with no
/// extension. The error says to the student why there is none.
pub fn texts(files: &[SubmittedFile], extensions: &[&str]) -> Result<Vec<Text>, String> {
    let chosen = |test: &dyn Fn(&str) -> bool| -> Vec<&SubmittedFile> {
        files.iter().filter(|file| test(base_name(&file.path))).collect()
    };
    let mut found = chosen(&|name| has_extension(name, extensions));
    if found.is_empty() {
        found = chosen(&|name| !name.contains('.') || has_extension(name, &["txt"]));
    }
    let mut reason = format!("the submission has no .{} file", extensions.join(" or ."));
    let mut texts = Vec::new();
    for file in found {
        match decode(&file.bytes) {
            Ok(text) => texts.push(Text { path: file.path.clone(), text }),
            Err(cause) => reason = format!("{}: {cause}", file.path),
        }
    }
    if texts.is_empty() { Err(reason) } else { Ok(texts) }
}
