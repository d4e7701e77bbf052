//! How often each construct makes a test fail, where several constructs may be faulty at once.
//!
//! A construct that many tests need, such as the one that makes a collection, occurs in the
//! failures of every other construct. Counting failures would accuse it. So each failure is shared
//! among its constructs in proportion to their rates, the rates are worked out again from those
//! shares, and so on. This is expectation maximisation.

use std::collections::{BTreeMap, BTreeSet};

const ROUNDS: usize = 40;
/// A construct is cleared if another of the same program makes tests fail this many times as often.
const CLEARLY: f64 = 4.0;

/// A test is made to show the faults of its subject, which so is this many times as likely a cause.
const SUBJECT_WEIGHT: f64 = 4.0;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Outcome<'t> {
    pub constructs: &'t BTreeSet<&'static str>,
    /// The construct that the test was made for.
    pub subject: Option<&'t str>,
    pub failed: bool,
}

pub struct Rates<'t> {
    rates: BTreeMap<&'static str, f64>,
    /// Each with how many tests are like it.
    failures: BTreeMap<Outcome<'t>, f64>,
}

impl<'t> Rates<'t> {
    pub fn of(tests: impl Iterator<Item = Outcome<'t>>) -> Self {
        let mut uses: BTreeMap<&str, f64> = BTreeMap::new();
        let mut failures: BTreeMap<Outcome, f64> = BTreeMap::new();
        for test in tests {
            test.constructs.iter().for_each(|name| *uses.entry(name).or_default() += 1.0);
            if test.failed {
                *failures.entry(test).or_default() += 1.0;
            }
        }
        let mut rates: BTreeMap<_, _> = uses.keys().map(|name| (*name, 0.5)).collect();
        for _ in 0..ROUNDS {
            let mut shares: BTreeMap<&str, f64> = BTreeMap::new();
            for (Outcome { constructs, subject, .. }, count) in &failures {
                let weight = |name: &&str| {
                    rates[name] * if Some(*name) == *subject { SUBJECT_WEIGHT } else { 1.0 }
                };
                let total: f64 = constructs.iter().map(weight).sum();
                for name in *constructs {
                    *shares.entry(name).or_default() += count * weight(name) / total;
                }
            }
            // One more use that passes keeps a rarely used construct from looking certain.
            let rate = |name| shares.get(name).unwrap_or(&0.0) / (uses[name] + 1.0);
            rates = uses.keys().map(|name| (*name, rate(name))).collect();
        }
        Rates { rates, failures }
    }

    /// The candidates whose failures no other candidate accounts for.
    pub fn uncleared(&self, candidates: &[&'static str]) -> Vec<&'static str> {
        let rate = |name: &str| self.rates.get(name).copied().unwrap_or(0.0);
        let highest = candidates.iter().map(|name| rate(name)).fold(0.0, f64::max);
        let likely = candidates.iter().copied().filter(|name| rate(name) * CLEARLY >= highest);
        let likely: BTreeSet<_> = likely.flat_map(|name| self.behind(name, candidates)).collect();
        candidates.iter().copied().filter(|name| likely.contains(name)).collect()
    }

    /// A construct may only make the fault of another visible, as printing shows that an operand
    /// was skipped. It then fails only beside the other. Of such constructs, this gives those whose
    /// own tests fail most.
    fn behind(&self, name: &'static str, candidates: &[&'static str]) -> Vec<&'static str> {
        let count = |wanted: &dyn Fn(&Outcome) -> bool| -> f64 {
            let failures = self.failures.iter().filter(|(it, _)| it.constructs.contains(name));
            failures.filter(|(it, _)| wanted(it)).map(|(_, count)| count).sum()
        };
        let own_tests = |other: &str| count(&|it| it.subject == Some(other));
        let mut needed = candidates.to_vec();
        needed.retain(|it| count(&|test| !test.constructs.contains(it)) == 0.0);
        let most = needed.iter().map(|it| own_tests(it)).fold(0.0, f64::max);
        needed.retain(|it| if most > 0.0 { 2.0 * own_tests(it) >= most } else { *it == name });
        needed
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_construct_that_only_occurs_in_the_failures_of_others_is_cleared() {
        let tests = [
            (["Make", "Least"], 6, 4),
            (["Make", "Greatest"], 6, 4),
            (["Make", "Join"], 8, 2),
            (["Make", "Has"], 0, 10),
        ];
        let tests = tests.map(|(names, failed, passed)| (BTreeSet::from(names), failed, passed));
        let results = tests.iter().flat_map(|(constructs, failed, passed)| {
            (0..failed + passed).map(move |turn| Outcome {
                constructs,
                subject: None,
                failed: turn < *failed,
            })
        });
        let rates = Rates::of(results);
        assert_eq!(rates.uncleared(&["Make", "Least"]), ["Least"]);
        assert_eq!(rates.uncleared(&["Join", "Least"]), ["Join", "Least"]);
    }

    #[test]
    fn a_construct_that_only_shows_the_fault_of_another_is_cleared() {
        let (alone, both) = (BTreeSet::from(["Then"]), BTreeSet::from(["Then", "Print"]));
        let test = |constructs, failed| Outcome { constructs, subject: Some("Then"), failed };
        let tests = [[test(&alone, false); 40].as_slice(), &[test(&both, true); 3]].concat();
        assert_eq!(Rates::of(tests.into_iter()).uncleared(&["Print", "Then"]), ["Then"]);
    }
}
