//! The zip that Gradescope builds an autograder from: two scripts, the grader and the assignment.

mod portability;

use std::fs;
use std::io::{self, Cursor, Write};
use std::path::{Path, PathBuf};

use sha2::Digest;
use walkdir::{DirEntry, WalkDir};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::grade::assignment::Assignment;
use crate::grade::report::GRADES;
use crate::grade::submissions::{Contents, SubmittedFile};

/// Gradescope's default, past which a student gets a zero and no results.
const PLATFORM_SECONDS: f64 = 600.0;
const EXECUTABLE: u32 = 0o755;
const PLAIN: u32 = 0o644;

pub struct Bundle {
    pub zip: Vec<u8>,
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
         give a denota built for that with --binary",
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

pub fn for_gradescope(assignment: &Assignment, binary: &Path) -> Result<Bundle, BundleError> {
    let denota = read(binary)?;
    if !portability::is_for_x86_64_linux(&denota) {
        return Err(BundleError::ForeignBinary { path: binary.to_owned() });
    }
    let mut warnings: Vec<String> = portability::library_warning(&denota).into_iter().collect();
    warnings.extend(time_warning(assignment));
    let packages = packages(assignment, &mut warnings);

    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    let mut add = |name: &str, mode: u32, bytes: &[u8]| -> zip::result::ZipResult<()> {
        let options = SimpleFileOptions::default().compression_level(Some(1));
        zip.start_file(name, options.unix_permissions(mode))?;
        Ok(zip.write_all(bytes)?)
    };
    add("setup.sh", EXECUTABLE, include_bytes!("setup.sh"))?;
    add("run_autograder", EXECUTABLE, include_bytes!("run_autograder"))?;
    add("packages.txt", PLAIN, packages.as_bytes())?;
    add("denota", EXECUTABLE, &denota)?;
    for SubmittedFile { path, bytes } in assignment_files(assignment)?.files {
        let is_program = bytes.starts_with(b"#!") || bytes.starts_with(b"\x7fELF");
        add(&format!("assignment/{path}"), if is_program { EXECUTABLE } else { PLAIN }, &bytes)?;
    }
    Ok(Bundle { zip: zip.finish()?.into_inner(), warnings })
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
    let scratch = tempfile::tempdir()?;
    let elsewhere = scratch.path().join("assignment");
    packed.write_to(&elsewhere)?;
    let digest = |assignment: &Assignment| assignment.digest().finalize();
    let mut cases = assignment.groups.iter().flat_map(|group| &group.cases);
    let is_whole = Assignment::load(&elsewhere)
        .is_ok_and(|copy| digest(&copy) == digest(assignment))
        && cases.all(|case| Path::new(&case.file_name).is_relative());
    if is_whole { Ok(packed) } else { Err(BundleError::NotSelfContained) }
}

fn read(path: &Path) -> Result<Vec<u8>, BundleError> {
    fs::read(path).map_err(|cause| BundleError::Unreadable { path: path.to_owned(), cause })
}

/// Submissions, marks and earlier bundles are often kept beside an assignment, and must stay home.
fn belongs_to_assignment(entry: &DirEntry) -> bool {
    let name = entry.file_name().to_string_lossy().to_lowercase();
    let is_hand_ins = entry.depth() == 1 && name == "submissions";
    let is_marks = entry.path().join(GRADES).exists();
    !(name.starts_with('.') || name.ends_with(".zip") || is_hand_ins || is_marks)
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

fn time_warning(assignment: &Assignment) -> Option<String> {
    let allowed = assignment.limits.total_seconds;
    // The teacher's own solution may run first, and on half a processor.
    (2.0 * allowed >= PLATFORM_SECONDS).then(|| {
        format!(
            "a submission may take {allowed} seconds, and by default Gradescope gives a zero after \
             {PLATFORM_SECONDS}; lower `total_seconds`, or raise the autograder's timeout there"
        )
    })
}
