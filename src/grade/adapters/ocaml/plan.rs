//! The calls by which one program is run on a submission.
//!
//! The lecture's `semprog` gives no environment, so what the names of a program end up holding
//! is found by calling its steps one by one, and then evaluating each name.

use super::convention::Convention;
use super::dialect::Misfit;
use super::jobs::Job;
use super::term::Term;
use super::values;
use crate::grade::adapters::host::NO_CASE;
use crate::grade::answer::Answer;
use crate::ocaml::unquoted;

/// A function and its fitted term.
type Call = (Job, Term);

pub struct Plan<'a> {
    convention: &'a Convention<'a>,
    calls: Vec<Call>,
    /// For each name that is printed, the calls that may read it; the first to succeed does.
    readings: Vec<Reading>,
    is_expression: bool,
    /// The names under which the store is looked at in the end, if it is.
    stored: Option<Term>,
}

struct Reading {
    name: String,
    calls: Vec<Call>,
    is_variable: bool,
}

impl<'a> Plan<'a> {
    fn empty(convention: &'a Convention<'a>, is_expression: bool) -> Self {
        Plan { convention, calls: Vec::new(), readings: Vec::new(), is_expression, stored: None }
    }

    /// For a program of a course's own language, which says itself what to call.
    pub fn of_calls(
        calls: &[(usize, Term)],
        convention: &'a Convention<'a>,
    ) -> Result<Self, Misfit> {
        const MOST_NAMES: usize = 20;
        let mut plan = Plan::empty(convention, calls.len() == 1);
        for (function, term) in calls {
            plan.calls.push(plan.call(Job::Entry(*function), term)?);
        }
        plan.stored = convention.store.is_some().then(|| {
            let terms = calls.iter().flat_map(|(_, term)| term.descendants());
            let names =
                terms.filter_map(|it| if let Term::Str(name) = it { Some(name) } else { None });
            let names = std::collections::BTreeSet::from_iter(names).into_iter().take(MOST_NAMES);
            Term::List(names.cloned().map(Term::Str).collect())
        });
        Ok(plan)
    }

    /// For a program of Pisa.
    pub fn new(program: &Term, convention: &'a Convention<'a>) -> Result<Self, Misfit> {
        let mut plan = Plan::empty(convention, matches!(program, Term::Con(_)));
        match program.leaves()[..] {
            [classes, plain @ Term::List(declarations), recursive, commands] => {
                plan.program(classes, [plain, recursive, commands])?;
                declarations.iter().for_each(|declaration| plan.read(declaration));
            }
            _ => plan.add(Job::Sem, program)?,
        }
        Ok(plan)
    }

    fn has(&self, job: Job) -> bool {
        self.convention.functions.contains_key(&job)
    }

    fn call(&self, job: Job, term: &Term) -> Result<Call, Misfit> {
        let Convention { subjects, dialect, .. } = self.convention;
        let subject =
            subjects.get(&job).ok_or_else(|| Misfit::Lacks(self.convention.lacking(job)))?;
        Ok((job, dialect.rewrite(term, *subject)?))
    }

    fn add(&mut self, job: Job, term: &Term) -> Result<(), Misfit> {
        let is_idle = matches!(term, Term::List(items) if items.is_empty());
        if !is_idle {
            self.calls.push(self.call(job, term)?);
        }
        Ok(())
    }

    fn program(&mut self, classes: &Term, block: [&Term; 3]) -> Result<(), Misfit> {
        let tuple = |parts: &[&Term]| Term::Tuple(parts.iter().map(|&part| part.clone()).collect());
        let [plain, recursive, commands] = block;
        if self.has(Job::Semprog) {
            return self.add(Job::Semprog, &tuple(&[classes, plain, recursive, commands]));
        }
        self.add(Job::Semclasslist, classes)?;
        if self.has(Job::Semb) {
            return self.add(Job::Semb, &tuple(&block));
        }
        if self.has(Job::Semdl) {
            self.add(Job::Semdl, &tuple(&[plain, recursive]))?;
        } else {
            self.add(Job::Semdv, plain)?;
            self.add(Job::Semdr, recursive)?;
        }
        match commands {
            Term::List(each) if !self.has(Job::Semcl) => {
                each.iter().try_for_each(|it| self.add(Job::Semc, it))
            }
            _ => self.add(Job::Semcl, commands),
        }
    }

