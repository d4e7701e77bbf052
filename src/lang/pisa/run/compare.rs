//! Comparing the states that the engines leave.
//!
//! All allocate in time order, so locations and objects match by their numbers. The reference
//! reclaims nothing, so it has every one that another engine has. Closures match by their code, and
//! between the reference and the machine also by the bindings that they captured.

use std::collections::BTreeMap;
use std::fmt::Display;

use rustc_hash::FxHashSet;

use crate::lang::Engine;
use crate::lang::pisa::semantics::domains::{Dval, evaltodval, mvaltoeval};
use crate::lang::pisa::semantics::env::{Env, Frame, SameEnv};
use crate::lang::pisa::semantics::object::Obj;
use crate::lang::pisa::semantics::snapshot::{Shown, Snapshot};
use crate::lang::pisa::semantics::state::Results;
use crate::lang::pisa::syntax::Syntax;
use crate::source::Symbol;

/// A phrase's last results, and the names that it declared.
type Kept = (Results, Vec<Symbol>);
/// The first difference, in a sentence.
type Same = Result<(), String>;
type Description<'a> = &'a dyn Fn() -> String;

/// The first difference between what the reference and another engine left after each phrase.
pub fn state_difference(
    syntax: &Syntax,
    recursive: &[Kept],
    iterative: &[Kept],
    compiled: Option<&[Snapshot]>,
) -> Option<String> {
    #[allow(clippy::mutable_key_type, reason = "the keys are compared by their addresses")]
    let mut compared = FxHashSet::default();
    let mut phrase = |at: usize, left: &Kept, right: &Kept| -> Same {
        let expected = snapshot(left);
        let against = |engine| Comparer { syntax, engine };
        against(Engine::Iterative).snapshots(&expected, &snapshot(right))?;
        if let Some(other) = compiled.and_then(|snapshots| snapshots.get(at)) {
            against(Engine::Compiled).snapshots(&expected, other)?;
        }
        let comparer = against(Engine::Iterative);
        Captures { comparer, sides: [&left.0, &right.0], compared: &mut compared }.all()
    };
    (0..).zip(recursive.iter().zip(iterative)).find_map(|(at, (a, b))| phrase(at, a, b).err())
}

fn snapshot((Results { value, env, store, heap }, names): &Kept) -> Snapshot {
    let shown = |d: &Dval| Shown::of(d, store, heap);
    let members =
        |obj: &Obj| obj.members(usize::MAX).iter().map(|it| (it.name, shown(&it.value))).collect();
    Snapshot {
        value: shown(value),
        names: names.iter().map(|&name| (name, shown(&env.applyenv(name)))).collect(),
        locations: store
            .0
            .iter()
            .map(|(_, n, m)| (n, shown(&evaltodval(mvaltoeval(*m)))))
            .collect(),
        objects: heap.0.iter().map(|(_, n, obj)| (n, members(obj))).collect(),
        allocated_locations: store.0.allocated(),
        allocated_objects: heap.0.allocated(),
    }
}

struct Comparer<'a> {
    syntax: &'a Syntax,
    /// The engine that is compared with the reference.
    engine: Engine,
}

impl Comparer<'_> {
    fn snapshots(&self, left: &Snapshot, right: &Snapshot) -> Same {
        self.same(left.value, right.value, &|| "the value".to_owned())?;
        self.bindings(&left.names, &right.names, |name| format!("`{name}`"))?;
        let count = |what| move || format!("the number of {what}");
        self.same(left.allocated_locations, right.allocated_locations, &count("locations"))?;
        self.same(left.allocated_objects, right.allocated_objects, &count("objects"))?;
        for &(n, content) in &right.locations {
            let expected = left.locations[n as usize].1;
            self.same(expected, content, &|| format!("the content of location {n}"))?;
        }
        right.objects.iter().try_for_each(|(n, members)| {
            let expected = &left.objects[*n as usize].1;
            self.bindings(expected, members, |name| format!("the member `{name}` of object {n}"))
        })
    }

    fn bindings(
        &self,
        left: &[(Symbol, Shown)],
        right: &[(Symbol, Shown)],
        what: impl Fn(&str) -> String,
    ) -> Same {
        let mut both = BTreeMap::new();
        for (side, bindings) in [left, right].into_iter().enumerate() {
            for &(name, value) in bindings {
                both.entry(name).or_insert([Shown::Unbound; 2])[side] = value;
            }
        }
        both.into_iter()
            .try_for_each(|(name, [a, b])| self.same(a, b, &|| what(self.syntax.name(name))))
    }

    fn same<T: PartialEq + Display>(&self, left: T, right: T, what: Description) -> Same {
        if left == right {
            return Ok(());
        }
        let (left, right, engine) = (left.to_string(), right.to_string(), self.engine.name());
        let right = if left == right { "one with other code" } else { &right };
        Err(format!("{} is {left} on the recursive engine and {right} on the {engine} one", what()))
    }
}

/// Compares the environments that the reference's and the machine's closures keep.
struct Captures<'a> {
    comparer: Comparer<'a>,
    sides: [&'a Results; 2],
    /// Pairs of environments that are equal, or are being compared.
    compared: &'a mut FxHashSet<[SameEnv; 2]>,
}

impl Captures<'_> {
    fn all(&mut self) -> Same {
        let [left, right] = self.sides;
        self.environments(captured(&left.value, &right.value), &|| "the value".to_owned())?;
        let objects: Vec<&Obj> = left.heap.0.iter().map(|(.., obj)| obj).collect();
        for (_, n, obj) in right.heap.0.iter() {
            let syntax = self.comparer.syntax;
            for (a, b) in
                objects[n as usize].members(usize::MAX).iter().zip(obj.members(usize::MAX))
            {
                let what = || format!("the member `{}` of object {n}", syntax.name(a.name));
                self.environments(captured(&a.value, &b.value), &what)?;
            }
        }
        let last = [left.env.clone(), right.env.clone()];
        self.environments(Some(last), &|| "the final environment".to_owned())
    }

    /// Frame by frame, with a list of work in place of recursion: chains can be very long.
    fn environments(&mut self, first: Option<[Env; 2]>, what: Description) -> Same {
        let mut waiting = Vec::from_iter(first);
        while let Some(pair) = waiting.pop() {
            if !self.compared.insert(pair.clone().map(SameEnv)) {
                continue;
            }
            let frames = pair.each_ref().map(Env::split);
            waiting.push(frames.map(|it| it.map(|(_, rest)| rest.clone()).unwrap_or_default()));
            if let [Some((Frame::Overlay(a), _)), Some((Frame::Overlay(b), _))] = frames {
                waiting.push([a.env().clone(), b.env().clone()]);
                continue;
            }
            let [a, b] = pair.each_ref().map(|r| r.newest_bindings(usize::MAX));
            let [left, right] =
                [(&a, self.sides[0]), (&b, self.sides[1])].map(|(bindings, side)| {
                    let shown =
                        |(name, d): &(Symbol, Dval)| (*name, Shown::of(d, &side.store, &side.heap));
                    bindings.iter().map(shown).collect::<Vec<_>>()
                });
            self.comparer.bindings(&left, &right, |name| format!("in {}, `{name}`", what()))?;
            waiting.extend(a.iter().zip(&b).filter_map(|(a, b)| captured(&a.1, &b.1)));
        }
        Ok(())
    }
}

fn captured(a: &Dval, b: &Dval) -> Option<[Env; 2]> {
    Some([a.captured()?.clone(), b.captured()?.clone()])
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
        state_difference(&syntax, &[(run(1), Vec::new())], &[(run(other), Vec::new())], None)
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
