//! Reading the teacher's cases, from files and from the assignment file itself.

use std::fs;
use std::path::{Path, PathBuf};

use toml::Spanned;

use super::file::{self, error_at};
use crate::grade::answer::Answer;
use crate::grade::course::WrittenCase;
use crate::source::{Diagnostic, decode};

/// The cases in these files and folders. A folder's cases have one of the extensions.
pub fn in_files(
    entries: &[Spanned<String>],
    folder: &Path,
    extensions: &[&str],
) -> Result<Vec<WrittenCase>, Diagnostic> {
    let mut cases = Vec::new();
    for entry in entries {
        let paths = case_files(&folder.join(entry.get_ref()), extensions);
        for path in paths.map_err(|cause| error_at(entry, cause))? {
            cases.push(read_case(&path, folder).map_err(|cause| error_at(entry, cause))?);
        }
    }
    Ok(cases)
}

pub fn inline(case: &Spanned<file::Case>, extensions: &[&str]) -> WrittenCase {
    let case = case.get_ref();
    let extension = case.notation.as_deref().unwrap_or(extensions[0]);
    let lines = |text: &str| text.lines().map(|line| line.trim().to_owned()).collect();
    WrittenCase {
        name: case.name.clone(),
        file_name: format!("{}.{extension}", case.name),
        text: case.program.clone(),
        expect: case.expect.as_deref().map(|text| Answer::written(lines(text.trim()))),
        topic: case.topic.clone(),
        hidden: case.hidden,
    }
}

fn case_files(path: &Path, extensions: &[&str]) -> Result<Vec<PathBuf>, String> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let mut files = Vec::new();
    for entry in walkdir::WalkDir::new(path).follow_links(true).sort_by_file_name() {
        let entry = entry.map_err(|cause| cause.to_string())?;
        let name = entry.file_name().to_string_lossy();
        if entry.file_type().is_file()
            && !name.starts_with('.')
            && crate::grade::submissions::sources::has_extension(&name, extensions)
        {
            files.push(entry.into_path());
        }
    }
    if files.is_empty() {
        return Err(format!("{} holds no .{} file", path.display(), extensions.join(" or .")));
    }
    Ok(files)
}

fn read_case(path: &Path, folder: &Path) -> Result<WrittenCase, String> {
    let bytes =
        fs::read(path).map_err(|cause| format!("cannot read {}: {cause}", path.display()))?;
    let text = decode(&bytes).map_err(|cause| format!("{}: {cause}", path.display()))?;
    let file_name = path.strip_prefix(folder).unwrap_or(path).display().to_string();
    let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    Ok(WrittenCase { name, file_name, text, expect: None, topic: None, hidden: false })
}
