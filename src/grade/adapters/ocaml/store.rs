//! Reading a store by name, for a language whose programs give no value.

use super::empty::module_of;
use super::inspector::Inspector;
use super::loading::Survey;
use super::signature::Signature;
use super::subject::is_named_as_state;
use super::types::{Shape, Type, Types};
use crate::grade::sandbox::RunError;

/// The function that takes the store and a name.
pub const READER: &str = "denota_lookup";
const MOST_FUNCTIONS: usize = 6;

pub struct Store {
    /// Where the driver keeps it.
    pub slot: usize,
    /// It is the function's value, and not a state that the function also takes.
    pub is_value: bool,
    /// The type of what it holds.
    pub held: Type,
}

/// The slots of the plain lists, such as a machine's stack, that a function gives in place of a value.
pub fn stacks(types: &Types, function: &Signature, slots: &[Type]) -> Vec<usize> {
    let is_plain = |of: &Type| matches!(types.shape(of), Shape::List(item) if !matches!(types.shape(&item), Shape::Tuple(_)));
    let given =
        function.takes().into_iter().filter(|&it| function.value.is_none() && function.gives(it));
    given.filter(|&slot| is_plain(&slots[slot]) && !is_named_as_state(&slots[slot])).collect()
}

/// Finds the store that a function leaves, and defines [`READER`] for it.
pub fn find(
    inspector: &mut Inspector,
    survey: &Survey,
    function: &Signature,
    slots: &[Type],
) -> Result<Option<Store>, RunError> {
    let is_unit = |of: &Type| inspector.types.identity(of) == "unit";
    let candidates: Vec<(usize, &Type)> = match &function.value {
        Some(value) if !is_unit(value) => vec![(slots.len(), value)],
        value => {
            let changed =
                function.takes().into_iter().filter(|&it| value.is_some() || function.gives(it));
            changed.map(|slot| (slot, &slots[slot])).collect()
        }
    };
    for (slot, of) in candidates {
        for lookup in lookups(&inspector.types.unaliased(of), survey) {
            let reader = format!("fun (s : {of}) (x : string) -> {lookup}");
            let Some(Type::Arrow(_, rest)) = inspector.define(READER, &reader)? else { continue };
            if let Type::Arrow(_, held) = *rest
                && !matches!(*held, Type::Arrow(..))
            {
                return Ok(Some(Store { slot, is_value: slot == slots.len(), held: *held }));
            }
        }
    }
    Ok(None)
}

/// The ways in which the store `s` may give what it holds under the name `x`.
fn lookups(of: &Type, survey: &Survey) -> Vec<String> {
    let usual = ["s x", "List.assoc x s", "Hashtbl.find s x", "List.assoc x !s"].map(String::from);
    let map = module_of(of).map(|it| format!("let module M = {it} in M.find x s"));
    let is_lookup = |name: &&String| {
        ["lookup", "find", "get", "apply", "load"].iter().any(|word| name.contains(word))
    };
    let own = survey.names.iter().filter(is_lookup).take(MOST_FUNCTIONS);
    let own =
        own.flat_map(|name| ["s x", "x s", "(s, x)", "(x, s)"].map(|it| format!("{name} {it}")));
    usual.into_iter().chain(map).chain(own).collect()
}
