//! Running a script's phrases one after another, as OCaml's toplevel does.

use std::rc::Rc;

use super::engine::Evaluator;
use super::report::Reporter;
use crate::lang::Outcome;
use crate::lang::pisa::machine::Collection;
use crate::lang::pisa::script::{Goal, Operand, Operation, Prints, Script, Slot, Statement};
use crate::lang::pisa::semantics::context::Context;
use crate::lang::pisa::semantics::domains::{Dval, UNBOUND, evaltodval, mvaltoeval};
use crate::lang::pisa::semantics::env::Env;
use crate::lang::pisa::semantics::error::{Error, Fault};
use crate::lang::pisa::semantics::primitives::location;
use crate::lang::pisa::semantics::state::{Heap, State, Store, show};
use crate::limits::Exceeded;
use crate::source::Diagnostic;

/// All that a statement leaves. A later call that omits its store or heap finds them here, beside
/// the environment or the store that it does name.
#[derive(Clone)]
pub struct Results {
    pub value: Dval,
    pub env: Env,
    pub store: Rc<Store>,
    pub heap: Rc<Heap>,
}

impl Default for Results {
    fn default() -> Self {
        Results { value: UNBOUND, env: Env::default(), store: Rc::default(), heap: Rc::default() }
    }
}

impl Results {
    pub fn show(&self, value: &Dval) -> String {
        show(value, &self.store, &self.heap)
    }

    fn operand(&self, operand: Operand, computed: Option<Results>) -> Dval {
        match operand {
            Operand::Int(n) => Dval::Dint(n),
            Operand::Bool(b) => Dval::Dbool(b.into()),
            Operand::Unbound => UNBOUND,
            Operand::Location(number) => {
                let found = self.store.0.iter().find(|&(_, shown, _)| shown as i64 == number);
                Dval::Dloc(found.map(|(l, ..)| l).unwrap_or_default())
            }
            Operand::Computed(_) => computed.unwrap_or_default().value,
        }
    }
}

pub struct Toplevel<'a> {
    pub slots: Vec<Option<Results>>,
    pub outcome: Outcome,
    /// The last results of each phrase, with nothing collected, if they are asked for.
    pub finals: Option<Vec<Results>>,
    /// Reads of each slot that are still to come. The last one takes the store and does not copy it.
    reads: Vec<usize>,
    fallbacks: Fallbacks,
    /// Whether a long environment may be gathered into a table, which shows in another order.
    pub shortens: bool,
    /// The results that nothing reads, until the next statement starts.
    spent: Option<Results>,
    evaluator: Evaluator<'a>,
    reporter: Reporter<'a>,
}

/// What becomes of a name's old result while a phrase that binds the name again runs.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Fallbacks {
    /// It is kept in case the phrase fails, which takes a copy of its store and heap.
    Kept,
    GivenUp,
    /// One was given up and then needed.
    Missed,
}

/// Why a phrase ended early.
enum Stop {
    Failed(Error),
    /// It needs the result of one that failed.
    Orphaned,
}

impl<'a> Toplevel<'a> {
    pub fn new(evaluator: Evaluator<'a>, reporter: Reporter<'a>) -> Self {
        let (slots, finals, reads, shortens, spent) = Default::default();
        let (outcome, fallbacks) = (Outcome::default(), Fallbacks::Kept);
        Toplevel { slots, outcome, finals, reads, fallbacks, shortens, spent, evaluator, reporter }
    }

    /// As [`run`](Self::run), hoping that each phrase which binds a name again succeeds, so that the
    /// name's old store need not be copied. If one does not, it gives nothing, and the whole script
    /// must run again.
    pub fn run_hopefully(mut self, script: &Script) -> Option<Self> {
        self.fallbacks = Fallbacks::GivenUp;
        self.run(script, |_| false);
        (self.fallbacks != Fallbacks::Missed).then_some(self)
    }

    /// `outlives` says which slots are still wanted when the script has ended.
    pub fn run(&mut self, script: &Script, outlives: impl Fn(Slot) -> bool) {
        self.slots.resize(script.last_slot.0 + 1, None);
        self.reads = (0..self.slots.len()).map(|slot| usize::from(outlives(Slot(slot)))).collect();
        for statement in script.statements() {
            let operation = match statement.operation {
                Operation::Either(new, _) if self.fallbacks != Fallbacks::Kept => {
                    Operation::Either(new, Slot::EMPTY)
                }
                other => other,
            };
            operation.reads().for_each(|slot| self.reads[slot.0] += 1);
        }
        self.outcome.diagnostics.extend(script.notes.iter().cloned());
        for phrase in &script.phrases {
            match phrase {
                Err(error) => self.outcome.diagnostics.push(error.clone()),
                Ok(statements) if self.phrase(statements).is_break() => return,
                Ok(_) if self.fallbacks == Fallbacks::Missed => return,
                Ok(_) => {}
            }
        }
    }

    /// Leaves the last store and heap to the system, which frees them faster.
    pub fn abandon_state(&mut self) {
        std::mem::forget(self.spent.take());
    }

