//! Random expressions of a given type, and the phrases that can be statements too.

use super::{Choice, DATA, Generator, Type, Way, call, number};
use crate::lang::oz::forms::{self, Position};
use crate::lang::oz::syntax::Operator;
use crate::tree::Tree;

/// The labels and features of generated records. A feature that is empty is positional.
const SHAPES: [(&str, &[&str]); 5] =
    [("f", &[""]), ("g", &[""]), ("f", &["", ""]), ("g", &["", "a"]), ("f", &["", "a"])];

/// What a branch is: an expression of some type, or statements.
pub type Want = Option<Type>;

type Maker<'a> = fn(&mut Generator<'a>, Type) -> Tree;

pub fn position(want: Want) -> Position {
    if want.is_some() { Position::Expression } else { Position::Statement }
}

impl<'a> Generator<'a> {
    pub(super) fn expression(&mut self, kind: Type) -> Tree {
        if self.errs(4) {
            return self.wrong_expression(kind);
        }
        let choices: [Choice<Maker<'a>>; 7] = [
            (22, "variable", Self::leaf),
            (22, "operator", Self::compound),
            (2, "if", |this, kind| this.conditional(Some(kind))),
            (4, "case", |this, kind| this.case(Some(kind))),
            (3, "local", |this, kind| {
                this.local(Position::Expression, |this| this.expression(kind))
            }),
            (self.if_sequential(1), "try", |this, kind| this.attempt(Some(kind))),
            (self.if_concurrent(6), "thread", |this, kind| {
                forms::thread(Position::Expression).of([this.expression(kind)])
            }),
        ];
        self.pick(&choices).unwrap_or(Self::leaf)(self, kind)
    }

    fn wrong_expression(&mut self, kind: Type) -> Tree {
        match self.rng.below(7) {
            0 => self.leaf(if kind == Type::Int { Type::Bool } else { Type::Int }),
            1 => forms::operation(Operator::Mod, self.leaf(Type::Int), number(0)),
            2 if self.allows("record") => {
                forms::operation(Operator::Select, self.record(), forms::constant("b"))
            }
            3 if self.allows("raise") => {
                forms::raise(Position::Expression).of([self.leaf(Type::Record)])
            }
            4 if self.allows("proc") => {
                forms::call(Position::Expression, self.function(), Vec::new())
            }
            _ => self.unbound(),
        }
    }

    fn unbound(&mut self) -> Tree {
        self.visible(Type::Free).unwrap_or(forms::WILDCARD.of([]))
    }

    /// What a test looks at, which is unbound more often than other expressions are.
    fn subject(&mut self, kind: Type) -> Tree {
        if self.errs(6) { self.unbound() } else { self.expression(kind) }
    }

    pub(super) fn leaf(&mut self, kind: Type) -> Tree {
        if let Some(variable) = self.visible(kind).filter(|_| self.rng.percent(75)) {
            return variable;
        }
        match kind {
            Type::Bool => forms::constant(self.rng.one_of(["true", "false"])),
            Type::List => forms::constant("nil"),
            Type::Record if self.allows("record") => self.shaped(|this| this.leaf(Type::Int)),
            Type::Record => forms::constant("f"),
            _ if self.rng.percent(20) => {
                forms::constant(self.rng.one_of(["~1", "~2", "~7", "9223372036854775807"]))
            }
            _ => number(self.rng.below(5)),
        }
    }

    fn shaped(&mut self, mut field: impl FnMut(&mut Self) -> Tree) -> Tree {
        let (label, features) = self.rng.one_of(SHAPES);
        let fields = features.iter().map(|&feature| match feature {
            "" => field(self),
            named => forms::FIELD.of([Tree::text(named), field(self)]),
        });
        forms::record(Tree::text(label), fields.collect(), false)
    }

    fn record(&mut self) -> Tree {
        self.shaped(|this| this.expression(Type::Int))
    }

    pub(super) fn function(&mut self) -> Tree {
        self.visible(Type::Function).unwrap_or_else(|| self.definition(Type::Function, None))
    }

    fn compound(&mut self, kind: Type) -> Tree {
        let made = match kind {
            Type::Int => self.integer(),
            Type::Bool => self.boolean(),
            Type::List => self.list(),
            _ => self.allows("record").then(|| self.record()),
        };
        made.unwrap_or_else(|| self.leaf(kind))
    }

    fn binary(&mut self, operator: Operator, kind: Type) -> Tree {
        forms::operation(operator, self.expression(kind), self.expression(kind))
    }

    fn integer(&mut self) -> Option<Tree> {
        let calls = if self.visible(Type::Function).is_some() { 16 } else { 2 };
        let choices: [Way<Self, Option<Tree>>; 8] = [
            (8, "operator", |this| {
                let operator =
                    this.rng.one_of([Operator::Add, Operator::Subtract, Operator::Multiply]);
                Some(this.binary(operator, Type::Int))
            }),
            (3, "operator", |this| {
                let (operator, divisor) = (
                    this.rng.one_of([Operator::Div, Operator::Mod]),
                    this.rng.one_of(["2", "3", "~2"]),
                );
                Some(forms::operation(
                    operator,
                    this.expression(Type::Int),
                    forms::constant(divisor),
                ))
            }),
            (1, "operator", |this| Some(forms::NEGATE.of([this.visible(Type::Int)?]))),
            (2, "record", |this| {
                Some(forms::operation(Operator::Select, this.visible(Type::Record)?, number(1)))
            }),
            (calls, "proc", |this| {
                Some(forms::call(
                    Position::Expression,
                    this.function(),
                    vec![this.expression(Type::Int)],
                ))
            }),
            (1, "nesting-marker", |this| {
                let function = this.visible(Type::Function)?;
                Some(forms::call(
                    Position::Expression,
                    function,
                    vec![this.leaf(Type::Int), forms::NESTING_MARKER.of([])],
                ))
            }),
            (1, "list", |this| {
                Some(call(Position::Expression, "Length", [this.expression(Type::List)]))
            }),
            (3, "cell", |this| Some(forms::ACCESS.of([this.visible(Type::Cell)?]))),
        ];
        self.pick(&choices)?(self)
    }

