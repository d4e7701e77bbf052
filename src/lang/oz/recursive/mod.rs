//! The big-step evaluator, for programs without threads or laziness.
//!
//! It shares the store and the primitives with the machine, and none of its control: there is no
//! stack of statements, an exception is an `Err` that the host passes up, and an environment is a
//! plain map. The rules are in [`statements`]; this module runs the units.

mod statements;

use rustc_hash::FxHashMap;

use super::domains::{Address, Value};
use super::error::{Raised, Site, Stop, UNSUPPORTED, exit_note};
use super::kernel::{Ident, Kernel, StatementId, Unit};
use super::world::World;
use crate::lang::{Outcome, Rng, Watcher};
use crate::limits::{Budget, Limits};
use crate::source::{Diagnostic, Span};

const THREADS: &str = "threads or laziness";

/// No identifier is introduced twice, so one map can serve a whole call without hiding anything.
type Environment = FxHashMap<Ident, Value>;

/// Why a statement has no final store.
enum Abrupt {
    /// Not yet placed at its statement.
    Stopped(Box<Stop>),
    /// The exception is the world's last raised.
    Exception,
    /// With one thread, a statement that needs an unbound variable waits for ever.
    Stuck(Box<(Vec<Address>, Diagnostic)>),
    Limit(Diagnostic),
    Refusal(Diagnostic),
    Exit(i64),
}

impl From<Box<Stop>> for Abrupt {
    fn from(stop: Box<Stop>) -> Self {
        Abrupt::Stopped(stop)
    }
}

type Executed<T = ()> = Result<T, Abrupt>;

struct Evaluator<'a, 'w> {
    kernel: &'a Kernel,
    world: World,
    watcher: Option<&'a mut (dyn Watcher + 'w)>,
    depth: usize,
    /// The program's own statement that was started last, or that called the library.
    cause: StatementId,
}

/// The error is the refusal of a program that needs more than one thread.
pub fn run(
    kernel: &Kernel,
    limits: &Limits,
    seed: u64,
    watcher: Option<&mut dyn Watcher>,
) -> Result<(Outcome, World), Diagnostic> {
    if let Some(span) = kernel.first_thread() {
        return Err(refusal(Some(span), THREADS));
    }
    let mut world = World::new(Budget::recursive(limits));
    world.load(kernel);
    world.random = Rng::new(seed, 0);
    let mut evaluator = Evaluator { kernel, world, watcher, depth: 0, cause: StatementId(0) };
    let suspensions = evaluator.units()?;
    Ok((evaluator.world.outcome(suspensions), evaluator.world))
}

fn refusal(span: Option<Span>, what: &str) -> Diagnostic {
    let error = Diagnostic::error(
        UNSUPPORTED,
        format!("the recursive engine does not run programs with {what}"),
    );
    span.into_iter()
        .fold(error, Diagnostic::at)
        .hint("the abstract machine does: use `--engine iterative`")
}

impl Evaluator<'_, '_> {
    /// Runs the units in order, and gives a warning for each that is stuck; or refuses the program.
    fn units(&mut self) -> Result<Vec<Diagnostic>, Diagnostic> {
        let (mut awaited, mut suspensions) = (Vec::new(), Vec::new());
        for (index, unit) in self.kernel.units.iter().enumerate() {
            let is_silent = index < self.kernel.silent_units;
            let ending = self.unit(unit);
            self.refuse_resumption(&awaited)?;
            let (error, ends_run) = match ending {
                Ok(Some(error)) => (Some(error), !self.kernel.keep_going),
                Err(Abrupt::Limit(error)) => (Some(error), true),
                Err(Abrupt::Refusal(error)) => return Err(error),
                Err(Abrupt::Stuck(stuck)) => {
                    let (variables, warning) = *stuck;
                    awaited.extend(
                        variables.into_iter().map(|at| (at, self.world.store[at], warning.span)),
                    );
                    suspensions.extend((!is_silent).then_some(warning));
                    (None, false)
                }
                Err(Abrupt::Exit(status)) if !is_silent => (exit_note(status), true),
                Ok(None) | Err(Abrupt::Exit(_) | Abrupt::Exception | Abrupt::Stopped(_)) => {
                    (None, false)
                }
            };
            self.world.diagnostics.extend(error);
            if ends_run {
                self.world.lines.retain(|_| !is_silent);
                return Ok(Vec::new());
            }
            if index + 1 == self.kernel.silent_units {
                self.world.discard_output();
            }
        }
        Ok(suspensions)
    }

    /// Gives the unit's error, if it ends in one.
    fn unit(&mut self, unit: &Unit) -> Executed<Option<Diagnostic>> {
        let main = match unit {
            Unit::Main(main) => &self.kernel[*main],
            Unit::Rejected(error) => return Ok(Some(error.clone())),
        };
        let mut environment = main.free.iter().map(|x| (*x, self.world.globals[x])).collect();
        self.depth = 0;
        self.world.thread += 1;
        match self
            .complete(main.body, &mut environment)
            .map_err(|abrupt| self.placed(abrupt, self.cause, &environment))
        {
            Err(Abrupt::Exception) => Ok(self
                .world
                .raised
                .take()
                .map(|raised| raised.uncaught(self.kernel, &mut self.world.store))),
            ended => ended.map(|()| None),
        }
    }

    /// A stuck unit that a later one sets free would run beside it, as a thread does.
    fn refuse_resumption(
        &self,
        awaited: &[(Address, Value, Option<Span>)],
    ) -> Result<(), Diagnostic> {
        match awaited.iter().find(|(address, then, _)| self.world.store[*address] != *then) {
            Some((_, _, span)) => Err(refusal(*span, "a unit that waits for a later one")),
            None => Ok(()),
        }
    }

    fn refuse_threads(&self) -> Abrupt {
        Abrupt::Refusal(refusal(self.kernel.span(self.cause), THREADS))
    }

    /// What it comes to that this statement has stopped.
    #[cold]
    #[inline(never)]
    fn placed(
        &mut self,
        abrupt: Abrupt,
        statement: StatementId,
        environment: &Environment,
    ) -> Abrupt {
        let Abrupt::Stopped(stop) = abrupt else { return abrupt };
        let (kernel, site) = (self.kernel, Site { statement, cause: self.cause });
        let raised = match *stop {
            Stop::Wait(variable) => return self.stuck(vec![variable], site, environment),
            Stop::WaitForChange(variables) => return self.stuck(variables, site, environment),
            Stop::WaitForNeed(_) | Stop::Sleep(_) => return self.refuse_threads(),
            Stop::Exit(status) => return Abrupt::Exit(status),
            Stop::Unsupported(error) => return Abrupt::Refusal(site.locate(error, kernel)),
            Stop::Limit(limit) => return Abrupt::Limit(site.at_limit(limit, kernel)),
            Stop::Raise(exception) => {
                Raised::by_program(exception, site, self.world.raised.take(), kernel)
            }
            Stop::Fault(fault, error) => Raised::fault(fault, error, site, &mut self.world.store),
        };
        self.world.raised = Some(raised);
        Abrupt::Exception
    }

    fn stuck(&mut self, variables: Vec<Address>, site: Site, environment: &Environment) -> Abrupt {
        variables.iter().for_each(|&variable| self.world.store.make_needed(variable));
        let in_scope = environment.iter().map(|(ident, value)| (*ident, *value));
        let name = self.world.name_of(Value::Variable(variables[0]), in_scope, self.kernel);
        Abrupt::Stuck(Box::new((variables, site.suspension(name, self.kernel))))
    }
}
