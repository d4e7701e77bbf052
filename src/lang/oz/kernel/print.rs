//! From kernel statements to trees, and so to text.

use std::cell::Cell;

use super::{Ident, Kernel, Pattern, ProcedureId, Spellings, Statement, StatementId, Unit};
use crate::lang::oz::domains::{CONS, Feature, HASH, ShapeId};
use crate::lang::oz::forms::{self, Position};
use crate::lang::oz::spelling;
use crate::lang::oz::syntax::{Constant, Kind};
use crate::limits::{Exceeded, Limits, deep};
use crate::source::{Diagnostic, abridged};
use crate::tree::Tree;

/// Roughly what a statement takes while it is printed, and again while that text is read back.
const PRINTED_BYTES: usize = 400;
/// An excerpt has no room for a longer integer, and writing its digits at each step would be slow.
const MOST_EXCERPT_BITS: u64 = 4096;

impl Kernel {
    /// A translation is many times the size of its source, so printing it all must be asked for.
    pub fn admit_printing(&self, limits: &Limits) -> Result<(), Diagnostic> {
        if self.spans.iter().flatten().count() <= limits.memory_bytes / PRINTED_BYTES {
            return Ok(());
        }
        let error = Diagnostic::from(Exceeded::Memory(limits.memory_bytes));
        Err(error.hint("that is for printing its translation to the kernel"))
    }
}

pub struct Printer<'a> {
    kernel: &'a Kernel,
    spellings: &'a Spellings,
    /// How many more items may be written before the rest is left out.
    room: Cell<usize>,
    is_excerpt: Cell<bool>,
}

impl<'a> Printer<'a> {
    pub fn new(kernel: &'a Kernel, spellings: &'a Spellings) -> Self {
        Printer { kernel, spellings, room: Cell::new(usize::MAX), is_excerpt: Cell::new(false) }
    }

    pub fn program(&self) -> Result<Tree, Diagnostic> {
        let is_alone = self.kernel.units.len() == 1;
        let units = self.kernel.units.iter().enumerate().map(|(index, unit)| {
            let body = match unit {
                Unit::Main(main) => self.kernel[*main].body,
                Unit::Rejected(error) => return Err(error.clone()),
            };
            Ok(match &self.kernel[body] {
                // With no later unit to see its identifiers, a `declare` is a `local`.
                Statement::Declare(names, body) if is_alone => {
                    forms::LOCAL.of([self.names(names), self.block(*body)])
                }
                Statement::Declare(..) => self.statement(body),
                _ if index == 0 => self.block(body),
                _ => forms::DECLARE_IN.of([Tree::text("_"), self.block(body)]),
            })
        });
        Ok(forms::program(units.collect::<Result<_, _>>()?))
    }

    /// The start of a statement on one line, at a cost that does not depend on its size.
    pub fn excerpt(&self, id: StatementId, width: usize) -> String {
        self.start_excerpt(width);
        abridged(&self.block(id).flat(), width)
    }

    /// The same for a procedure value.
    pub fn procedure_excerpt(&self, id: ProcedureId, width: usize) -> String {
        self.start_excerpt(width);
        abridged(&self.procedure(id).flat(), width)
    }

    fn start_excerpt(&self, width: usize) {
        self.room.set(width / 2);
        self.is_excerpt.set(true);
    }

    fn items<T>(&self, items: impl Iterator<Item = T>, tree: impl Fn(T) -> Tree) -> Vec<Tree> {
        let mut trees = Vec::new();
        for item in items {
            let Some(room) = self.room.get().checked_sub(1) else {
                trees.push(Tree::text("…"));
                break;
            };
            self.room.set(room);
            trees.push(tree(item));
        }
        trees
    }

    fn block(&self, id: StatementId) -> Tree {
        forms::lines(self.items(self.kernel.sequence(id), |id| deep(|| self.statement(id))))
    }

    fn name(&self, ident: Ident) -> Tree {
        forms::variable(self.spellings.get(ident).to_owned())
    }

    fn each_name(&self, idents: &[Ident]) -> Vec<Tree> {
        self.items(idents.iter(), |&ident| self.name(ident))
    }

