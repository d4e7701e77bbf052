//! The calls by which one program is run on a submission.
//!
//! The lecture's `semprog` gives no environment, so what the names of a program end up holding
//! is found by calling its steps one by one, and then evaluating each name.

use super::convention::{Convention, Job};
use super::dialect::{Dialect, Misfit};
use super::term::Term;
use crate::ocaml::unquote;

/// A function and its fitted term.
type Call = (Job, Term);

pub struct Plan<'a> {
    convention: &'a Convention,
    dialect: Dialect<'a>,
    calls: Vec<Call>,
    /// For each name that is printed, the calls that may read it; the first to succeed does.
    readings: Vec<Reading>,
    is_expression: bool,
}

struct Reading {
    name: String,
    calls: Vec<Call>,
    is_variable: bool,
}

impl<'a> Plan<'a> {
    pub fn new(
        program: &Term,
        convention: &'a Convention,
        dialect: Dialect<'a>,
    ) -> Result<Self, Misfit> {
        let is_expression = matches!(program, Term::Con(_));
        let mut plan =
            Plan { convention, dialect, calls: Vec::new(), readings: Vec::new(), is_expression };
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
        let function =
            self.convention.functions.get(&job).ok_or_else(|| Misfit::Lacks(job.lacking()))?;
        Ok((job, self.dialect.fit(term, &function.subject())?))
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
        let name = String::from_utf8_lossy(&unquote(quoted)).into_owned();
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
        let steps =
            ["fresh".to_owned()].into_iter().chain(self.calls.iter().map(encoded)).chain(readings);
        steps.collect::<Vec<_>>().join("\n")
    }

    /// The values among the lines that the driver gave, each with the name to print before it.
    pub fn values<'r>(&self, reply: &'r str) -> Vec<(Option<&str>, &'r str)> {
        let skipped = if self.is_expression { 1 } else { 1 + self.calls.len() };
        let names = self.readings.iter().map(|reading| Some(reading.name.as_str()));
        names
            .chain(self.is_expression.then_some(None))
            .zip(reply.split('\n').skip(skipped))
            .collect()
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
        let steps = self
            .calls
            .iter()
            .map(|it| format!("let {} = {};;\n", functions[&it.0].pattern(&state, "_"), call(it)));
        let readings = self.readings.iter().filter_map(|reading| {
            let way =
                reading.calls.get(usize::from(!reading.is_variable)).or(reading.calls.last())?;
            Some(call(way) + ";;\n")
        });
        starts.chain(steps).chain(readings).collect()
    }
}
