//! A submission that has been loaded and understood, running programs.

use super::context::{Context, Program};
use super::convention::{Convention, review};
use super::dialect::Misfit;
use super::dialect::evidence::{self, Outcome};
use super::inspector::Inspector;
use super::loading::{self, Loaded, OTHER_VERSION, Phrase, Survey};
use super::plan::Plan;
use super::toplevel::{Reply, TICK, Toplevel};
use super::value_names::{self, ValueNames};
use super::{empty, values};
use crate::grade::adapters::{Effort, Interpreter, Typing};
use crate::grade::answer::Answer;
use crate::grade::record::Doubt;
use crate::grade::sandbox::{RunError, Sandbox};
use crate::tree::Tree;

/// The words that a slight program may allocate for each second that a case may take. This and the
/// sizes of the stack are set here so that every machine and version stops the same programs.
const FUEL_PER_SECOND: f64 = 2.5e6;
const SHORT_STACK: usize = 1 << 18;
const LARGE_STACK: usize = 1 << 24;

pub struct Session<'a> {
    context: Context<'a>,
    convention: Convention<'a>,
    runner: Runner<'a>,
    pub notes: Vec<String>,
    pub doubts: Vec<Doubt>,
}

/// The process, and what is needed to replace it.
struct Runner<'a> {
    sandbox: &'a Sandbox,
    program: &'a str,
    /// `None` once it is lost, until the next program needs it.
    toplevel: Option<Toplevel<'a>>,
    replay: Vec<String>,
    printed: String,
    restarts_help: bool,
    /// Why a helper was replaced, and whether a program has called one.
    replaced: Option<(String, bool)>,
    value_names: ValueNames,
}

impl<'a> Session<'a> {
    /// The phrases after the last definition of the interpreter may hide it or its types, so
    /// if the whole script will not do, the part up to there is tried.
    pub fn open(
        sandbox: &'a Sandbox,
        context: &Context<'a>,
        script: &[Phrase],
    ) -> Result<Self, RunError> {
        let entries = context.entries();
        let essential = loading::essential(script, &entries);
        let is_hidden = script[essential..]
            .iter()
            .any(|later| later.text.trim_start().starts_with("type") || later.defines(&entries));
        let mut loaded = Session::load(sandbox, context, script);
        let is_doubtful = match &loaded {
            Ok(session) => session.convention.types.has_shadowed(),
            Err(error) => matches!(error, RunError::NotLoaded(_) | RunError::NeedsReview(_)),
        };
        if is_hidden && is_doubtful {
            loaded = Session::load(sandbox, context, &script[..essential]).or(loaded);
        }
        let mut session = loaded?;
        session.weigh_evidence()?;
        if context.own.is_some() && session.find_value_names()? {
            // Right answers were taken for wrong ones while the values were not understood.
            session.weigh_evidence()?;
        }
        Ok(session)
    }

    fn load(
        sandbox: &'a Sandbox,
        context: &Context<'a>,
        script: &[Phrase],
    ) -> Result<Self, RunError> {
        let (program, entries) = (&context.settings.program, context.entries());
        let (mut toplevel, loaded) = loading::load(sandbox, program, script, &entries)?;
        let survey = Survey::of(script);
        let inspector = Inspector::new(&mut toplevel);
        let found = Convention::find(inspector, context.clone(), &survey, &loaded.refused_names);
        let mut convention = found.map_err(|error| explained(error, &loaded))?;
        let (mut doubts, notes) = (std::mem::take(&mut convention.doubts), loaded.notes());
        // An earlier definition of the interpreter may have loaded in its place.
        let is_refused = loaded.refused_names.iter().any(|name| entries.contains(&name.as_str()));
        doubts.extend(loaded.version_cause.filter(|_| is_refused).map(whole_doubt));
        let glue = convention.glue();
        toplevel.install(&glue)?;
        let details = context.details();
        let channels = [
            details.is_some_and(|it| it.prints).then(|| "Denota.capture_output ();;".to_owned()),
            details.is_some_and(|it| it.reads).then(|| "Denota.supply_input ();;".to_owned()),
        ];
        let buffers = details
            .iter()
            .flat_map(|it| &it.buffers)
            .map(|it| format!("Denota.capture_buffer {it};;"));
        let setup: Vec<String> = survey
            .resets
            .into_iter()
            .chain(channels.into_iter().flatten())
            .chain(buffers)
            .collect();
        setup.iter().try_for_each(|phrase| toplevel.attempt(phrase).map(drop))?;
        let runner = Runner {
            sandbox,
            program,
            toplevel: Some(toplevel),
            replay: [loaded.replay, convention.definitions.clone(), vec![glue], setup].concat(),
            printed: String::new(),
            restarts_help: true,
            replaced: loaded.replaced_cause.map(|cause| (cause, false)),
            value_names: ValueNames::default(),
        };
        Ok(Session { context: context.clone(), convention, runner, notes, doubts })
    }

