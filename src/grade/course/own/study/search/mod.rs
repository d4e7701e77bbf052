//! A search for programs that work, and that have a feature which no earlier program had.
//!
//! It is a fuzzer whose coverage is read from the solution's answers: a construct or a name counts
//! only where changing it changes the answer. This reaches constructs that work only together,
//! such as a class, `new` and a method call, and then their deeper uses.

mod clashes;
mod declarations;
mod mutation;
mod naming;
mod outline;
mod references;
mod relevance;

use std::collections::BTreeSet;

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Study;
use crate::grade::adapters::host::NO_CASE;
use crate::grade::answer::Answer;
use crate::grade::course::own::{kinds, terms};
use crate::lang::Rng;
use crate::tree::Tree;
use outline::{Evidence, Position};
pub use outline::{Feature, Outline, Roles};
pub use relevance::Relevance;

const LARGEST_PROGRAM: usize = 40;
const PARENTS_OF_A_TURN: usize = 5;
const TRIALS_OF_A_PARENT: usize = 12;
const TURNS_OF_A_FEATURE: usize = 8;
const TURNS_OF_A_MISSING_CONSTRUCT: usize = 40;
/// In one turn, at most this many programs are kept that have no new basic feature.
const MOST_REFINEMENTS: usize = 1;
/// A feature that has been in this many programs without mattering is no longer checked.
const MOST_CHECKS: usize = 25;
const MOST_FAILURES: usize = 300;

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
    /// The positions that some link has.
    linked: FxHashSet<Position>,
    /// The reserved word that each position has needed.
    reserved: FxHashMap<Position, String>,
    /// The smallest program for each message and rarest construct. A new message often means that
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

    fn offer(&mut self, program: &Tree, wanted: &'static str) {
        match self.study.runner.run(program) {
            Answer::Output(_) if self.programs.is_empty() => self.keep(program.clone()),
            Answer::Output(_) => {
                self.note_declarations(program);
                let news = self.news(program);
                if news.is_empty() {
                    return;
                }
                let small = self.study.reduced(program, &|it| self.has(it, &news));
                let apart = self.study.with_names_apart(&small);
                if self.has(&apart, &news) && self.study.is_fair(&apart) {
                    self.keep(apart);
                } else {
                    news.iter().for_each(|it| *self.checks.entry(*it).or_default() += 5);
                }
            }
            Answer::Failure { message, .. } if program.constructs().contains(wanted) => {
                let key = (pattern(&message), wanted);
                let is_new = self.failures.keys().all(|(known, _)| *known != key.0);
                let is_better = match self.failures.get(&key) {
                    Some(known) => terms::size(program) < terms::size(known),
                    None => self.failures.len() < MOST_FAILURES,
                };
                if is_better {
                    self.failures.insert(key, program.clone());
                    for repaired in self.with_reserved_words(program).iter().filter(|_| is_new) {
                        self.offer(repaired, wanted);
                    }
                }
            }
            _ => {}
        }
    }

    /// What matters in the program, and has mattered in no program that was kept.
    fn news(&mut self, program: &Tree) -> Vec<Feature> {
        let outline = self.outline(program);
        let mut relevance = Relevance::new(self.study, program, &outline);
        let (mut features, mut all) = (Vec::new(), outline.features());
        all.retain(|(it, _)| {
            let is_wanted = match it {
                Feature::Links(..) => self.is_deepening,
                _ => it.is_basic() || self.refinements > 0,
            };
            is_wanted && !self.features.contains(it)
        });
        all.retain(|(it, _)| match it {
            Feature::Evaluated(construct) => {
                !self.features.contains(&Feature::Construct(construct))
            }
            _ => true,
        });
        all.sort_by_key(|(it, _)| (!it.is_basic(), !matches!(it, Feature::Links(..))));
        for (feature, evidence) in all {
            let checks = self.checks.entry(feature).or_default();
            let is_due = *checks < MOST_CHECKS;
            if is_due && (feature.is_basic() || features.is_empty()) {
                if relevance.holds(evidence) {
                    features.push(feature);
                } else if !feature.is_basic() {
                    *checks += 1;
                }
            }
        }
        features
    }

    fn has(&self, program: &Tree, features: &[Feature]) -> bool {
        let outline = self.outline(program);
        let all = outline.features();
        let has_all = |holds: &mut dyn FnMut(Evidence) -> bool| {
            features.iter().all(|wanted| all.iter().any(|(it, by)| it == wanted && holds(*by)))
        };
        // The text is looked at first, since that needs no runs.
        has_all(&mut |_| true) && self.study.runner.succeeds(program) && {
            let mut relevance = Relevance::new(self.study, program, &outline);
            has_all(&mut |evidence| relevance.holds(evidence))
        }
    }

    /// A word declares a name if it is evaluated without an error while no other word has that name.
    fn note_declarations(&mut self, program: &Tree) {
        let outline = self.outline(program);
        let mut relevance = Relevance::new(self.study, program, &outline);
        for word in outline.words.iter().filter(|it| !it.declares) {
            let term = terms::at(program, &outline.terms[word.term].path);
            let is_variable = self.study.variables.iter().any(|it| it.form() == term.form());
            let checks = self.checks.entry(Feature::Inside(word.position, "")).or_default();
            if *checks < MOST_CHECKS
                && !is_variable
                && !self.study.reserved.iter().any(|it| it == word.text)
                && outline.words.iter().filter(|it| it.text == word.text).count() == 1
            {
                *checks += 1;
                let declares = relevance.holds(Evidence::Evaluation(word.term));
                self.roles.declaring.extend(declares.then_some(word.position));
            }
        }
    }

    fn keep(&mut self, program: Tree) {
        let outline = self.outline(&program);
        let mut relevance = Relevance::new(self.study, &program, &outline);
        let mut features = outline.features();
        features.retain(|(_, evidence)| relevance.holds(*evidence));
        let features: BTreeSet<Feature> = features.into_iter().map(|(it, _)| it).collect();
        let reserved = outline
            .words
            .iter()
            .filter(|it| self.study.reserved.iter().any(|word| word == it.text));
        self.reserved.extend(reserved.map(|it| (it.position, it.text.to_owned())));
        let is_new = |it: &&Feature| !self.features.contains(it);
        let leads_on = features
            .iter()
            .filter(is_new)
            .any(|it| it.is_basic() || matches!(it, Feature::Links(..)));
        for feature in features.iter().filter(|it| it.is_basic() && leads_on) {
            self.holders.entry(*feature).or_default().push(self.programs.len());
        }
        self.refinements = self.refinements.saturating_sub(usize::from(!leads_on));
        for feature in features {
            if let Feature::Link(link) = feature {
                self.linked.extend(link.words);
            }
            self.features.insert(feature);
        }
        self.programs.push(program);
    }
}

