//! Unification and entailment, on rational trees.

use rustc_hash::FxHashSet;

use super::Store;
use crate::lang::oz::domains::{Address, Value};
use crate::lang::oz::error::{Acted, Fault, Stop};

/// A walk over two values in step, depth first and in feature order.
struct Pairs {
    waiting: Vec<(Value, Value)>,
    /// The pairs of records that have been opened. This is why cyclic values come to an end.
    met: FxHashSet<(Address, Address)>,
}

impl Pairs {
    fn of(left: Value, right: Value) -> Self {
        Pairs { waiting: vec![(left, right)], met: FxHashSet::default() }
    }

    /// The next pair that is not two records of one shape.
    fn next(&mut self, store: &mut Store) -> Acted<Option<(Value, Value)>> {
        while let Some((left, right)) = self.waiting.pop() {
            let (left, right) = (store.deref(left), store.deref(right));
            match (left, right) {
                (Value::Record(shape, one), Value::Record(same, other)) if shape == same => {
                    if one != other && self.met.insert((one, other)) {
                        let fields = store.parts(left).iter().zip(store.parts(right));
                        self.waiting.extend(fields.rev().map(|(left, right)| (*left, *right)));
                        store.reserve(1)?;
                    }
                }
                leaves => return Ok(Some(leaves)),
            }
        }
        Ok(None)
    }
}

impl Store {
    #[inline(always)]
    pub fn unify(&mut self, left: Value, right: Value) -> Acted {
        match (self.deref(left), self.deref(right)) {
            (Value::Variable(unbound), value) if !matches!(value, Value::Variable(_)) => {
                self.bind(unbound, value);
                Ok(())
            }
            (left @ Value::Record(..), right @ Value::Record(..)) => {
                self.unify_records(left, right)
            }
            leaves => self.unify_leaves(leaves, leaves),
        }
    }

    fn unify_records(&mut self, left: Value, right: Value) -> Acted {
        let mut pairs = Pairs::of(left, right);
        while let Some(leaves) = pairs.next(self)? {
            self.unify_leaves(leaves, (left, right))?;
        }
        Ok(())
    }

    fn unify_leaves(&mut self, leaves: (Value, Value), whole: (Value, Value)) -> Acted {
        match leaves {
            (left, right) if self.are_identical(left, right) => {}
            (Value::Variable(one), Value::Variable(other)) => self.merge(one, other),
            (Value::Variable(unbound), value) | (value, Value::Variable(unbound)) => {
                self.bind(unbound, value);
            }
            _ => return Err(self.failure(leaves, whole)),
        }
        Ok(())
    }

    #[cold]
    fn failure(&self, leaves: (Value, Value), whole: (Value, Value)) -> Box<Stop> {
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
    pub fn entails(&mut self, left: Value, right: Value) -> Acted<bool> {
        let (left, right) = (self.deref(left), self.deref(right));
        let mut set_aside = Vec::new();
        let mut differs = |store: &Store, (left, right): (Value, Value)| {
            if store.are_identical(left, right) {
                return false;
            }
            let before = set_aside.len();
            set_aside.extend([left, right].into_iter().filter_map(|side| match side {
                Value::Variable(unbound) => Some(unbound),
                _ => None,
            }));
            set_aside.len() == before
        };
        if let (Value::Record(..), Value::Record(..)) = (left, right) {
            let mut pairs = Pairs::of(left, right);
            while let Some(leaves) = pairs.next(self)? {
                if differs(self, leaves) {
                    return Ok(false);
                }
            }
        } else if differs(self, (left, right)) {
            return Ok(false);
        }
        if set_aside.is_empty() { Ok(true) } else { Err(Box::new(Stop::WaitForChange(set_aside))) }
    }
}