    fn names(&self, idents: &[Ident]) -> Tree {
        forms::filled(self.each_name(idents))
    }

    fn statement(&self, id: StatementId) -> Tree {
        let bind = |x: &Ident, value| forms::bind(Position::Statement).of([self.name(*x), value]);
        let branches = |first: Tree, otherwise: &StatementId| {
            [first, forms::otherwise(Some(self.block(*otherwise)))]
        };
        match &self.kernel[id] {
            Statement::Skip => forms::SKIP.of([]),
            Statement::Sequence(..) => self.block(id),
            Statement::Local(xs, body) => forms::LOCAL.of([self.names(xs), self.block(*body)]),
            Statement::Declare(xs, body) => {
                forms::DECLARE_IN.of([self.names(xs), self.block(*body)])
            }
            Statement::BindVariable(x, y) => bind(x, self.name(*y)),
            Statement::BindConstant(x, constant) => bind(x, self.constant(constant)),
            Statement::BindRecord(x, shape, ys) => bind(x, self.record(*shape, ys, false)),
            Statement::BindProcedure(x, procedure) => bind(x, self.procedure(*procedure)),
            Statement::Operate(x, operator, y, z) => {
                bind(x, forms::operation(*operator, self.name(*y), self.name(*z)))
            }
            Statement::Negate(x, y) => bind(x, forms::NEGATE.of([self.name(*y)])),
            Statement::If(x, then, otherwise) => {
                let [then, otherwise] = branches(self.block(*then), otherwise);
                forms::if_then(Position::Statement).of([self.name(*x), then, otherwise])
            }
            Statement::Case(x, pattern, then, otherwise) => {
                let clause = forms::CLAUSE.of([self.pattern(pattern), self.block(*then)]);
                let [clause, otherwise] = branches(clause, otherwise);
                forms::case_of(Position::Statement).of([self.name(*x), clause, otherwise])
            }
            Statement::Call(x, ys) => {
                forms::call(Position::Statement, self.name(*x), self.each_name(ys))
            }
            Statement::Thread(body) => {
                forms::thread(Position::Statement).of([self.block(self.kernel[*body].body)])
            }
            Statement::Try(body, catch) => forms::attempt(Position::Statement)
                .of([self.block(*body), forms::later_arms(vec![self.statement(*catch)])]),
            Statement::Catch(x, handler) => {
                forms::CATCH.of([forms::CLAUSE.of([self.name(*x), self.block(*handler)])])
            }
            Statement::Raise(x) => forms::raise(Position::Statement).of([self.name(*x)]),
        }
    }

    fn procedure(&self, id: ProcedureId) -> Tree {
        let procedure = &self.kernel[id];
        let parameters = self.each_name(&procedure.parameters);
        forms::definition(Kind::Proc, None, parameters, self.block(procedure.body))
    }

    fn constant(&self, constant: &Constant) -> Tree {
        forms::constant(match constant {
            Constant::Big(big) if self.is_excerpt.get() && big.bits() > MOST_EXCERPT_BITS => {
                spelling::HUGE_INTEGER.to_owned()
            }
            _ => spelling::constant(constant, &self.kernel.tables.symbols),
        })
    }

    fn pattern(&self, pattern: &Pattern) -> Tree {
        match pattern {
            Pattern::Constant(constant) => self.constant(constant),
            Pattern::Record(shape, fields) => self.record(*shape, fields, false),
            Pattern::Open(shape, fields) => self.record(*shape, fields, true),
        }
    }

    fn record(&self, id: ShapeId, fields: &[Ident], open: bool) -> Tree {
        let shape = self.kernel.tables.shape(id);
        if id == CONS && !open {
            return forms::bars(self.each_name(fields));
        }
        if shape.label == Feature::Atom(HASH) && shape.is_tuple() && shape.width > 1 && !open {
            return forms::tuple(self.each_name(fields));
        }
        let text = |feature| Tree::text(spelling::feature(feature, &self.kernel.tables.symbols));
        let fields = self.items(shape.features().zip(fields), |(feature, &x)| {
            if shape.is_tuple() {
                self.name(x)
            } else {
                forms::FIELD.of([text(feature), self.name(x)])
            }
        });
        forms::record(text(shape.label), fields, open)
    }
}
