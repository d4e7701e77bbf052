//! From parsed phrases to trees, for `fmt` and for the grader's list of constructs.

use rustc_hash::FxHashSet;

use super::{self as forms, Position};
use crate::lang::oz::spelling;
use crate::lang::oz::syntax::{
    Arm, Body, Clause, Constant, Definition, Generator, Kind, Operator, Phrase, PhraseId, Syntax,
    Try, Unit,
};
use crate::limits::deep;
use crate::source::{Symbol, Symbols};
use crate::tree::Tree;

pub fn unit_tree(
    unit: &Unit,
    is_first: bool,
    syntax: &Syntax,
    symbols: &Symbols,
    library_names: &FxHashSet<Symbol>,
) -> Tree {
    let writer = Writer { syntax, symbols, library_names };
    let Body { declarations, phrases } = &unit.body;
    let statements = writer.block(phrases, Position::Statement);
    if declarations.is_empty() && !phrases.is_empty() && is_first {
        statements
    } else if phrases.is_empty() {
        forms::DECLARE.of([writer.declarations(declarations)])
    } else {
        forms::DECLARE_IN.of([writer.declarations(declarations), statements])
    }
}

pub(super) struct Writer<'a> {
    pub syntax: &'a Syntax,
    symbols: &'a Symbols,
    library_names: &'a FxHashSet<Symbol>,
}

