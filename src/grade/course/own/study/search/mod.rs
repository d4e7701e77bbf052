//! A search for programs that work, and that have a feature which no earlier program had.
//!
//! It is a fuzzer whose coverage is read from the solution's answers: a construct or a name counts
//! only where changing it changes the answer. This reaches constructs that work only together,
//! such as a class, `new` and a method call, and then their deeper uses.

mod clashes;
mod coverage;
mod declarations;
mod mutation;
mod naming;
mod outline;
mod references;
mod relevance;
mod start;

use std::collections::BTreeSet;

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Study;
use crate::lang::Rng;
use crate::tree::Tree;
use outline::Position;
pub use outline::{Feature, Outline, Roles};
pub use relevance::Relevance;

const LARGEST_PROGRAM: usize = 40;
const PARENTS_OF_A_TURN: usize = 5;
const TRIALS_OF_A_PARENT: usize = 12;
const TURNS_OF_A_FEATURE: usize = 8;
const TURNS_OF_A_MISSING_CONSTRUCT: usize = 40;
/// In one turn, at most this many programs are kept that have no new basic feature.
const MOST_REFINEMENTS: usize = 1;

pub struct Search<'s> {
    study: &'s Study<'s>,
    roles: Roles,
    seeds: Vec<Tree>,
    /// The programs that work, each as small as its new features allow.
    pub programs: Vec<Tree>,
    /// For each basic feature, the indices of the programs that have it.
    holders: IndexMap<Feature, Vec<usize>>,
    features: FxHashSet<Feature>,
    checks: FxHashMap<Feature, usize>,
    declaration_checks: FxHashMap<Position, usize>,
    /// The positions that some link has.
    linked: FxHashSet<Position>,
    /// The reserved word that each position has needed.
    reserved: FxHashMap<Position, String>,
    /// The smallest program for each message and wanted construct. A new message often means that
    /// a program has come one step nearer to working.
    failures: IndexMap<(String, &'static str), Tree>,
    /// How many more programs may be kept in this turn that have no new basic feature.
    refinements: usize,
    is_deepening: bool,
}

impl<'s> Search<'s> {
    pub fn new(study: &'s Study<'s>, seeds: impl IntoIterator<Item = Tree>) -> Self {
        let mut search = Search {
            study,
            roles: Roles { plain: study.plain_constructs(), declaring: BTreeSet::new() },
            programs: Vec::new(),
            holders: IndexMap::new(),
            features: FxHashSet::default(),
            checks: FxHashMap::default(),
            declaration_checks: FxHashMap::default(),
            linked: FxHashSet::default(),
            reserved: FxHashMap::default(),
            failures: IndexMap::new(),
            refinements: 0,
            is_deepening: false,
            seeds: Vec::new(),
        };
        let mut seeds: Vec<Tree> = seeds.into_iter().chain(study.simple_programs()).collect();
        seeds.sort_by_cached_key(Tree::nodes);
        let shapes = study.shapes.all.iter().filter(|it| !it.words.is_empty());
        let alone =
            shapes.filter_map(|it| Some(study.in_program(&study.filled(&it.template))?.tree));
        alone.filter(|it| study.runner.succeeds(it)).for_each(|it| search.note_declarations(&it));
        seeds.iter().for_each(|seed| search.offer(seed, ""));
        Search { seeds, ..search }
    }

