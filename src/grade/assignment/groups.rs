//! The groups of an assignment, with their names looked up and their cases read.

use std::fs;
use std::path::{Path, PathBuf};

use sha2::{Digest, Sha256};
use toml::Spanned;

use super::file::{self, File, Kind, Measure, Witnesses, error_at};
use super::{AssignmentError, look_up, misplaced};
use crate::grade::answer::{Answer, Errors};
use crate::grade::course::semantics::Semantics;
use crate::lang::{Info, Subset};
use crate::source::{Diagnostic, decode};

pub struct Group {
    pub name: String,
    pub weight: f64,
    pub hidden: bool,
    pub all_or_nothing: bool,
    pub cases: Vec<WrittenCase>,
    /// The mistakes whose witnesses are run or, among students' tests, that are to be exposed.
    pub mistakes: Vec<usize>,
    /// Whether the teacher listed `mistakes`, so that leaving one out deserves a warning.
    pub mistakes_listed: bool,
    pub random: usize,
    pub seed: u64,
    pub subset: Subset,
    /// What a student's program must and must not use, by the assignment's rules and the group's.
    pub required: Vec<&'static str>,
    pub forbidden: Vec<&'static str>,
    pub measure: Option<Measure>,
    /// The number of tests with right answers that earns the whole weight.
    pub at_least: usize,
}

/// A program of the teacher's.
pub struct WrittenCase {
    pub name: String,
    /// A name whose extension tells the notation.
    pub file_name: String,
    pub text: String,
    pub expect: Option<Answer>,
}

impl WrittenCase {
    /// Refuses an `expect` that is at odds with what `authority` gives.
    pub fn check_expectation(
        &self,
        given: &Answer,
        authority: &str,
    ) -> Result<(), AssignmentError> {
        match &self.expect {
            Some(expected) if !expected.is_met_by(given, Errors::Kind) => {
                Err(AssignmentError(format!(
                    "case `{}` expects `{expected}`, but {authority} gives `{given}`",
                    self.name
                )))
            }
            _ => Ok(()),
        }
    }
}

pub fn resolve(
    file: &File,
    folder: &Path,
    semantics: &Semantics,
) -> Result<Vec<Group>, Diagnostic> {
    if file.groups.is_empty() {
        let hint = "add a `[[group]]` with a `name` and a `weight`";
        return Err(file::error("the assignment has no groups, so nothing earns a mark").hint(hint));
    }
    let resolved = file.groups.iter().enumerate().map(|(index, group)| {
        if file.groups[..index].iter().any(|earlier| earlier.name == group.name) {
            return Err(error_at(&group.name, "an earlier group has this name too"));
        }
        check_keys(file.kind, group)?;
        resolve_group(file, group, folder, semantics)
    });
    resolved.collect()
}

fn resolve_group(
    file: &File,
    group: &file::Group,
    folder: &Path,
    semantics: &Semantics,
) -> Result<Group, Diagnostic> {
    let info = semantics.language.info();
    let weight = *group.weight.get_ref();
    if !(0.0..=1e6).contains(&weight) {
        return Err(error_at(&group.weight, "a weight is from 0 to a million"));
    }
    let listed = listed_mistakes(group, info)?;
    let wants_all = group.measure.as_ref().is_some_and(|it| *it.get_ref() == Measure::Mistakes)
        || group.witnesses.as_ref().is_some_and(|it| matches!(it.get_ref(), Witnesses::All(true)));
    let mistakes_listed = !listed.is_empty();
    let name = group.name.get_ref().clone();
    let constructs =
        |shared: &[_], own: &[_]| look_up(&[shared, own].concat(), |it| info.construct(it));
    Ok(Group {
        required: constructs(&file.require, &group.require)?,
        forbidden: constructs(&file.forbid, &group.forbid)?,
        weight,
        hidden: group.hidden,
        all_or_nothing: group.all_or_nothing,
        cases: cases(group, folder, info)?,
        mistakes: if wants_all && !mistakes_listed {
            semantics.mistakes().collect()
        } else {
            listed
        },
        mistakes_listed,
        random: group.random.as_ref().map_or(0, |count| usize::from(*count.get_ref())),
        seed: group.seed.unwrap_or_else(|| derived_seed(file.seed, &name)),
        subset: subset(file, group, info)?,
        measure: group.measure.as_ref().map(|measure| *measure.get_ref()),
        at_least: group.at_least.as_ref().map_or(1, |count| usize::from(*count.get_ref()).max(1)),
        name,
    })
}

