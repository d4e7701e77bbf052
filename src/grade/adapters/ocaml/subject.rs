//! Telling from a function's type which of its parameters is the program.

use super::empty::STATES;
use super::sorts::{Id, Kind, Sorts};
use super::types::{Type, Types};
use super::vocabulary::words;

/// The names under which interpreters are looked for, before any is by its type.
pub const ENTRIES: [&str; 9] =
    ["eval", "sem", "valuta", "interp", "evaluate", "interpret", "sem_eager", "evaluar", "evalua"];

/// Whether a function's name says that it runs programs.
pub fn is_evaluator(name: &str) -> bool {
    const STARTS: [&str; 9] =
        ["eval", "run", "exec", "interp", "sem", "valuta", "esegui", "ejecuta", "bigstep"];
    words(name).first().is_some_and(|first| STARTS.iter().any(|start| first.starts_with(start)))
}

/// Type checkers and printers take expressions too.
pub fn is_helper(name: &str) -> bool {
    let name = name.to_lowercase();
    ["type", "teval", "check", "print", "string", "show", "make", "test"]
        .iter()
        .any(|word| name.contains(word))
}

pub fn is_named_as_state(of: &Type) -> bool {
    let Type::Named(name, _) = of else { return false };
    let name = name.strip_suffix(".t").unwrap_or(name);
    let name = name.rsplit('.').next().unwrap_or(name).to_lowercase();
    STATES.iter().any(|word| name.contains(word))
        && !["statement", "lambda"].iter().any(|word| name.contains(word))
        && name != "stat"
}

/// The parameters, with those of a tuple taken one by one, and the result.
pub fn parameters(mut of: &Type) -> (Vec<&Type>, &Type) {
    let mut all = Vec::new();
    while let Type::Arrow(from, to) = of {
        match &**from {
            Type::Tuple(parts) => all.extend(parts),
            other => all.push(other),
        }
        of = to;
    }
    (all, of)
}

/// The parameter that is most like a program: not an environment or a value, and with the most
/// constructs.
pub fn subject(types: &Types, sorts: &mut Sorts, function: &Type) -> Option<(Type, Id)> {
    let (all, result) = parameters(function);
    let candidates: Vec<(&Type, Id)> = all.iter().map(|&it| (it, sorts.of(types, it))).collect();
    let results: Vec<Id> =
        result.parts().into_iter().take(1).chain([result]).map(|it| sorts.of(types, it)).collect();
    let is_program = |&&(of, id): &&(&Type, Id)| {
        let is_nested = |id: Id| matches!(sorts[id].kind, Kind::List(_)) || sorts.is_recursive(id);
        sorts.constructs(id).count() >= 2
            && sorts.within(id).into_iter().any(is_nested)
            && (all.len() == 1 || !is_named_as_state(of) && !is_association(sorts, id))
    };
    // An environment may hold code too, in its closures, and is known by the values in it.
    let values: Vec<Id> =
        results.into_iter().filter(|&id| sorts[id].kind == Kind::Syntax).collect();
    let rank = |&&(of, id): &&(&Type, Id)| {
        let holds_values = sorts.within(id).iter().any(|it| values.contains(it));
        let is_variant = sorts[id].kind == Kind::Syntax;
        (
            !holds_values,
            holds_values && is_variant,
            of != result,
            sorts.constructs(id).count(),
            is_variant,
        )
    };
    let best = candidates.iter().rev().filter(is_program).max_by_key(rank)?;
    Some((best.0.clone(), best.1))
}

/// Whether it is a list of names or locations, each with something.
fn is_association(sorts: &Sorts, id: Id) -> bool {
    let (Kind::List(item) | Kind::Chain(item)) = sorts[id].kind else { return false };
    let pair = sorts[item].forms.first().filter(|form| form.holes.len() == 2);
    let first = pair.and_then(|form| form.holes.first());
    sorts[item].kind == Kind::Group
        && first.is_some_and(|&hole| matches!(sorts[hole].kind, Kind::Str | Kind::Int))
}

/// The test that [`Signature::read`](super::signature::Signature::read) wants: true of the first
/// parameter of this type, and of so many strings, which are then part of the program.
pub fn first_of<'a>(
    types: &'a Types,
    subject: &'a Type,
    mut strings: usize,
) -> impl FnMut(&Type) -> bool + 'a {
    let mut is_found = false;
    move |of| {
        if of == subject {
            return !std::mem::replace(&mut is_found, true);
        }
        let is_wanted = strings > 0 && types.identity(of) == "string";
        strings -= usize::from(is_wanted);
        is_wanted
    }
}