    fn weigh_evidence(&mut self) -> Result<(), RunError> {
        let Session { context, convention, runner, .. } = self;
        let (dialect, samples) = (&convention.dialect, &context.material.samples);
        let is_identical = context.own.is_some()
            && convention.subjects.values().all(|&subject| dialect.is_identical(subject));
        if is_identical && context.details().is_some_and(|details| details.syntax_is_given) {
            return Ok(());
        }
        let rewrite = |sample: usize| drop(plans(convention, &samples[sample].0));
        let attempt = &mut |sample: usize| runner.outcome(convention, &samples[sample]);
        evidence::weigh(dialect, (samples.len(), is_identical), &rewrite, attempt)?;
        dialect.settle();
        runner.replaced.iter_mut().for_each(|(_, was_called)| *was_called = false);
        Ok(())
    }

    /// Gives whether it found any.
    fn find_value_names(&mut self) -> Result<bool, RunError> {
        const SIMPLEST_SAMPLES: usize = 6;
        const MOST_SAMPLES: usize = 40;
        let Session { context, convention, runner, notes, doubts } = self;
        let samples = context.material.samples.iter().enumerate().filter(|(rank, (_, lines))| {
            matches!(&lines[..], [line] if *rank < SIMPLEST_SAMPLES || value_names::is_compound(line))
        });
        let mut answers = Vec::new();
        for (_, (program, lines)) in samples.take(MOST_SAMPLES) {
            match runner.run(convention, program, Effort::Short)? {
                Answer::Output(actual) => answers.extend(lines.iter().cloned().zip(actual)),
                Answer::Stopped(_) => break,
                _ => {}
            }
        }
        runner.value_names = ValueNames::found(&answers, &convention.types);
        notes.extend(runner.value_names.note());
        doubts.extend(runner.value_names.doubt(&answers, &convention.types));
        Ok(!runner.value_names.is_empty())
    }

    /// Whether it gets each sample right.
    pub fn rights(&mut self) -> Result<Vec<bool>, RunError> {
        const MOST_STOPS: usize = 4;
        let mut outcomes = Vec::new();
        for sample in &self.context.material.samples {
            let stops = outcomes.iter().filter(|&&it| it == Outcome::Stopped).count();
            outcomes.push(match stops {
                MOST_STOPS.. => Outcome::NotRun,
                _ => self.runner.outcome(&self.convention, sample)?,
            });
        }
        Ok(outcomes.into_iter().map(|it| it == Outcome::Right).collect())
    }
}

fn whole_doubt(reason: String) -> Doubt {
    Doubt { reason, ..Doubt::default() }
}

/// What went wrong while loading comes first, since it is usually the cause.
pub fn explained(error: RunError, loaded: &Loaded) -> RunError {
    let with_notes = |reason| [loaded.notes(), vec![reason]].concat().join("\n");
    match error {
        RunError::NotLoaded(reason) if loaded.version_cause.is_some() => {
            review(with_notes(reason), None)
        }
        RunError::NotLoaded(reason) => RunError::NotLoaded(with_notes(reason)),
        other => other,
    }
}

fn plans<'c>(convention: &'c Convention, program: &Program) -> Result<Vec<Plan<'c>>, Misfit> {
    convention.dialect.begin();
    match program {
        Program::Pisa(terms) => terms.iter().map(|term| Plan::new(term, convention)).collect(),
        Program::Own { calls, .. } => Ok(vec![Plan::of_calls(calls, convention)?]),
    }
}

impl<'a> Runner<'a> {
    fn outcome(
        &mut self,
        convention: &Convention,
        (program, lines): &(Program, Vec<String>),
    ) -> Result<Outcome, RunError> {
        let is_right = |actual: &[String]| match program {
            Program::Pisa(_) => values::same_output(lines, actual),
            Program::Own { .. } => values::observably_same(lines, actual),
        };
        Ok(match self.run(convention, program, Effort::Short)? {
            Answer::Output(actual) if is_right(&actual) => Outcome::Right,
            Answer::Output(_) => Outcome::Wrong,
            Answer::Failure { .. } => Outcome::Failed,
            Answer::Stopped(_) => Outcome::Stopped,
            Answer::Lacks(_) | Answer::Inexpressible => Outcome::NotRun,
        })
    }

    fn run(
        &mut self,
        convention: &Convention,
        program: &Program,
        effort: Effort,
    ) -> Result<Answer, RunError> {
        let plans = match plans(convention, program) {
            Ok(plans) => plans,
            Err(misfit) => return Ok(misfit.answer()),
        };
        let (mut output, caveats) = (Vec::new(), convention.dialect.caveats());
        for plan in &plans {
            match self.run_with_room(plan, program, effort)? {
                Answer::Output(lines) => {
                    output.extend(lines.into_iter().map(|line| self.value_names.translated(line)));
                }
                Answer::Failure { .. } if caveats.may_fail => return Ok(Answer::Inexpressible),
                other => return Ok(other),
            }
        }
        Ok(if caveats.may_succeed { Answer::Inexpressible } else { Answer::Output(output) })
    }