    fn cx(&mut self) -> &mut Context<'a> {
        &mut self.evaluator.cx
    }

    /// Breaks if a limit is used up that the next phrase would need too.
    fn phrase(&mut self, statements: &[Statement]) -> std::ops::ControlFlow<()> {
        let last_goal =
            statements.iter().rposition(|statement| statement.operation.goal().is_some());
        let stopped = statements.iter().enumerate().find_map(|(at, statement)| {
            let compared = self.finals.is_some() && Some(at) == last_goal;
            self.statement(statement, compared).err().map(|stop| (stop, statement.span))
        });
        let absences = std::mem::take(&mut self.cx().absences);
        let error = if let Some((Stop::Failed(error), _)) = &stopped { Some(error) } else { None };
        let warnings = self.reporter.warnings(&absences, error);
        self.outcome.diagnostics.extend(warnings);
        self.outcome.diagnostics.extend(stopped.as_ref().map(|(stop, span)| match stop {
            Stop::Failed(error) => self.reporter.error(error, &absences, *span),
            Stop::Orphaned => {
                Diagnostic::note("not run: it needs the result of a phrase that failed").at(*span)
            }
        }));
        match error.map(Error::fault) {
            Some(Fault::Limit(limit)) if !matches!(limit, Exceeded::Depth(_)) => {
                std::ops::ControlFlow::Break(())
            }
            _ => std::ops::ControlFlow::Continue(()),
        }
    }

    fn statement(&mut self, statement: &Statement, compared: bool) -> Result<(), Stop> {
        self.spent = None;
        let kept = self.reads[statement.into.0] > 0;
        let results = match statement.operation {
            Operation::Evaluate { goal, env, store, heap } => {
                let collects = self.cx().reclaims || (!kept && self.finals.is_none());
                let collection =
                    if collects { Collection::WhenWorthwhile } else { Collection::Never };
                let state = self.state(env, store, heap)?;
                self.evaluate(goal, state, collection)?
            }
            Operation::Bind { env, name, value } => {
                let (results, computed) = (self.read(env)?, self.computed(value)?);
                let value = results.operand(value, computed);
                Results { env: results.env.clone().bind(name, value), ..results }
            }
            Operation::Applystore { store, location: operand } => {
                let (results, computed) = (self.read(store)?, self.computed(operand)?);
                let l = location(results.operand(operand, computed)).map_err(Stop::Failed)?;
                Results { value: evaltodval(mvaltoeval(results.store.applystore(l))), ..results }
            }
            Operation::Either(new, old) => match self.either(new, old) {
                Some(results) => results,
                None => return Ok(()),
            },
        };
        self.print(statement.prints, &results);
        if let Some(finals) = self.finals.as_mut().filter(|_| compared) {
            finals.push(results.clone());
        }
        if kept {
            let env = if self.shortens { results.env.shortened() } else { results.env };
            self.slots[statement.into.0] = Some(Results { env, ..results });
        } else {
            self.spent = Some(results);
        }
        Ok(())
    }

    fn either(&mut self, new: Slot, old: Slot) -> Option<Results> {
        let new = self.read(new).ok();
        if self.fallbacks == Fallbacks::Kept {
            return new.or(self.read(old).ok());
        }
        if new.is_none() {
            self.fallbacks = Fallbacks::Missed;
        }
        new
    }

    fn evaluate(
        &mut self,
        goal: Goal,
        state: State,
        collection: Collection,
    ) -> Result<Results, Stop> {
        let evaluated = self.evaluator.evaluate(goal, state, collection, &self.outcome.output);
        let (value, State { env, store, heap }) = evaluated.map_err(Stop::Failed)?;
        Ok(Results { value, env, store: Rc::new(store), heap: Rc::new(heap) })
    }

    fn state(&mut self, env: Slot, store: Slot, heap: Slot) -> Result<State, Stop> {
        let env = self.read(env)?.env;
        let store = self.read(store)?.store;
        let heap = self.read(heap)?.heap;
        let (in_store, in_heap) = (store.0.bytes(), heap.0.bytes());
        Ok(State { env, store: self.owned(store, in_store)?, heap: self.owned(heap, in_heap)? })
    }

    /// A copy that a later phrase makes necessary takes no steps, so it is counted here.
    fn owned<T: Clone>(&mut self, held: Rc<T>, bytes: usize) -> Result<T, Stop> {
        if Rc::strong_count(&held) > 1 {
            self.cx().budget.reserve(bytes).map_err(|limit| Stop::Failed(limit.into()))?;
        }
        Ok(Rc::unwrap_or_clone(held))
    }

    fn read(&mut self, slot: Slot) -> Result<Results, Stop> {
        if slot == Slot::EMPTY {
            return Ok(Results::default());
        }
        self.reads[slot.0] -= 1;
        let held = &mut self.slots[slot.0];
        if self.reads[slot.0] == 0 { held.take() } else { held.clone() }.ok_or(Stop::Orphaned)
    }

    fn computed(&mut self, operand: Operand) -> Result<Option<Results>, Stop> {
        if let Operand::Computed(slot) = operand { self.read(slot).map(Some) } else { Ok(None) }
    }

    fn print(&mut self, prints: Prints, results: &Results) {
        let syntax = self.cx().syntax;
        match prints {
            Prints::Nothing => {}
            Prints::Value => self.outcome.output.push(results.show(&results.value)),
            Prints::Names(names) => self.outcome.output.extend(syntax[names].iter().map(|&name| {
                format!("{} = {}", syntax.name(name), results.show(&results.env.applyenv(name)))
            })),
        }
    }
}
