//! A pattern as a chain of kernel tests, outside in and left to right.

use indexmap::IndexMap;

use super::records::{Part, View, keys};
use super::{Block, Translated, Translator};
use crate::lang::oz::kernel::{Ident, Pattern, Statement, StatementId};
use crate::lang::oz::syntax::{Field, Operator, Phrase, PhraseId};
use crate::source::Symbol;

/// A link of a chain. What it introduces is visible in the links after it.
pub enum Test {
    Case(Ident, Pattern),
    /// The block computes the condition.
    If(Block, Ident),
    /// Cannot fail.
    Let(Block),
}

/// A statement with holes where its tests fail.
pub struct Partial {
    pub statement: StatementId,
    pub holes: Vec<StatementId>,
}

/// The identifiers that patterns introduce, in order.
pub type Names = IndexMap<Symbol, Ident>;

/// The state of the work on one pattern.
struct Matching<'t> {
    pattern: PhraseId,
    tests: &'t mut Vec<Test>,
    /// They stay hidden until the end, so that `!X` means the outer `X`.
    names: &'t mut Names,
    /// The parts still to test, each with its subject; the next is last.
    waiting: Vec<(Ident, Part)>,
}

impl Translator<'_> {
    /// Adds the tests of a pattern to a chain, and makes its identifiers visible.
    pub(super) fn pattern(
        &mut self,
        pattern: PhraseId,
        subject: Ident,
        tests: &mut Vec<Test>,
    ) -> Translated {
        self.pattern_after(&mut Names::new(), pattern, subject, tests)
    }

    /// The same for one of several patterns that match together, as parameters do. `names` has
    /// the identifiers of the others, and one that is repeated is tested with `==`.
    pub(super) fn pattern_after(
        &mut self,
        names: &mut Names,
        pattern: PhraseId,
        subject: Ident,
        tests: &mut Vec<Test>,
    ) -> Translated {
        let (waiting, earlier) = (vec![(subject, Part::Whole(pattern))], names.len());
        let mut matching = Matching { pattern, tests, names, waiting };
        while let Some((subject, part)) = matching.waiting.pop() {
            let start = matching.waiting.len();
            self.test(subject, part, &mut matching)?;
            matching.waiting[start..].reverse();
        }
        names.iter().skip(earlier).for_each(|(&name, &ident)| self.reveal(name, ident));
        Ok(())
    }

    fn test(&mut self, subject: Ident, part: Part, matching: &mut Matching) -> Translated {
        match self.view(part)? {
            View::Constant(constant) => {
                matching.tests.push(Test::Case(subject, Pattern::Constant(constant)))
            }
            View::Record { shape, fields, open } => {
                let mut names = vec![subject; fields.len()].into_boxed_slice();
                for (place, field) in fields {
                    names[place] = self.name_part(field, matching);
                }
                let pattern =
                    if open { Pattern::Open(shape, names) } else { Pattern::Record(shape, names) };
                matching.tests.push(Test::Case(subject, pattern));
            }
            View::Computed { label, fields, open } => {
                self.test_computed(subject, label, fields, open, matching)?;
            }
            View::Other(id) => self.at(id, |this| this.test_other(subject, id, matching))?,
        }
        Ok(())
    }

    /// An identifier for a field: the new one that the pattern has there, or a fresh one whose
    /// tests are still to come.
    fn name_part(&mut self, part: Part, matching: &mut Matching) -> Ident {
        self.at(part.phrase_or(matching.pattern), |this| {
            if let Part::Whole(id) = part
                && let Phrase::Identifier(name) = this.syntax[id]
                && !matching.names.contains_key(&name)
            {
                return *matching.names.entry(name).or_insert(this.written(name));
            }
            let fresh = this.fresh("Part");
            matching.waiting.push((fresh, part));
            fresh
        })
    }

    fn test_other(&mut self, subject: Ident, id: PhraseId, matching: &mut Matching) -> Translated {
        match self.syntax[id] {
            Phrase::Wildcard => {}
            Phrase::Identifier(name) => matching.tests.push(match matching.names.get(&name) {
                Some(&first) => self.comparison(subject, Operator::Equal, first, Block::default()),
                None => {
                    let ident = self.written(name);
                    matching.names.insert(name, ident);
                    self.alias(ident, subject)
                }
            }),
            Phrase::Escaped(name) => {
                let outer = self.resolve(name)?;
                matching.tests.push(self.comparison(
                    subject,
                    Operator::Equal,
                    outer,
                    Block::default(),
                ));
            }
            Phrase::Unify(left, right) => {
                matching.waiting.extend([left, right].map(|side| (subject, Part::Whole(side))));
            }
            _ => {
                return Err(self.error(id, "this is not a pattern").hint(
                    "a pattern holds only identifiers, constants and records; a test goes after `andthen`",
                ));
            }
        }
        Ok(())
    }

    fn alias(&mut self, new: Ident, subject: Ident) -> Test {
        Test::Let(Block {
            fresh: vec![new],
            steps: vec![self.add(Statement::BindVariable(new, subject))],
        })
    }

    /// The test `left operator right`, after the block.
    pub(super) fn comparison(
        &mut self,
        left: Ident,
        operator: Operator,
        right: Ident,
        mut block: Block,
    ) -> Test {
        let condition = self.temporary("Test", &mut block);
        self.emit(Statement::Operate(condition, operator, left, right), &mut block);
        Test::If(block, condition)
    }

    pub(super) fn condition(&mut self, condition: PhraseId) -> Translated<Test> {
        let mut block = Block::default();
        let condition = self.operand(condition, "Test", &mut block)?;
        Ok(Test::If(block, condition))
    }

    /// A pattern whose label or features are the values of outer identifiers.
    fn test_computed(
        &mut self,
        subject: Ident,
        label: PhraseId,
        fields: &[Field],
        open: bool,
        matching: &mut Matching,
    ) -> Translated {
        let mut block = Block::default();
        let is_record = self.ask_library("IsRecord", &[subject], &mut block);
        matching.tests.push(Test::If(std::mem::take(&mut block), is_record));
        let wanted = self.operand(label, "T", &mut block)?;
        let found = self.ask_library("Label", &[subject], &mut block);
        matching.tests.push(self.comparison(
            found,
            Operator::Equal,
            wanted,
            std::mem::take(&mut block),
        ));
        if !open {
            let wanted = self.integer(fields.len() as i64, &mut block);
            let found = self.ask_library("Width", &[subject], &mut block);
            matching.tests.push(self.comparison(found, Operator::Equal, wanted, block));
        }
        for (key, field) in keys(fields).zip(fields) {
            let mut block = Block::default();
            let feature = self.key(key, &mut block)?;
            let is_there = self.ask_library("HasFeature", &[subject, feature], &mut block);
            let part = self.name_part(Part::Whole(field.value), matching);
            let select = self.add(Statement::Operate(part, Operator::Select, subject, feature));
            let naming = Block { fresh: vec![part], steps: vec![select] };
            matching.tests.extend([Test::If(block, is_there), Test::Let(naming)]);
        }
        Ok(())
    }

    /// The tests one inside another, with `success` innermost. The holes are in the same order.
    pub(super) fn chain(&mut self, tests: Vec<Test>, success: StatementId) -> Partial {
        let mut holes = Vec::new();
        let mut hole = |this: &mut Self| *holes.push_mut(this.add(Statement::Skip));
        let statement = tests.into_iter().rfold(success, |then, test| match test {
            Test::Case(subject, pattern) => {
                let otherwise = hole(self);
                self.add(Statement::Case(subject, pattern, then, otherwise))
            }
            Test::If(mut block, condition) => {
                let otherwise = hole(self);
                self.emit(Statement::If(condition, then, otherwise), &mut block);
                self.close(block)
            }
            Test::Let(mut block) => {
                block.steps.push(then);
                self.close(block)
            }
        });
        holes.reverse();
        Partial { statement, holes }
    }
}
