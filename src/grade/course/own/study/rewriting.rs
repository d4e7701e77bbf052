//! Putting terms together: one after another, one in place of another, one around another.

use super::Study;
use crate::grade::course::own::shapes::Shape;
use crate::grade::course::own::terms::{self, Path, Template, at, at_mut, joined};
use crate::tree::Tree;

/// The name that a `let` binds when it serves only to run one term before another.
const UNUSED: &str = "unused";

impl Study<'_> {
    pub(super) fn find_sequences(&mut self) {
        let mut shapes: Vec<&Shape> =
            self.shapes.all.iter().filter(|it| self.is_sequence(it)).collect();
        shapes.sort_by_key(|shape| (shape.words.len(), terms::size(shape.tree())));
        for shape in shapes {
            let [first, second] = shape.slots() else { continue };
            if first.len() == 2 && second.len() == 2 && first[0] == second[0] {
                self.blocks.extend(self.syntax.index(shape.tree()));
            }
            if shape.sort() == shape.template.hole_sort(0) && shape.words.len() < 2 {
                let tree = terms::reworded(shape.tree(), |_| Some(UNUSED.to_owned()));
                self.sequences.push(Template { tree, holes: shape.slots().to_vec() });
            }
        }
    }

    /// Whether the shape evaluates both of its operands, and ends as its second operand does.
    fn is_sequence(&self, shape: &Shape) -> bool {
        let template = &shape.template;
        if template.holes.len() != 2 || template.hole_sort(0) != template.hole_sort(1) {
            return false;
        }
        let Some(usual) = self.usual(template.hole_sort(0)) else { return false };
        let [one, other] = [0, 1].map(|first| terms::numbered(self.syntax, usual, first));
        let output = |term: &Tree| self.runner.output(&self.in_program(term)?.tree);
        let ends_like = |first: &Tree, second: &Tree| {
            let both = output(&template.fill(&[first, second])).zip(output(second));
            both.is_some_and(|(whole, last)| whole.ends_with(&last))
        };
        let failing = self.failing_of(template.hole_sort(0));
        one != other
            && ends_like(&one, &other)
            && ends_like(&other, &one)
            && failing.is_none_or(|failing| output(&template.fill(&[failing, &one])).is_none())
    }

    /// The term itself, or a term of this sort that shows it.
    pub fn as_sort(&self, term: &Tree, sort: &str) -> Option<Tree> {
        self.bridge(terms::sort(term), sort).map(|bridge| bridge.fill(&[term]))
    }

    pub fn bridge(&self, from: &str, to: &str) -> Option<Template> {
        if from == to {
            return Some(Template::new(self.shapes.smallest(to)?.clone(), Vec::new()));
        }
        let into = || self.bridges.iter().filter(|bridge| terms::sort(&bridge.tree) == to);
        into().find(|bridge| bridge.hole_sort(0) == from).cloned().or_else(|| {
            into().find_map(|outer| {
                let leads = |it: &&Template| {
                    terms::sort(&it.tree) == outer.hole_sort(0) && it.hole_sort(0) == from
                };
                Some(outer.around(self.bridges.iter().find(leads)?))
            })
        })
    }

    /// The program with `term` run just before or just after what stands at `place`. The holes
    /// are the places of the old term and of the new term.
    pub fn beside(
        &self,
        program: &Tree,
        place: &[usize],
        term: &Tree,
        before: bool,
    ) -> Option<Template> {
        let old = at(program, place);
        let bridge = self.bridge(terms::sort(term), terms::sort(old))?;
        let new = bridge.fill(&[term]);
        let (tree, mut places): (Tree, Vec<Path>) = match place {
            [block @ .., list, item] if self.is_block(at(program, block), *list) => {
                let (mut tree, list) = (program.clone(), joined(block, &[*list]));
                if let Tree::List(_, items) = at_mut(&mut tree, &list) {
                    items.insert(item + usize::from(!before), new);
                }
                (tree, [*item, item + 1].map(|index| joined(&list, &[index])).into())
            }
            _ => {
                let sequence =
                    self.sequences.iter().find(|it| terms::sort(&it.tree) == terms::sort(old))?;
                let both = sequence.fill(&if before { [&new, old] } else { [old, &new] });
                let places = sequence.holes.iter().map(|hole| joined(place, hole)).collect();
                (terms::with(program, place, &both), places)
            }
        };
        if before {
            places.swap(0, 1);
        }
        places[1].extend(&bridge.holes[0]);
        Some(Template { tree, holes: places })
    }

    fn is_block(&self, node: &Tree, list: usize) -> bool {
        self.syntax.index(node).is_some_and(|index| self.blocks.contains(&index))
            && matches!(node.children()[list], Tree::List(..))
    }

    /// As [`Study::beside`], at the nearest place around `place` where that is possible.
    pub fn near(
        &self,
        program: &Tree,
        place: &[usize],
        term: &Tree,
        before: bool,
    ) -> Option<Template> {
        let around = (0..=place.len()).rev().map(|length| &place[..length]);
        let mut around = around.filter(|outer| self.shapes.is_main(at(program, outer)));
        around.find_map(|outer| self.beside(program, outer, term, before))
    }

    /// The program with `term` run after everything else that is in the scope of the outermost
    /// declarations around `scope`.
    pub fn finally(&self, program: &Tree, scope: &[usize], term: &Tree) -> Option<Tree> {
        let inside = self.shapes.slots(at(program, scope)).pop().map(|last| joined(scope, &last));
        let placed = self.beside(program, scope, term, false);
        Some(placed.or_else(|| self.beside(program, &inside?, term, false))?.tree)
    }
}

/// `inner` in the place of the hole of `outer`. If their sorts differ but both are the same
/// production, as two programs are, the lists of `outer` go before those of `inner`.
pub fn enclosed(outer: &Template, inner: &Tree) -> Option<Tree> {
    if outer.hole_sort(0) == terms::sort(inner) && terms::sort(&outer.tree) == terms::sort(inner) {
        return Some(outer.fill(&[inner]));
    }
    let (hole, mut merged) = (&outer.holes[0], inner.clone());
    let mut path = Path::new();
    // A program may be wrapped together with its input.
    while at(&outer.tree, &path).form()? == at(inner, &path).form()? {
        let parts = at(&outer.tree, &path).children().iter().enumerate();
        for ((field, part), target) in parts.zip(at_mut(&mut merged, &path).children_mut()) {
            if let (Tree::List(_, items), Tree::List(_, known)) = (part, target) {
                let is_body = |item: usize| hole.starts_with(&joined(&path, &[field, item]));
                let kept = items
                    .iter()
                    .enumerate()
                    .filter(|(at, it)| !is_body(*at) && it.form().is_some());
                known.splice(0..0, kept.map(|(_, item)| item.clone()));
            }
        }
        if merged != *inner {
            return Some(merged);
        }
        path.push(*hole.get(path.len())?);
    }
    None
}