    pub fn outline<'t>(&self, program: &'t Tree) -> Outline<'t> {
        Outline::of(program, self.study.shapes, &self.roles)
    }

    /// Looks for programs in which these constructs matter, with at most `runs` more programs.
    pub fn reach(&mut self, constructs: &[&'static str], runs: usize) {
        let (mut rng, budget) = (Rng::new(0, 0), self.study.runner.budget(runs));
        self.is_deepening = false;
        let mut wanted = constructs.to_vec();
        wanted.retain(|construct| self.study.has_case(construct));
        for _ in 0..TURNS_OF_A_MISSING_CONSTRUCT {
            for &construct in &wanted {
                if self.study.runner.is_within(budget) && !self.is_shown(construct) {
                    self.turn(Feature::Construct(construct), &mut rng);
                }
            }
        }
    }

    /// Gives each basic feature its turns, and so too each new feature that those turns find.
    pub fn deepen(&mut self, runs: usize) {
        let (mut rng, budget) = (Rng::new(0, 1), self.study.runner.budget(runs));
        let mut turns: Vec<usize> = Vec::new();
        self.is_deepening = true;
        for seed in std::mem::take(&mut self.seeds) {
            self.refinements = 1;
            self.offer(&seed, "");
        }
        while self.study.runner.is_within(budget) {
            turns.resize(self.holders.len(), 0);
            let next = (0..turns.len()).min_by_key(|index| turns[*index]);
            let Some(next) = next.filter(|it| turns[*it] < TURNS_OF_A_FEATURE) else { return };
            turns[next] += 1;
            let Some((&feature, _)) = self.holders.get_index(next) else { return };
            if !matches!(feature, Feature::Evaluated(_)) {
                self.turn(feature, &mut rng);
            }
        }
    }

    /// A program for each way to fail that the search has met.
    pub fn failures(&self) -> impl Iterator<Item = &Tree> {
        self.failures.values().filter(|it| self.is_fair(it))
    }

    /// What a reserved word does in a position where no program needs it is an accident.
    pub fn is_fair(&self, program: &Tree) -> bool {
        let words = self.outline(program).words.into_iter();
        let mut reserved =
            words.filter(|it| self.study.reserved.iter().any(|word| word == it.text));
        reserved.all(|it| self.reserved.contains_key(&it.position)) && self.study.is_fair(program)
    }

    fn is_shown(&self, construct: &'static str) -> bool {
        let holders = self.holders.get(&Feature::Construct(construct)).into_iter().flatten();
        holders.into_iter().any(|it| self.study.shows(&self.programs[*it], construct))
    }

    fn turn(&mut self, feature: Feature, rng: &mut Rng) {
        let wanted = if let Feature::Construct(construct) = feature { construct } else { "" };
        self.refinements = if self.is_deepening { MOST_REFINEMENTS } else { 0 };
        for _ in 0..PARENTS_OF_A_TURN {
            let Some(parent) = self.parent(feature, rng) else { return };
            let (parent, declared) = match rng.percent(70) {
                true => self.with_declarations(parent, rng),
                false => (parent.clone(), None),
            };
            let is_absent = !wanted.is_empty() && !parent.constructs().contains(wanted);
            for _ in 0..TRIALS_OF_A_PARENT {
                let mutant =
                    self.mutant(&parent, is_absent.then_some(wanted), declared.as_ref(), rng);
                let is_small = |it: &Tree| it.nodes() <= LARGEST_PROGRAM.max(parent.nodes());
                mutant.filter(is_small).into_iter().for_each(|it| self.offer(&it, wanted));
            }
        }
    }

    fn parent(&self, feature: Feature, rng: &mut Rng) -> Option<&Tree> {
        let evaluated = match feature {
            Feature::Construct(construct) if rng.percent(60) => Feature::Evaluated(construct),
            _ => feature,
        };
        if let Some(holders) = self.holders.get(&feature).or(self.holders.get(&evaluated)) {
            // The later programs have more in them.
            let later = rng.below(holders.len()).max(rng.below(holders.len()));
            return Some(&self.programs[holders[if rng.percent(25) { 0 } else { later }]]);
        }
        let is_near =
            |(_, construct): &(String, &'static str)| feature == Feature::Construct(construct);
        let near: Vec<&Tree> =
            self.failures.iter().filter(|(key, _)| is_near(key)).map(|(_, it)| it).collect();
        match rng.choose(&near) {
            Some(failure) if rng.percent(30) => Some(failure),
            // What was found last is the likeliest to have been missing.
            _ if rng.percent(60) => {
                self.programs.iter().rev().nth(rng.below(self.programs.len().min(8)))
            }
            _ => self.any_program(rng),
        }
    }

    /// Each basic feature is as likely as any other, and small programs are the likeliest.
    fn any_program(&self, rng: &mut Rng) -> Option<&Tree> {
        let Some((_, holders)) = self.holders.get_index(rng.below(self.holders.len())) else {
            return self.programs.first();
        };
        self.programs.get(holders[rng.below(holders.len()).min(rng.below(holders.len()))])
    }
}