    /// A store that is one array, and is never reset, fills up with the earlier programs' data.
    /// A new process then helps; if it does not, the error is the submission's own from here on.
    fn run_with_room(
        &mut self,
        plan: &Plan,
        program: &Program,
        effort: Effort,
    ) -> Result<Answer, RunError> {
        let says = |answer: &Answer, words| matches!(answer, Answer::Failure { message, .. } if message.contains(words));
        let mut answer = self.run_plan(plan, program, effort)?;
        if self.restarts_help && says(&answer, "index out of bounds") {
            self.toplevel = None;
            answer = self.run_plan(plan, program, effort)?;
            self.restarts_help = !says(&answer, "index out of bounds");
        }
        self.replaced
            .iter_mut()
            .for_each(|(_, was_called)| *was_called |= says(&answer, OTHER_VERSION));
        Ok(answer)
    }

    fn run_plan(
        &mut self,
        plan: &Plan,
        program: &Program,
        effort: Effort,
    ) -> Result<Answer, RunError> {
        let mut toplevel = self.toplevel.take().map_or_else(|| self.restarted(), Ok)?;
        let (quota, is_own) = (self.sandbox.quota(), matches!(program, Program::Own { .. }));
        let (fuel, stack) = match effort {
            Effort::Short if is_own => (FUEL_PER_SECOND * quota.case_seconds, SHORT_STACK),
            Effort::Short => (FUEL_PER_SECOND * quota.case_seconds.max(2.0), SHORT_STACK),
            Effort::Any => (f64::MAX, LARGE_STACK),
        };
        let time = effort.time(quota);
        let mut request = format!("{fuel:e} {stack} {}", time.as_millis() / TICK.as_millis() + 1);
        if let Program::Own { input, .. } = program {
            request.extend(input.iter().map(|number| format!(" {number}")));
        }
        request = format!("{request}\n{}", plan.encoded());
        // The driver's own timer comes first, and keeps the process.
        let reply = toplevel.ask("run", &request, time + time / 2 + 10 * TICK)?;
        self.printed = toplevel.printed();
        self.toplevel = (!matches!(reply, Reply::Lost(_))).then_some(toplevel);
        let (has_failed, text) = match reply {
            Reply::Done(text) => (false, text),
            Reply::Raised(text) => (true, text),
            Reply::Stopped(how) | Reply::Lost(how) | Reply::Refused(how) => {
                return Ok(Answer::Stopped(how));
            }
        };
        let mut lines = text.split('\n');
        let exception = lines.next().filter(|_| has_failed).map(String::from);
        let lines: Vec<&str> = lines.collect();
        Ok(match exception {
            _ if is_own => plan.own_answer(&lines, exception),
            Some(exception) => Answer::failure(exception),
            None => plan.answer(&lines),
        })
    }

    fn restarted(&self) -> Result<Toplevel<'a>, RunError> {
        let mut toplevel = Toplevel::start(self.sandbox, self.program)?;
        self.replay.iter().try_for_each(|phrase| toplevel.attempt(phrase).map(drop))?;
        Ok(toplevel)
    }
}

impl Interpreter for Session<'_> {
    fn run(&mut self, program: &Tree, effort: Effort) -> Result<Answer, RunError> {
        match Program::read(self.context.own, program) {
            Some(program) => self.runner.run(&self.convention, &program, effort),
            None => Ok(Misfit::Shape.answer()),
        }
    }

    fn show(&self, tree: &Tree) -> String {
        let Some(program) = Program::read(self.context.own, tree) else { return tree.pretty() };
        let Ok(plans) = plans(&self.convention, &program) else { return tree.pretty() };
        let main = self.convention.functions.values().next();
        let subject = main
            .filter(|it| it.name.contains('.'))
            .map(|it| self.convention.types.unaliased(&it.subject()));
        let opening =
            subject.as_ref().and_then(empty::module_of).map(|it| format!("open {it};;\n"));
        let input = match &program {
            Program::Own { input, .. } if !input.is_empty() => {
                let numbers = Vec::from_iter(input.iter().map(i64::to_string)).join(", ");
                Some(format!("(* The input, one number on a line: {numbers} *)\n"))
            }
            _ => None,
        };
        opening.into_iter().chain(input).chain(plans.iter().map(Plan::phrases)).collect()
    }

    fn notes(&self) -> Vec<String> {
        self.notes.iter().cloned().chain(self.convention.dialect.notes()).collect()
    }

    fn doubts(&self) -> Vec<Doubt> {
        let called = self.runner.replaced.iter().filter(|(_, was_called)| *was_called);
        let called =
            called.map(|(cause, _)| whole_doubt(format!("{cause} The tests need that phrase.")));
        self.doubts.iter().cloned().chain(called).chain(self.convention.dialect.doubts()).collect()
    }

    fn printed(&self) -> String {
        self.runner.printed.clone()
    }

    fn declares_types(&self) -> bool {
        self.convention.dialect.annotates_functions()
    }

    fn typing(&self, program: &Tree) -> Typing {
        let program = Program::read(self.context.own, program);
        match program.as_ref().map(Program::terms).as_deref() {
            Some([term]) => self.convention.dialect.typing(term),
            _ => Typing::Unknown,
        }
    }
}
