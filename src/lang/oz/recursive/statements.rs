//! The rule for each statement: `E, σ ⊢ s ⇓ σ'`.

use super::{Abrupt, Environment, Evaluator, Executed};
use crate::lang::oz::domains::Value;
use crate::lang::oz::error::{StepResult, Stop};
use crate::lang::oz::kernel::{Pattern, ProcedureId, Statement, StatementId};
use crate::lang::oz::rules::Rule;
use crate::lang::oz::world::World;
use crate::limits::deep;

/// The body of a procedure that a statement calls as its last act. Whoever waits for the statement
/// runs the body, so a loop takes no depth.
struct LastCall {
    body: StatementId,
    environment: Environment,
    cause: StatementId,
}

type Rest = Option<Box<LastCall>>;

impl Evaluator<'_, '_> {
    fn execute(&mut self, id: StatementId, e: &mut Environment) -> Executed<Rest> {
        let store = &mut self.world.store;
        match &self.kernel[id] {
            Statement::Skip => Ok(None),
            Statement::Sequence(..) => self.kernel.sequence(id).try_fold(None, |earlier, part| {
                self.finish(earlier)?;
                self.judge(part, e)
            }),
            Statement::Local(xs, body) => {
                e.extend(xs.iter().map(|x| (*x, store.new_variable())));
                self.judge(*body, e)
            }
            Statement::Declare(xs, body) => {
                e.extend(xs.iter().map(|x| (*x, store.new_variable())));
                self.world.globals.extend(xs.iter().map(|x| (*x, e[x])));
                self.judge(*body, e)
            }
            Statement::BindVariable(x, y) => self.unify(e[x], e[y]),
            Statement::BindConstant(x, constant) => {
                let value = store.constant(constant);
                self.unify(e[x], value)
            }
            Statement::BindRecord(x, shape, ys) => {
                let record = store.record(*shape, ys.iter().map(|y| e[y]));
                self.unify(e[x], record)
            }
            Statement::BindProcedure(x, code) => {
                let closure = store.closure(*code, self.kernel[*code].free.iter().map(|y| e[y]));
                self.unify(e[x], closure)
            }
            Statement::Operate(x, operator, y, z) => {
                let result = store.operate(*operator, e[y], e[z])?;
                self.unify(e[x], result)
            }
            Statement::Negate(x, y) => {
                let result = store.negate(e[y])?;
                self.unify(e[x], result)
            }
            Statement::If(x, then, otherwise) => match store.need(e[x])?.boolean() {
                Some(true) => self.judge(*then, e),
                Some(false) => self.judge(*otherwise, e),
                None => Err(store.not_a_condition(e[x]).into()),
            },
            Statement::Case(x, pattern, then, otherwise) => match self.matched(e[x], pattern)? {
                Some(fields) => {
                    e.extend(pattern.fields().iter().copied().zip(fields));
                    self.judge(*then, e)
                }
                None => self.judge(*otherwise, e),
            },
            Statement::Call(x, ys) => Ok(self.call(e[x], ys.iter().map(|y| e[y]).collect())?),
            Statement::Thread(_) => Err(self.refuse_threads()),
            Statement::Try(body, catch) => {
                let before = (self.depth, self.cause);
                match self.complete(*body, e) {
                    Err(Abrupt::Exception) => {
                        (self.depth, self.cause) = before;
                        self.judge(*catch, e)
                    }
                    ended => ended.map(|()| None),
                }
            }
            Statement::Catch(x, handler) => {
                e.extend(self.world.raised.as_ref().map(|raised| (*x, raised.exception)));
                self.judge(*handler, e)
            }
            Statement::Raise(x) => Err(Box::new(Stop::Raise(store.deref(e[x]))).into()),
        }
    }

    #[inline(never)]
    fn unify(&mut self, left: Value, right: Value) -> Executed<Rest> {
        self.world.store.unify(left, right)?;
        Ok(None)
    }

