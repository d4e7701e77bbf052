//! Commands that show nothing by themselves, and can only change a variable that is read later.

use super::Study;
use crate::grade::course::own::terms::{self, Path, Template, at, at_mut, joined};
use crate::tree::Tree;

const MOST_BASES: usize = 24;

impl Study<'_> {
    /// Says whether a sort that had no context has one now.
    pub(super) fn find_contexts_of_commands(&mut self) -> bool {
        let mut has_found = false;
        for &sort in &self.shapes.main_sorts {
            if self.contexts.contains_key(sort) {
                continue;
            }
            let Some(context) = self.context_of_commands(sort) else { continue };
            let command = at(&context.tree, &context.holes[0]).clone();
            let construct = self.shapes.subject(&command);
            self.basic(&[construct], &context.tree);
            self.accidents.effects.insert(construct.to_owned());
            self.named.push(context.tree.clone());
            self.add_contexts(vec![context]);
            self.usual.insert(sort, command);
            has_found = true;
        }
        has_found
    }

    /// A program whose answer depends on an integer in the command that is its hole.
    fn context_of_commands(&self, sort: &str) -> Option<Template> {
        let carrier = self.carrier(sort)?;
        let mut bases: Vec<Tree> = self.named.clone();
        // A variable may have to be made by one construct, and read by another.
        bases.extend(self.named.iter().flat_map(|base| self.with_unary_constructs(base)));
        bases.retain(|base| base.form() == carrier.tree.form());
        bases.sort_by_cached_key(terms::size);
        let working = bases.iter().filter(|base| self.runner.succeeds(base)).take(MOST_BASES);
        working.into_iter().find_map(|base| {
            let frame = before_last_item(base, &carrier)?;
            let commands =
                terms::words(base).into_iter().flat_map(|name| self.commands(sort, &name));
            commands.into_iter().find_map(|command| {
                let [one, other] = [&command, &terms::numbered(self.syntax, &command, 5)]
                    .map(|it| frame.fill(&[it]));
                let changes = self.runner.succeeds(&one) && self.runner.differ(&one, &other);
                changes.then(|| Template::new(one, frame.holes[0].clone()))
            })
        })
    }

    /// The program with its first integer and its last variable each inside a unary construct.
    fn with_unary_constructs(&self, program: &Tree) -> Vec<Tree> {
        let unary = self
            .used_shapes()
            .filter(|(it, uses)| it.slots().len() == 1 && it.words.is_empty() && uses.is_empty());
        let unary: Vec<&Template> = unary
            .map(|(shape, _)| &shape.template)
            .filter(|it| terms::sort(&it.tree) == it.hole_sort(0))
            .collect();
        let value = terms::find(program, |it| self.is_number(it)).into_iter().next();
        let read =
            terms::find(program, |it| self.variables.iter().any(|known| known.form() == it.form()))
                .pop();
        let (Some(value), Some(read)) = (value, read) else { return Vec::new() };
        let wrapped = |tree: &Tree, place: &Path, outer: &Template| {
            terms::with(tree, place, &outer.fill(&[at(tree, place)]))
        };
        let pairs = unary.iter().flat_map(|maker| unary.iter().map(move |reader| (maker, reader)));
        let programs =
            pairs.map(|(maker, reader)| wrapped(&wrapped(program, &value, maker), &read, reader));
        programs.filter(|it| terms::is_program(self.syntax, it)).collect()
    }

    /// The smallest program with a hole of this sort, and nothing else in its lists.
    fn carrier(&self, sort: &str) -> Option<Template> {
        let programs =
            self.shapes.all.iter().filter(|shape| self.syntax.entry(shape.tree()).is_some());
        let stripped = programs.filter_map(|shape| {
            let slot =
                shape.slots().iter().find(|slot| terms::sort(at(shape.tree(), slot)) == sort)?;
            let bare =
                terms::without_other_items(&Template::new(shape.tree().clone(), slot.clone()));
            terms::is_program(self.syntax, &bare.tree).then_some(bare)
        });
        stripped.min_by_key(|carrier| terms::size(&carrier.tree))
    }

    /// Each shape of the sort, with this variable as its name or as its first operand.
    fn commands(&self, sort: &str, name: &str) -> Vec<Tree> {
        let shapes = self.shapes.of_sort(sort).filter(|shape| shape.length.is_none());
        let commands = shapes.filter_map(|shape| {
            let term = terms::numbered(self.syntax, &self.filled(&shape.template), 3);
            match (shape.words.first(), shape.slots().first()) {
                (Some(word), _) => Some(terms::with_word(&term, word, name)),
                (None, Some(slot)) => Some(terms::with(
                    &term,
                    slot,
                    &self.variable(shape.template.hole_sort(0), name)?,
                )),
                (None, None) => None,
            }
        });
        commands.collect()
    }
}

/// The base with the carrier's item before the last item of the same list.
fn before_last_item(base: &Tree, carrier: &Template) -> Option<Template> {
    let [list, item, within @ ..] = &carrier.holes[0][..] else { return None };
    let mut tree = base.clone();
    let Tree::List(_, items) = at_mut(&mut tree, &[*list]) else { return None };
    let place = items.len().checked_sub(1)?;
    items.insert(place, at(&carrier.tree, &[*list, *item]).clone());
    Some(Template::new(tree, joined(&[*list, place], within)))
}
