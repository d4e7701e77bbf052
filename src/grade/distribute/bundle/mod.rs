//! The zip that Gradescope builds an autograder from: two scripts, the grader and the assignment.

mod limits;
mod portability;

use std::fs;
use std::io::{self, Cursor, Write};
use std::path::{Path, PathBuf};

use sha2::Digest;
use walkdir::{DirEntry, WalkDir};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::grade::assignment::{self, Assignment, decisions};
use crate::grade::report::GRADES;
use crate::grade::submissions::sources::has_extension;
use crate::grade::submissions::{Contents, SubmittedFile};
use limits::Memory;

const SCRIPTS: [(&str, &str); 2] =
    [("setup.sh", include_str!("setup.sh")), ("run_autograder", include_str!("run_autograder"))];
const EXECUTABLE: u32 = 0o755;
const PLAIN: u32 = 0o644;

pub struct Bundle {
    pub zip: Vec<u8>,
    /// How the bundle's assignment differs from the teacher's.
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
}

#[derive(Debug, thiserror::Error)]
pub enum BundleError {
    #[error("cannot read {}: {cause}", path.display())]
    Unreadable { path: PathBuf, cause: io::Error },
    #[error("cannot read the assignment: {0}")]
    Unlisted(#[from] walkdir::Error),
    #[error(
        "{} is not a program for x86-64 Linux, which is what Gradescope runs; \
         give a denota built for that with --binary, as docs/teachers/platforms.md explains",
        path.display()
    )]
    ForeignBinary { path: PathBuf },
    #[error(
        "the assignment needs a file that a bundle would not hold; move its cases, solution and \
         helper files into its folder, and out of zips, dot folders and submissions/"
    )]
    NotSelfContained,
    #[error("cannot try the bundle in a temporary folder: {0}")]
    Scratch(#[from] io::Error),
    #[error("cannot make the zip archive: {0}")]
    Zip(#[from] zip::result::ZipError),
}

pub fn for_gradescope(
    assignment: &Assignment,
    binary: &Path,
    allows_weak_isolation: bool,
) -> Result<Bundle, BundleError> {
    let denota = read(binary)?;
    if !portability::is_for_x86_64_linux(&denota) {
        return Err(BundleError::ForeignBinary { path: binary.to_owned() });
    }
    let mut warnings: Vec<String> = portability::library_warning(&denota).into_iter().collect();
    warnings.extend(limits::time_warning(assignment));
    let (mut files, mut notes) = (assignment_files(assignment)?.files, Vec::new());
    if let Some(file) = files.iter_mut().find(|file| file.path == assignment::FILE_NAME) {
        match limits::fit_memory(assignment) {
            Memory::Fits => {}
            Memory::TooHigh { warning } => warnings.push(warning),
            Memory::Lowered { text, note } => {
                file.bytes = text.into_bytes();
                notes.push(note);
            }
        }
    }
    let packages = packages(assignment, &mut warnings);

    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    let mut add = |name: &str, mode: u32, bytes: &[u8]| -> zip::result::ZipResult<()> {
        let options = SimpleFileOptions::default().compression_level(Some(1));
        zip.start_file(name, options.unix_permissions(mode))?;
        Ok(zip.write_all(bytes)?)
    };
    let flag = if allows_weak_isolation { " --allow-weak-isolation" } else { "" };
    for (name, script) in SCRIPTS {
        add(name, EXECUTABLE, script.replace("--jobs 1", &format!("--jobs 1{flag}")).as_bytes())?;
    }
    add("packages.txt", PLAIN, packages.as_bytes())?;
    add("denota", EXECUTABLE, &denota)?;
    for SubmittedFile { path, bytes } in files {
        let is_program = bytes.starts_with(b"#!") || bytes.starts_with(b"\x7fELF");
        add(&format!("assignment/{path}"), if is_program { EXECUTABLE } else { PLAIN }, &bytes)?;
    }
    Ok(Bundle { zip: zip.finish()?.into_inner(), notes, warnings })
}

/// The files to pack, once they are seen to make the same assignment in another place.
fn assignment_files(assignment: &Assignment) -> Result<Contents, BundleError> {
    let mut packed = Contents::default();
    let walk = WalkDir::new(&assignment.folder).follow_links(true).sort_by_file_name().min_depth(1);
    for entry in walk.into_iter().filter_entry(belongs_to_assignment) {
        let entry = entry?;
        if entry.file_type().is_file() {
            packed
                .files
                .push(SubmittedFile { path: relative_path(&entry), bytes: read(entry.path())? });
        }
    }
    // Marks set by hand are about named students, and `publish` would show what is hidden.
    let on_faults = assignment.decisions.shared(|_| true);
    let path = decisions::FILE_NAME.to_owned();
    packed.files.extend(on_faults.map(|text| SubmittedFile { path, bytes: text.into_bytes() }));
    let scratch = tempfile::tempdir()?;
    let elsewhere = scratch.path().join("assignment");
    packed.write_to(&elsewhere)?;
    let digest = |assignment: &Assignment| assignment.digest().finalize();
    let cases = assignment.groups.iter().flat_map(|group| &group.cases);
    let mut cases = cases.chain(assignment.topics.iter().flat_map(|topics| &topics.cases));
    let is_whole = Assignment::load(&elsewhere)
        .is_ok_and(|copy| digest(&copy) == digest(assignment))
        && cases.all(|case| Path::new(&case.file_name).is_relative());
    if is_whole { Ok(packed) } else { Err(BundleError::NotSelfContained) }
}

fn read(path: &Path) -> Result<Vec<u8>, BundleError> {
    fs::read(path).map_err(|cause| BundleError::Unreadable { path: path.to_owned(), cause })
}

/// Submissions, marks, exports and earlier bundles are often kept beside an assignment, and are
/// not to be uploaded with it.
fn belongs_to_assignment(entry: &DirEntry) -> bool {
    let name = entry.file_name().to_string_lossy().to_lowercase();
    // An editor's copy of the decisions, such as `decisions.toml~`, names students too.
    let is_class_data = name == "submissions"
        || name.contains("decisions")
        || has_extension(&name, &["csv", "xlsx"]);
    let is_marks = entry.path().join(GRADES).exists();
    !(name.starts_with('.')
        || name.ends_with(".zip")
        || is_marks
        || entry.depth() == 1 && is_class_data)
}

fn relative_path(entry: &DirEntry) -> String {
    let steps: Vec<_> = entry.path().iter().map(|step| step.to_string_lossy()).collect();
    steps[steps.len() - entry.depth()..].join("/")
}

/// The contents of `packages.txt`, which `setup.sh` reads.
fn packages(assignment: &Assignment, warnings: &mut Vec<String>) -> String {
    let Some(needed) = assignment.requirement() else { return String::new() };
    match needed.package {
        Some(package) => format!("{} {package}\n", needed.program),
        None => {
            warnings.push(format!(
                "submissions are run with `{}`; if Gradescope's image lacks it, add a line with that \
                 name and its Ubuntu package to packages.txt in the bundle",
                needed.program
            ));
            String::new()
        }
    }
}
