//! Random statements.

use super::{DATA, Generator, Type, Way, bind, call, number};
use crate::lang::oz::forms::{self, Position};
use crate::lang::oz::syntax::Kind;
use crate::tree::Tree;

impl Generator<'_> {
    pub(super) fn statements(&mut self) -> Tree {
        let count = if self.fuel == 0 { 1 } else { self.rng.between(1, 3) };
        forms::lines((0..count).map(|_| self.statement()).collect())
    }

    fn statement(&mut self) -> Tree {
        if self.errs(4) {
            return bind(self.leaf(Type::Int), self.expression(Type::Int));
        }
        if self.is_varied
            && self.rng.percent(20)
            && let Some(statement) = self.varied_statement()
        {
            return statement;
        }
        let choices: [Way<Self, Option<Tree>>; 14] = [
            (14, "call", |_| None),
            (1, "skip", |_| Some(forms::SKIP.of([]))),
            (6, "local", |this| Some(this.local(Position::Statement, Self::statements))),
            (3, "if", |this| Some(this.conditional(None))),
            (4, "case", |this| Some(this.case(None))),
            (self.if_sequential(2), "try", |this| Some(this.attempt(None))),
            (3, "bind", |this| Some(this.late_binding())),
            (1, "record", |this| Some(this.cycle())),
            (self.if_sequential(3), "bind", |this| {
                Some(bind(this.visible(Type::Free)?, this.visible(Type::Free)?))
            }),
            (6, "proc", |this| {
                Some(forms::call(
                    Position::Statement,
                    this.visible(Type::Procedure)?,
                    vec![this.expression(Type::Int)],
                ))
            }),
            (6, "cell", |this| {
                Some(
                    forms::assign(Position::Statement)
                        .of([this.visible(Type::Cell)?, this.expression(Type::Int)]),
                )
            }),
            (4, "port", |this| {
                Some(call(
                    Position::Statement,
                    "Send",
                    [this.visible(Type::Port)?, this.leaf(Type::Int)],
                ))
            }),
            (1, "proc", |this| Some(this.call_in_another_scope())),
            (1, "for", |this| Some(this.for_loop())),
        ];
        self.pick(&choices).and_then(|make| make(self)).unwrap_or_else(|| self.output())
    }

    fn output(&mut self) -> Tree {
        let unusual = self.rng.one_of([Type::Free, Type::Function]);
        let unusual = self.visible(unusual).filter(|_| self.rng.percent(20));
        let kind = self.rng.one_of(DATA);
        let value = unusual.unwrap_or_else(|| self.expression(kind));
        self.print(value)
    }

    pub(super) fn print(&mut self, value: Tree) -> Tree {
        let procedure = if self.is_concurrent || self.rng.percent(30) { "Browse" } else { "Show" };
        call(Position::Statement, procedure, [value])
    }

    /// A variable that is printed, then bound by a statement, and then used.
    fn late_binding(&mut self) -> Tree {
        let [name] = self.names();
        self.scoped(|this| {
            let variable = this.introduce(name, Type::Hidden);
            let value = this.expression(Type::Int);
            let mut binding = match this.visible(Type::Function) {
                Some(function) => {
                    forms::call(Position::Statement, function, vec![value, variable.clone()])
                }
                None => bind(value, variable.clone()),
            };
            if this.is_concurrent && this.allows("thread") {
                let delay =
                    this.rng.percent(20).then(|| call(Position::Statement, "Delay", [number(2)]));
                binding = forms::thread(Position::Statement)
                    .of([forms::lines(delay.into_iter().chain([binding]).collect())]);
            }
            this.introduce(name, Type::Int);
            let body = vec![this.print(variable.clone()), binding, this.statement()];
            forms::local(Position::Statement).of([variable, forms::lines(body)])
        })
    }

    /// A procedure that is called where its free identifier means something else.
    fn call_in_another_scope(&mut self) -> Tree {
        let [free, name] = self.names();
        let local = |declaration, body| forms::local(Position::Statement).of([declaration, body]);
        let hiding = |this: &mut Self, name| {
            let declaration = bind(this.introduce(name, Type::Hidden), this.leaf(Type::Int));
            this.introduce(name, Type::Int);
            declaration
        };
        self.scoped(|this| {
            let procedure = this.introduce(name, Type::Hidden);
            let (outer, body) = (hiding(this, free), this.print(forms::variable(free)));
            let definition = forms::definition(Kind::Proc, Some(procedure), Vec::new(), body);
            let inner = local(hiding(this, free), call(Position::Statement, name, []));
            local(forms::lines(vec![outer, definition]), inner)
        })
    }

    /// Two cyclic records that unify, unless there is a deliberate error.
    fn cycle(&mut self) -> Tree {
        let [one, other] = self.names().map(forms::variable);
        let ring = |item, next| forms::record(Tree::text("f"), vec![item, next], false);
        let second = number(usize::from(self.errs(20)));
        let declarations = vec![
            bind(one.clone(), ring(forms::WILDCARD.of([]), one.clone())),
            bind(other.clone(), ring(number(0), ring(second, other.clone()))),
        ];
        let body = vec![bind(one.clone(), other), self.print(one)];
        forms::local(Position::Statement).of([forms::lines(declarations), forms::lines(body)])
    }

    fn for_loop(&mut self) -> Tree {
        let [name] = self.names();
        let generator = if self.rng.percent(50) {
            forms::IN_LIST.of([forms::variable(name), self.expression(Type::List)])
        } else {
            forms::IN_RANGE.of([forms::variable(name), number(1), number(self.rng.below(4))])
        };
        self.scoped(|this| {
            this.introduce(name, Type::Int);
            forms::for_loop(Position::Statement).of([generator, this.statements()])
        })
    }
}
