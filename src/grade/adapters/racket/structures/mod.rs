//! The language of a solution whose programs are built from structures or from a datatype.

mod kinds;
mod productions;
mod reading;
mod usage;

use std::collections::BTreeMap;

pub use productions::productions;
pub use reading::terms;

use super::code::words::{ENVIRONMENT, has_part};
use super::code::{Code, Datum, Function, Structure};
pub use kinds::Kind;

/// The sort of the structures that the main evaluator takes, if they are of no datatype.
const MAIN_SORT: &str = "expression";

/// A constructor of the language, with what its fields hold.
pub struct Shape<'c> {
    pub structure: &'c Structure,
    pub sort: String,
    pub fields: Vec<Kind>,
}

impl Shape<'_> {
    /// Whether its name says that it is a string or a symbol.
    pub fn holds_text(&self) -> bool {
        has_part(&self.structure.name, "str text cadena sym quot")
    }
}

/// Which functions take syntax apart, and which structures are syntax.
pub struct Sorts<'c> {
    code: &'c Code,
    reached: Vec<&'c Function>,
    /// By function, the parameter that holds syntax, and its sort.
    evaluators: BTreeMap<&'c str, (usize, String)>,
    /// By structure.
    sorts: BTreeMap<&'c str, String>,
    pub start: String,
}

impl<'c> Sorts<'c> {
    /// `None` if `entry` leads to no function that tells structures apart.
    pub fn new(code: &'c Code, entry: &str) -> Option<Self> {
        let reached = code.reached_from(entry);
        let mut dispatchers: Vec<_> = reached.iter().filter_map(|it| dispatch(code, it)).collect();
        let of_entry = dispatchers.first().filter(|it| it.0 == entry).map(|it| it.2[0]);
        dispatchers.sort_by_key(|(.., structures)| std::cmp::Reverse(structures.len()));
        let (mut evaluators, mut sorts) = (BTreeMap::new(), BTreeMap::<&str, String>::new());
        for (function, parameter, structures) in &dispatchers {
            let datatype = structures[0].datatype.as_ref().map(|datatype| datatype.name.clone());
            let shared = structures.iter().find_map(|it| sorts.get(&*it.name)).cloned();
            let own = if sorts.is_empty() { MAIN_SORT } else { function };
            let sort = datatype.or(shared.clone()).unwrap_or_else(|| own.to_owned());
            evaluators.insert(*function, (*parameter, sort.clone()));
            // A helper, such as one that tells values from other terms, adds nothing to a sort.
            for structure in structures.iter().filter(|_| shared.is_none()) {
                sorts.insert(&structure.name, sort.clone());
            }
        }
        for structure in &code.structures {
            sorts.extend(structure.datatype.as_ref().map(|it| (&*structure.name, it.name.clone())));
        }
        let start = sorts.get(&*of_entry.or(dispatchers.first().map(|it| it.2[0]))?.name)?.clone();
        Some(Sorts { code, reached, evaluators, sorts, start })
    }

    /// The constructors of the start's sort, and of the sorts that they hold.
    pub fn shapes(&mut self, examples: &[Datum]) -> Vec<Shape<'c>> {
        self.add_those_in_examples(examples);
        let (mut shapes, mut sorts, mut next) = (Vec::new(), vec![self.start.clone()], 0);
        while let Some(sort) = sorts.get(next).cloned() {
            let is_own =
                |it: &&Structure| self.sorts.get(&*it.name) == Some(&sort) && !is_closure(it);
            for structure in self.code.structures.iter().filter(is_own) {
                let fields =
                    (0..structure.fields.len()).map(|at| self.kind(structure, at, examples));
                let fields: Vec<Kind> = fields.collect();
                for inner in fields.iter().flat_map(Kind::sorts) {
                    if sorts.iter().all(|known| known != inner) {
                        sorts.push(inner.to_owned());
                    }
                }
                shapes.push(Shape { structure, sort: sort.clone(), fields });
            }
            next += 1;
        }
        shapes
    }

    /// An evaluator may leave its constants to an `else` clause.
    fn add_those_in_examples(&mut self, examples: &[Datum]) {
        for term in examples.iter().flat_map(Datum::descendants) {
            let structure = |term: &Datum| self.code.structure(term.head()?);
            if structure(term).is_some_and(|it| self.sorts.get(&*it.name) == Some(&self.start)) {
                for inner in term.after(1).iter().filter_map(structure) {
                    self.sorts.entry(&inner.name).or_insert_with(|| self.start.clone());
                }
            }
        }
    }
}

/// Only the evaluator makes a structure that holds an environment.
fn is_closure(structure: &Structure) -> bool {
    structure.fields.iter().any(|field| has_part(&field.name, ENVIRONMENT))
        || has_part(&structure.name, "closure clos.")
}

/// The function's name, the parameter that it takes apart most, and the structures that it expects.
fn dispatch<'c>(
    code: &'c Code,
    function: &'c Function,
) -> Option<(&'c str, usize, Vec<&'c Structure>)> {
    let clauses = code.clauses(function);
    let of = |parameter: usize| -> (usize, Vec<&Structure>) {
        let own = clauses.iter().filter(|clause| clause.parameter == Some(parameter));
        (parameter, own.filter_map(|clause| code.structure(clause.structure)).collect())
    };
    let (parameter, structures) =
        (0..function.parameters.len()).rev().map(of).max_by_key(|it| it.1.len())?;
    (!structures.is_empty()).then_some((&function.name, parameter, structures))
}
