//! Comparing the states that the two evaluators leave.
//!
//! Both allocate in time order, so locations and pointers match by their numbers, whatever keys
//! hold them. Closures match by their code and the bindings that they captured.

use rustc_hash::FxHashSet;

use super::toplevel::Results;
use crate::lang::pisa::semantics::domains::{Dval, Mval, UNBOUND, evaltodval, mvaltoeval};
use crate::lang::pisa::semantics::env::Env;
use crate::lang::pisa::semantics::object::Obj;
use crate::lang::pisa::semantics::state::show_denoted;
use crate::lang::pisa::syntax::Syntax;
use crate::source::Symbol;

/// No name is bound twice.
type Bindings = Vec<(Symbol, Dval)>;

/// The first difference between what the recursive and the iterative engine left after each phrase,
/// in a sentence.
pub fn difference(syntax: &Syntax, recursive: &[Results], iterative: &[Results]) -> Option<String> {
    let mut compared = FxHashSet::default();
    recursive.iter().zip(iterative).find_map(|(left, right)| {
        Comparer { syntax, left, right, compared: &mut compared }.everything().err()
    })
}

struct Comparer<'a> {
    syntax: &'a Syntax,
    left: &'a Results,
    right: &'a Results,
    /// Pairs of environments that are equal, or are being compared. They are held so that their
    /// addresses stay theirs.
    compared: &'a mut FxHashSet<Pair>,
}

struct Pair(Env, Env);

impl Pair {
    fn identities(&self) -> (usize, usize) {
        (self.0.identity(), self.1.identity())
    }
}

impl Eq for Pair {}
impl PartialEq for Pair {
    fn eq(&self, other: &Self) -> bool {
        self.identities() == other.identities()
    }
}

impl std::hash::Hash for Pair {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.identities().hash(state);
    }
}

fn contrast(what: &str, left: impl std::fmt::Display, right: impl std::fmt::Display) -> String {
    format!("{what} is {left} on the recursive engine and {right} on the iterative one")
}

impl Comparer<'_> {
    fn everything(&mut self) -> Result<(), String> {
        let (left, right) = (self.left, self.right);
        self.value(&left.value, &right.value, &|| "the value".to_owned())?;
        self.stores()?;
        self.heaps()?;
        self.environments(Pair(left.env.clone(), right.env.clone()), &|| {
            "the final environment".to_owned()
        })
    }

    fn stores(&mut self) -> Result<(), String> {
        let (left, right) = (&self.left.store.0, &self.right.store.0);
        let content = |m: &Mval| evaltodval(mvaltoeval(*m));
        for ((_, number, a), (_, _, b)) in left.iter().zip(right.iter()) {
            self.value(&content(a), &content(b), &|| format!("the content of location {number}"))?;
        }
        same_count("the number of locations", left.len(), right.len())
    }

    fn heaps(&mut self) -> Result<(), String> {
        let (left, right) = (&self.left.heap.0, &self.right.heap.0);
        let members =
            |obj: &Obj| obj.members().map(|(name, member)| (name, member.value.clone())).collect();
        for ((_, number, a), (_, _, b)) in left.iter().zip(right.iter()) {
            for (name, a, b) in side_by_side(members(a), members(b)) {
                self.value(&a, &b, &|| {
                    format!("the member `{}` of object {number}", self.syntax.name(name))
                })?;
            }
        }
        same_count("the number of objects", left.len(), right.len())
    }

    fn value(&mut self, a: &Dval, b: &Dval, what: &dyn Fn() -> String) -> Result<(), String> {
        match self.surface(a, b, what)? {
            Some(captured) => self.environments(captured, what),
            None => Ok(()),
        }
    }

    /// Compares all of two values but their environments, and gives those.
    fn surface(
        &self,
        a: &Dval,
        b: &Dval,
        what: &dyn Fn() -> String,
    ) -> Result<Option<Pair>, String> {
        let (left, right) = (self.left, self.right);
        let same = match (a, b) {
            (Dval::Dint(a), Dval::Dint(b)) => a == b,
            (Dval::Dbool(a), Dval::Dbool(b)) => a == b,
            (Dval::Unbound(_), Dval::Unbound(_)) => true,
            (Dval::Dloc(a), Dval::Dloc(b)) => left.store.0.number(*a) == right.store.0.number(*b),
            (Dval::Dobject(a), Dval::Dobject(b)) => {
                left.heap.0.number(*a) == right.heap.0.number(*b)
            }
            (Dval::Dfunval(a), Dval::Dfunval(b)) => a.code() == b.code(),
            (Dval::Dprocval(a), Dval::Dprocval(b)) => a.code() == b.code(),
            (Dval::Classval(a), Dval::Classval(b)) => a.code() == b.code(),
            _ => false,
        };
        if same {
            return Ok(a.captured().zip(b.captured()).map(|(a, b)| Pair(a.clone(), b.clone())));
        }
        let (a, b) =
            (show_denoted(a, &left.store, &left.heap), show_denoted(b, &right.store, &right.heap));
        Err(contrast(&what(), &a, if a == b { "one with other code" } else { &b }))
    }

    /// Frame by frame, with a list of work in place of recursion: chains can be very long.
    fn environments(&mut self, first: Pair, what: &dyn Fn() -> String) -> Result<(), String> {
        let mut waiting = vec![first];
        while let Some(pair) = waiting.pop() {
            if pair.identities() == (0, 0) || self.compared.contains(&pair) {
                continue;
            }
            for (name, a, b) in side_by_side(newest(&pair.0), newest(&pair.1)) {
                let captured = || format!("in {}, `{}`", what(), self.syntax.name(name));
                waiting.extend(self.surface(&a, &b, &captured)?);
            }
            let rest = |r: &Env| r.split().map(|(_, rest)| rest.clone()).unwrap_or_default();
            waiting.push(Pair(rest(&pair.0), rest(&pair.1)));
            self.compared.insert(pair);
        }
        Ok(())
    }
}

