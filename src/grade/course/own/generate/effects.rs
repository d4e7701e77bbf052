//! Each construct with operands that have effects, and variables that are shared or copied.

use std::collections::{BTreeMap, BTreeSet};

use super::{ordinal, spread};
use crate::grade::course::own::study::{Cell, Study};
use crate::grade::course::own::terms::{self, Path, Template, at, joined};
use crate::lang::Rng;
use crate::tree::Tree;

const MOST_SITES_OF_A_CONSTRUCT: usize = 2;
const MOST_SHARING_TRIALS: usize = 1500;
const MOST_SHARING_TESTS: usize = 200;

impl Study<'_> {
    /// Programs that work, each with a construct that has operands in its hole.
    fn sites(&self) -> Vec<Template> {
        let mut sites = Vec::new();
        for (shape, uses) in self.used_shapes().filter(|(it, _)| it.length.is_none_or(|it| it < 3))
        {
            let usual = uses.iter().filter(|it| it.signature == uses[0].signature);
            for one in usual.take(if shape.length.is_some() { 1 } else { 2 }) {
                let plain = Template::new(one.result.program.clone(), one.result.place.clone());
                sites.push(self.observed(&one.term, 1, 0).pop().unwrap_or(plain));
            }
        }
        for program in &self.named {
            let places = self.shapes.places(program).into_iter();
            let is_user = |place: &Path| {
                self.accidents.users.contains(self.shapes.subject(at(program, place)))
            };
            sites.extend(places.filter(is_user).map(|place| Template::new(program.clone(), place)));
        }
        let mut counts: BTreeMap<(&str, usize), usize> = BTreeMap::new();
        sites.retain(|site| {
            let node = at(&site.tree, &site.holes[0]);
            let (construct, operands) = (self.shapes.subject(node), self.shapes.slots(node).len());
            let count = counts.entry((construct, operands)).or_default();
            *count += 1;
            operands > 0 && *count <= MOST_SITES_OF_A_CONSTRUCT
        });
        sites
    }

    pub(super) fn draft_effects(&mut self) {
        let mut unordered = BTreeSet::new();
        // A loop evaluates its condition last, which says nothing about the order of operands.
        let sites = self.sites().into_iter().map(|it| (it, true));
        for (site, has_order) in sites.chain(self.loops.iter().map(|it| (it.clone(), false))) {
            let node = at(&site.tree, &site.holes[0]);
            let construct = self.shapes.subject(node);
            let slots: Vec<Path> =
                self.shapes.slots(node).iter().map(|it| joined(&site.holes[0], it)).collect();
            let name = self.fresh(&[&site.tree]);
            let by_cell = self.cells.first().and_then(|it| {
                self.draft_writes(&site.tree, &slots, construct, &name, &it.named(&name))
            });
            let by_output = self.draft_printing(&site.tree, &slots, construct);
            if has_order && by_cell.or(by_output) == Some(true) {
                unordered.insert(construct.to_owned());
            }
        }
        self.accidents.unordered = unordered;
    }

    /// The program with each effect run just before its operand.
    fn with_effects(&self, program: &Tree, effects: &[(&Path, Tree)]) -> Option<Tree> {
        let add = |program: Tree, (slot, effect): &(&Path, Tree)| {
            Some(self.beside(&program, slot, effect, true)?.tree)
        };
        effects.iter().rev().try_fold(program.clone(), add)
    }

    /// Says whether the operands are evaluated from right to left, if that can be seen.
    fn draft_writes(
        &self,
        program: &Tree,
        slots: &[Path],
        construct: &str,
        name: &str,
        cell: &Cell,
    ) -> Option<bool> {
        let sort = cell.write.hole_sort(0);
        let start = cell.value.fill(&[&self.number(sort, 1)?]);
        let bound = |effects: &[(&Path, Tree)], program: &Tree| {
            self.bind(&self.with_effects(program, effects)?, None, name, &start)
        };
        let then_read = |effects: &[(&Path, Tree)]| {
            let bound = bound(effects, program)?;
            self.finally(&bound.tree, &bound.holes[0], &cell.read)
        };
        let ten = self.number(sort, 10)?;
        // Adding to the cell also shows an operand that is evaluated twice.
        let add = cell.write.fill(&[&self.combined(&cell.read, &ten).unwrap_or(ten)]);
        let untouched = then_read(&[])?;
        let mut evaluated = Vec::new();
        for (index, (slot, number)) in slots.iter().zip(20..).enumerate() {
            let situation = format!("when {} has an effect", ordinal(index, slots.len()));
            let effect = [(slot, add.clone())];
            let Some(test) = then_read(&effect) else { continue };
            if self.runner.differ(&test, &untouched) {
                evaluated.push((slot, cell.write.fill(&[&self.number(sort, number)?])));
            }
            self.varied(construct, &situation, test);
            for later in &slots[index + 1..] {
                let read = terms::find(at(program, later), |it| {
                    terms::sort(it) == sort && self.is_number(it)
                });
                let Some(read) = read.first() else { continue };
                let reading = terms::with(program, &joined(later, read), &cell.read);
                if let Some(test) =
                    bound(&effect, &reading).filter(|it| self.runner.succeeds(&it.tree))
                {
                    self.varied(construct, &situation, test.tree);
                }
            }
        }
        let all = then_read(&evaluated).filter(|_| evaluated.len() > 1)?;
        self.varied(construct, "when several operands have effects", all.clone());
        Some(!self.runner.differ(&all, &then_read(&evaluated[..1])?))
    }

    fn draft_printing(&self, program: &Tree, slots: &[Path], construct: &str) -> Option<bool> {
        let printer = self.printers.first()?;
        let print = |(slot, number)| {
            Some((slot, printer.fill(&[&self.number(printer.hole_sort(0), number)?])))
        };
        let effects: Vec<_> = slots.iter().zip(60..).map(print).collect::<Option<_>>()?;
        let test = self.with_effects(program, &effects)?;
        let output = self.runner.output(&test)?.join("\n");
        self.varied(construct, "when its operands print", test);
        let positions =
            (60..60 + slots.len()).filter_map(|number| output.find(&number.to_string()));
        Some(!positions.is_sorted())
    }

    /// Changes one element of an array, and reads another.
    pub(super) fn draft_other_indices(&self) {
        for cell in self.cells.iter().map(|it| it.named(&self.names[0])) {
            let has_index = !terms::integers(self.syntax, &cell.read).is_empty();
            for [written, read] in
                [[0, 1], [1, 0], [1, 1], [2, 1]].into_iter().filter(|_| has_index)
            {
                let program = || {
                    let write = self.with_integers(&cell.write.tree, &[written])?;
                    let new = self.number(cell.write.hole_sort(0), 20)?;
                    let read = self.with_integers(&cell.read, &[read])?;
                    let frame = self.frame(&self.names[0], &cell.value.tree, &read)?;
                    let write = terms::with(&write, &cell.write.holes[0], &new);
                    Some(self.near(&frame.tree, &frame.holes[0], &write, true)?.tree)
                };
                let construct = self.shapes.subject(&cell.write.tree);
                program().into_iter().for_each(|it| self.varied(construct, "with an index", it));
            }
        }
    }

    /// Changes a cell through one name and reads it through another, or after a scope has ended.
    pub(super) fn draft_sharing(&self) {
        let small = self.named.iter().filter(|program| program.nodes() <= 12);
        let pairs: Vec<_> =
            small.flat_map(|it| self.cells.iter().map(move |cell| (it, cell))).collect();
        let each = MOST_SHARING_TRIALS / pairs.len().max(1);
        let (mut shared, mut others) = (Vec::new(), Vec::new());
        for (program, cell) in pairs {
            let outer = self.fresh(&[program]);
            for choice in self.sharing_choices(program, &outer).iter().take(each) {
                let with_number = |number| self.sharing(program, cell, &outer, choice, number);
                let Some(test) = with_number(20).filter(|it| self.runner.succeeds(it)) else {
                    continue;
                };
                let is_shared = choice.written != choice.read
                    && with_number(21).is_some_and(|other| self.runner.differ(&test, &other));
                if is_shared { &mut shared } else { &mut others }.push(test);
            }
        }
        for program in
            spread(shared, MOST_SHARING_TESTS / 2).chain(spread(others, MOST_SHARING_TESTS / 2))
        {
            self.varied("", "", program);
        }
    }

    /// The likeliest to show something come first.
    fn sharing_choices(&self, program: &Tree, outer: &str) -> Vec<Sharing> {
        let own = terms::words(program);
        let names = || own.iter().map(String::as_str).chain([outer]);
        let mut leaves = self.shapes.places(program);
        leaves.retain(|place| self.shapes.slots(at(program, place)).is_empty());
        let mut choices = Vec::new();
        for passed in
            terms::find(program, |it| self.is_number(it)).into_iter().map(Some).chain([None])
        {
            for (place, written) in leaves.iter().flat_map(|it| names().map(move |name| (it, name)))
            {
                // Only the outermost variables are still in scope at the end.
                for read in own.iter().take(1).map(String::as_str).chain([outer]) {
                    let (written, read) = (written.to_owned(), read.to_owned());
                    choices.push(Sharing {
                        passed: passed.clone(),
                        place: place.clone(),
                        written,
                        read,
                    });
                }
            }
        }
        Rng::new(0, terms::size(program) as u64).shuffle(&mut choices);
        let is_variable =
            |place: &Path| self.variables.iter().any(|it| it.form() == at(program, place).form());
        choices.sort_by_key(|Sharing { passed, place, written, read }| {
            let is_at_its_use = is_variable(place) && terms::mentions(at(program, place), written);
            (passed.is_some() != (read == outer), !is_at_its_use)
        });
        choices
    }

    fn sharing(
        &self,
        program: &Tree,
        cell: &Cell,
        outer: &str,
        choice: &Sharing,
        number: u8,
    ) -> Option<Tree> {
        let sort = cell.write.hole_sort(0);
        let mut program = program.clone();
        if let Some(passed) = &choice.passed {
            *terms::at_mut(&mut program, passed) =
                self.variable(terms::sort(at(&program, passed)), outer)?;
        }
        let write = cell.named(&choice.written).write.fill(&[&self.number(sort, number)?]);
        program = self.near(&program, &choice.place, &write, true)?.tree;
        let read = cell.named(&choice.read).read;
        if choice.read != outer {
            program = self.finally(&program, &self.scope_of(&program, &choice.read)?, &read)?;
        }
        if !terms::mentions(&program, outer) && choice.read != outer {
            return Some(program);
        }
        let bound =
            self.bind(&program, None, outer, &cell.value.fill(&[&self.number(sort, 1)?]))?;
        if choice.read == outer {
            self.finally(&bound.tree, &bound.holes[0], &read)
        } else {
            Some(bound.tree)
        }
    }

    /// The last operand of the first construct that has this name.
    fn scope_of(&self, program: &Tree, name: &str) -> Option<Path> {
        let word =
            terms::find(program, |leaf| terms::word(leaf) == Some(name)).into_iter().next()?;
        let mut around = (0..word.len()).rev().map(|length| &word[..length]);
        let node = around.find(|path| self.shapes.is_main(at(program, path)))?;
        let last = self.shapes.slots(at(program, node)).pop();
        Some(joined(node, &last.unwrap_or_default()))
    }
}

struct Sharing {
    /// The integer, such as an argument, that the outer variable replaces.
    passed: Option<Path>,
    /// The cell is changed just before this place.
    place: Path,
    written: String,
    read: String,
}