impl Writer<'_> {
    pub(super) fn expression(&self, id: PhraseId) -> Tree {
        self.phrase(id, Position::Expression)
    }

    pub(super) fn expressions(&self, ids: &[PhraseId]) -> Vec<Tree> {
        ids.iter().map(|&id| self.expression(id)).collect()
    }

    fn phrase(&self, id: PhraseId, position: Position) -> Tree {
        let both = |left: &PhraseId, right: &PhraseId| self.expressions(&[*left, *right]);
        let name = |symbol| spelling::identifier(self.symbols.name(symbol));
        deep(|| match &self.syntax[id] {
            Phrase::Identifier(symbol) if self.library_names.contains(symbol) => {
                forms::library_variable(name(*symbol))
            }
            Phrase::Identifier(symbol) => forms::variable(name(*symbol)),
            Phrase::Escaped(symbol) => forms::ESCAPED.of([Tree::name(name(*symbol))]),
            Phrase::Wildcard => forms::WILDCARD.of([]),
            Phrase::NestingMarker => forms::NESTING_MARKER.of([]),
            Phrase::Skip => forms::SKIP.of([]),
            Phrase::Constant(_, text) | Phrase::String(_, text) => forms::constant(one_line(text)),
            Phrase::Record { label, fields, open } => {
                let fields = fields.iter().map(|&field| self.field(field));
                forms::record(self.expression(*label), fields.collect(), *open)
            }
            Phrase::List(items) => forms::list(self.expressions(items)),
            Phrase::Bars(items) => forms::bars(self.expressions(items)),
            Phrase::Tuple(items) => forms::tuple(self.expressions(items)),
            Phrase::Call(procedure, arguments) => {
                forms::call(position, self.expression(*procedure), self.expressions(arguments))
            }
            Phrase::Unify(left, right) => forms::bind(position).of(both(left, right)),
            Phrase::SelfObject => forms::SELF.of([]),
            Phrase::Assign(cell, content) => {
                let place = match self.syntax[*cell] {
                    Phrase::Binary(Operator::Select, ..) => {
                        forms::PARENTHESES.of([self.expression(*cell)])
                    }
                    _ => self.expression(*cell),
                };
                forms::assign(position).of([place, self.expression(*content)])
            }
            Phrase::AssignField { container, feature, value } => {
                let (container, feature) = (self.apart(*container), self.feature(*feature));
                let place = forms::operation(Operator::Select, container, feature);
                forms::assign(position).of([place, self.expression(*value)])
            }
            Phrase::ReadOnly(variable) => forms::READ_ONLY.of([self.expression(*variable)]),
            Phrase::StaticCall(class, message) => {
                forms::static_call(position).of(both(class, message))
            }
            Phrase::Access(cell) => forms::ACCESS.of([self.expression(*cell)]),
            Phrase::AndThen(left, right) => forms::AND_THEN.of(both(left, right)),
            Phrase::OrElse(left, right) => forms::OR_ELSE.of(both(left, right)),
            Phrase::Binary(..) => self.operations(id),
            Phrase::Negate(operand) => forms::NEGATE.of([self.apart(*operand)]),
            Phrase::Local(body) if body.declarations.is_empty() => {
                forms::group(position).of([self.body(body, position)])
            }
            Phrase::Local(Body { declarations, phrases }) => forms::local(position)
                .of([self.declarations(declarations), self.block(phrases, position)]),
            Phrase::Procedure(definition) => self.definition(definition),
            Phrase::Conditional(arms, otherwise) => self.conditional(arms, otherwise, position),
            Phrase::Thread(body) => forms::thread(position).of([self.body(body, position)]),
            Phrase::Try(attempt) => self.attempt(attempt, position),
            Phrase::Raise(body) => {
                forms::raise(position).of([self.body(body, Position::Expression)])
            }
            Phrase::For(generators, body) => {
                let generators = generators.iter().map(|generator| self.generator(*generator));
                forms::for_loop(position)
                    .of([Tree::list(" ", generators), self.body(body, Position::Statement)])
            }
            Phrase::Lock(Some(lock), body) => {
                forms::lock(position).of([self.expression(*lock), self.body(body, position)])
            }
            Phrase::Lock(None, body) => forms::lock_self(position).of([self.body(body, position)]),
            Phrase::Class(class) => self.class(class, position),
            Phrase::Functor(functor) => self.functor(functor, position),
        })
    }

    fn operations(&self, id: PhraseId) -> Tree {
        let (first, operations) = self.syntax.operations(id);
        let start = match operations.first() {
            Some((Operator::Select, ..)) => self.apart(first),
            _ => self.expression(first),
        };
        let links = operations.into_iter().map(|(operator, right, _)| {
            let is_feature = operator == Operator::Select;
            (operator, if is_feature { self.feature(right) } else { self.expression(right) })
        });
        forms::operations(start, links.collect())
    }

    /// What follows a `.`, where a float would be read as two integers.
    fn feature(&self, id: PhraseId) -> Tree {
        match self.syntax[id] {
            Phrase::Constant(Constant::Float(_), _) => self.apart(id),
            _ => self.expression(id),
        }
    }

    /// An operand that must not run together with a `~` before it or a `.` after it.
    fn apart(&self, id: PhraseId) -> Tree {
        match self.syntax[id] {
            Phrase::Constant(..) | Phrase::Access(_) => {
                forms::PARENTHESES.of([self.expression(id)])
            }
            _ => self.expression(id),
        }
    }

    pub(super) fn block(&self, phrases: &[PhraseId], position: Position) -> Tree {
        let position_at =
            |at: usize| if at + 1 == phrases.len() { position } else { Position::Statement };
        let trees = phrases.iter().enumerate().map(|(at, &id)| self.phrase(id, position_at(at)));
        forms::lines(trees.collect())
    }

    pub(super) fn declarations(&self, declarations: &[PhraseId]) -> Tree {
        forms::declarations(declarations.iter().map(|&id| {
            (self.phrase(id, Position::Statement), matches!(self.syntax[id], Phrase::Identifier(_)))
        }))
    }

    pub(super) fn body(&self, body: &Body, position: Position) -> Tree {
        let phrases = self.block(&body.phrases, position);
        if body.declarations.is_empty() {
            return phrases;
        }
        forms::DECLARING.of([self.declarations(&body.declarations), phrases])
    }

    fn definition(&self, definition: &Definition) -> Tree {
        let is_marker = |id: &PhraseId| matches!(self.syntax[*id], Phrase::NestingMarker);
        let Definition { kind, head, parameters, body } = definition;
        let has_result = *kind != Kind::Proc || parameters.iter().any(is_marker);
        let body =
            self.body(body, if has_result { Position::Expression } else { Position::Statement });
        let name = (!is_marker(head)).then(|| self.expression(*head));
        forms::definition(*kind, name, self.expressions(parameters), body)
    }

    fn conditional(&self, arms: &[Arm], otherwise: &Option<Body>, position: Position) -> Tree {
        let parts = |arm: &Arm| match arm {
            Arm::If(condition, body) => {
                vec![self.expression(*condition), self.body(body, position)]
            }
            Arm::Case(subject, clauses) => {
                vec![self.expression(*subject), self.clauses(clauses, position)]
            }
        };
        let later = arms[1..].iter().map(|arm| match arm {
            Arm::If(..) => forms::ELSE_IF.of(parts(arm)),
            Arm::Case(..) => forms::ELSE_CASE.of(parts(arm)),
        });
        let last = otherwise.iter().map(|body| forms::else_arm(self.body(body, position)));
        let mut children = parts(&arms[0]);
        children.push(forms::later_arms(later.chain(last).collect()));
        match arms[0] {
            Arm::If(..) => forms::if_then(position).of(children),
            Arm::Case(..) => forms::case_of(position).of(children),
        }
    }

    fn clauses(&self, clauses: &[Clause], position: Position) -> Tree {
        let trees = clauses.iter().map(|clause| {
            let (pattern, body) =
                (self.expression(clause.pattern), self.body(&clause.body, position));
            match clause.guard {
                Some(guard) => forms::GUARDED_CLAUSE.of([pattern, self.expression(guard), body]),
                None => forms::CLAUSE.of([pattern, body]),
            }
        });
        forms::clauses(trees.collect())
    }

    fn attempt(&self, Try { body, handlers, finally }: &Try, position: Position) -> Tree {
        let catch =
            (!handlers.is_empty()).then(|| forms::CATCH.of([self.clauses(handlers, position)]));
        let finally =
            finally.iter().map(|body| forms::FINALLY.of([self.body(body, Position::Statement)]));
        let handlers = forms::later_arms(catch.into_iter().chain(finally).collect());
        forms::attempt(position).of([self.body(body, position), handlers])
    }

    fn generator(&self, generator: Generator) -> Tree {
        let joined = |parts: [Option<PhraseId>; 3]| {
            Tree::list("; ", parts.into_iter().flatten().map(|id| self.expression(id)))
        };
        match generator {
            Generator::List { pattern, list } => {
                forms::IN_LIST.of(self.expressions(&[pattern, list]))
            }
            Generator::Range { counter, from, to, step } => {
                let rest = joined([Some(to), step, None]);
                forms::IN_RANGE.of([self.expression(counter), self.expression(from), rest])
            }
            Generator::Stepped { counter, first, test, next } => forms::IN_LIST
                .of([self.expression(counter), joined([Some(first), test, Some(next)])]),
            Generator::From { pattern, function } => {
                forms::FROM.of(self.expressions(&[pattern, function]))
            }
            Generator::Feature(name, value) => {
                forms::LOOP_FEATURE.of([Tree::text(name), self.expression(value)])
            }
            Generator::Lazy => forms::LAZY_FLAG.of([]),
        }
    }
}

/// Layout would change a literal that holds a line break or ends in a space.
fn one_line(spelling: &str) -> String {
    if spelling == "& " { "32".to_owned() } else { spelling.replace('\n', "\\n") }
}
