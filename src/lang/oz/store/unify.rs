//! Unification and entailment, on rational trees.

use rustc_hash::FxHashSet;

use super::{Access, Store};
use crate::lang::oz::domains::{Address, Value};
use crate::lang::oz::error::{Fault, StepResult, Stop};

type Pair = (Value, Value);

/// A walk over two values in step, depth first and in feature order.
struct Pairs {
    waiting: Vec<Pair>,
    /// The pairs of records that have been opened. This is why cyclic values come to an end.
    met: FxHashSet<(Address, Address)>,
    /// Whether to log each pair of records as observed.
    observes: bool,
}

impl Pairs {
    fn of(left: Value, right: Value, observes: bool) -> Self {
        Pairs { waiting: vec![(left, right)], met: FxHashSet::default(), observes }
    }

    /// The next pair that is not two records of one shape, with its variables not yet followed.
    fn next(&mut self, store: &mut Store) -> StepResult<Option<Pair>> {
        while let Some(pair) = self.waiting.pop() {
            let (left, right) = (store.deref(pair.0), store.deref(pair.1));
            match (left, right) {
                (Value::Record(shape, one), Value::Record(same, other)) if shape == same => {
                    if self.observes {
                        store.observe_both(pair);
                    }
                    if one != other && self.met.insert((one, other)) {
                        let fields = store.parts(left).iter().zip(store.parts(right));
                        self.waiting.extend(fields.rev().map(|(left, right)| (*left, *right)));
                        store.reserve(1)?;
                    }
                }
                _ => return Ok(Some(pair)),
            }
        }
        Ok(None)
    }
}

impl Store {
    #[inline(always)]
    pub fn unify(&mut self, left: Value, right: Value) -> StepResult {
        match (self.deref_to_view(left), self.deref_to_view(right)) {
            (Value::Variable(unbound), value)
                if !matches!(value, Value::Variable(_)) && !self.is_view(unbound) =>
            {
                self.note(Access::Bind(left, right));
                self.bind(unbound, value);
                Ok(())
            }
            (Value::Record(..), Value::Record(..)) => self.unify_records(left, right),
            _ => self.unify_leaves((left, right), (left, right)),
        }
    }

    #[inline(always)]
    pub fn is_view(&self, variable: Address) -> bool {
        matches!(self[variable], Value::View(_))
    }

    fn unify_records(&mut self, left: Value, right: Value) -> StepResult {
        let mut pairs = Pairs::of(left, right, true);
        while let Some(leaves) = pairs.next(self)? {
            self.unify_leaves(leaves, (left, right))?;
        }
        Ok(())
    }

    fn unify_leaves(&mut self, leaves @ (left, right): Pair, whole: Pair) -> StepResult {
        let bindable = |value| match self.deref_to_view(value) {
            Value::Variable(unbound) if !self.is_view(unbound) => Some(unbound),
            _ => None,
        };
        match (bindable(left), bindable(right)) {
            _ if self.are_identical(self.deref(left), self.deref(right)) => {
                self.observe_both(leaves)
            }
            (Some(one), Some(other)) => {
                self.note(Access::Bind(left, right));
                self.merge(one, other);
            }
            (Some(unbound), None) => self.bind_leaf(unbound, (left, right)),
            (None, Some(unbound)) => self.bind_leaf(unbound, (right, left)),
            (None, None) => {
                // A read-only view makes this wait, and a failed value makes it raise.
                self.observe_both(leaves);
                self.need(left)?;
                self.need(right)?;
                return Err(self.failure(leaves, whole));
            }
        }
        Ok(())
    }

    /// Binds a variable to a determined value or to a read-only view.
    fn bind_leaf(&mut self, unbound: Address, (variable, value): Pair) {
        self.note(Access::Bind(variable, value));
        if let Value::Variable(viewed) = self.deref(value)
            && self.is_needed(unbound)
        {
            self.make_needed(viewed);
        }
        self.bind(unbound, self.deref_to_view(value));
    }

    fn observe_both(&self, (left, right): Pair) {
        if left != right {
            self.note(Access::Observe(left));
            self.note(Access::Observe(right));
        }
    }