    fn read(&mut self, declaration: &Term) {
        let [literal @ Term::Str(quoted), definition] = declaration.leaves()[..] else { return };
        let name = unquoted(quoted);
        let is_variable = matches!(definition.as_con(), Some(("Newloc", _)));
        if let Some(earlier) = self.readings.iter_mut().find(|reading| reading.name == name) {
            earlier.is_variable = is_variable;
            return;
        }
        let named = Term::con("Den", [literal.clone()]);
        let ways = [
            (Job::Sem, &Term::con("Val", [named.clone()])),
            (Job::Semden, &named),
            (Job::Sem, &named),
        ];
        let calls = ways.into_iter().filter_map(|(job, term)| self.call(job, term).ok()).collect();
        self.readings.push(Reading { name, calls, is_variable });
    }

    /// The steps as the driver reads them.
    pub fn encoded(&self) -> String {
        let encoded = |(job, term): &Call| {
            let mut words = job.name();
            term.encode(&mut words);
            words
        };
        let readings = self.readings.iter().map(|reading| {
            reading.calls.iter().map(|call| encoded(call) + "\t").collect::<String>() + "opaque"
        });
        let stored = self.stored.iter().map(|names| {
            let mut words = "store".to_owned();
            names.encode(&mut words);
            words
        });
        let steps = ["fresh".to_owned()].into_iter().chain(self.calls.iter().map(encoded));
        let steps = steps.chain(readings).chain(stored);
        steps.collect::<Vec<_>>().join("\n")
    }

    /// The answer to a program of Pisa, from the lines that the driver gave.
    pub fn answer(&self, lines: &[&str]) -> Answer {
        let skipped = if self.is_expression { 1 } else { 1 + self.calls.len() };
        let names = self.readings.iter().map(|reading| format!("{} = ", reading.name));
        let names = names.chain(self.is_expression.then(String::new));
        let lines = names.zip(lines.iter().skip(skipped));
        let lines = lines.map(|(name, value)| values::read(value).map(|value| name + &value));
        lines.collect::<Result<_, _>>().map_or_else(Answer::failure, Answer::Output)
    }

    /// The answer to a course's own program, from the lines that the driver gave and the exception
    /// that ended them. A line that begins with `!` holds what was printed.
    pub fn own_answer(&self, lines: &[&str], mut exception: Option<String>) -> Answer {
        let (mut output, mut step) = (Vec::new(), 0);
        for line in lines {
            if let Some(printed) = line.strip_prefix('!') {
                output.extend(unquoted(printed).lines().map(|it| it.trim_end().to_owned()));
                continue;
            }
            if step > self.calls.len() {
                let value = output.pop();
                output.extend(values::read_store(line).into_iter().chain(value));
            } else if step > 0 {
                match values::read_own(line) {
                    Ok(value) => output.push(value.line()),
                    Err(failure) => {
                        exception = Some(failure);
                        break;
                    }
                }
            }
            step += 1;
        }
        let Some(message) = exception else { return Answer::Output(output) };
        let kind = message.contains("Pattern matching failed").then(|| NO_CASE.to_owned());
        Answer::Failure { output, kind, message }
    }

    /// Phrases that do the same at the student's own toplevel.
    pub fn phrases(&self) -> String {
        let Convention { functions, initial, .. } = self.convention;
        if let (true, [(job, term)]) = (self.is_expression, &self.calls[..]) {
            return functions[job].call_on(term, &|slot| initial[slot].clone()) + ";;\n";
        }
        let state =
            |slot: usize| ["r", "s", "h"].get(slot).map_or(format!("s{slot}"), |&it| it.into());
        let call = |(job, term): &Call| functions[job].call_on(term, &state);
        let starts =
            initial.iter().enumerate().map(|(slot, it)| format!("let {} = {it};;\n", state(slot)));
        let steps = self.calls.iter().map(|it| {
            let value = if matches!(it.0, Job::Entry(_)) { "value" } else { "_" };
            format!("let {} = {};;\n", functions[&it.0].pattern(&state, value), call(it))
        });
        let readings = self.readings.iter().filter_map(|reading| {
            let way =
                reading.calls.get(usize::from(!reading.is_variable)).or(reading.calls.last())?;
            Some(call(way) + ";;\n")
        });
        starts.chain(steps).chain(readings).collect()
    }
}
