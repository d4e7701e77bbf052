//! Charging a smallest failure, which no known mistake explains, to a construct or an idea.

use super::blame::{Feature, Features, Suspect};
use super::fault::{Cause, Failure, Found};
use super::search::{Search, Tried};
use super::suite::Case;
use super::symptom::Symptom;
use crate::grade::answer::Answer;
use crate::grade::course::Origin;

/// Shares of a construct's tests that fail.
const MOSTLY: f64 = 0.5;
const NOTABLY: f64 = 0.1;

impl Search<'_> {
    /// Charges the failure that case `origin` shrank to, and gives the index of its fault.
    pub fn blame(&mut self, origin: usize, failure: Failure) -> usize {
        let features = Features::of(&failure.program, &*self.suite.course);
        let symptom = failure.symptom;
        let candidates = self.candidates(&features, &failure.actual);
        let spectrum = self.spectrum(&failure);
        let failing: Vec<_> = (candidates.iter().copied())
            .filter(|it| !symptom.concerns_errors() && self.fails_every_use(it, symptom))
            .collect();
        if let Some(name) = broken(&failing, &spectrum) {
            return self.add(Cause::Broken(name), failure, origin);
        }
        let mut likely = failing;
        if likely.is_empty() {
            likely.extend(candidates.iter().filter(|it| self.fails_where_others_pass(it, symptom)));
        }
        let best = most_suspect(&features, &candidates, &likely, &spectrum);
        if let Some((earlier, operand)) =
            best.and_then(|it| self.same_operand(&it, &candidates, symptom))
        {
            self.faults[earlier].cause =
                Cause::Construct { name: operand, features: vec![Feature::nested(operand)] };
            return earlier;
        }
        let related = self.related_fault(&features, symptom);
        let idea = self.idea_of(self.case(origin)).map(str::to_owned);
        match (best, related, idea) {
            (Some(best), Some(related), _) if !self.is_distinct(&best, related, symptom) => {
                let name = self.faults[related].construct();
                let feature = name.map(|name| features.suspect(name, &spectrum).feature);
                if let Cause::Construct { features, .. } = &mut self.faults[related].cause {
                    features.extend(feature);
                }
                related
            }
            (Some(best), _, Some(name)) if !best.is_convincing() => {
                let is_same = |it: &Found| matches!(&it.cause, Cause::Idea { name: known, .. } if *known == name);
                let Some(same) = self.faults.iter().position(is_same) else {
                    return self.add(
                        Cause::Idea { name, uses: vec![features.constructs] },
                        failure,
                        origin,
                    );
                };
                if let Cause::Idea { uses, .. } = &mut self.faults[same].cause {
                    uses.push(features.constructs);
                }
                same
            }
            (Some(Suspect { feature, .. }), _, _) => {
                let cause = Cause::Construct { name: feature.construct, features: vec![feature] };
                self.add(cause, failure, origin)
            }
            (None, _, _) => {
                let is_same = |it: &Found| match symptom.was_run() {
                    true => it.example.program == failure.program,
                    false => it.example.actual == failure.actual,
                };
                let same = self.faults.iter().position(is_same);
                same.unwrap_or_else(|| self.add(Cause::Unknown, failure, origin))
            }
        }
    }

    /// If another construct failed on this same operand, and on nothing else, then the operand is
    /// what is wrong. This gives the index of that earlier fault, and the operand.
    fn same_operand(
        &self,
        suspect: &Suspect,
        candidates: &[&str],
        symptom: Symptom,
    ) -> Option<(usize, &'static str)> {
        let operand = suspect
            .feature
            .operand()
            .filter(|it| candidates.len() == 2 && candidates.contains(it))?;
        let has_it = |fault: &Found| match &fault.cause {
            Cause::Construct { name, features } => {
                *name != suspect.feature.construct
                    && features.iter().all(|it| it.operand() == Some(operand))
            }
            _ => false,
        };
        let earlier =
            self.faults.iter().position(|it| it.example.symptom == symptom && has_it(it))?;
        Some((earlier, operand))
    }

    /// The constructs of a program that may be to blame, in the order of the topics.
    fn candidates(&self, program: &Features, actual: &Answer) -> Vec<&'static str> {
        let all = self.suite.in_order(&program.constructs);
        if let Answer::Lacks(name) = actual
            && let Some(named) = all.iter().find(|it| *it == name)
        {
            return vec![named];
        }
        // A literal that works by itself is innocent of what a construct does with it.
        let works_alone = |name: &str| {
            let alone = self.cases().filter(|(_, case, _)| {
                case.basic_part() == Some(name) && case.test.program.nodes() == 1
            });
            let results: Vec<_> =
                alone.map(|(_, _, tried)| matches!(tried, Tried::Passed(_))).collect();
            !results.is_empty() && results.iter().all(|passed| *passed)
        };
        let others: Vec<_> = all.iter().copied().filter(|name| !works_alone(name)).collect();
        let has_other_constructs = all.len() < program.constructs.len();
        match actual {
            Answer::Lacks(_) if has_other_constructs => Vec::new(),
            _ if others.is_empty() && !has_other_constructs => all,
            _ => others,
        }
    }

    /// Whether none of a construct's simplest uses passes, and one fails for no known cause.
    fn fails_every_use(&self, construct: &str, symptom: Symptom) -> bool {
        let uses = || self.cases().filter(|(_, case, _)| case.basic_part() == Some(construct));
        let fails_alike =
            |tried: &Tried| matches!(tried, Tried::Failed(_, its) if its.was_run() == symptom.was_run());
        uses().all(|(_, _, tried)| !matches!(tried, Tried::Passed(_)))
            && (uses().any(|(_, _, tried)| fails_alike(tried))
                || !symptom.was_run() && self.was_never_run(construct))
    }

    /// The simplest uses of a missing construct may all need another missing construct.
    fn was_never_run(&self, construct: &str) -> bool {
        let uses = self.cases().filter(|(_, case, _)| case.features.constructs.contains(construct));
        !uses.filter_map(|(_, _, tried)| tried.answer()).any(Answer::was_run)
    }

    /// Whether the construct fails in a situation in which most other constructs pass. That clears
    /// the constructs which only make up the situation.
    fn fails_where_others_pass(&self, construct: &str, symptom: Symptom) -> bool {
        let varied = || {
            self.cases().filter_map(|(_, case, tried)| match &case.test.origin {
                Origin::Varied { construct, situation } => Some((construct, situation, tried)),
                _ => None,
            })
        };
        let others_pass = |failing: &String| {
            let others =
                varied().filter(|(name, situation, _)| *name != construct && *situation == failing);
            let balance = others.map(|(_, _, tried)| match tried {
                Tried::Passed(_) => 1,
                Tried::Failed(..) => -1,
                _ => 0,
            });
            balance.sum::<i32>() > 0
        };
        varied().any(|(name, situation, tried)| {
            name == construct
                && matches!(tried, Tried::Failed(_, its) if its.concerns_errors() == symptom.concerns_errors())
                && others_pass(situation)
        })
    }

    /// The tests that are the same for every seed and are comparable with this failure, each with
    /// whether it failed. Those that a known fault accounts for are left out.
    fn spectrum(&self, failure: &Failure) -> Vec<(&Features, bool)> {
        let is_comparable = |case: &Case| {
            case.test.origin != Origin::Random
                && case.test.expected.is_output() == failure.expected.is_output()
        };
        let tests = self.cases().filter(|(_, case, _)| is_comparable(case));
        let tests = tests.filter_map(|(_, case, tried)| match tried {
            Tried::Passed(_) => Some((&case.features, false)),
            Tried::Failed(_, symptom) => {
                (symptom.was_run() == failure.symptom.was_run()).then_some((&case.features, true))
            }
            Tried::NotYet | Tried::Excused(_) | Tried::SetAside(..) => None,
        });
        tests.collect()
    }

    /// Whether a failure in a program with an already faulty construct has a cause of its own.
    /// When in doubt it has not, so that no student pays twice for one bug.
    fn is_distinct(&self, suspect: &Suspect, related: usize, symptom: Symptom) -> bool {
        let construct = Some(suspect.feature.construct);
        if self.faults[related].construct() != construct
            && (symptom == Symptom::NoAnswer || !suspect.is_convincing())
        {
            return false;
        }
        !self.faults.iter().any(|it| it.construct() == construct && it.example.symptom == symptom)
    }

    /// The idea that a case is written to test.
    pub fn idea_of<'c>(&self, case: &'c Case) -> Option<&'c str> {
        case.basic_part().filter(|part| !self.suite.is_construct(part))
    }
}

