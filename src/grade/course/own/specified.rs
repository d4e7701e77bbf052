//! Telling the rules of a language from the accidents of one solution.
//!
//! A program whose answer rests on an accident is no test, and no counterexample either.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::kinds;
use super::shapes::{slots, subject};
use super::terms::{self, Path, Template, at};
use crate::grade::adapters::grammar::{SEQUENCE, Syntax};
use crate::grade::adapters::value::{MARK, Value};
use crate::grade::answer::Answer;
use crate::tree::Tree;

/// A name that no program binds.
pub const UNBOUND: &str = "undefined";
/// Interpreters differ in how large their integers can be.
const MOST_DIGITS: usize = 9;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Accidents {
    /// Constructs that the teacher left out, or that the solution does not implement.
    pub unused: BTreeSet<String>,
    /// Kinds of value that no test looks inside. The tests only use such values.
    pub hidden_kinds: BTreeSet<String>,
    /// The sorts of the programs whose answer is a list of variables and their values.
    pub store_sorts: BTreeSet<String>,
    /// Productions that read a variable, and give a special value if it is not bound.
    pub unchecked_variables: BTreeSet<usize>,
    /// A term that fails, by which to tell whether such a variable is evaluated at all.
    pub failing: Option<serde_json::Value>,
    /// Constructs that change the state, print or read.
    pub effects: BTreeSet<String>,
    /// Constructs that run the body of a function.
    pub calls: BTreeSet<String>,
    /// Constructs that make a function, and so do not evaluate their operands.
    pub functions: BTreeSet<String>,
    /// Constructs whose operands the solution evaluates from right to left.
    pub unordered: BTreeSet<String>,
    /// For operators that take a list: the numbers of operands of which the solution uses all.
    pub arities: BTreeMap<String, BTreeSet<usize>>,
    /// Constructs whose words are all uses of names, and so may repeat.
    pub users: BTreeSet<String>,
    #[serde(default)]
    pub unchecked_operands: BTreeSet<Unchecked>,
    #[serde(default)]
    pub references: BTreeSet<Reference>,
    recursive: Vec<Recursive>,
    arbitrary: BTreeMap<String, Replacement>,
}

/// The solution sometimes accepts `operand` in this slot of `construct`, without checking its kind.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Unchecked {
    pub construct: String,
    pub slot: usize,
    pub operand: String,
}

impl Unchecked {
    pub fn operands_of(main_sorts: &[&str], node: &Tree) -> Vec<Unchecked> {
        let places = slots(main_sorts, node).into_iter();
        let places = places.filter(|_| main_sorts.contains(&terms::sort(node))).enumerate();
        let operand = |(slot, place): (usize, Path)| Unchecked {
            construct: subject(main_sorts, node).to_owned(),
            slot,
            operand: subject(main_sorts, at(node, &place)).to_owned(),
        };
        places.map(operand).collect()
    }
}

/// The index of a production, and of one of its fields.
pub type FieldIndex = (usize, usize);

/// A word in the field `from` of a declaration names what another declaration has in the field `to`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Reference {
    pub from: FieldIndex,
    pub to: FieldIndex,
}

/// The field that holds the leaf at `path`, by itself or in a list.
pub fn field_of(syntax: &Syntax, tree: &Tree, path: &[usize]) -> Option<FieldIndex> {
    let mut around = (0..path.len()).rev();
    around.find_map(|length| Some((syntax.index(at(tree, &path[..length]))?, path[length])))
}

/// A binding whose name is in scope in its own value, before it has that value.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct Recursive {
    production: usize,
    name: usize,
    value: usize,
    /// The literals, such as `true` for `rec`, with their fields.
    flags: Vec<(usize, String)>,
}

/// A term that has the effect of the term in its hole, and another value.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct Replacement {
    term: serde_json::Value,
    hole: Path,
}

impl Accidents {
    pub fn note_recursive(&mut self, syntax: &Syntax, tree: &Tree, value: &[usize], name: &str) {
        let Some((&value, parent)) = value.split_last() else { return };
        let node = at(tree, parent);
        let name = node.children().iter().position(|child| terms::word(child) == Some(name));
        let literals =
            node.children().iter().enumerate().filter(|(_, it)| matches!(it, Tree::Text(_)));
        let flags = literals.map(|(field, flag)| (field, flag.flat())).collect();
        if let Some((production, name)) = syntax.index(node).zip(name) {
            self.recursive.push(Recursive { production, name, value, flags });
        }
    }

    pub fn note_arbitrary(&mut self, syntax: &Syntax, construct: &str, replacement: &Template) {
        let (term, hole) =
            (terms::encoded(syntax, &replacement.tree), replacement.holes[0].clone());
        self.arbitrary.insert(construct.to_owned(), Replacement { term, hole });
    }