    #[cold]
    fn failure(&self, leaves: Pair, whole: Pair) -> Box<Stop> {
        let both = |(left, right)| format!("`{}` and `{}`", self.brief(left), self.brief(right));
        let hint = if both(leaves) == both(whole) {
            "a variable is bound only once; `=` never assigns a new value".to_owned()
        } else {
            format!("inside them, {} differ", both(leaves))
        };
        Fault::Unification.with_hint(format!("cannot unify {}", both(whole)), Some(hint))
    }

    /// The same variable, equal constants, or the very same record, procedure, cell or port.
    pub fn are_identical(&self, left: Value, right: Value) -> bool {
        match (left, right) {
            (Value::Big(one), Value::Big(other)) => self.big(one) == self.big(other),
            // `X == X` holds for every `X`.
            (Value::Float(one), Value::Float(other)) => {
                one == other || (one.is_nan() && other.is_nan())
            }
            _ => left == right,
        }
    }

    /// `left == right`, as soon as no binding can change the answer.
    pub fn entails(&mut self, left: Value, right: Value) -> StepResult<bool> {
        let mut set_aside = Vec::new();
        if let (Value::Record(..), Value::Record(..)) = (self.deref(left), self.deref(right)) {
            let mut pairs = Pairs::of(left, right, false);
            while let Some(leaves) = pairs.next(self)? {
                if self.differ(leaves, &mut set_aside)? {
                    return Ok(false);
                }
            }
        } else if self.differ((left, right), &mut set_aside)? {
            return Ok(false);
        }
        if set_aside.is_empty() { Ok(true) } else { Err(Box::new(Stop::WaitForChange(set_aside))) }
    }

    /// Whether two leaves are known to differ. Unbound variables that leave that open are set aside.
    fn differ(&self, (left, right): Pair, set_aside: &mut Vec<Address>) -> StepResult<bool> {
        let (sides, before) = ([self.deref(left), self.deref(right)], set_aside.len());
        if self.are_identical(sides[0], sides[1]) {
            return Ok(false);
        }
        for side in sides {
            match side {
                Value::Variable(unbound) => set_aside.push(unbound),
                Value::Failed(_) => drop(self.need(side)?),
                _ => {}
            }
        }
        Ok(set_aside.len() == before)
    }

    /// Logs what `left == right` is about to depend on.
    ///
    /// Its answer is the same under every schedule. The variables that it makes needed are not: a
    /// binding that comes first may settle the answer without them. That matters only to a program
    /// with laziness.
    pub fn note_comparison(&mut self, left: Value, right: Value, is_lazy: bool) -> StepResult {
        let is_determined = |value| !matches!(self.deref(value), Value::Variable(_));
        let is_direct = |value| !matches!(value, Value::Variable(_));
        // Two variables that are merged are equal whether or not they have their value yet.
        if is_determined(left)
            && is_determined(right)
            && (is_direct(left) || is_direct(right) || self.deref(left) != self.deref(right))
        {
            self.note(Access::Need(left));
            self.note(Access::Need(right));
        }
        if is_lazy && self.may_need_less(left, right)? {
            let mut pairs = Pairs::of(left, right, true);
            while let Some(leaves) = pairs.next(self)? {
                self.observe_both(leaves);
            }
        }
        Ok(())
    }

    /// Whether a variable that is not yet needed stands beside another way to settle the answer.
    fn may_need_less(&mut self, left: Value, right: Value) -> StepResult<bool> {
        let (mut pairs, mut ways, mut has_unneeded) = (Pairs::of(left, right, false), 0, false);
        while let Some(leaves) = pairs.next(self)? {
            let sides = [self.deref(leaves.0), self.deref(leaves.1)];
            let unbound = sides.into_iter().filter_map(|side| match side {
                Value::Variable(unbound) if leaves.0 != leaves.1 => Some(unbound),
                _ => None,
            });
            has_unneeded |= unbound.clone().any(|variable| !self.is_needed(variable));
            ways += unbound.count().max(usize::from(!self.are_identical(sides[0], sides[1])));
        }
        Ok(has_unneeded && ways > 1)
    }
}
