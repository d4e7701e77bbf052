//! Which constructs bind names and which use them.
//!
//! A construct that cannot work alone is put in and after the constructs that have names. If the
//! program then works, and stops working when the name is changed, the name was bound.

use std::collections::{BTreeMap, BTreeSet};

use super::{Study, UNBOUND};
use crate::grade::adapters::value;
use crate::grade::course::own::kinds;
use crate::grade::course::own::shapes::Shape;
use crate::grade::course::own::terms::{self, Path, Template, at, joined};
use crate::tree::Tree;

const ROUNDS: usize = 3;
const MOST_BASES: usize = 28;
const MOST_TRIALS_OF_A_USE: usize = 500;
/// A construct other than a variable is not tried further once it has worked this often.
const ENOUGH_BINDINGS: usize = 4;
pub const MOST_NAMED: usize = 40;

/// A term that needs a name to be bound, with the paths of the words that it needs.
struct Needy {
    term: Tree,
    words: Vec<Path>,
    constructs: Vec<&'static str>,
    is_variable: bool,
    gives_value: bool,
    found: usize,
    /// The constructs of the programs in which it has worked.
    met: BTreeSet<&'static str>,
}

impl Study<'_> {
    pub(super) fn find_bindings(&mut self, examples: &[Tree]) {
        let mut needy = self.needy_terms();
        let first = self.programs_with_names();
        let mut bases = first.clone();
        let mut seen = BTreeSet::new();
        for round in 0..ROUNDS {
            let mut found = Vec::new();
            for one in &mut needy {
                let bound = self.bound_uses(one, &bases);
                let binders = self.binders.len();
                for program in bound.into_iter().filter(|it| seen.insert(it.tree.flat())) {
                    self.note_binding(one, &program);
                    found.push(program.tree);
                }
                // Only a variable gives the value that it was bound to.
                one.gives_value |= self.binders.len() > binders;
            }
            if needy.iter().any(|it| it.gives_value) {
                for one in &mut needy {
                    one.is_variable = one.gives_value;
                }
            }
            found.sort_by_cached_key(terms::size);
            self.named.extend(found.iter().cloned());
            // Only a program that binds a second name, or no variable yet, can lead further.
            found.retain(|it| self.binders.is_empty() || terms::words(it).len() > 1);
            bases = varied_first(found, MOST_BASES);
            if needy.iter().any(|it| it.words.len() > 1) && round == 0 {
                let with_variable =
                    first.iter().filter(|it| terms::words(it).len() > 1).filter_map(|program| {
                        let value = self.number(self.binders.first()?.template.hole_sort(1), 4)?;
                        self.bind_outermost(program, &self.fresh(&[program]), &value)
                    });
                bases.splice(0..0, with_variable.collect::<Vec<_>>());
            }
        }

        let is_read = |term: &Tree| needy.iter().any(|it| it.term == *term && it.gives_value);
        let has_variables = self.variables.iter().any(is_read);
        if has_variables {
            self.variables.retain(is_read);
        }
        let found = self.searched(examples);
        self.note_variables(&found, has_variables);
        self.named.extend(found.into_iter().filter(|it| !terms::words(it).is_empty()));
        self.settle_binders();
        self.name_compound_values();
        self.named = varied_first(std::mem::take(&mut self.named), MOST_NAMED);
    }

    fn needy_terms(&self) -> Vec<Needy> {
        let mut needy = Vec::new();
        for (shape, uses) in self.used_shapes().filter(|(it, _)| it.length.is_none_or(|it| it < 3))
        {
            let is_variable = self.variables.contains(shape.tree());
            let term = terms::numbered(self.syntax, &self.filled(&shape.template), 2);
            let constructs = shape.constructs.clone();
            let mut add = |term, words| {
                needy.push(Needy {
                    term,
                    words,
                    constructs: constructs.clone(),
                    is_variable,
                    gives_value: false,
                    found: 0,
                    met: BTreeSet::new(),
                });
            };
            let mut others = self.used_shapes().filter(|(it, _)| it.subject() == shape.subject());
            if is_variable || (uses.is_empty() && !shape.words.is_empty()) {
                add(term.clone(), shape.words.clone());
                if let Some((term, words)) = self.with_variables(shape, &term) {
                    add(term, words);
                }
            }
            if is_variable || !shape.words.is_empty() || shape.slots().is_empty() {
                continue;
            }
            // A call can name its function, which is the only way to call a recursive one.
            let is_function = |class: &usize| self.classes[*class].kind == kinds::FUNCTION;
            let is_call =
                uses.first().is_some_and(|it| it.signature.first().is_some_and(is_function));
            let variable = self.variable(shape.template.hole_sort(0), UNBOUND);
            if let Some(variable) =
                variable.filter(|_| is_call || others.all(|(_, it)| it.is_empty()))
            {
                let word = terms::find(&variable, |leaf| terms::word(leaf).is_some()).remove(0);
                let slot = &shape.slots()[0];
                add(terms::with(&term, slot, &variable), vec![joined(slot, &word)]);
            }
        }
        needy
    }

    /// An argument that is passed by reference has to be a variable.
    fn with_variables(&self, shape: &Shape, term: &Tree) -> Option<(Tree, Vec<Path>)> {
        let ([slot], Some(1)) = (shape.slots(), shape.length) else { return None };
        let term = terms::with(term, slot, &self.variable(shape.template.hole_sort(0), UNBOUND)?);
        let words = terms::find(&term, |leaf| terms::word(leaf).is_some());
        Some((term, words))
    }

    /// For each shape with names, a program in which it works and as much of it as possible runs.
    fn programs_with_names(&self) -> Vec<Tree> {
        let mut programs = Vec::new();
        for (shape, uses) in self.used_shapes() {
            let is_leaf = self.variables.contains(shape.tree()) || self.is_string(shape);
            let is_short = shape.length.is_none_or(|length| length < 3);
            if uses.is_empty() || shape.words.is_empty() || is_leaf || !is_short {
                continue;
            }
            let filled = self.filled(&shape.template);
            let term = if self.evaluate(&filled).is_some() { &filled } else { &uses[0].term };
            let observed = self.observed(term, 1, 0).pop().map(|program| program.tree);
            programs.extend(observed.or_else(|| Some(self.evaluate(term)?.program)));
        }
        programs.sort_by_cached_key(terms::size);
        varied_first(programs, MOST_BASES)
    }

    /// Programs in which the term's names are bound, each with the term as its hole.
    fn bound_uses(&self, needy: &mut Needy, bases: &[Tree]) -> Vec<Template> {
        let mut found = Vec::new();
        let mut trials = 0;
        for base in bases {
            let is_known =
                needy.found >= ENOUGH_BINDINGS && base.constructs().is_subset(&needy.met);
            // Using a construct within another use of itself shows nothing new.
            let is_repeated = needy.constructs.iter().any(|it| base.constructs().contains(it));
            if !needy.is_variable && (is_known || is_repeated) {
                continue;
            }
            let names = terms::words(base);
            for term in namings(needy, &names) {
                let mut placements = self.placements(base, &term);
                trials += placements.len();
                placements.retain(|program| self.is_bound(needy, program));
                needy.found += usize::from(!placements.is_empty());
                needy.met.extend(placements.iter().flat_map(|it| it.tree.constructs()));
                found.extend(placements.into_iter().take(if needy.is_variable { 3 } else { 1 }));
            }
            if trials > MOST_TRIALS_OF_A_USE {
                break;
            }
        }
        found
    }

    /// The term in place of each of the base's leaves, and after its last named statement.
    fn placements(&self, base: &Tree, term: &Tree) -> Vec<Template> {
        let mut programs = Vec::new();
        let places = self.shapes.places(base);
        for place in places.iter().rev() {
            let old = at(base, place);
            let is_leaf = self
                .shapes
                .slots(old)
                .iter()
                .all(|it| terms::sort(at(old, it)) != terms::sort(old));
            if is_leaf && terms::sort(old) == terms::sort(term) && terms::words(old).is_empty() {
                programs.push(Template::new(terms::with(base, place, term), place.clone()));
            }
        }
        let has_own_word = |place: &&Path| {
            let node = at(base, place);
            let slots = self.shapes.slots(node);
            let words = terms::find(node, |leaf| terms::word(leaf).is_some());
            words.iter().any(|word| !slots.iter().any(|slot| word.starts_with(slot)))
        };
        let after = places
            .iter()
            .rev()
            .filter(has_own_word)
            .find_map(|it| self.beside(base, it, term, false));
        programs.extend(after.map(|both| Template::new(both.tree, both.holes[1].clone())));
        programs
    }

    fn is_bound(&self, needy: &Needy, program: &Template) -> bool {
        let unbound = |word: &Path| {
            terms::with_word(&program.tree, &joined(&program.holes[0], word), UNBOUND)
        };
        self.runner.succeeds(&program.tree)
            && self.runner.differ(&program.tree, &unbound(&needy.words[0]))
    }

    fn note_binding(&mut self, needy: &Needy, program: &Template) {
        let lines = self.runner.output(&program.tree).unwrap_or_default();
        let name = terms::word(at(at(&program.tree, &program.holes[0]), &needy.words[0]))
            .unwrap_or_default();
        let mut constructs = needy.constructs.clone();
        for word in terms::find(&program.tree, |leaf| terms::word(leaf) == Some(name)) {
            let around = (0..word.len())
                .rev()
                .filter_map(|length| at(&program.tree, &word[..length]).form());
            constructs.extend(around.map(|form| form.construct).find(|name| !name.is_empty()));
        }
        if !lines.iter().any(|line| value::is_opaque(line)) {
            self.basic(&constructs, &program.tree);
        }
        if needy.is_variable {
            self.binders.extend(self.binder_in(program, name));
        }
    }
}

/// The term with each of these names as its first word, and each other name as its later words.
fn namings(needy: &Needy, names: &[String]) -> Vec<Tree> {
    let mut all = Vec::new();
    for first in names {
        let term = terms::with_word(&needy.term, &needy.words[0], first);
        if needy.words.len() == 1 {
            all.push(term);
            continue;
        }
        for other in names.iter().filter(|other| *other != first) {
            let later = needy.words[1..].iter();
            all.push(later.fold(term.clone(), |term, word| terms::with_word(&term, word, other)));
        }
    }
    all
}

/// At most `most` of the programs, beginning with one for each set of constructs.
pub fn varied_first(programs: Vec<Tree>, most: usize) -> Vec<Tree> {
    let mut counts: BTreeMap<BTreeSet<&str>, usize> = BTreeMap::new();
    let rank = |program: Tree| {
        let count = counts.entry(program.constructs()).or_default();
        *count += 1;
        (*count, program)
    };
    let mut ranked: Vec<(usize, Tree)> = programs.into_iter().map(rank).collect();
    ranked.sort_by_key(|(rank, _)| *rank);
    ranked.into_iter().take(most).map(|(_, program)| program).collect()
}
