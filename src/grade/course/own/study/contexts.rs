//! How to run a term of each sort, and see what it gives.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::{Evaluated, Study};
use crate::grade::course::own::kinds;
use crate::grade::course::own::terms::{self, Template, at};
use crate::lang::Rng;
use crate::tree::Tree;

const MOST_SAMPLES: usize = 24;
const MOST_CANDIDATES: usize = 16;
const MOST_CONTEXTS: usize = 3;
const RANDOM_PROGRAMS: u64 = 600;
/// The kind of a term that prints besides giving a value.
pub const PRINTING: &str = "printing";

pub struct Context {
    pub template: Template,
    /// What an answer has before and after the value of an integer in the hole.
    around: Option<(String, String)>,
    /// Whether the answer depends on the value in the hole at all.
    is_telling: bool,
}

impl Study<'_> {
    pub(super) fn find_contexts(&mut self) {
        for entry in &self.syntax.grammar.entries {
            if let Some(term) = self.shapes.smallest(&entry.sort) {
                self.add_contexts(vec![Template::new(term.clone(), Vec::new())]);
            }
        }
        let mut known: Vec<&str> = self.contexts.keys().copied().collect();
        let mut next = 0;
        for &sort in &self.shapes.main_sorts {
            while let Some(&outer) = known.get(next) {
                for &inner in self.shapes.main_sorts.iter().filter(|inner| **inner != outer) {
                    self.find_bridges(outer, inner);
                    if self.contexts.contains_key(inner) && !known.contains(&inner) {
                        known.push(inner);
                    }
                }
                next += 1;
            }
            if !self.contexts.contains_key(sort) {
                self.add_contexts(self.best(self.places_in_random_programs(sort), |it| it.clone()));
                known.extend(self.contexts.contains_key(sort).then_some(sort));
            }
        }
    }

    fn find_bridges(&mut self, outer: &str, inner: &'static str) {
        let mut candidates = Vec::new();
        for shape in self.shapes.of_sort(outer) {
            let tree = self.filled(&shape.template);
            let slots = shape.slots().iter().filter(|slot| terms::sort(at(&tree, slot)) == inner);
            candidates.extend(slots.map(|slot| Template::new(tree.clone(), slot.clone())));
        }
        candidates.sort_by_cached_key(|candidate| terms::size(&candidate.tree));
        let context = self.contexts[outer][0].template.clone();
        let mut best = self.best(candidates.clone(), |bridge| context.around(bridge));
        if best.is_empty() && !self.contexts.contains_key(inner) {
            let samples = self.samples(inner);
            let runs = |bridge: &Template| {
                samples.iter().any(|it| self.runner.succeeds(&context.around(bridge).fill(&[it])))
            };
            let named = candidates.iter().take(2).flat_map(|it| self.with_reserved_names(it));
            best = self.best(named.filter(runs).collect(), |bridge| context.around(bridge));
        }
        if !self.contexts.contains_key(inner) {
            self.add_contexts(best.iter().map(|bridge| context.around(bridge)).collect());
        }
        self.bridges.extend(best.into_iter().take(1));
    }

    /// A program may have to be a function that is called `main` and has no parameters.
    fn with_reserved_names(&self, template: &Template) -> Vec<Template> {
        let bare = terms::without_other_items(template);
        let words = terms::find(&bare.tree, |leaf| terms::word(leaf).is_some());
        let pairs = words.iter().flat_map(|word| self.reserved.iter().map(move |it| (word, it)));
        let trees = pairs.map(|(word, name)| terms::with_word(&bare.tree, word, name));
        let trees = trees.filter(|tree| terms::is_term(self.syntax, tree));
        trees.map(|tree| Template { tree, holes: bare.holes.clone() }).collect()
    }

    /// The template with a usual term in each hole, and different integers throughout.
    pub fn filled(&self, template: &Template) -> Tree {
        let usual = |hole: &terms::Path| {
            let old = at(&template.tree, hole);
            self.usual.get(terms::sort(old)).unwrap_or(old)
        };
        let parts: Vec<&Tree> = template.holes.iter().map(usual).collect();
        terms::numbered(self.syntax, &template.fill(&parts), 0)
    }

    /// A term of each construct of the sort, and the same with other integers.
    fn samples(&self, sort: &str) -> Vec<Tree> {
        let mut seen = BTreeSet::new();
        let shapes = self.shapes.of_sort(sort);
        let shapes = shapes.filter(|it| it.slots().is_empty() || seen.insert(it.subject()));
        let mut terms: Vec<Tree> = shapes.map(|shape| self.filled(&shape.template)).collect();
        terms.dedup();
        terms.sort_by_cached_key(terms::size);
        terms.truncate(MOST_SAMPLES);
        let others = terms.iter().map(|term| terms::numbered(self.syntax, term, 3));
        let others: Vec<Tree> = others.filter(|other| !terms.contains(other)).take(4).collect();
        terms.into_iter().chain(others).collect()
    }

    /// The candidate that tells most terms apart, and then some that run terms which it refuses.
    fn best(
        &self,
        mut candidates: Vec<Template>,
        program: impl Fn(&Template) -> Template,
    ) -> Vec<Template> {
        candidates.truncate(MOST_CANDIDATES);
        let Some(first) = candidates.first() else { return Vec::new() };
        let samples = self.samples(first.hole_sort(0));
        let outputs = |candidate: Template| {
            let program = program(&candidate);
            let run = |sample| self.runner.output(&program.fill(&[sample]));
            (samples.iter().map(run).collect::<Vec<_>>(), candidate)
        };
        let mut tried: Vec<_> = candidates.into_iter().map(outputs).collect();
        let distinct = |all: &[Option<_>]| all.iter().flatten().collect::<BTreeSet<_>>().len();
        tried.sort_by_key(|(outputs, _)| Reverse(distinct(outputs)));
        if distinct(&tried[0].0) < 2 {
            return Vec::new();
        }
        let (mut best, mut accepted) = (Vec::new(), BTreeSet::new());
        for (outputs, candidate) in tried {
            // A candidate that refuses nothing may never evaluate its hole.
            let is_evaluated = best.is_empty() || outputs.contains(&None);
            let mut accepts = (0..outputs.len()).filter(|&index| outputs[index].is_some());
            if is_evaluated && accepts.clone().any(|index| !accepted.contains(&index)) {
                accepted.extend(&mut accepts);
                best.push(candidate);
            }
        }
        best.truncate(MOST_CONTEXTS);
        best
    }

    /// For a language in which it takes several constructs to see a value.
    fn places_in_random_programs(&self, sort: &str) -> Vec<Template> {
        let start = &self.syntax.grammar.entries[0].sort;
        let program =
            |index| self.shapes.random(start, 4, &self.names[..1], &mut Rng::new(0, index));
        let mut programs: Vec<Tree> = (0..RANDOM_PROGRAMS).filter_map(program).collect();
        programs.sort_by_cached_key(terms::size);
        let Some(other) = self.samples(sort).pop() else { return Vec::new() };
        let working = programs.iter().filter(|it| self.runner.succeeds(it));
        let places = working.take(MOST_SAMPLES * 4).flat_map(|program| {
            let places = terms::find(program, |term| terms::sort(term) == sort).into_iter();
            places.map(|place| Template::new(program.clone(), place))
        });
        let matters = |it: &Template| self.runner.differ(&it.tree, &it.fill(&[&other]));
        places.filter(matters).take(MOST_CANDIDATES).collect()
    }

    pub(super) fn add_contexts(&mut self, templates: Vec<Template>) {
        let Some(first) = templates.first() else { return };
        let sort = first.hole_sort(0);
        let output = |term: &Tree| self.runner.output(&first.fill(&[term]));
        let samples = self.samples(sort);
        let mut working = samples.clone();
        working.retain(|term| output(term).is_some());
        let tells = |term: &&Tree| output(term) != output(&terms::numbered(self.syntax, term, 1));
        let literal = self.number(sort, 7).filter(|literal| output(literal).is_some());
        let usual = literal.as_ref().or(working.iter().find(tells)).or(working.first()).cloned();
        self.usual.extend(usual.map(|term| (sort, term)));
        let context = |template: Template| {
            let lines =
                self.number(sort, 97).and_then(|it| self.runner.output(&template.fill(&[&it])));
            let text = lines.map(|lines| lines.join("\n"));
            let around = text.as_ref().and_then(|text| text.split_once("97"));
            let outputs = samples.iter().filter_map(|it| self.runner.output(&template.fill(&[it])));
            let is_telling = outputs.collect::<BTreeSet<_>>().len() > 1;
            Context {
                is_telling,
                around: around.map(|(before, after)| (before.into(), after.into())),
                template,
            }
        };
        let contexts = templates.into_iter().map(context).collect();
        self.contexts.insert(sort, contexts);
    }

    /// The usual program around a term, with the term as its hole.
    pub fn in_program(&self, term: &Tree) -> Option<Template> {
        let template = &self.contexts.get(terms::sort(term))?.first()?.template;
        Some(Template::new(template.fill(&[term]), template.holes[0].clone()))
    }

    pub fn usual(&self, sort: &str) -> Option<&Tree> {
        self.usual.get(sort)
    }

    /// `None` if no context runs the term to a value.
    pub fn evaluate(&self, term: &Tree) -> Option<Evaluated> {
        self.contexts.get(terms::sort(term))?.iter().enumerate().find_map(|(index, context)| {
            let program = context.template.fill(&[term]);
            let lines = self.runner.output(&program)?;
            let (kind, shown) = match context.read(&lines) {
                _ if !context.is_telling && index > 0 => {
                    let maker = term.descendants().filter_map(Tree::form).map(|it| it.construct);
                    let maker = maker.into_iter().find(|name| !name.is_empty()).unwrap_or_default();
                    (maker.to_owned(), format!("<{}>", term.flat()))
                }
                // What a condition accepts, where printing does not, is a boolean.
                (_, shown) if index > 0 && context.around.is_none() => {
                    (kinds::BOOLEAN.to_owned(), shown)
                }
                read => read,
            };
            Some(Evaluated { program, place: context.template.holes[0].clone(), kind, shown })
        })
    }
}

impl Context {
    /// The kind of the term in the hole, and the part of the answer that comes from the term.
    fn read(&self, lines: &[String]) -> (String, String) {
        let text = lines.join("\n");
        let Some((before, after)) = &self.around else {
            let last = kinds::of(lines.last().map_or("", String::as_str));
            let shown = text.strip_prefix(crate::grade::adapters::value::MARK).unwrap_or(&text);
            return (last.to_owned(), shown.to_owned());
        };
        match text.strip_prefix(before).and_then(|rest| rest.strip_suffix(after)) {
            Some(shown) if !shown.contains('\n') => (kinds::of(shown).to_owned(), shown.to_owned()),
            _ => (PRINTING.to_owned(), text),
        }
    }
}
