//! Which construct of a smallest failing program the results of all the tests speak against.

use super::blame::{self, Feature, Features, Suspect};
use super::fault::Failure;
use super::rates::{Outcome, Rates};
use super::search::{Search, Tried};
use super::suite::Case;
use super::symptom::Symptom;
use crate::grade::answer::Answer;
use crate::grade::course::Origin;
use crate::tree::Tree;

/// Shares of a construct's tests that fail.
pub const MOSTLY: f64 = 0.5;
const NOTABLY: f64 = 0.1;

impl Search<'_> {
    /// The most suspect of the candidates. `failing` are those whose simplest uses all fail.
    pub fn suspect(
        &self,
        failure: &Failure,
        (program, candidates): (&Features, &[&'static str]),
        failing: Vec<&'static str>,
        spectrum: &[(&Features, bool)],
    ) -> Option<Suspect> {
        let uncleared = self.uncleared(failure, program, candidates);
        let root = self.judging_root(failure, (program, &uncleared), spectrum);
        if let Some(root) = root.filter(|root| failing.is_empty() && candidates.contains(root)) {
            return Some(program.suspect(root, spectrum));
        }
        let mut likely = failing;
        if likely.is_empty() {
            let stands_out = |name: &&&str| self.fails_where_others_pass(name, failure.symptom);
            likely.extend(uncleared.iter().filter(stands_out));
        }
        most_suspect(program, &uncleared, &likely, spectrum)
    }

    /// The candidates that the rates of failure leave. The rates say nothing where a test expects an
    /// error, since few tests do, or where they point to a variable, which shows what a binder did.
    fn uncleared(
        &self,
        failure: &Failure,
        program: &Features,
        candidates: &[&'static str],
    ) -> Vec<&'static str> {
        let is_variable = |name: &&str| {
            let mut nodes = failure.program.descendants();
            nodes.any(|it| {
                blame::applied(it) == Some(name) && matches!(it.children(), [Tree::Name(_)])
            })
        };
        let by_rates = self.rates(failure, program).uncleared(candidates);
        let is_telling = failure.expected.is_output() && !by_rates.iter().all(is_variable);
        if is_telling { by_rates } else { candidates.to_vec() }
    }

    /// How often each construct gives the symptom of this failure.
    fn rates<'t>(&'t self, failure: &Failure, program: &'t Features) -> Rates<'t> {
        let tests = self
            .comparable(failure)
            .into_iter()
            .filter(|(_, symptom)| symptom.is_none_or(|symptom| symptom == failure.symptom));
        let tests = tests.map(|(case, symptom)| Outcome {
            constructs: &case.features.constructs,
            subject: case.subject(),
            failed: symptom.is_some(),
        });
        let own = Outcome { constructs: &program.constructs, subject: None, failed: true };
        Rates::of(tests.chain([own]))
    }

    /// The outermost construct of a smallest program, if it wrongly refuses or accepts its operands.
    /// The operands alone have no such symptom, or else the program would have shrunk to one of
    /// them. An operand can still be a malformed value, or a function that fails when it is called.
    fn judging_root(
        &self,
        failure: &Failure,
        (program, uncleared): (&Features, &[&str]),
        spectrum: &[(&Features, bool)],
    ) -> Option<&'static str> {
        let root = blame::operator(&failure.program)?;
        let has_names = failure.program.descendants().any(|it| matches!(it, Tree::Name(_)));
        let is_root = match failure.symptom {
            Symptom::Accepts if !has_names => true,
            Symptom::Fails if !has_names && uncleared.contains(&root) => true,
            Symptom::Accepts | Symptom::Fails => {
                let suspect = program.suspect(root, spectrum);
                suspect.precision() >= MOSTLY && self.fails_in_own_tests(&suspect.feature, failure)
            }
            _ => false,
        };
        is_root.then_some(root)
    }

    /// Whether most such failures with the feature are tests that were made for its construct, as
    /// against the other constructs of the program.
    fn fails_in_own_tests(&self, feature: &Feature, like: &Failure) -> bool {
        let constructs = like.program.constructs();
        let alike = self.failures().filter(|(_, symptom)| *symptom == like.symptom);
        let cases = alike.map(|(index, _)| self.case(index)).filter(|it| it.features.has(feature));
        let subjects = cases.filter_map(Case::subject).filter(|it| constructs.contains(it));
        subjects.map(|it| if it == feature.construct { 1 } else { -1 }).sum::<i32>() > 0
    }

    /// The constructs of a program that may be to blame, in the order of the topics.
    pub fn candidates(&self, program: &Features, actual: &Answer) -> Vec<&'static str> {
        let all = self.suite.in_order(&program.constructs);
        if let Answer::Lacks(name) = actual
            && let Some(named) = all.iter().find(|it| *it == name)
        {
            return vec![named];
        }
        // A literal that works by itself is not the cause of what a construct does with it.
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
    pub fn fails_every_use(&self, construct: &str, symptom: Symptom) -> bool {
        let uses = || self.cases().filter(|(_, case, _)| case.basic_part() == Some(construct));
        let fails_alike = |tried: &Tried| matches!(tried, Tried::Failed(_, its) if its.was_run() == symptom.was_run());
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
    /// its symptom if it failed. Those that a known fault accounts for are left out.
    pub fn comparable(&self, failure: &Failure) -> Vec<(&Case, Option<Symptom>)> {
        let (gives_value, was_run) = (failure.expected.is_output(), failure.symptom.was_run());
        let tests = self.cases().filter(move |(_, case, _)| {
            case.test.origin != Origin::Random && case.test.expected.is_output() == gives_value
        });
        let tests = tests.filter_map(move |(_, case, tried)| match tried {
            Tried::Passed(_) => Some((case, None)),
            Tried::Failed(_, symptom) => {
                (symptom.was_run() == was_run).then_some((case, Some(*symptom)))
            }
            Tried::NotYet | Tried::Excused(_) | Tried::SetAside(..) => None,
        });
        tests.collect()
    }
}

/// The one that is broken, of constructs whose simplest uses all fail. Those of a right construct
/// all fail too if they share a broken one, but then most of its other tests pass.
pub fn broken(failing: &[&'static str], spectrum: &[(&Features, bool)]) -> Option<&'static str> {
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