/// The words of a message without the names and numbers in it.
fn pattern(message: &str) -> String {
    let is_word = |word: &&str| word.len() > 2 && !word.contains(|it: char| it.is_ascii_digit());
    let words = message.split(|it: char| !it.is_alphanumeric()).filter(is_word);
    words.take(8).collect::<Vec<_>>().join(" ")
}

impl Study<'_> {
    fn plain_constructs(&self) -> BTreeSet<&'static str> {
        let mut plain: BTreeSet<&str> = BTreeSet::new();
        for (shape, uses) in self.used_shapes() {
            let Some(first) = uses.first() else { continue };
            let is_plain = |class: &usize| kinds::is_plain(&self.classes[*class].kind);
            let is_operator = shape.words.is_empty()
                && shape.slots().len() <= 2
                && first.signature.iter().all(is_plain)
                && kinds::is_plain(&first.result.kind)
                && (0..shape.slots().len())
                    .all(|it| self.is_expression(shape.template.hole_sort(it)))
                && self.is_expression(shape.sort());
            plain.extend((is_operator || self.is_string(shape)).then(|| shape.subject()));
        }
        let sequences = self.sequences.iter().filter(|it| terms::words(&it.tree).is_empty());
        plain.extend(sequences.map(|it| self.shapes.subject(&it.tree)));
        plain.retain(|it| !it.is_empty() && !self.accidents.effects.contains(*it));
        plain
    }

    /// Whether terms of this sort give values, as statements do not.
    fn is_expression(&self, sort: &str) -> bool {
        let is_boolean = |class: &usize| self.classes[*class].kind == kinds::BOOLEAN;
        self.number(sort, 0).is_some() || self.classes_of(sort).first().is_some_and(is_boolean)
    }

    /// The programs with names, and for each shape a program in which it works.
    fn simple_programs(&self) -> Vec<Tree> {
        let firsts = self.uses.iter().filter_map(|uses| uses.first());
        let programs = firsts.map(|one| match self.observed(&one.term, 1, 0).pop() {
            Some(observed) => observed.tree,
            None => one.result.program.clone(),
        });
        programs.chain(self.named.iter().cloned()).collect()
    }

    /// Whether the solution's `match` has a case for the construct.
    fn has_case(&self, construct: &str) -> bool {
        let shapes = self.shapes.all.iter().filter(|it| it.constructs.contains(&construct));
        let mut programs = shapes.map(|shape| self.in_program(&self.filled(&shape.template)));
        programs.any(|program| {
            let answer = program.map(|it| self.runner.run(&it.tree));
            !matches!(answer, Some(Answer::Failure { kind: Some(kind), .. }) if kind == NO_CASE)
        })
    }

    /// Whether every right interpreter gives the solution's answer. A variable that only the
    /// solution binds, such as the one in which it keeps the current object, is not fair.
    pub fn is_fair(&self, program: &Tree) -> bool {
        let reads_reserved = |term: &Tree| {
            self.variables.iter().any(|it| it.form() == term.form() && it.nodes() == term.nodes())
                && self.reserved.iter().any(|word| terms::mentions(term, word))
                && self.number(terms::sort(term), 0).is_some()
        };
        !program.descendants().any(reads_reserved) && self.expected(program).is_some()
    }
}