fn same_count(what: &str, left: usize, right: usize) -> Result<(), String> {
    if left == right { Ok(()) } else { Err(contrast(what, left, right)) }
}

fn newest(r: &Env) -> Bindings {
    let mut bindings = Bindings::new();
    r.each_newest(|name, value| bindings.push((name, value)));
    bindings
}

/// Each name that either binds, with what it denotes in both.
fn side_by_side(mut left: Bindings, mut right: Bindings) -> Vec<(Symbol, Dval, Dval)> {
    left.sort_by_key(|&(name, _)| name);
    right.sort_by_key(|&(name, _)| name);
    let (mut all, mut right) = (Vec::new(), right.into_iter().peekable());
    for (name, a) in left {
        while let Some((earlier, b)) = right.next_if(|&(other, _)| other < name) {
            all.push((earlier, UNBOUND, b));
        }
        let b = right.next_if(|&(other, _)| other == name).map_or(UNBOUND, |(_, b)| b);
        all.push((name, a, b));
    }
    all.extend(right.map(|(later, b)| (later, UNBOUND, b)));
    all
}

#[cfg(test)]
mod tests {
    use std::rc::Rc;

    use super::*;
    use crate::lang::pisa::{Context, Heap, Store, semprog};

    /// Two runs of one program whose `k` is 1 in the first and `other` in the second, with `k`
    /// itself and the main block's names out of sight.
    fn difference_with(other: i64, text: &str) -> Option<String> {
        let mut syntax = Syntax::default();
        let (prog, k) = (syntax.program(text).unwrap(), syntax.symbol("k"));
        let run = |value| {
            let r = Env::default().bind(k, Dval::Dint(value));
            let (_, s, h) =
                semprog(prog, &r, Store::default(), Heap::default(), &mut Context::new(&syntax))
                    .unwrap();
            Results { store: Rc::new(s), heap: Rc::new(h), ..Results::default() }
        };
        difference(&syntax, &[run(1)], &[run(other)])
    }

    #[test]
    fn equal_runs_do_not_differ() {
        assert_eq!(
            difference_with(1, "class c { var n = k; fun f() = f() } const o = new c();"),
            None
        );
    }

    #[test]
    fn a_difference_in_the_store_alone_is_found() {
        let found = difference_with(2, "{ var a = 0; var b = k; }").unwrap();
        assert_eq!(
            found,
            "the content of location 1 is Int 1 on the recursive engine and Int 2 on the iterative one"
        );
    }

    #[test]
    fn a_difference_in_the_heap_alone_is_found() {
        let found = difference_with(2, "class c { const m = k; } { const o = new c(); }").unwrap();
        assert!(found.starts_with("the member `m` of object 0 is Int 1 on"), "{found}");
    }

    #[test]
    fn a_difference_in_what_a_method_captured_is_found() {
        let found = difference_with(2, "class c { fun m() = k } { const o = new c(); }").unwrap();
        assert!(found.starts_with("in the member `m` of object 0, `k` is Int 1 on"), "{found}");
    }

    #[test]
    fn a_member_that_only_one_side_has_is_found() {
        let text = "class c { const a = 0; const m = if k == 1 then none else 0; const z = 0; }
            { const o = new c(); }";
        let found = difference_with(2, text).unwrap();
        assert!(found.starts_with("the member `m` of object 0 is Unbound on"), "{found}");
    }

    #[test]
    fn a_difference_in_code_or_in_number_is_found() {
        let code = "class c { const m = if k == 1 then fun() => 0 else fun() => 0; } { const o = new c(); }";
        assert!(difference_with(2, code).unwrap().contains("other code"));
        assert!(
            difference_with(2, "if k == 1 { var a = 0; }").unwrap().contains("number of locations")
        );
    }
}
