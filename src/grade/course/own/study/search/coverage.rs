//! Deciding which programs the search keeps: those in which a new feature matters.

use std::collections::BTreeSet;

use super::outline::Evidence;
use super::{Feature, Relevance, Search};
use crate::grade::answer::Answer;
use crate::grade::course::own::terms;
use crate::tree::Tree;

/// A feature that has been in this many programs without mattering is no longer checked.
const MOST_CHECKS: usize = 25;
/// A feature that was lost when its program was made smaller counts as this many checks.
const CHECKS_OF_A_LOSS: usize = 5;
const MOST_FAILURES: usize = 300;

impl Search<'_> {
    pub(super) fn offer(&mut self, program: &Tree, wanted: &'static str) {
        match self.study.runner.run(program) {
            Answer::Output(_) if self.programs.is_empty() => self.keep(program.clone()),
            Answer::Output(_) => {
                self.note_declarations(program);
                let features = self.new_features(program);
                if features.is_empty() {
                    return;
                }
                let small = self.study.reduced(program, &|it| self.has(it, &features));
                let apart = self.study.with_names_apart(&small);
                if self.has(&apart, &features) && self.study.is_fair(&apart) {
                    self.keep(apart);
                } else {
                    features
                        .iter()
                        .for_each(|it| *self.checks.entry(*it).or_default() += CHECKS_OF_A_LOSS);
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
    fn new_features(&mut self, program: &Tree) -> Vec<Feature> {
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
    pub(super) fn note_declarations(&mut self, program: &Tree) {
        let outline = self.outline(program);
        let mut relevance = Relevance::new(self.study, program, &outline);
        for word in outline.words.iter().filter(|it| !it.declares) {
            let term = terms::at(program, &outline.terms[word.term].path);
            let is_variable = self.study.variables.iter().any(|it| it.form() == term.form());
            let checks = self.declaration_checks.entry(word.position).or_default();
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
        let is_parent = features
            .iter()
            .filter(is_new)
            .any(|it| it.is_basic() || matches!(it, Feature::Links(..)));
        for feature in features.iter().filter(|it| it.is_basic() && is_parent) {
            self.holders.entry(*feature).or_default().push(self.programs.len());
        }
        self.refinements = self.refinements.saturating_sub(usize::from(!is_parent));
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
