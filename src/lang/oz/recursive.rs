//! The big-step evaluator: `E, σ ⊢ s ⇓ σ'`, for programs without threads or laziness.
//!
//! It shares the store and the primitives with the machine, and none of its control: there is no
//! stack of statements, an exception is an `Err` that the host passes up, and an environment is a
//! plain map.

use rustc_hash::FxHashMap;

use super::domains::{Address, Value};
use super::error::{Acted, Raised, Site, Stop, UNSUPPORTED};
use super::kernel::{Ident, Kernel, Pattern, ProcedureId, Statement, StatementId, Unit};
use super::rules::Rule;
use super::world::World;
use crate::lang::{Outcome, Watcher};
use crate::limits::{Budget, Limits, deep};
use crate::source::{Diagnostic, Span};

/// No identifier is introduced twice, so one map can serve a whole call without hiding anything.
type Environment = FxHashMap<Ident, Value>;

/// Why a statement has no final store.
enum Abrupt {
    /// The exception is the world's last raised.
    Exception,
    /// With one thread, a statement that needs an unbound variable waits for ever.
    Stuck(Vec<Address>, Diagnostic),
    Exit(i64),
    /// A limit, or something that this engine does not do.
    Fatal(Diagnostic),
}

type Executed<T = ()> = Result<T, Box<Abrupt>>;

/// The body of a procedure that a statement calls as its last act. Whoever waits for the statement
/// runs the body, so a loop takes no depth.
struct LastCall {
    body: StatementId,
    environment: Environment,
    cause: StatementId,
}

struct Evaluator<'a, 'w> {
    kernel: &'a Kernel,
    world: World,
    watcher: Option<&'a mut (dyn Watcher + 'w)>,
    depth: usize,
    /// The program's own statement that was started last, or that called the library.
    cause: StatementId,
}