    fn boolean(&mut self) -> Option<Tree> {
        // Which lazy values `==` needs can depend on the schedule.
        let choices: [Way<Self, Tree>; 4] = [
            (4, "operator", |this| {
                let operator = this.rng.one_of([
                    Operator::Less,
                    Operator::AtMost,
                    Operator::Greater,
                    Operator::AtLeast,
                ]);
                this.binary(operator, Type::Int)
            }),
            (self.if_sequential(4), "operator", |this| {
                let (operator, kind) =
                    (this.rng.one_of([Operator::Equal, Operator::Unequal]), this.rng.one_of(DATA));
                let left = if this.errs(25) { this.unbound() } else { this.expression(kind) };
                forms::operation(operator, left, this.expression(kind))
            }),
            (self.if_sequential(1), "record", |this| {
                let record = this.record();
                forms::operation(Operator::Equal, record.clone(), record)
            }),
            (2, "short-circuit", |this| {
                let form = this.rng.one_of([&forms::AND_THEN, &forms::OR_ELSE]);
                form.of([this.subject(Type::Bool), this.expression(Type::Bool)])
            }),
        ];
        Some(self.pick(&choices)?(self))
    }

    fn list(&mut self) -> Option<Tree> {
        let choices: [Way<Self, Tree>; 4] = [
            (5, "list", |this| {
                forms::list(
                    (0..this.rng.between(1, 3)).map(|_| this.expression(Type::Int)).collect(),
                )
            }),
            (3, "list", |this| {
                forms::bars(vec![this.expression(Type::Int), this.expression(Type::List)])
            }),
            (1, "list", |this| {
                call(
                    Position::Expression,
                    "Append",
                    [this.expression(Type::List), this.expression(Type::List)],
                )
            }),
            (2 * usize::from(self.allows("proc")), "list", |this| {
                call(Position::Expression, "Map", [this.expression(Type::List), this.function()])
            }),
        ];
        Some(self.pick(&choices)?(self))
    }

    fn branch(&mut self, want: Want) -> Tree {
        match want {
            Some(kind) => self.expression(kind),
            None => self.statements(),
        }
    }

    fn otherwise(&mut self, want: Want, error_chance: usize) -> Tree {
        forms::otherwise((!self.errs(error_chance)).then(|| self.branch(want)))
    }

    pub(super) fn conditional(&mut self, want: Want) -> Tree {
        forms::if_then(position(want)).of([
            self.subject(Type::Bool),
            self.branch(want),
            self.otherwise(want, 10),
        ])
    }

    pub(super) fn case(&mut self, want: Want) -> Tree {
        let kind = self.rng.one_of([Type::Record, Type::Record, Type::List, Type::Int]);
        let subject = self.subject(kind);
        let clauses = (0..self.rng.between(1, 2)).map(|_| self.clause(kind, want)).collect();
        forms::case_of(position(want)).of([
            subject,
            forms::clauses(clauses),
            self.otherwise(want, 15),
        ])
    }

    pub(super) fn attempt(&mut self, want: Want) -> Tree {
        let mut body = vec![self.branch(want)];
        if self.allows("raise") && self.rng.percent(50) {
            body.insert(0, forms::raise(Position::Statement).of([self.expression(Type::Record)]));
        }
        let mut clauses = vec![self.clause(Type::Record, want)];
        if !self.errs(20) {
            clauses.push(forms::CLAUSE.of([forms::WILDCARD.of([]), self.branch(want)]));
        }
        let mut handlers = vec![forms::CATCH.of([forms::clauses(clauses)])];
        handlers.extend(self.rng.percent(25).then(|| forms::FINALLY.of([self.statements()])));
        forms::attempt(position(want)).of([forms::lines(body), forms::later_arms(handlers)])
    }

    fn clause(&mut self, kind: Type, want: Want) -> Tree {
        self.scoped(|this| {
            let pattern = this.pattern(kind);
            if this.allows("short-circuit") && this.rng.percent(10) {
                return forms::GUARDED_CLAUSE.of([
                    pattern,
                    this.expression(Type::Bool),
                    this.branch(want),
                ]);
            }
            forms::CLAUSE.of([pattern, this.branch(want)])
        })
    }

    fn pattern(&mut self, kind: Type) -> Tree {
        let [tail, names @ ..] = self.names::<3>();
        let mut names = names.into_iter();
        let mut part = |this: &mut Self| match (this.rng.below(10), names.next()) {
            (0, _) => forms::WILDCARD.of([]),
            (1, _) | (_, None) => number(this.rng.below(3)),
            (_, Some(name)) => this.introduce(name, Type::Int),
        };
        match kind {
            Type::Record if self.allows("record") && self.rng.percent(10) => {
                forms::record(Tree::text("f"), vec![part(self)], true)
            }
            Type::Record if self.allows("record") => self.shaped(part),
            Type::List if self.allows("list") && self.rng.percent(25) => {
                forms::list(vec![part(self), part(self)])
            }
            Type::List if self.allows("list") => {
                forms::bars(vec![part(self), self.introduce(tail, Type::List)])
            }
            _ => number(self.rng.below(3)),
        }
    }
}
