//! Choosing among the readings of each construct by running easy programs.
//!
//! A clear name wins over behaviour. It gives way only where it makes programs fail that another
//! reading gets right, as when `Diff` turns out to be the difference of sets. A wrong value under
//! a clear name is the student's fault, and stays so.

use super::Dialect;
use super::mapping::Candidate;
use crate::grade::adapters::ocaml::vocabulary::Likeness;
use crate::grade::sandbox::RunError;

const MOST_ROUNDS: usize = 12;
/// Bounds the whole search, in programs tried. A program that brings no answer counts as many.
const MOST_TRIES: usize = 12_000;
const COST_OF_A_STOP: usize = 300;
/// The samples on which the readings of one construct are compared.
const MOST_SAMPLES: usize = 30;
/// A clear name that gets this many samples right, and none wrong, is not looked at further.
const ENOUGH: usize = 3;
/// How many constructs may be changed at once to get one sample right, and in how many tries.
const MOST_AT_ONCE: usize = 3;
const MOST_JOINT_TRIES: usize = 150;

/// What came of a sample. Every sample should give a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Right,
    Wrong,
    Failed,
    Stopped,
    NotRun,
}

/// Rewrites and runs the sample with this index. The samples are in order of size.
pub type Attempt<'r> = dyn FnMut(usize) -> Result<Outcome, RunError> + 'r;

struct Search<'s, 'd, 'r> {
    dialect: &'s Dialect<'d>,
    attempt: &'s mut Attempt<'r>,
    /// For each sample, the entries that it needs, as far as it can be rewritten.
    needs: Vec<Vec<usize>>,
    /// Under the present choices.
    outcomes: Vec<Option<Outcome>>,
    tries: usize,
    /// The constructors were given to the student, so their order is the course's.
    is_identical: bool,
}

/// `rewrite` only rewrites a sample, which shows what it needs.
pub fn weigh(
    dialect: &Dialect,
    (samples, is_identical): (usize, bool),
    rewrite: &dyn Fn(usize),
    attempt: &mut Attempt,
) -> Result<(), RunError> {
    let (needs, outcomes) = (vec![Vec::new(); samples], vec![None; samples]);
    let mut search = Search { dialect, attempt, needs, outcomes, tries: 0, is_identical };
    let mut given_up = Vec::new();
    let mut types = Vec::new();
    for _ in 0..MOST_ROUNDS {
        types.clear();
        for sample in 0..samples {
            rewrite(sample);
            search.needs[sample] = dialect.progress.touched.take();
            types.push(dialect.progress.element_types.take());
        }
        if !is_identical && search.find_absent_type(&types, 1)? {
            continue;
        }
        let mut changed = false;
        for entry in 0..search.entries() {
            changed |= search.improve(entry)?;
        }
        if !changed && !search.improve_jointly(&mut given_up)? {
            break;
        }
    }
    (0..search.entries()).try_for_each(|entry| search.conclude(entry))?;
    // Now that the readings are settled, a type is absent too if it cannot be written at all.
    while !is_identical && search.find_absent_type(&types, 0)? {}
    Ok(())
}

fn count(outcomes: &[Outcome], wanted: Outcome) -> usize {
    outcomes.iter().filter(|&&it| it == wanted).count()
}

