//! Comparing values part by part.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::{Entity, Value};

/// The addresses of the pairs that have been compared already.
pub type Compared = FxHashSet<(usize, usize)>;

/// Whether two values are built of pairs in the same way, with leaves that `same_leaf` accepts.
///
/// Shared pairs are compared once, so a list that was doubled sixty times takes sixty steps.
pub fn equal<A: Entity, B: Entity>(
    left: &Value<A>,
    right: &Value<B>,
    compared: &mut Compared,
    mut same_leaf: impl FnMut(&Value<A>, &Value<B>) -> bool,
) -> bool {
    let mut waiting = Vec::new();
    let mut next = Some((left, right));
    while let Some((left, right)) = next {
        if let (Value::Pair(left), Value::Pair(right)) = (left, right) {
            let may_recur = Rc::strong_count(left) > 1 || Rc::strong_count(right) > 1;
            if !may_recur || compared.insert((Rc::as_ptr(left).addr(), Rc::as_ptr(right).addr())) {
                waiting.extend([(&left.second, &right.second), (&left.first, &right.first)]);
            }
        } else if !same_leaf(left, right) {
            return false;
        }
        next = waiting.pop();
    }
    true
}
