//! Random declarations and procedures.

use super::{Generator, Type, bind, call, number};
use crate::lang::oz::forms::{self, Position};
use crate::lang::oz::syntax::{Kind, Operator};
use crate::tree::Tree;

impl Generator<'_> {
    /// A declaration part, whose identifiers are in scope afterwards.
    pub(super) fn declarations(&mut self) -> Tree {
        let names = self.names::<3>();
        let names = &names[..self.rng.between(1, 3)];
        // All of them are visible in the whole part, but none is to be used before it is bound.
        let first = self.scope.len();
        self.scope.extend(names.iter().map(|&name| (name, Type::Hidden)));
        let declarations = names.iter().enumerate().map(|(index, &name)| {
            let (tree, kind) = self.declaration(name);
            self.scope[first + index].1 = kind;
            (tree, kind == Type::Free)
        });
        forms::declarations(declarations)
    }

    fn declaration(&mut self, name: &'static str) -> (Tree, Type) {
        let choices = [
            (10, "bind", Type::Int),
            (2, "bind", Type::Bool),
            (3, "list", Type::List),
            (3, "record", Type::Record),
            (7, "proc", Type::Function),
            (3, "proc", Type::Procedure),
            (self.if_sequential(2), "cell", Type::Cell),
            (1, "port", Type::Port),
            (3, "local", Type::Free),
        ];
        let kind = self.pick(&choices).unwrap_or(Type::Int);
        let variable = forms::variable(name);
        let tree = match kind {
            Type::Free | Type::Hidden => variable,
            Type::Function if self.allows("fun") && self.rng.percent(25) => self.recursion(name),
            Type::Function | Type::Procedure if self.rng.percent(70) => {
                self.definition(kind, Some(variable))
            }
            Type::Function | Type::Procedure => bind(variable, self.definition(kind, None)),
            Type::Cell => {
                bind(variable, call(Position::Expression, "NewCell", [self.expression(Type::Int)]))
            }
            Type::Port => {
                bind(variable, call(Position::Expression, "NewPort", [self.browsed_stream()]))
            }
            Type::Int | Type::Bool | Type::List | Type::Record => {
                bind(variable, self.expression(kind))
            }
        };
        (tree, kind)
    }

    fn browsed_stream(&mut self) -> Tree {
        let [stream] = self.names().map(forms::variable);
        let body = forms::lines(vec![
            call(Position::Statement, "Browse", [stream.clone()]),
            stream.clone(),
        ]);
        if self.is_concurrent {
            forms::WILDCARD.of([])
        } else {
            forms::local(Position::Expression).of([stream, body])
        }
    }

    /// A function or a procedure of one integer.
    pub(super) fn definition(&mut self, kind: Type, name: Option<Tree>) -> Tree {
        let [input, output] = self.names();
        self.scoped(|this| {
            let mut parameters = vec![this.introduce(input, Type::Int)];
            if kind == Type::Procedure {
                return forms::definition(Kind::Proc, name, parameters, this.statements());
            }
            let style = [
                (3, "fun", Kind::Fun),
                (this.if_concurrent(4), "lazy", Kind::LazyFun),
                (2, "proc", Kind::Proc),
            ];
            let style = this.pick(&style).unwrap_or(Kind::Proc);
            if style != Kind::Proc {
                return forms::definition(style, name, parameters, this.expression(Type::Int));
            }
            parameters.push(this.introduce(output, Type::Hidden));
            let body = bind(forms::variable(output), this.expression(Type::Int));
            forms::definition(Kind::Proc, name, parameters, body)
        })
    }

    /// `fun {F N} if N < 1 then … elseif N > 5 then … else … + {F N - 1} end end`
    fn recursion(&mut self, name: &'static str) -> Tree {
        let [first, second] = self.names();
        self.scoped(|this| {
            let counter = this.introduce(if first == name { second } else { first }, Type::Int);
            let on_counter =
                |operator, operand| forms::operation(operator, counter.clone(), number(operand));
            let again = call(Position::Expression, name, [on_counter(Operator::Subtract, 1)]);
            let step = forms::operation(Operator::Add, this.leaf(Type::Int), again);
            let large = forms::ELSE_IF.of([on_counter(Operator::Greater, 5), this.leaf(Type::Int)]);
            let later = forms::later_arms(vec![large, forms::else_arm(step)]);
            let base = this.expression(Type::Int);
            let body = forms::if_then(Position::Expression).of([
                on_counter(Operator::Less, 1),
                base,
                later,
            ]);
            forms::definition(Kind::Fun, Some(forms::variable(name)), vec![counter], body)
        })
    }
}