/// The one that is broken, of constructs whose simplest uses all fail. Those of a right construct
/// all fail too if they share a broken one, but then most of its other tests pass.
fn broken(failing: &[&'static str], spectrum: &[(&Features, bool)]) -> Option<&'static str> {
    let shares =
        failing.iter().map(|name| (*name, Feature::anywhere(name).judged(spectrum).precision()));
    let worst = shares.reduce(|worst, next| if next.1 > worst.1 + NOTABLY { next } else { worst });
    worst.filter(|(_, share)| *share >= MOSTLY).map(|(name, _)| name)
}

/// The most suspect of the `likely` constructs, unless another fails nearly wherever it is used.
fn most_suspect(
    program: &Features,
    candidates: &[&'static str],
    likely: &[&'static str],
    spectrum: &[(&Features, bool)],
) -> Option<Suspect> {
    // Of two that are equally suspect, the later builds on the earlier, which has been tested.
    let better = |best: Suspect, next: Suspect| if best.beats(&next) { best } else { next };
    let best_of = |names: &[&'static str]| {
        names.iter().map(|it| program.suspect(it, spectrum)).reduce(better)
    };
    let wholes = candidates.iter().map(|name| Feature::anywhere(name).judged(spectrum));
    let evident = wholes.filter(Suspect::is_convincing).reduce(better);
    match best_of(likely) {
        Some(likely) if likely.is_convincing() => Some(likely),
        Some(likely) => evident.or(Some(likely)),
        None => best_of(candidates),
    }
}
