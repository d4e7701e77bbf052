//! The steps that instantiate a class: the lecture's `applyclass` and `itsemobj`.

use super::Labeled::{Ogg1, Ogg2, Ogg3};
use super::stacks::Instantiation;
use super::{Label, Machine};
use crate::lang::pisa::semantics::domains::{Dval, Eval};
use crate::lang::pisa::semantics::error::Result;
use crate::lang::pisa::semantics::object::{Obj, Subclasses, eredita, findsuperargs, localenv};
use crate::lang::pisa::semantics::primitives::{self, check_arity};
use crate::lang::pisa::semantics::state::Pointer;
use crate::lang::pisa::syntax::{Class, Id, OBJECT, Rule, THIS};

impl Machine<'_, '_> {
    /// Opens a record for `class`, with the `count` arguments on the temporaries.
    pub fn applyclass(&mut self, class: Dval, count: usize) -> Result<Rule> {
        let arguments = self.stacks.tempdvalstack.take(count).collect();
        self.enter_class(class, arguments, Subclasses::default())?;
        Ok(Rule::New)
    }

    fn enter_class(
        &mut self,
        class: Dval,
        arguments: Vec<Dval>,
        mut below: Subclasses,
    ) -> Result<()> {
        let (class, classes) = primitives::class(class)?;
        below.meet(class)?;
        let parameters = &self.syntax[self.syntax[class].parameters];
        check_arity(parameters.len(), arguments.len())?;
        let r = classes.clone().bindlist(parameters, arguments.iter().cloned());
        self.enter(
            Label::Ogg(Box::new(Instantiation { class, classes, arguments, this: None, below })),
            r,
        )?;
        self.push(Ogg1(class));
        Ok(())
    }

    /// `Ogg1`: a root class makes the object, and any other waits for its superclass.
    pub(super) fn itsemobj1(&mut self, class: Id<Class>) -> Result<Rule> {
        let Class { parameters, superclass, passed, .. } = self.syntax[class];
        if superclass != OBJECT {
            let syntax = self.syntax;
            let arguments = findsuperargs(
                &syntax[parameters],
                &self.instantiation().arguments,
                &syntax[passed],
            )?;
            return self.enter_superclass(class, arguments);
        }
        let n = self.currentheap.0.add(Obj::default());
        self.stacks.envstack.top = self.take_env().bind(THIS, Dval::Dobject(n));
        self.start_block(class, n);
        self.allocated();
        Ok(Rule::Root)
    }

    pub fn enter_superclass(&mut self, class: Id<Class>, arguments: Vec<Dval>) -> Result<Rule> {
        let name = self.syntax[class].superclass;
        let waiting = self.instantiation();
        let superclass = waiting.classes.applyenv(name);
        let below = std::mem::take(&mut waiting.below);
        self.push(Ogg2(class));
        self.enter_class(superclass, arguments, below)?;
        Ok(Rule::Super)
    }

    /// `Ogg2`: the superclass has left the object, whose members go under the parameters.
    pub(super) fn itsemobj2(&mut self, class: Id<Class>) -> Rule {
        let Eval::Object(n) = self.pop_eval() else { unreachable!("a class leaves an object") };
        let waiting = self.instantiation();
        let (classes, arguments) =
            (waiting.classes.clone(), std::mem::take(&mut waiting.arguments));
        let parameters = &self.syntax[self.syntax[class].parameters];
        self.stacks.envstack.top =
            eredita(&classes, n, &self.currentheap).bindlist(parameters, arguments);
        self.start_block(class, n);
        Rule::Eredita
    }

    /// `Ogg3`: the record's environment becomes the object.
    pub(super) fn itsemobj3(&mut self, class: Id<Class>) -> Rule {
        let finished = self.instantiation();
        let (n, classes) =
            (finished.this.expect("the root class made it"), finished.classes.clone());
        self.currentheap
            .write(n, localenv(&self.stacks.envstack.top, class, &classes, self.syntax));
        self.stacks.tempvalstack.push(Eval::Object(n));
        Rule::Localenv
    }

    fn start_block(&mut self, class: Id<Class>, n: Pointer) {
        self.instantiation().this = Some(n);
        self.push(Ogg3(class));
        self.push_block(self.syntax[class].body);
    }

    pub fn instantiation(&mut self) -> &mut Instantiation {
        match &mut self.stacks.labelstack.top {
            Label::Ogg(instantiation) => instantiation,
            other => unreachable!("an Ogg construct in a record labelled {other:?}"),
        }
    }
}