impl Search<'_, '_, '_> {
    fn entries(&self) -> usize {
        self.dialect.mapping.borrow().len()
    }

    fn chosen(&self, entry: usize) -> Option<usize> {
        self.dialect.mapping.borrow()[entry].chosen
    }

    fn choice(&self, entry: usize) -> Option<Candidate> {
        self.dialect.mapping.borrow()[entry].choice().cloned()
    }

    /// Changes a choice for a trial.
    fn set(&self, entry: usize, chosen: Option<usize>) {
        self.dialect.mapping.borrow_mut()[entry].chosen = chosen;
    }

    fn commit(&mut self, entry: usize, chosen: Option<usize>) {
        self.set(entry, chosen);
        for (needs, outcome) in self.needs.iter().zip(&mut self.outcomes) {
            if needs.contains(&entry) || *outcome == Some(Outcome::NotRun) {
                *outcome = None;
            }
        }
    }

    fn run(&mut self, sample: usize) -> Result<Outcome, RunError> {
        if self.tries > MOST_TRIES {
            return Ok(Outcome::NotRun);
        }
        let outcome = (self.attempt)(sample)?;
        self.tries += if outcome == Outcome::Stopped { COST_OF_A_STOP } else { 1 };
        Ok(outcome)
    }

    fn outcome(&mut self, sample: usize) -> Result<Outcome, RunError> {
        let outcome = self.outcomes[sample].map_or_else(|| self.run(sample), Ok)?;
        Ok(*self.outcomes[sample].insert(outcome))
    }

    /// The samples that use an entry, and that nothing else keeps from being run.
    fn samples(&self, entry: usize) -> Vec<usize> {
        let mapping = self.dialect.mapping.borrow();
        let is_blocked = |needs: &[usize]| {
            needs
                .iter()
                .any(|&it| it != entry && mapping[it].was_lacking && mapping[it].chosen.is_none())
        };
        let uses = |sample: &usize| {
            self.needs[*sample].contains(&entry) && !is_blocked(&self.needs[*sample])
        };
        (0..self.needs.len()).filter(uses).take(MOST_SAMPLES).collect()
    }

    fn outcomes_of(&mut self, samples: &[usize]) -> Result<Vec<Outcome>, RunError> {
        samples.iter().map(|&sample| self.outcome(sample)).collect()
    }

    /// Whether some sample that uses the entry has been seen to be right.
    fn is_proven(&self, entry: usize) -> bool {
        let mut all = self.needs.iter().zip(&self.outcomes);
        self.chosen(entry).is_some()
            && all
                .any(|(needs, outcome)| *outcome == Some(Outcome::Right) && needs.contains(&entry))
    }

    /// Whether another construct has this form, and is right with it.
    fn is_taken(&self, entry: usize, form: usize) -> bool {
        let mapping = self.dialect.mapping.borrow();
        let Some((key, _)) = mapping.get_index(entry) else { return false };
        mapping.iter().enumerate().any(|(at, (other, found))| {
            other.sort == key.sort
                && other.name != key.name
                && found.choice().is_some_and(|it| it.form == form)
                && self.is_proven(at)
        })
    }

    /// The other candidates that may be tried.
    fn alternatives(&self, entry: usize) -> Vec<(usize, Candidate)> {
        let mapping = self.dialect.mapping.borrow();
        let Some((key, found)) = mapping.get_index(entry) else { return Vec::new() };
        if found.chosen.is_none() && !found.was_lacking {
            return Vec::new();
        }
        let is_ordered = found.name.text.is_empty()
            || !found.name.meanings.is_empty() && !found.name.is_about_collections();
        let is_allowed = |(at, it): &(usize, Candidate)| {
            let form = &self.dialect.sorts[key.sort].forms[it.form];
            let first = found.candidates.iter().find(|other| other.form == it.form);
            let is_reordered = first.is_some_and(|first| first.arrangement != it.arrangement);
            let is_vague = it.likeness >= Likeness::Similar;
            Some(*at) != found.chosen
                && !(is_reordered && is_ordered)
                && !(is_vague && self.is_taken(entry, it.form))
                && !(is_vague && self.dialect.is_claimed(key, form, it.likeness))
        };
        found.candidates.iter().cloned().enumerate().filter(is_allowed).collect()
    }

    /// A student may choose which types of element there are. A type is absent if `least` or more
    /// samples with it fail and hardly any gives a value, while integers work. `types` holds those
    /// of each sample.
    fn find_absent_type(&mut self, types: &[Vec<&str>], least: usize) -> Result<bool, RunError> {
        let with = |name| {
            Vec::from_iter(
                (0..types.len()).filter(|&it| types[it].contains(&name)).take(4 * ENOUGH),
            )
        };
        for name in ["bool", "string", "float", "char", "fun", "set"] {
            let outcomes = self.outcomes_of(&with(name))?;
            let failed = count(&outcomes, Outcome::Failed);
            // A sample may give a value without ever making its collection.
            let others = outcomes.len() - failed - count(&outcomes, Outcome::NotRun);
            if !outcomes.is_empty()
                && failed >= least.max(others * ENOUGH)
                && !self.dialect.absent_types.borrow().contains(&name)
                && self.outcomes_of(&with("int"))?.contains(&Outcome::Right)
            {
                self.dialect.absent_types.borrow_mut().push(name);
                self.outcomes.fill(None);
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn improve(&mut self, entry: usize) -> Result<bool, RunError> {
        let (samples, alternatives) = (self.samples(entry), self.alternatives(entry));
        let (chosen, choice) = (self.chosen(entry), self.choice(entry));
        let has_variations = choice.as_ref().is_none_or(|choice| {
            choice.likeness > Likeness::Synonym
                || alternatives.iter().any(|(_, it)| it.form == choice.form)
        });
        let first = self.outcomes_of(&samples[..samples.len().min(ENOUGH)])?;
        if alternatives.is_empty()
            || !has_variations && count(&first, Outcome::Right) == first.len()
        {
            return Ok(false);
        }
        let before = self.outcomes_of(&samples)?;
        let mut best = (count(&before, Outcome::Right), chosen);
        for (at, candidate) in alternatives {
            if best.0 == samples.len() {
                break;
            }
            self.set(entry, Some(at));
            let after = self.trial(&samples)?;
            let right = count(&after, Outcome::Right);
            if right > best.0 && self.may_replace(choice.as_ref(), &candidate, &before, &after) {
                best = (right, Some(at));
            }
        }
        self.set(entry, chosen);
        if best.1 != chosen {
            self.commit(entry, best.1);
        }
        Ok(best.1 != chosen)
    }

    /// Runs samples under a trial choice, and gives up if the first ones all fail.
    fn trial(&mut self, samples: &[usize]) -> Result<Vec<Outcome>, RunError> {
        let mut outcomes = Vec::new();
        for &sample in samples {
            let is_hopeless = count(&outcomes, Outcome::Right) == 0
                && outcomes.len() - count(&outcomes, Outcome::NotRun) >= 2 * ENOUGH;
            outcomes.push(if is_hopeless { Outcome::Failed } else { self.run(sample)? });
        }
        Ok(outcomes)
    }

    fn may_replace(
        &self,
        old: Option<&Candidate>,
        new: &Candidate,
        before: &[Outcome],
        after: &[Outcome],
    ) -> bool {
        let Some(old) = old.filter(|old| old.likeness <= Likeness::Synonym) else { return true };
        let changes = |from: Outcome, is_right: bool| {
            let pairs = before.iter().zip(after);
            pairs.filter(|(a, b)| **a == from && (**b == Outcome::Right) == is_right).count()
        };
        let (lost, fixed) = (changes(Outcome::Right, false), changes(Outcome::Failed, true));
        let (right, wrong) = (count(before, Outcome::Right), count(before, Outcome::Wrong));
        let gained = count(after, Outcome::Right) + lost - right;
        let only_failed = lost == 0 && fixed > 0 && fixed >= right + wrong;
        match () {
            () if new.form != old.form && new.likeness == Likeness::Unrelated => {
                only_failed && right + wrong == 0
            }
            () if new.form != old.form => only_failed || lost == 0 && new.likeness <= old.likeness,
            () if new.arrangement == old.arrangement => lost == 0,
            () if self.is_identical => only_failed,
            () => gained > 2 * lost,
        }
    }

    /// Where a sample needs two constructs that are both misread, no single change shows a gain.
    fn improve_jointly(&mut self, given_up: &mut Vec<Vec<usize>>) -> Result<bool, RunError> {
        let mut changed = false;
        for sample in 0..self.needs.len() {
            let mut open = self.needs[sample].clone();
            open.retain(|&entry| !self.is_proven(entry) && !self.alternatives(entry).is_empty());
            open.sort_unstable();
            if open.is_empty() || given_up.iter().filter(|it| **it == open).count() >= 2 {
                continue;
            }
            if matches!(self.outcome(sample)?, Outcome::Failed | Outcome::NotRun) {
                given_up.push(open);
                let mut moved = Vec::new();
                if self.solve(sample, &mut moved, self.tries + MOST_JOINT_TRIES)? {
                    moved.into_iter().for_each(|entry| self.commit(entry, self.chosen(entry)));
                    self.outcome(sample)?;
                    self.needs[sample] = self.dialect.progress.touched.take();
                    changed = true;
                }
            }
        }
        Ok(changed)
    }

    /// Looks for choices that get the sample right, and keeps them if there are any.
    fn solve(
        &mut self,
        sample: usize,
        moved: &mut Vec<usize>,
        until: usize,
    ) -> Result<bool, RunError> {
        let outcome = self.run(sample)?;
        if outcome == Outcome::Right || moved.len() == MOST_AT_ONCE {
            return Ok(outcome == Outcome::Right);
        }
        let mut open = self.dialect.progress.touched.take();
        open.retain(|entry| !moved.contains(entry) && !self.is_proven(*entry));
        open.retain(|&entry| outcome != Outcome::NotRun || self.chosen(entry).is_none());
        for entry in open {
            let chosen = self.chosen(entry);
            moved.push(entry);
            for (at, candidate) in self.alternatives(entry) {
                let is_far = candidate.likeness == Likeness::Unrelated && chosen.is_some();
                if is_far || self.tries > until.min(MOST_TRIES) {
                    continue;
                }
                self.set(entry, Some(at));
                if self.solve(sample, moved, until)? {
                    return Ok(true);
                }
            }
            moved.pop();
            self.set(entry, chosen);
        }
        Ok(false)
    }

    /// Drops a choice that the samples speak against, and marks one that they leave in doubt.
    fn conclude(&mut self, entry: usize) -> Result<(), RunError> {
        let Some(choice) = self.choice(entry).filter(|it| it.likeness > Likeness::Given) else {
            return Ok(());
        };
        let samples = self.samples(entry);
        let first = self.outcomes_of(&samples[..samples.len().min(ENOUGH)])?;
        if choice.likeness < Likeness::Unrelated && count(&first, Outcome::Right) > 0 {
            return Ok(());
        }
        let outcomes = self.outcomes_of(&samples)?;
        let (right, wrong) = (count(&outcomes, Outcome::Right), count(&outcomes, Outcome::Wrong));
        let run = outcomes.len() - count(&outcomes, Outcome::NotRun);
        let is_ambiguous = {
            let mapping = self.dialect.mapping.borrow();
            let sort = mapping.get_index(entry).map_or(0, |(key, _)| key.sort);
            self.dialect.sorts[sort].forms[choice.form].name.meanings.len() > 1
        };
        let (keeps, doubts) = match choice.likeness {
            Likeness::Unrelated if right < run && self.is_taken(entry, choice.form) => {
                (false, false)
            }
            _ if run == 0 => (true, choice.likeness >= Likeness::Similar),
            Likeness::Unrelated if right == run => (true, run < ENOUGH),
            Likeness::Unrelated => (right * 6 >= run * 5, right * 3 >= run * 2),
            _ if right > 0 => (true, false),
            _ if wrong == 0 && self.is_taken(entry, choice.form) => (false, false),
            Likeness::Similar => (false, wrong > 0),
            Likeness::Same => (true, false),
            _ => (true, is_ambiguous && wrong == 0),
        };
        self.dialect.mapping.borrow_mut()[entry].suspect = doubts.then_some(choice.form);
        if !keeps {
            self.commit(entry, None);
        }
        Ok(())
    }
}
