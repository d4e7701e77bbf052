//! Charging a smallest failure, which no known mistake explains, to a construct or an idea.

use super::blame::{Feature, Features, Suspect};
use super::fault::{Cause, Failure, Found};
use super::search::{Search, Tried};
use super::suite::Case;
use super::suspects::{MOSTLY, broken};
use super::symptom::Symptom;

impl Search<'_> {
    /// Charges the failure that case `origin` shrank to, and gives the index of its fault.
    /// `suspicious` are the features of its program through which an earlier fault may show.
    pub fn blame(&mut self, origin: usize, failure: Failure, suspicious: &Features) -> usize {
        let features = Features::of(&failure.program, &*self.suite.course);
        let symptom = failure.symptom;
        let candidates = self.candidates(&features, &failure.actual);
        let spectrum = self
            .comparable(&failure)
            .into_iter()
            .map(|(it, symptom)| (&it.features, symptom.is_some()));
        let spectrum: Vec<_> = spectrum.collect();
        let failing: Vec<_> = (candidates.iter().copied())
            .filter(|it| !symptom.concerns_errors() && self.fails_every_use(it, symptom))
            .collect();
        if let Some(name) = broken(&failing, &spectrum) {
            return self.add(Cause::Broken(name), failure, origin);
        }
        let best = self.suspect(&failure, (&features, &candidates), failing, &spectrum);
        if let Some((earlier, operand)) =
            best.and_then(|it| self.same_operand(&it, &candidates, symptom))
        {
            self.faults[earlier].cause =
                Cause::Construct { name: operand, features: vec![Feature::nested(operand)] };
            return earlier;
        }
        let related = best.and_then(|best| self.same_bug(&best, suspicious, &failure));
        let is_same_bug = related.is_some();
        let related = related.or_else(|| self.related_fault(suspicious, symptom));
        let idea = self.idea_of(self.case(origin));
        let idea = idea.filter(|idea| !best.is_some_and(|best| self.spoils_idea(&best, idea)));
        let idea = idea.map(str::to_owned);
        match (best, related, idea) {
            (Some(best), Some(related), _)
                if is_same_bug || !self.is_distinct(&best, related, &failure) =>
            {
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
            .filter(|it| candidates.len() == 2 && candidates.contains(it))
            // A missing check is the fault of the construct that takes the operand.
            .filter(|_| !symptom.concerns_errors() && suspect.is_convincing())?;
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

    /// Whether a failure in a program with an already faulty construct has a cause of its own.
    /// When in doubt it has not, so that no bug loses marks twice.
    fn is_distinct(&self, suspect: &Suspect, related: usize, failure: &Failure) -> bool {
        let (construct, symptom) = (Some(suspect.feature.construct), failure.symptom);
        if self.may_be_mistake(&self.faults[related], suspect, failure) {
            return false;
        }
        if self.faults[related].construct() != construct
            && (symptom == Symptom::NoAnswer || !suspect.is_convincing())
        {
            return false;
        }
        !self.faults.iter().any(|it| it.construct() == construct && it.example.symptom == symptom)
    }

    /// An earlier fault of another construct of the program, whose example needed the suspect too
    /// or raised the same error. The two are then one bug that takes several constructs to show.
    fn same_bug(&self, suspect: &Suspect, program: &Features, failure: &Failure) -> Option<usize> {
        let name = suspect.feature.construct;
        self.faults.iter().position(|fault| {
            let is_same_error =
                failure.symptom == Symptom::Fails && fault.example.actual == failure.actual;
            fault.example.symptom == failure.symptom
                && fault.construct().is_some_and(|it| it != name && program.constructs.contains(it))
                && (is_same_error || fault.example.program.constructs().contains(name))
        })
    }

    /// Whether a construct mostly fails, while the tests of an idea pass where they do without it.
    fn spoils_idea(&self, suspect: &Suspect, idea: &str) -> bool {
        let mut others = self.cases().filter(|(_, case, _)| {
            case.basic_part() == Some(idea)
                && !case.features.constructs.contains(suspect.feature.construct)
        });
        let passes = |(_, _, tried): (usize, &Case, &Tried)| matches!(tried, Tried::Passed(_));
        suspect.precision() >= MOSTLY && others.next().is_some_and(passes) && others.all(passes)
    }

    /// Whether a failure looks like a known mistake that was found, in a program which the
    /// reference cannot run to tell.
    fn may_be_mistake(&self, fault: &Found, suspect: &Suspect, failure: &Failure) -> bool {
        let known = self.suite.course.mistakes().filter(|_| fault.mistake().is_some());
        fault.example.symptom == failure.symptom
            && fault.example.program.constructs().contains(suspect.feature.construct)
            && known.is_some_and(|known| !known.can_run(&failure.program))
    }

    /// The idea that a case is written to test.
    pub fn idea_of<'c>(&self, case: &'c Case) -> Option<&'c str> {
        case.basic_part().filter(|part| !self.suite.is_construct(part))
    }
}