/// Refuses keys that mean nothing for this kind of assignment, and a group that asks nothing.
fn check_keys(kind: Kind, group: &file::Group) -> Result<(), Diagnostic> {
    let has_cases = !group.cases.is_empty() || !group.inline.is_empty();
    if kind != Kind::Interpreter {
        misplaced(group.witnesses.as_ref(), "witnesses", "interpreter")?;
        misplaced(group.random.as_ref(), "random", "interpreter")?;
    }
    if kind != Kind::Program {
        misplaced(group.require.first(), "require", "program")?;
        misplaced(group.forbid.first(), "forbid", "program")?;
    }
    if kind != Kind::Tests {
        misplaced(group.measure.as_ref(), "measure", "tests")?;
        misplaced(group.mistakes.first(), "mistakes", "tests")?;
        misplaced(group.at_least.as_ref(), "at_least", "tests")?;
    } else if has_cases {
        return Err(error_at(&group.name, "a group of a tests assignment has no cases of its own"));
    }
    let (asks, hint) = match kind {
        Kind::Interpreter => (
            has_cases || group.witnesses.is_some() || group.random.is_some(),
            "give it `cases`, `witnesses` or `random`",
        ),
        Kind::Program => (
            has_cases || !group.require.is_empty() || !group.forbid.is_empty(),
            "give it `cases`, `require` or `forbid`",
        ),
        Kind::Tests => {
            (group.measure.is_some(), "give it `measure = \"answers\"` or `\"mistakes\"`")
        }
    };
    if asks { Ok(()) } else { Err(error_at(&group.name, "this group checks nothing").hint(hint)) }
}

fn listed_mistakes(group: &file::Group, info: &Info) -> Result<Vec<usize>, Diagnostic> {
    if let Some(witnesses) = &group.witnesses
        && let Witnesses::Of(names) = witnesses.get_ref()
    {
        let found = names.iter().map(|name| info.mistake(name));
        return found.collect::<Result<_, _>>().map_err(|cause| error_at(witnesses, cause));
    }
    look_up(&group.mistakes, |name| info.mistake(name))
}

/// One group's seed tells nothing of another's, and no group's changes when others are added.
fn derived_seed(seed: u64, name: &str) -> u64 {
    let digest = Sha256::digest(format!("{seed} {name}"));
    digest[..6].iter().fold(0, |seed, &byte| seed << 8 | u64::from(byte))
}

/// A group's own tier and constructs replace the assignment's; what either leaves out stays out.
fn subset(file: &File, group: &file::Group, info: &Info) -> Result<Subset, Diagnostic> {
    let own = group.tier.is_some() || !group.constructs.is_empty();
    let (tier, listed) =
        if own { (&group.tier, &group.constructs) } else { (&file.tier, &file.constructs) };
    let constructs = |names: &[Spanned<String>]| look_up(names, |name| info.construct(name));
    let listed: Vec<String> = constructs(listed)?.into_iter().map(String::from).collect();
    let whole = info
        .subset(tier.as_ref().map(|tier| tier.get_ref().as_str()), &listed)
        .map_err(|cause| error_at(tier.as_ref().unwrap_or(&group.name), cause))?;
    Ok(whole.without([constructs(&file.without)?, constructs(&group.without)?].concat()))
}

fn cases(group: &file::Group, folder: &Path, info: &Info) -> Result<Vec<WrittenCase>, Diagnostic> {
    let mut cases = Vec::new();
    for entry in &group.cases {
        let paths = case_files(&folder.join(entry.get_ref()), info);
        for path in paths.map_err(|cause| error_at(entry, cause))? {
            cases.push(read_case(&path, folder).map_err(|cause| error_at(entry, cause))?);
        }
    }
    cases.extend(group.inline.iter().map(|case| {
        let extension = case.notation.as_deref().unwrap_or(info.extensions[0]);
        let lines = |text: &str| text.lines().map(|line| line.trim().to_owned()).collect();
        WrittenCase {
            name: case.name.clone(),
            file_name: format!("{}.{extension}", case.name),
            text: case.program.clone(),
            expect: case.expect.as_deref().map(|text| Answer::written(lines(text.trim()))),
        }
    }));
    Ok(cases)
}

fn case_files(path: &Path, info: &Info) -> Result<Vec<PathBuf>, String> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let mut files = Vec::new();
    for entry in walkdir::WalkDir::new(path).follow_links(true).sort_by_file_name() {
        let entry = entry.map_err(|cause| cause.to_string())?;
        let name = entry.file_name().to_string_lossy();
        if entry.file_type().is_file()
            && !name.starts_with('.')
            && crate::grade::submissions::sources::has_extension(&name, info.extensions)
        {
            files.push(entry.into_path());
        }
    }
    if files.is_empty() {
        return Err(format!("{} holds no .{} file", path.display(), info.extensions.join(" or .")));
    }
    Ok(files)
}

fn read_case(path: &Path, folder: &Path) -> Result<WrittenCase, String> {
    let bytes =
        fs::read(path).map_err(|cause| format!("cannot read {}: {cause}", path.display()))?;
    let text = decode(&bytes).map_err(|cause| format!("{}: {cause}", path.display()))?;
    let file_name = path.strip_prefix(folder).unwrap_or(path).display().to_string();
    let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    Ok(WrittenCase { name, file_name, text, expect: None })
}
