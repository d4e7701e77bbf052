//! Variations of a construct's simplest use: each operand of each class, and in each frame.

use std::ptr;

use super::stage::Stage;
use super::syllabus::Syllabus;
use crate::tree::Tree;

const ORDINALS: [&str; 4] = ["first", "second", "third", "fourth"];

pub struct Variations {
    /// Each with the phrase that names its class.
    operands: Vec<(String, Tree)>,
    frames: Vec<Frame>,
    /// The sort of expressions.
    sort: &'static str,
}

struct Frame {
    situation: String,
    inner: Tree,
    outer: Option<Tree>,
}

pub struct Variation {
    pub program: Tree,
    pub situation: String,
    /// A frame is meant to keep the program's value, so a failure means that it did not fit.
    pub needs_value: bool,
}

impl Variations {
    pub fn new(syllabus: &Syllabus, stage: &Stage) -> Self {
        let expression = |text: &str| {
            let program = stage.tree(text)?;
            let is_construct = |tree: &&Tree| {
                tree.form().is_some_and(|it| {
                    !it.construct.is_empty()
                        && syllabus.operand_sort.as_ref().is_none_or(|sort| sort == it.sort)
                })
            };
            program.descendants().find(is_construct).cloned()
        };
        // The plainest operands come first, so that they are the ones shown in feedback.
        let mut operands = Vec::from_iter(&syllabus.operands);
        operands.sort_by_key(|(_, text)| text.len());
        let operands: Vec<_> = operands
            .into_iter()
            .filter_map(|(class, text)| Some((class.clone(), expression(text)?)))
            .collect();
        let frames = syllabus.frames.iter().filter_map(|frame| {
            Some(Frame {
                situation: frame.situation.clone(),
                inner: expression(&frame.inner)?,
                outer: frame.outer.as_deref().and_then(expression),
            })
        });
        let sort = operands.first().and_then(|(_, tree)| tree.form()).map_or("", |form| form.sort);
        Variations { frames: frames.collect(), operands, sort }
    }

    /// Variations of the first use of `construct` in `program`.
    pub fn of(&self, construct: &str, program: &Tree) -> Vec<Variation> {
        let slots = self.operands_of(construct, program);
        let mut found = Vec::new();
        for (slot, ordinal) in slots.iter().zip(ORDINALS) {
            let subject = match slots.len() {
                1 => "when its operand".to_owned(),
                _ => format!("when its {ordinal} operand"),
            };
            found.extend(self.operands.iter().map(|(class, operand)| Variation {
                program: program.replaced(&[(slot, operand)]),
                situation: format!("{subject} is {class}"),
                needs_value: false,
            }));
            found.extend(self.frames.iter().map(|frame| Variation {
                program: self.framed(program, slot, frame),
                situation: format!("{subject} {}", frame.situation),
                needs_value: true,
            }));
        }
        for (class, operand) in self.operands.iter().filter(|_| slots.len() > 1) {
            let changes: Vec<_> = slots.iter().map(|slot| (*slot, operand)).collect();
            found.push(Variation {
                program: program.replaced(&changes),
                situation: format!("when each operand is {class}"),
                needs_value: false,
            });
        }
        found
    }

    /// The program with `operand` in place of each operand of `construct` in turn.
    pub fn around(&self, construct: &str, program: &Tree, operand: &Tree) -> Vec<Tree> {
        let slots = self.operands_of(construct, program).into_iter();
        slots.map(|slot| program.replaced(&[(slot, operand)])).collect()
    }

    /// The expression that is all of a program.
    pub fn whole_expression<'t>(&self, program: &'t Tree) -> Option<&'t Tree> {
        let first = program.descendants().find(|tree| self.is_expression(tree));
        first.filter(|expression| expression.nodes() == program.nodes())
    }

    fn operands_of<'t>(&self, construct: &str, program: &'t Tree) -> Vec<&'t Tree> {
        let is_use = |tree: &&Tree| tree.form().is_some_and(|form| form.construct == construct);
        program.descendants().find(is_use).map(|node| self.slots(node)).unwrap_or_default()
    }

    fn is_expression(&self, tree: &Tree) -> bool {
        tree.form().is_some_and(|form| form.sort == self.sort)
    }

    /// The topmost expressions below a node.
    fn slots<'t>(&self, node: &'t Tree) -> Vec<&'t Tree> {
        let within =
            |child| if self.is_expression(child) { vec![child] } else { self.slots(child) };
        node.children().iter().flat_map(within).collect()
    }

    fn framed(&self, program: &Tree, slot: &Tree, frame: &Frame) -> Tree {
        let inner = self.filled(&frame.inner, &[("operand", slot)]);
        let holds_slot = |tree: &Tree| tree.descendants().any(|part| ptr::eq(part, slot));
        let whole = program.descendants().find(|tree| self.is_expression(tree) && holds_slot(tree));
        match (&frame.outer, whole) {
            (Some(outer), Some(whole)) => {
                let body = whole.replaced(&[(slot, &inner)]);
                let framed = self.filled(outer, &[("operand", slot), ("body", &body)]);
                program.replaced(&[(whole, &framed)])
            }
            _ => program.replaced(&[(slot, &inner)]),
        }
    }

    /// `template` with a tree in place of each of these variables.
    fn filled(&self, template: &Tree, holes: &[(&str, &Tree)]) -> Tree {
        template.rewritten(&|here| {
            let [Tree::Name(name)] = here.children() else { return None };
            let hole = holes.iter().find(|(hole, _)| name.trim_matches('"') == *hole);
            hole.filter(|_| self.is_expression(here)).map(|(_, tree)| (*tree).clone())
        })
    }
}
