//! What an assignment that is marked by topic says about its topics and its tests.

use std::path::Path;

use super::cases;
use super::file::{File, error_at};
use crate::grade::course::WrittenCase;
use crate::source::Diagnostic;

const USUAL_TOTAL: f64 = 100.0;
pub const USUAL_RANDOM: usize = 200;

pub struct Topics {
    /// The weights are scaled to add up to this.
    pub total: f64,
    /// The topics that the assignment names, in the order of its text.
    pub topics: Vec<TopicSettings>,
    pub cases: Vec<WrittenCase>,
    /// How many random programs follow the fixed tests.
    pub random: usize,
    pub seed: u64,
}

pub struct TopicSettings {
    pub name: String,
    pub weight: Option<f64>,
    pub hidden: bool,
    pub has_cases: bool,
}

/// `extensions` are those of the files that hold cases.
pub fn resolve(file: &File, folder: &Path, extensions: &[&str]) -> Result<Topics, Diagnostic> {
    if let Some(group) = file.groups.first() {
        return Err(error_at(&group.name, "from version 2, an interpreter is marked by topic")
            .hint("keep `version = 1` for groups, or let `denota upgrade` rewrite them"));
    }
    if let Some(total) = file.total.as_ref().filter(|it| !(0.01..=1e6).contains(it.get_ref())) {
        return Err(error_at(total, "the total is from 0.01 to a million"));
    }
    let mut cases = cases::in_files(&file.cases, folder, extensions)?;
    let hidden = cases::in_files(&file.hidden_cases, folder, extensions)?;
    cases.extend(hidden.into_iter().map(|case| WrittenCase { hidden: true, ..case }));
    for case in &file.inline {
        let topic = case.get_ref().topic.as_ref();
        if let Some(topic) = topic.filter(|topic| !file.topics.contains_key(topic.as_str())) {
            return Err(error_at(case, format!("`{topic}` is not listed under [topics]")));
        }
        cases.push(cases::inline(case, extensions));
    }
    let mut entries = Vec::from_iter(&file.topics);
    entries.sort_by_key(|(name, _)| name.span().start);
    let mut topics = Vec::new();
    for (key, entry) in entries {
        if entry.weight.is_some_and(|weight| !(0.0..=1e6).contains(&weight)) {
            return Err(error_at(key, "a weight is from 0 to a million"));
        }
        let name = key.get_ref().clone();
        let own = cases::in_files(&entry.cases, folder, extensions)?.into_iter();
        cases.extend(own.map(|case| WrittenCase { topic: Some(name.clone()), ..case }));
        let mut has_cases = false;
        for case in cases.iter_mut().filter(|case| case.topic.as_ref() == Some(&name)) {
            (has_cases, case.hidden) = (true, case.hidden || entry.hidden);
        }
        topics.push(TopicSettings { name, weight: entry.weight, hidden: entry.hidden, has_cases });
    }
    Ok(Topics {
        total: file.total.as_ref().map_or(USUAL_TOTAL, |total| *total.get_ref()),
        random: file.random.as_ref().map_or(USUAL_RANDOM, |count| usize::from(*count.get_ref())),
        seed: file.seed,
        topics,
        cases,
    })
}

/// Refuses the keys of marking by topic in an assignment that is marked by groups.
pub fn check_absent(file: &File) -> Result<(), Diagnostic> {
    let places = [
        file.total.as_ref().map(|it| ("total", it.span())),
        file.random.as_ref().map(|it| ("random", it.span())),
        file.cases.first().map(|it| ("cases", it.span())),
        file.hidden_cases.first().map(|it| ("hidden_cases", it.span())),
        file.inline.first().map(|it| ("[[case]]", it.span())),
        file.topics.keys().next().map(|it| ("[topics]", it.span())),
    ];
    places.into_iter().flatten().next().map_or(Ok(()), |(key, span)| {
        let message = format!("here, `{key}` needs `kind = \"interpreter\"` and `version = 2`");
        Err(error_at(&toml::Spanned::new(span, ()), message)
            .hint("a group's keys go after its `[[group]]` line"))
    })
}