    pub fn arbitrary_constructs(&self) -> impl Iterator<Item = &String> {
        self.arbitrary.keys()
    }
}

/// Decides which answers of the solution every right interpreter must give.
pub struct Specified<'a> {
    pub syntax: &'static Syntax,
    pub main_sorts: &'a [&'static str],
    pub accidents: &'a Accidents,
}

impl Specified<'_> {
    /// The answer to expect, given a way to `run` programs on the solution.
    pub fn answer(&self, program: &Tree, run: &mut dyn FnMut(&Tree) -> Answer) -> Option<Answer> {
        if program.descendants().any(|node| self.is_open(node)) || self.repeats_a_name(program) {
            return None;
        }
        let answer = self.compared(program, run(program))?;
        let rests_on_accident = self.uses_arbitrary_value(program, &answer, run)
            || self.reads_unbound_name(program, &answer, run)
            || (answer.is_output() && self.has_unchecked_operand(program))
            || (answer.is_output() && self.has_unchecked_reference(program, run));
        (!rests_on_accident).then_some(answer)
    }

    /// What is compared of an answer: whether it fails, or else its output and its visible values.
    pub fn compared(&self, program: &Tree, answer: Answer) -> Option<Answer> {
        let gives_store = self.accidents.store_sorts.contains(terms::sort(program));
        let hidden = |line: String| {
            let kind = kinds::of(&line);
            let is_hidden = line.starts_with(MARK)
                && !gives_store
                && self.accidents.hidden_kinds.contains(kind);
            // A list of opaque parts may be how the solution represents an object.
            let is_hidden = is_hidden
                || (kind == kinds::LIST && !gives_store && line.starts_with(&format!("{MARK}[<")));
            if is_hidden { Value::Opaque(kind.to_owned()).line() } else { line }
        };
        let is_huge = |line: &String| {
            line.split(|it: char| !it.is_ascii_digit() && it != '.')
                .any(|it| it.len() > MOST_DIGITS && !it.contains('.'))
        };
        match answer {
            Answer::Output(lines) if lines.iter().any(is_huge) => None,
            Answer::Output(lines) => Some(Answer::Output(lines.into_iter().map(hidden).collect())),
            Answer::Failure { .. } => Some(Answer::failure("")),
            _ => None,
        }
    }

    fn is_open(&self, node: &Tree) -> bool {
        let Some(form) = node.form() else { return false };
        let Accidents { unused, arities, unordered, .. } = self.accidents;
        let construct = subject(self.main_sorts, node);
        let operands = || slots(self.main_sorts, node).into_iter().map(|slot| at(node, &slot));
        let is_whole = self.main_sorts.contains(&form.sort);
        unused.contains(form.construct)
            || (is_whole
                && arities.get(construct).is_some_and(|it| !it.contains(&operands().count())))
            || (is_whole && unordered.contains(construct) && self.interfere(operands().collect()))
            || self.reads_itself(node)
    }

    /// Whether the order in which these operands are evaluated might matter.
    fn interfere(&self, operands: Vec<&Tree>) -> bool {
        let has = |operand: &Tree, constructs: &BTreeSet<String>| {
            operand.constructs().iter().any(|construct| constructs.contains(*construct))
        };
        let acts = |operand: &&Tree| {
            has(operand, &self.accidents.effects) || has(operand, &self.accidents.calls)
        };
        let is_sensitive = |operand: &&&Tree| acts(operand) || !terms::words(operand).is_empty();
        operands.iter().any(acts) && operands.iter().filter(is_sensitive).count() > 1
    }

    fn reads_itself(&self, node: &Tree) -> bool {
        self.accidents.recursive.iter().any(|Recursive { production, name, value, flags }| {
            let child = |field: &usize| node.children().get(*field);
            let binding = child(name).and_then(terms::word).zip(child(value));
            self.syntax.index(node) == Some(*production)
                && flags
                    .iter()
                    .all(|(field, flag)| child(field).is_some_and(|it| it.flat() == *flag))
                && binding.is_some_and(|(name, value)| {
                    terms::mentions(value, name)
                        && !self.accidents.functions.contains(subject(self.main_sorts, value))
                })
        })
    }

    /// Whether one construct has the same name twice among its parameters, bindings or fields.
    fn repeats_a_name(&self, node: &Tree) -> bool {
        let is_part = |item: &Tree| !self.main_sorts.contains(&terms::sort(item));
        let first_word = |item| Tree::children(item).iter().find_map(terms::word);
        let repeats = |names: Vec<&str>| names.iter().collect::<BTreeSet<_>>().len() < names.len();
        let mut own = Vec::new();
        let mut in_lists = false;
        for child in node.children().iter().filter(|_| node.form().is_some()) {
            match child {
                Tree::List(_, items) => {
                    let parts = || items.iter().filter(|item| is_part(item));
                    // The calls of a sequence may define a name again.
                    let is_sequence = terms::sort(node).starts_with(SEQUENCE);
                    let is_name = |item: &&Tree| item.children().len() < 2;
                    let pairs = parts().filter(|it| !is_name(it));
                    in_lists |= !is_sequence && repeats(pairs.filter_map(first_word).collect());
                    let names = parts().filter(is_name).filter(|_| !is_sequence);
                    own.extend(names.filter_map(|item| terms::word(item).or(first_word(item))));
                }
                Tree::Node(_, parts) if is_part(child) && parts.len() == 1 => {
                    own.extend(first_word(child))
                }
                _ => own.extend(terms::word(child)),
            }
        }
        let is_user = self.accidents.users.contains(subject(self.main_sorts, node));
        let is_pattern = is_part(node)
            && node.form().is_some()
            && node.descendants().skip(1).any(|it| terms::sort(it) == terms::sort(node))
            && node.descendants().all(is_part);
        in_lists
            || (!is_user && repeats(own))
            || (is_pattern && repeats(node.descendants().filter_map(terms::word).collect()))
            || node.children().iter().any(|child| self.repeats_a_name(child))
    }

    fn has_unchecked_operand(&self, program: &Tree) -> bool {
        let known = &self.accidents.unchecked_operands;
        let nodes = program.descendants().filter(|_| !known.is_empty());
        nodes
            .flat_map(|it| Unchecked::operands_of(self.main_sorts, it))
            .any(|it| known.contains(&it))
    }

    /// The solution may look for a class's parent only when it makes an object. Another
    /// interpreter refuses at once a parent that has not been declared.
    fn has_unchecked_reference(
        &self,
        program: &Tree,
        run: &mut dyn FnMut(&Tree) -> Answer,
    ) -> bool {
        let references = &self.accidents.references;
        let words = terms::find(program, |it| !references.is_empty() && terms::word(it).is_some());
        let field = |word: &Path| field_of(self.syntax, program, word);
        words.iter().enumerate().any(|(index, word)| {
            let own = || references.iter().filter(|it| Some(it.from) == field(word));
            let declares = |other: &Path| {
                at(program, other) == at(program, word)
                    && own().any(|it| Some(it.to) == field(other))
                    && !word.starts_with(&other[..other.len() - 1])
            };
            own().next().is_some()
                && !words[..index].iter().any(declares)
                && run(&terms::with_word(program, word, UNBOUND)).is_output()
        })
    }

    fn uses_arbitrary_value(
        &self,
        program: &Tree,
        answer: &Answer,
        run: &mut dyn FnMut(&Tree) -> Answer,
    ) -> bool {
        let replacement = |node: &Tree| {
            let is_whole = self.main_sorts.contains(&terms::sort(node));
            self.accidents.arbitrary.get(subject(self.main_sorts, node)).filter(|_| is_whole)
        };
        let places = terms::find(program, |node| replacement(node).is_some());
        let mut changed = program.clone();
        for place in places.iter().rev() {
            let node = at(&changed, place);
            let Some(Replacement { term, hole }) = replacement(node) else { continue };
            let Some(term) = terms::decoded(self.syntax, term) else { continue };
            *terms::at_mut(&mut changed, place) = terms::with(&term, hole, node);
        }
        // A failure could come from the kind of the value, which the replacement keeps.
        !places.is_empty()
            && (!answer.is_output()
                || self.compared(program, run(&changed)).as_ref() != Some(answer))
    }

    /// Another interpreter may fail at once where the solution goes on with a special value.
    fn reads_unbound_name(
        &self,
        program: &Tree,
        answer: &Answer,
        run: &mut dyn FnMut(&Tree) -> Answer,
    ) -> bool {
        let unchecked = &self.accidents.unchecked_variables;
        let failing =
            self.accidents.failing.as_ref().and_then(|it| terms::decoded(self.syntax, it));
        let is_unchecked =
            |node: &Tree| self.syntax.index(node).is_some_and(|it| unchecked.contains(&it));
        answer.is_output()
            && terms::find(program, is_unchecked).iter().any(|place| {
                let variable = at(program, place);
                let name = terms::words(variable).pop().unwrap_or_default();
                let uses = program.descendants().filter(|it| *it == variable).count();
                let mentions =
                    program.descendants().filter(|it| terms::word(it) == Some(&name)).count();
                let unbound =
                    terms::with(program, place, &terms::renamed(variable, &name, UNBOUND));
                let mut is_same =
                    |changed: &Tree| self.compared(program, run(changed)).as_ref() == Some(answer);
                let may_be_unbound = uses == mentions || is_same(&unbound);
                may_be_unbound
                    && failing.as_ref().is_none_or(|it| !is_same(&terms::with(program, place, it)))
            })
    }
}
