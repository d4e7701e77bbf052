//! The groups of an assignment, with their names looked up and their cases read.

use std::path::Path;

use sha2::{Digest, Sha256};
use toml::Spanned;

use super::file::{self, File, Kind, Measure, Witnesses, error_at};
use super::{cases, look_up, misplaced};
use crate::grade::course::semantics::Semantics;
use crate::grade::course::{Selection, Version1, WrittenCase};
use crate::lang::{Info, Subset};
use crate::source::Diagnostic;

pub struct Group {
    pub name: String,
    pub weight: f64,
    pub hidden: bool,
    pub all_or_nothing: bool,
    pub cases: Vec<WrittenCase>,
    /// The mistakes whose examples are run or, among students' tests, that are to be exposed.
    pub mistakes: Vec<usize>,
    /// Whether the teacher listed `mistakes`, so that leaving one out gives a warning.
    pub mistakes_listed: bool,
    pub random: usize,
    pub seed: u64,
    pub subset: Subset,
    /// What a student's program must and must not use, by the assignment's rules and the group's.
    pub required: Vec<&'static str>,
    pub forbidden: Vec<&'static str>,
    /// Whether a test program must give its answer however its threads are scheduled.
    pub every_schedule: bool,
    pub measure: Option<Measure>,
    /// The number of tests with right answers that earns the whole weight.
    pub at_least: usize,
}

impl Group {
    pub fn selection(&self) -> Selection<'_> {
        Selection {
            name: &self.name,
            cases: &self.cases,
            subset: &self.subset,
            mistakes: &self.mistakes,
            mistakes_listed: self.mistakes_listed,
            random: self.random,
            seed: self.seed,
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
    let usual_mistakes = Version1::of(semantics.language.info()).mistakes;
    let resolved = file.groups.iter().enumerate().map(|(index, group)| {
        if file.groups[..index].iter().any(|earlier| earlier.name == group.name) {
            return Err(error_at(&group.name, "an earlier group has this name too"));
        }
        check_keys(file.kind, group)?;
        resolve_group(file, group, folder, semantics, usual_mistakes)
    });
    resolved.collect()
}

fn resolve_group(
    file: &File,
    group: &file::Group,
    folder: &Path,
    semantics: &Semantics,
    usual_mistakes: usize,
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
    let mut cases = cases::in_files(&group.cases, folder, info.extensions)?;
    cases.extend(group.inline.iter().map(|case| cases::inline(case, info.extensions)));
    let every_schedule = group.every_schedule.as_ref().or(file.every_schedule.as_ref());
    let every_schedule = every_schedule.filter(|key| *key.get_ref());
    if let Some(key) = every_schedule.filter(|_| !file.adopt.is_empty()) {
        return Err(error_at(key, "schedules cannot be explored in a course that has `adopt`"));
    }
    Ok(Group {
        required: constructs(&file.require, &group.require)?,
        forbidden: constructs(&file.forbid, &group.forbid)?,
        every_schedule: every_schedule.is_some(),
        weight,
        hidden: group.hidden,
        all_or_nothing: group.all_or_nothing,
        cases,
        mistakes: if wants_all && !mistakes_listed {
            semantics.mistakes().filter(|&mistake| mistake < usual_mistakes).collect()
        } else {
            listed
        },
        mistakes_listed,
        random: group.random.as_ref().map_or(0, |count| usize::from(*count.get_ref())),
        seed: group.seed.unwrap_or_else(|| derived_seed(file.seed, &name)),
        subset: subset(file, Some(group), info)?,
        measure: group.measure.as_ref().map(|measure| *measure.get_ref()),
        at_least: group.at_least.as_ref().map_or(1, |count| usize::from(*count.get_ref()).max(1)),
        name,
    })
}

/// Refuses keys that mean nothing for this kind of assignment, and a group that asks nothing.
fn check_keys(kind: Kind, group: &file::Group) -> Result<(), Diagnostic> {
    let has_cases = !group.cases.is_empty() || !group.inline.is_empty();
    let is_of_topic =
        |case: &&Spanned<file::Case>| case.get_ref().topic.is_some() || case.get_ref().hidden;
    if let Some(case) = group.inline.iter().find(is_of_topic) {
        return Err(error_at(case, "a case of a group has no `topic` or `hidden` of its own"));
    }
    if kind != Kind::Interpreter {
        misplaced(group.witnesses.as_ref(), "witnesses", "interpreter")?;
        misplaced(group.random.as_ref(), "random", "interpreter")?;
    }
    if kind != Kind::Program {
        misplaced(group.require.first(), "require", "program")?;
        misplaced(group.forbid.first(), "forbid", "program")?;
        misplaced(group.every_schedule.as_ref(), "every_schedule", "program")?;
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
pub fn derived_seed(seed: u64, name: &str) -> u64 {
    let digest = Sha256::digest(format!("{seed} {name}"));
    digest[..6].iter().fold(0, |seed, &byte| seed << 8 | u64::from(byte))
}

/// A group's own tier and constructs replace the assignment's; what either leaves out stays out.
pub fn subset(file: &File, group: Option<&file::Group>, info: &Info) -> Result<Subset, Diagnostic> {
    let (tier, listed) = match group {
        Some(it) if it.tier.is_some() || !it.constructs.is_empty() => (&it.tier, &it.constructs),
        _ => (&file.tier, &file.constructs),
    };
    let constructs = |names: &[Spanned<String>]| look_up(names, |name| info.construct(name));
    let listed: Vec<String> = constructs(listed)?.into_iter().map(String::from).collect();
    let whole = info.subset(tier.as_ref().map(|tier| tier.get_ref().as_str()), &listed);
    let whole = whole.map_err(|cause| error_at(tier.as_ref().unwrap_or(&file.language), cause))?;
    let own = constructs(group.map_or(&[], |group| &group.without))?;
    Ok(whole.without([constructs(&file.without)?, own].concat()))
}