pub fn run(
    kernel: &Kernel,
    limits: &Limits,
    watcher: Option<&mut dyn Watcher>,
) -> (Outcome, World) {
    let mut world = World::new(Budget::recursive(limits));
    world.load(kernel);
    if let Some(span) = kernel.first_thread() {
        return (Outcome::failure(refusal(Some(span), "threads or laziness")), world);
    }
    let mut evaluator = Evaluator { kernel, world, watcher, depth: 0, cause: StatementId(0) };
    let outcome = match evaluator.units() {
        Ok(suspensions) => evaluator.world.outcome(suspensions),
        Err(refusal) => Outcome::failure(refusal),
    };
    (outcome, evaluator.world)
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
            let (error, ends_run) = match ending.map_err(|abrupt| *abrupt) {
                Ok(error) => (error.clone(), error.is_some() && !self.kernel.keep_going),
                Err(Abrupt::Stuck(variables, warning)) => {
                    awaited.extend(
                        variables.into_iter().map(|at| (at, self.world.store[at], warning.span)),
                    );
                    suspensions.extend((!is_silent).then_some(warning));
                    (None, false)
                }
                Err(Abrupt::Exit(status)) if !is_silent => {
                    self.world.exit(status);
                    (None, true)
                }
                Err(Abrupt::Exit(_) | Abrupt::Exception) => (None, false),
                Err(Abrupt::Fatal(error)) if error.kind == UNSUPPORTED => return Err(error),
                Err(Abrupt::Fatal(error)) => (Some(error), true),
            };
            self.world.diagnostics.extend(error);
            if ends_run {
                self.world.lines.retain(|_| !is_silent);
                return Ok(Vec::new());
            }
            if index + 1 == self.kernel.silent_units {
                self.world.hush();
            }
        }
        Ok(suspensions)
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

    /// Gives the unit's error, if it ends in one.
    fn unit(&mut self, unit: &Unit) -> Executed<Option<Diagnostic>> {
        let main = match unit {
            Unit::Main(main) => &self.kernel[*main],
            Unit::Rejected(error) => return Ok(Some(error.clone())),
        };
        let mut environment = main.free.iter().map(|x| (*x, self.world.globals[x])).collect();
        self.depth = 0;
        match self.complete(main.body, &mut environment) {
            Err(abrupt) if matches!(*abrupt, Abrupt::Exception) => Ok(self
                .world
                .raised
                .take()
                .map(|raised| raised.uncaught(self.kernel, &mut self.world.store))),
            ended => ended.map(|()| None),
        }
    }

    /// Executes a statement to its end.
    fn complete(&mut self, id: StatementId, environment: &mut Environment) -> Executed {
        let call = self.judge(id, environment)?;
        self.finish(call)
    }

    fn finish(&mut self, mut call: Option<Box<LastCall>>) -> Executed {
        let (depth, cause) = (self.depth, self.cause);
        while let Some(mut callee) = call {
            (self.depth, self.cause) = (depth + 1, callee.cause);
            if let Err(limit) = self.world.store.budget.admit_depth(self.depth) {
                return Err(self.abrupt(limit.into(), callee.cause, &callee.environment));
            }
            call = self.judge(callee.body, &mut callee.environment)?;
        }
        (self.depth, self.cause) = (depth, cause);
        Ok(())
    }

    /// One judgement, with its premises inside it if someone watches.
    fn judge(
        &mut self,
        id: StatementId,
        environment: &mut Environment,
    ) -> Executed<Option<Box<LastCall>>> {
        let span = self.kernel.span(id);
        if span.is_some() {
            self.cause = id;
        }
        if let Err(limit) = self.world.store.budget.step() {
            return Err(self.abrupt(limit.into(), id, environment));
        }
        let Some((watcher, span)) = self.watcher.as_mut().zip(span) else {
            return deep(|| self.execute(id, environment));
        };
        watcher.open(span);
        let result = deep(|| self.execute(id, environment).and_then(|call| self.finish(call)));
        self.conclude(id, environment, result.as_ref().err().map(AsRef::as_ref));
        result.map(|()| None)
    }

    fn execute(&mut self, id: StatementId, e: &mut Environment) -> Executed<Option<Box<LastCall>>> {
        let next = match &self.kernel[id] {
            Statement::Sequence(..) => {
                let mut call = None;
                for part in self.kernel.sequence(id) {
                    self.finish(call)?;
                    call = self.judge(part, e)?;
                }
                return Ok(call);
            }
            Statement::Try(body, catch) => {
                let (depth, cause) = (self.depth, self.cause);
                match self.complete(*body, e) {
                    Err(abrupt) if matches!(*abrupt, Abrupt::Exception) => {
                        (self.depth, self.cause) = (depth, cause);
                        Next::Run(*catch)
                    }
                    ended => return ended.map(|()| None),
                }
            }
            _ => self.act(id, e).map_err(|stop| self.abrupt(stop, id, e))?,
        };
        match next {
            Next::Done => Ok(None),
            Next::Run(statement) => self.judge(statement, e),
            Next::Enter(call) => Ok(Some(call)),
        }
    }

    /// What a statement does by itself, and what remains to be executed.
    #[inline(never)]
    fn act(&mut self, id: StatementId, e: &mut Environment) -> Acted<Next> {
        let store = &mut self.world.store;
        let (x, value) = match &self.kernel[id] {
            Statement::Skip | Statement::Sequence(..) | Statement::Try(..) => {
                return Ok(Next::Done);
            }
            Statement::Local(xs, body) => {
                e.extend(xs.iter().map(|x| (*x, store.new_variable())));
                return Ok(Next::Run(*body));
            }
            Statement::Declare(xs, body) => {
                e.extend(xs.iter().map(|x| (*x, store.new_variable())));
                self.world.globals.extend(xs.iter().map(|x| (*x, e[x])));
                return Ok(Next::Run(*body));
            }
            Statement::BindVariable(x, y) => (x, e[y]),
            Statement::BindConstant(x, constant) => (x, store.constant(constant)),
            Statement::BindRecord(x, shape, ys) => {
                (x, store.record(*shape, ys.iter().map(|y| e[y])))
            }
            Statement::BindProcedure(x, procedure) => {
                let start = store.next_address();
                self.kernel[*procedure].free.iter().for_each(|y| _ = store.push(e[y]));
                (x, store.closure(*procedure, start))
            }
            Statement::Operate(x, operator, y, z) => (x, store.operate(*operator, e[y], e[z])?),
            Statement::Negate(x, y) => (x, store.negate(e[y])?),
            Statement::If(x, then, otherwise) => {
                let truth =
                    store.need(e[x])?.boolean().ok_or_else(|| store.not_a_condition(e[x]))?;
                return Ok(Next::Run(if truth { *then } else { *otherwise }));
            }
            Statement::Case(x, pattern, then, otherwise) => {
                let Some(fields) = self.matched(e[x], pattern)? else {
                    return Ok(Next::Run(*otherwise));
                };
                e.extend(pattern.fields().iter().copied().zip(fields));
                return Ok(Next::Run(*then));
            }
            Statement::Call(x, ys) => return self.call(e[x], ys.iter().map(|y| e[y]).collect()),
            Statement::Thread(_) => return Err(Box::new(Stop::WaitForNeed(0))),
            Statement::Catch(x, handler) => {
                e.extend(self.world.raised.as_ref().map(|raised| (*x, raised.exception)));
                return Ok(Next::Run(*handler));
            }
            Statement::Raise(x) => return Err(Box::new(Stop::Raise(store.deref(e[x])))),
        };
        store.unify(e[x], value).map(|()| Next::Done)
    }

    /// The fields that the pattern names, if the subject matches it.
    fn matched(&self, subject: Value, pattern: &Pattern) -> Acted<Option<Vec<Value>>> {
        let store = &self.world.store;
        Ok(match (store.need(subject)?, pattern) {
            (value, Pattern::Constant(constant)) => {
                store.is_constant(value, constant).then(Vec::new)
            }
            (value @ Value::Record(shape, _), Pattern::Record(wanted, _)) => {
                (shape == *wanted).then(|| store.parts(value).to_vec())
            }
            (_, Pattern::Record(..)) => None,
            (value, Pattern::Open(shape, _)) => store.open_match(value, *shape),
        })
    }

    fn call(&mut self, procedure: Value, arguments: Vec<Value>) -> Acted<Next> {
        match self.world.store.need(procedure)? {
            closure @ Value::Procedure(code, _) => self.enter(closure, code, arguments),
            Value::Primitive(primitive) => match primitive.call(&mut self.world, &arguments) {
                // With one thread, nothing happens while it sleeps.
                Err(stop) if matches!(*stop, Stop::Sleep(_)) => Ok(Next::Done),
                result => result.map(|()| Next::Done),
            },
            other => Err(self.world.store.wrong_type("a procedure", other)),
        }
    }

    fn enter(&self, closure: Value, code: ProcedureId, arguments: Vec<Value>) -> Acted<Next> {
        let (procedure, store) = (&self.kernel[code], &self.world.store);
        if procedure.parameters.len() != arguments.len() {
            return Err(store.wrong_arity(closure, procedure.parameters.len(), arguments.len()));
        }
        let contextual = procedure.free.iter().copied().zip(store.parts(closure).iter().copied());
        let environment =
            contextual.chain(procedure.parameters.iter().copied().zip(arguments)).collect();
        Ok(Next::Enter(Box::new(LastCall { body: procedure.body, environment, cause: self.cause })))
    }

    #[cold]
    #[inline(never)]
    fn abrupt(
        &mut self,
        stop: Box<Stop>,
        statement: StatementId,
        environment: &Environment,
    ) -> Box<Abrupt> {
        let (kernel, site) = (self.kernel, Site { statement, cause: self.cause });
        let world = &mut self.world;
        let variables = match *stop {
            Stop::Wait(variable) => vec![variable],
            Stop::WaitForChange(variables) => variables,
            Stop::WaitForNeed(_) | Stop::Sleep(_) => {
                return Box::new(Abrupt::Fatal(refusal(
                    kernel.span(site.cause),
                    "threads or laziness",
                )));
            }
            Stop::Exit(status) => return Box::new(Abrupt::Exit(status)),
            Stop::Limit(limit) => return Box::new(Abrupt::Fatal(site.at_limit(limit, kernel))),
            Stop::Raise(exception) => {
                world.raised =
                    Some(Raised::by_program(exception, site, world.raised.take(), kernel));
                return Box::new(Abrupt::Exception);
            }
            Stop::Fault(fault, error) => {
                world.raised = Some(Raised::fault(fault, error, site, &mut world.store));
                return Box::new(Abrupt::Exception);
            }
        };
        variables.iter().for_each(|&variable| world.store.make_needed(variable));
        let named = environment.iter().map(|(ident, value)| (*ident, *value));
        let warning =
            site.suspension(world.name_of(Value::Variable(variables[0]), named, kernel), kernel);
        Box::new(Abrupt::Stuck(variables, warning))
    }

    /// Tells the watcher what a statement came to. An exception is a result too, if it may be caught.
    #[inline(never)]
    fn conclude(&mut self, id: StatementId, environment: &Environment, abrupt: Option<&Abrupt>) {
        let (World { store, raised, .. }, Some(watcher)) = (&self.world, self.watcher.as_mut())
        else {
            return;
        };
        let statement = &self.kernel[id];
        let rule = Rule::of(statement);
        match (abrupt, raised) {
            (None, _) => {
                watcher.conclude(rule as usize, &|| match (rule, statement.operands().first()) {
                    (
                        Rule::BindVariable | Rule::BindValue | Rule::BindProcedure | Rule::Operator,
                        Some(x),
                    ) => store.brief(environment[x]),
                    _ => String::new(),
                })
            }
            (Some(Abrupt::Exception), Some(raised)) => {
                watcher.conclude(rule as usize, &|| {
                    format!("raise {}", store.brief(raised.exception))
                });
            }
            (Some(_), _) => {}
        }
    }
}

/// What remains of a statement after its own act.
enum Next {
    Done,
    Run(StatementId),
    Enter(Box<LastCall>),
}
