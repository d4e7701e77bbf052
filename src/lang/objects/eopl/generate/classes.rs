//! Random classes, and the expressions that use them.

use super::{CLASSES, Generator, Holds, Host, Interface, MAKER, METHODS, NUMBERS};
use crate::lang::objects::eopl::forms::{
    BEGIN, CLASS, EXTENDS, EXTENDS_OBJECT, FIELD, METHOD, NEW, SELF_VARIABLE, SEND, SET, SUPER,
    VARIABLE,
};
use crate::lang::objects::sampler::{Generate, REPEATED_NAMES, UNSET_FIELDS, named, names};
use crate::lang::objects::syntax::{COMMA, STEPS};
use crate::tree::Tree;

impl Generator<'_> {
    pub(super) fn class(&mut self) -> Tree {
        let inherits = !self.classes.is_empty() && self.sampler.maybe(88, &["extends"]);
        let parent = inherits.then(|| {
            if self.sampler.rng.percent(75) { self.classes.len() - 1 } else { self.any_class() }
        });
        self.own = parent.map(|parent| self.classes[parent].clone()).unwrap_or_default();
        // A subclass can set its own fields only if it can leave the others to `super`.
        let initializes = parent.is_none() || self.sampler.maybe(75, &["super", "begin"]);
        let has_fields = initializes && self.sampler.allows(&["field", "set", "begin", "variable"]);
        let fields = if has_fields { self.sampler.some_of(&NUMBERS, 0, 2) } else { Vec::new() };
        let ranks = self.ranks();
        self.own.fields.extend(&fields);
        self.own.methods.extend(&ranks);

        let outer = self.scope.open(self.own.fields.iter().map(|&name| (name, Holds::Number)));
        let mut methods = Vec::from_iter(initializes.then(|| self.initialize(parent, &fields)));
        methods.extend(ranks.into_iter().map(|rank| self.method(Host { parent, rank })));
        self.scope.close(outer);
        self.host = None;

        let name = Tree::name(CLASSES[self.classes.len()]);
        self.classes.push(std::mem::take(&mut self.own));
        let parent =
            parent.map_or(EXTENDS_OBJECT.of([]), |parent| named(&EXTENDS, CLASSES[parent]));
        let fields = Tree::list("", fields.into_iter().map(|name| named(&FIELD, name)));
        CLASS.of([name, parent, fields, Tree::list("", methods)])
    }

    /// The ranks of the methods that a class is to declare.
    fn ranks(&mut self) -> Vec<usize> {
        let mut ranks: Vec<usize> = (0..MAKER).filter(|_| self.sampler.rng.percent(60)).collect();
        if self.sampler.maybe(15, &["proc", "call"]) {
            ranks.push(MAKER);
        }
        if self.sampler.maybe(5, &[REPEATED_NAMES]) {
            ranks.extend(ranks.first().copied());
        }
        ranks
    }

    /// Sets the class's own fields before anything can send a message that reads them.
    fn initialize(&mut self, parent: Option<usize>, fields: &[&'static str]) -> Tree {
        let spare: Vec<_> = NUMBERS.into_iter().filter(|name| !fields.contains(name)).collect();
        let parameters = self.sampler.some_of(&spare, 0, 1);
        self.own.initialize_arity = parameters.len();
        let simple = |generator: &mut Self| match parameters.first() {
            Some(name) if generator.sampler.maybe(60, &["variable"]) => named(&VARIABLE, name),
            _ => generator.literal(),
        };
        let mut steps = Vec::new();
        for field in fields {
            if !self.sampler.maybe(6, &[UNSET_FIELDS]) {
                steps.push(SET.of([Tree::name(*field), simple(self)]));
            }
        }
        if let Some(parent) = parent.filter(|_| !self.sampler.maybe(3, &[UNSET_FIELDS])) {
            let rands = (0..self.classes[parent].initialize_arity).map(|_| simple(self));
            steps.push(SUPER.of([Tree::name("initialize"), Tree::list(COMMA, rands)]));
        }
        if steps.is_empty() || self.sampler.maybe(15, &["begin"]) {
            self.host = Some(Host { parent, rank: MAKER });
            self.sampler.refuel(2);
            steps.push(
                self.within(parameters.iter().map(|&name| (name, Holds::Number)), Self::number),
            );
        }
        let body =
            if steps.len() == 1 { steps.remove(0) } else { BEGIN.of([Tree::list(STEPS, steps)]) };
        METHOD.of([Tree::name("initialize"), names(COMMA, &parameters), body])
    }

    fn method(&mut self, host: Host) -> Tree {
        self.host = Some(host);
        self.sampler.refuel(4);
        let parameters = self.sampler.parameters(&NUMBERS, self.arities[host.rank]);
        let body = self.within(parameters.iter().map(|&name| (name, Holds::Number)), |generator| {
            if host.rank == MAKER { generator.proc(1) } else { generator.number() }
        });
        METHOD.of([Tree::name(METHODS[host.rank]), names(COMMA, &parameters), body])
    }

    pub(super) fn any_class(&mut self) -> usize {
        self.sampler.rng.below(self.classes.len())
    }

    pub(super) fn new_object(&mut self, class: usize) -> Tree {
        let name = if self.sampler.errs(2) { "c9" } else { CLASSES[class] };
        let rands = self.operands(self.classes[class].initialize_arity);
        NEW.of([Tree::name(name), Tree::list(COMMA, rands)])
    }

    /// An expression for an object, and its class.
    pub(super) fn object(&mut self) -> Option<(Tree, usize)> {
        let variable = self.choose(|holds| matches!(holds, Holds::Object(_)));
        let (object, class) = match variable {
            Some((name, Holds::Object(class))) if self.sampler.rng.percent(80) => {
                (named(&VARIABLE, name), class)
            }
            _ if self.classes.is_empty() => return None,
            _ => {
                let class = self.any_class();
                (self.new_object(class), class)
            }
        };
        Some((if self.sampler.rng.percent(10) { self.after_effect(object) } else { object }, class))
    }

    pub(super) fn send(&mut self) -> Option<Tree> {
        let (receiver, class) = self.object()?;
        let rank = self.rank_in(&self.classes[class].clone(), METHODS.len())?;
        let receiver = if self.sampler.errs(2) { self.literal() } else { receiver };
        Some(self.message(Some(receiver), rank))
    }

    pub(super) fn send_to_self(&mut self) -> Option<Tree> {
        let rank = self.rank_in(&self.own.clone(), self.host?.rank)?;
        Some(self.message(Some(SELF_VARIABLE.of([])), rank))
    }

    pub(super) fn super_call(&mut self) -> Option<Tree> {
        let host = self.host?;
        let rank = self.rank_in(&self.classes[host.parent?].clone(), MAKER.min(host.rank + 1))?;
        Some(self.message(None, rank))
    }

    fn rank_in(&mut self, interface: &Interface, bound: usize) -> Option<usize> {
        let ranks: Vec<usize> =
            interface.methods.iter().copied().filter(|&rank| rank < bound).collect();
        self.sampler.rng.choose(&ranks).copied()
    }

    /// A message whose answer is a number. With no receiver, it goes to `super`.
    fn message(&mut self, receiver: Option<Tree>, rank: usize) -> Tree {
        let name = Tree::name(if self.sampler.errs(3) { "m9" } else { METHODS[rank] });
        let rands = Tree::list(COMMA, self.operands(self.arities[rank]));
        let answer = match receiver {
            Some(receiver) => SEND.of([receiver, name, rands]),
            None => SUPER.of([name, rands]),
        };
        if rank == MAKER { self.call_of(answer, 1) } else { answer }
    }
}
