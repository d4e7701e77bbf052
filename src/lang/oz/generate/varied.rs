//! Random statements with classes, containers, locks, views, functors and the features of `for`.
//!
//! Each declares identifiers outside the pool of names, so no thread can reach the state it makes.

use super::{Generator, Type, Way, bind, call, number};
use crate::lang::oz::forms::{self, Position};
use crate::lang::oz::syntax::Operator;
use crate::tree::Tree;

impl Generator<'_> {
    pub(super) fn varied_statement(&mut self) -> Option<Tree> {
        let choices: [Way<Self, Tree>; 7] = [
            (4, "class", Self::classes),
            (3, "cell", Self::container),
            (3, "for", Self::gathering_loop),
            (1, "lock", Self::locked),
            (1, "operator", Self::view),
            (1, "try", Self::failed_value),
            (1, "functor", Self::applied_functor),
        ];
        Some(self.pick(&choices)?(self))
    }

    /// An integer expression that sees a new identifier, and that identifier.
    fn of_parameter(&mut self) -> (Tree, Tree) {
        let [name] = self.names();
        self.scoped(|this| (this.introduce(name, Type::Int), this.expression(Type::Int)))
    }

    /// A class, a subclass, and some messages to an object of either.
    fn classes(&mut self) -> Tree {
        let attribute =
            if self.rng.percent(30) { variable("Private") } else { forms::constant("a") };
        let declarations = vec![self.parent_class(attribute), self.child_class()];
        let class = variable(self.rng.one_of(["Parent", "Child", "Child"]));
        let mut body =
            vec![bind(variable("O"), call(Position::Expression, "New", [class, self.put()]))];
        for _ in 0..self.rng.between(1, 3) {
            body.push(match self.rng.below(4) {
                0 => call(Position::Statement, "O", [self.put()]),
                1 => self.print(select(variable("O"), "f")),
                _ => {
                    let label = if self.errs(10) { "absent" } else { "get" };
                    self.print(call(Position::Expression, "O", [record(label, [marker()])]))
                }
            });
        }
        local([declarations, vec![variable("O")]].concat(), body)
    }

    fn put(&mut self) -> Tree {
        let mut fields = vec![self.expression(Type::Int)];
        fields.extend(self.rng.percent(40).then(|| field("k", self.leaf(Type::Int))));
        record("put", fields)
    }

    fn parent_class(&mut self, attribute: Tree) -> Tree {
        let content = forms::ACCESS.of([attribute.clone()]);
        let (parameter, value) = self.of_parameter();
        let optional =
            forms::WITH_DEFAULT.of([field("k", variable("K")), number(self.rng.below(3))]);
        let new = sum(sum(content.clone(), value), variable("K"));
        let assignment = forms::assign(Position::Statement).of([attribute.clone(), new]);
        let (properties, assignment) = match self.allows("lock") && self.rng.percent(25) {
            true => (
                forms::PROPERTIES.of([forms::constant("locking")]),
                forms::lock_self(Position::Statement).of([assignment]),
            ),
            false => (Tree::list("", []), assignment),
        };
        let own_step =
            forms::call(Position::Expression, forms::SELF.of([]), vec![record("step", [marker()])]);
        class(
            "Parent",
            vec![
                properties,
                forms::ATTRIBUTES.of([forms::FIELD.of([attribute, self.leaf(Type::Int)])]),
                forms::FEATURES.of([field("f", self.leaf(Type::Int))]),
                forms::METHOD.of([record("put", [parameter, optional]), assignment]),
                forms::METHOD.of([record("step", [marker()]), self.leaf(Type::Int)]),
                forms::METHOD.of([record("get", [marker()]), sum(content, own_step)]),
            ],
        )
    }

    fn child_class(&mut self) -> Tree {
        let mut parts = vec![forms::PARENTS.of([variable("Parent")])];
        if self.rng.percent(40) {
            parts.push(forms::ATTRIBUTES.of([field("a", self.leaf(Type::Int))]));
        }
        let label = self.rng.one_of(["step", "get"]);
        let inherited = forms::static_call(Position::Expression)
            .of([variable("Parent"), record(label, [marker()])]);
        parts.push(
            forms::METHOD
                .of([record(label, [marker()]), sum(inherited, self.expression(Type::Int))]),
        );
        if self.rng.percent(30) {
            parts.push(
                forms::METHOD.of([record("otherwise", [variable("M")]), self.print(variable("M"))]),
            );
        }
        class("Child", parts)
    }

    /// An array or a dictionary, which is changed and then read.
    fn container(&mut self) -> Tree {
        let (made, module) = match self.rng.percent(50) {
            true => (
                call(
                    Position::Expression,
                    "NewArray",
                    [number(1), number(3), self.leaf(Type::Int)],
                ),
                "Array",
            ),
            false => (call(Position::Expression, "NewDictionary", []), "Dictionary"),
        };
        let place = |key| forms::operation(Operator::Select, variable("Box"), number(key));
        let keys: Vec<_> = (0..self.rng.between(1, 3)).map(|_| self.rng.between(1, 3)).collect();
        let assignments = keys.iter().map(|&key| {
            forms::assign(Position::Statement).of([place(key), self.expression(Type::Int)])
        });
        let mut body: Vec<_> = assignments.collect();
        let read = place(if self.errs(15) { 4 } else { keys[0] });
        let whole = forms::call(
            Position::Expression,
            select(variable(module), "toRecord"),
            vec![forms::constant("r"), variable("Box")],
        );
        body.extend([self.print(read), self.print(whole)]);
        local(vec![bind(variable("Box"), made)], body)
    }

    fn gathering_loop(&mut self) -> Tree {
        let features = ["collect", "sum", "multiply", "maximize", "minimize", "return"];
        let (gather, leave) = (self.rng.one_of(features), self.rng.one_of(["break", "continue"]));
        let (list, [name]) = (self.expression(Type::List), self.names());
        let default = ["maximize", "minimize", "return"]
            .contains(&gather)
            .then(|| loop_feature("default", number(0)));
        let (item, test, value) = self.scoped(|this| {
            (
                this.introduce(name, Type::Int),
                this.expression(Type::Bool),
                this.expression(Type::Int),
            )
        });
        let head = [
            forms::IN_LIST.of([item, list]),
            loop_feature(gather, variable("Add")),
            loop_feature(leave, variable("Leave")),
        ];
        let leaving = forms::if_then(Position::Statement).of([
            test,
            call(Position::Statement, "Leave", []),
            forms::otherwise(None),
        ]);
        let body = forms::lines(vec![leaving, call(Position::Statement, "Add", [value])]);
        self.print(
            forms::for_loop(Position::Expression)
                .of([Tree::list(" ", head.into_iter().chain(default)), body]),
        )
    }

    fn locked(&mut self) -> Tree {
        let lock = |body| forms::lock(Position::Statement).of([variable("L"), body]);
        let new = bind(variable("L"), call(Position::Expression, "NewLock", []));
        local(vec![new], vec![lock(lock(self.statements())), lock(self.statements())])
    }

    /// A read-only view, which is printed before and after its variable is bound.
    fn view(&mut self) -> Tree {
        let view = bind(variable("View"), forms::READ_ONLY.of([variable("Source")]));
        let bound = variable(if self.errs(15) { "View" } else { "Source" });
        let body = vec![
            self.print(variable("View")),
            bind(bound, self.expression(Type::Int)),
            self.print(sum(variable("View"), number(1))),
        ];
        local(vec![variable("Source"), view], body)
    }

    fn failed_value(&mut self) -> Tree {
        let failed = forms::call(
            Position::Expression,
            select(variable("Value"), "failed"),
            vec![self.leaf(Type::Record)],
        );
        let operator = self.rng.one_of([Operator::Add, Operator::Equal, Operator::Less]);
        let used = forms::operation(operator, failed, self.leaf(Type::Int));
        let handler = forms::CATCH.of([forms::CLAUSE.of([variable("E"), variable("E")])]);
        self.print(
            forms::attempt(Position::Expression).of([used, forms::later_arms(vec![handler])]),
        )
    }

    fn applied_functor(&mut self) -> Tree {
        let definition = bind(variable("Item"), self.expression(Type::Int));
        let parts = [forms::EXPORT.of([variable("Item")]), forms::DEFINE.of([definition])];
        let functors =
            forms::list(vec![forms::functor(Position::Expression).of([Tree::list("", parts)])]);
        self.print(forms::call(
            Position::Expression,
            select(variable("Module"), "apply"),
            vec![functors],
        ))
    }
}

fn variable(name: &'static str) -> Tree {
    forms::variable(name)
}

fn marker() -> Tree {
    forms::NESTING_MARKER.of([])
}

fn sum(left: Tree, right: Tree) -> Tree {
    forms::operation(Operator::Add, left, right)
}

fn select(record: Tree, feature: &'static str) -> Tree {
    forms::operation(Operator::Select, record, Tree::text(feature))
}

fn field(feature: &'static str, value: Tree) -> Tree {
    forms::FIELD.of([Tree::text(feature), value])
}

fn record(label: &'static str, fields: impl Into<Vec<Tree>>) -> Tree {
    forms::record(Tree::text(label), fields.into(), false)
}

fn loop_feature(name: &'static str, value: Tree) -> Tree {
    forms::LOOP_FEATURE.of([Tree::text(name), value])
}

fn class(name: &'static str, parts: Vec<Tree>) -> Tree {
    forms::class(Position::Statement).of([variable(name), Tree::list("", parts)])
}

fn local(declarations: Vec<Tree>, body: Vec<Tree>) -> Tree {
    forms::local(Position::Statement).of([forms::lines(declarations), forms::lines(body)])
}
