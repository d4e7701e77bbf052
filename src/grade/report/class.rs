//! Figures about a whole class. A student who has no mark is in none of them.

use indexmap::{IndexMap, IndexSet};
use serde::Serialize;

use crate::grade::record::Record;

/// Marks short of full fall into tenths, and full marks have a bar of their own.
const TENTHS: usize = 10;

#[derive(Serialize)]
pub struct Summary<'a> {
    pub max_score: f64,
    pub marked: usize,
    pub mean: Option<f64>,
    pub median: Option<f64>,
    pub full_marks: usize,
    pub distribution: Vec<Bar>,
    pub groups: Vec<GroupSummary<'a>>,
    /// Each layer of isolation, with the number of submissions that ran under it.
    pub isolation: Vec<(&'a str, usize)>,
}

#[derive(Serialize)]
pub struct Bar {
    pub from: f64,
    pub to: f64,
    pub students: usize,
}

#[derive(Serialize)]
pub struct GroupSummary<'a> {
    pub name: &'a str,
    pub hidden: bool,
    pub max_score: f64,
    pub mean: Option<f64>,
}

impl<'a> Summary<'a> {
    pub fn of(records: &'a [Record]) -> Self {
        let max_score = records.iter().map(|record| record.max_score).fold(0.0, f64::max);
        let mut marks: Vec<f64> = records.iter().filter_map(|record| record.score).collect();
        marks.sort_by(f64::total_cmp);
        let distribution = distribution(&marks, max_score);
        Summary {
            max_score,
            marked: marks.len(),
            mean: mean(&marks),
            median: mean(
                &marks[marks.len().saturating_sub(1) / 2..(marks.len() / 2 + 1).min(marks.len())],
            ),
            full_marks: distribution[TENTHS].students,
            distribution,
            groups: group_names(records).into_iter().map(|name| group(name, records)).collect(),
            isolation: isolation(records),
        }
    }
}

/// In the assignment's order.
pub fn group_names(records: &[Record]) -> IndexSet<&str> {
    records.iter().flat_map(|record| &record.groups).map(|group| group.name.as_str()).collect()
}

fn mean(marks: &[f64]) -> Option<f64> {
    (!marks.is_empty()).then(|| marks.iter().sum::<f64>() / marks.len() as f64)
}

fn distribution(marks: &[f64], max_score: f64) -> Vec<Bar> {
    let edge = |tenth: usize| max_score * tenth.min(TENTHS) as f64 / TENTHS as f64;
    let bar = |tenth| Bar { from: edge(tenth), to: edge(tenth + 1), students: 0 };
    let mut bars: Vec<Bar> = (0..=TENTHS).map(bar).collect();
    for mark in marks {
        // The margin keeps a mark on an edge from falling below it through rounding.
        bars[(0..=TENTHS).rfind(|&tenth| mark + 1e-9 >= edge(tenth)).unwrap_or(0)].students += 1;
    }
    bars
}

fn group<'a>(name: &'a str, records: &[Record]) -> GroupSummary<'a> {
    let any = records.iter().find_map(|record| record.group(name));
    let marked = records.iter().filter(|record| record.score.is_some());
    let marks: Vec<f64> =
        marked.map(|record| record.group(name).map_or(0.0, |group| group.score)).collect();
    GroupSummary {
        name,
        hidden: any.is_some_and(|group| group.hidden),
        max_score: any.map_or(0.0, |group| group.max_score),
        mean: mean(&marks),
    }
}

fn isolation(records: &[Record]) -> Vec<(&str, usize)> {
    let mut layers = IndexMap::new();
    for layer in records.iter().flat_map(|record| &record.isolation) {
        *layers.entry(layer.as_str()).or_default() += 1;
    }
    layers.into_iter().collect()
}