    /// The fields that the pattern names, if the subject matches it.
    fn matched(&self, subject: Value, pattern: &Pattern) -> StepResult<Option<Vec<Value>>> {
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

    #[inline(never)]
    fn call(&mut self, procedure: Value, arguments: Vec<Value>) -> StepResult<Rest> {
        match self.world.store.need(procedure)? {
            closure @ Value::Procedure(code, _) => self.enter(closure, code, arguments),
            Value::Primitive(primitive) => match primitive.call(&mut self.world, &arguments) {
                // With one thread, nothing happens while it sleeps.
                Err(stop) if matches!(*stop, Stop::Sleep(_)) => Ok(None),
                result => result.map(|()| None),
            },
            other => {
                let (code, contextual) = self.world.store.dispatcher(other)?;
                self.enter(Value::Procedure(code, contextual), code, arguments)
            }
        }
    }

    fn enter(
        &mut self,
        closure: Value,
        code: ProcedureId,
        arguments: Vec<Value>,
    ) -> StepResult<Rest> {
        let (procedure, store) = (&self.kernel[code], &mut self.world.store);
        if procedure.parameters.len() != arguments.len() {
            return Err(store.wrong_arity(closure, procedure.parameters.len(), arguments.len()));
        }
        store.reserve(procedure.free.len() + arguments.len())?;
        let contextual = procedure.free.iter().copied().zip(store.parts(closure).iter().copied());
        let environment =
            contextual.chain(procedure.parameters.iter().copied().zip(arguments)).collect();
        Ok(Some(Box::new(LastCall { body: procedure.body, environment, cause: self.cause })))
    }

    /// Executes a statement to its end.
    pub(super) fn complete(&mut self, id: StatementId, environment: &mut Environment) -> Executed {
        let rest = self.judge(id, environment)?;
        self.finish(rest)
    }

    fn finish(&mut self, mut rest: Rest) -> Executed {
        let (depth, cause) = (self.depth, self.cause);
        while let Some(mut callee) = rest {
            (self.depth, self.cause) = (depth + 1, callee.cause);
            self.world.store.budget.admit_depth(self.depth).map_err(Box::from)?;
            rest = self.judge(callee.body, &mut callee.environment)?;
        }
        (self.depth, self.cause) = (depth, cause);
        Ok(())
    }

    /// One judgement: it costs a step, its failure is placed, and a watcher sees its premises.
    fn judge(&mut self, id: StatementId, environment: &mut Environment) -> Executed<Rest> {
        let span = self.kernel.span(id);
        if span.is_some() {
            self.cause = id;
        }
        let is_watched =
            self.watcher.as_mut().zip(span).map(|(watcher, span)| watcher.open(span)).is_some();
        let result = deep(|| {
            self.world.store.pay_for_step().map_err(Box::from)?;
            let rest = self.execute(id, environment)?;
            if is_watched { self.finish(rest).map(|()| None) } else { Ok(rest) }
        });
        let result = result.map_err(|abrupt| self.placed(abrupt, id, environment));
        if is_watched {
            self.conclude(id, environment, result.as_ref().err());
        }
        result
    }

    /// Tells the watcher what a statement came to. An exception is a result too, as it may be caught.
    #[inline(never)]
    fn conclude(&mut self, id: StatementId, environment: &Environment, abrupt: Option<&Abrupt>) {
        let (World { store, raised, .. }, Some(watcher)) = (&self.world, self.watcher.as_mut())
        else {
            return;
        };
        let statement = &self.kernel[id];
        let rule = match statement {
            Statement::Call(x, _) if matches!(store.deref(environment[x]), Value::Primitive(_)) => {
                Rule::Primitive
            }
            other => Rule::of(other),
        };
        match (abrupt, raised) {
            (None, _) if rule.binds() => {
                watcher.conclude(rule as usize, &|| {
                    store.brief(environment[&statement.operands()[0]])
                });
            }
            (None, _) => watcher.conclude(rule as usize, &String::new),
            (Some(Abrupt::Exception), Some(raised)) => {
                watcher.conclude(rule as usize, &|| {
                    format!("raise {}", store.brief(raised.exception))
                });
            }
            (Some(_), _) => {}
        }
    }
}
