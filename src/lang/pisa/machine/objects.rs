//! The steps that instantiate a class: the lecture's `applyclass` and `itsemobj`.

use rustc_hash::FxHashSet;

use super::Labeled::{Ogg1, Ogg2, Ogg3};
use super::stacks::Instantiation;
use super::{Label, Machine};
use crate::lang::pisa::semantics::closure::makeclass;
use crate::lang::pisa::semantics::domains::{Dval, Eval};
use crate::lang::pisa::semantics::env::Definition;
use crate::lang::pisa::semantics::error::{Fault, Result};
use crate::lang::pisa::semantics::object::{Obj, eredita, findsuperargs, localenv};
use crate::lang::pisa::semantics::primitives::{self, check_arity};
use crate::lang::pisa::semantics::state::Pointer;
use crate::lang::pisa::syntax::{Class, Id, List, OBJECT, Rule, THIS};

impl Machine<'_, '_> {
    /// Binds the classes in the top record's environment, each seeing them all.
    pub(super) fn semclasslist(&mut self, cl: List<Id<Class>>) {
        let definition = |c| -> Definition { Box::new(move |rr| makeclass(c, rr)) };
        let functional = self.syntax[cl].iter().map(|&c| (self.syntax[c].name, definition(c)));
        self.stacks.replace_env(self.stacks.topenv().clone().fix(functional.collect()));
    }

    /// Opens a record for the class `ev1`, with its parameters bound.
    pub(super) fn applyclass(
        &mut self,
        ev1: Dval,
        apars: Vec<Dval>,
        subclasses: FxHashSet<Id<Class>>,
    ) -> Result<()> {
        let closure = primitives::class(ev1)?;
        let (class, r) = (closure.code(), closure.env().clone());
        if subclasses.contains(&class) {
            return Err(Fault::CyclicInheritance.into());
        }
        let fpars = &self.syntax[self.syntax[class].parameters];
        check_arity(fpars.len(), apars.len())?;
        let rho = r.clone().bindlist(fpars, apars.iter().cloned());
        let instantiation = Instantiation { class, r, apars, this: None, subclasses };
        self.newframes(Label::Ogg(Box::new(instantiation)), rho)?;
        self.push([Ogg1(class)]);
        Ok(())
    }

    /// `Ogg1`: a class under `Object` makes the object, and any other waits for its superclass.
    pub(super) fn itsemobj1(&mut self, class: Id<Class>) -> Result<Rule> {
        let Class { parameters, superclass, passed, .. } = self.syntax[class];
        let (fpars, superpars) = (&self.syntax[parameters], &self.syntax[passed]);
        if superclass == OBJECT {
            let n = self.currentheap.0.add(Obj::default());
            self.stacks.replace_env(self.stacks.topenv().clone().bind(THIS, Dval::Dobject(n)));
            self.start_block(class, n);
            self.collect_if_due();
            Ok(Rule::Root)
        } else {
            let superargs = findsuperargs(fpars, &self.instantiation().apars, superpars)?;
            self.start_superclass(class, superargs)
        }
    }

    /// `Ogg2`: the superclass has left the object, whose members go under the parameters.
    pub(super) fn itsemobj2(&mut self, class: Id<Class>) -> Rule {
        let Eval::Object(n) = self.pop_eval() else { unreachable!("a class leaves an object") };
        let fpars = &self.syntax[self.syntax[class].parameters];
        let Instantiation { r, apars, .. } = self.instantiation();
        let newenv = eredita(r, n, &self.currentheap).bindlist(fpars, apars.iter().cloned());
        self.stacks.replace_env(newenv);
        self.start_block(class, n);
        Rule::Eredita
    }

    /// `Ogg3`: the record's environment becomes the object.
    pub(super) fn itsemobj3(&mut self, class: Id<Class>) -> Rule {
        let Instantiation { r, this, .. } = self.instantiation();
        let lobj = this.expect("the class under `Object` has made it");
        let newenv = localenv(self.stacks.topenv(), class, r, self.syntax);
        self.currentheap.write(lobj, newenv);
        self.stacks.tempvalstack.push(Eval::Object(lobj));
        Rule::Localenv
    }

    pub fn start_superclass(&mut self, class: Id<Class>, superargs: Vec<Dval>) -> Result<Rule> {
        let superclass = self.instantiation().r.applyenv(self.syntax[class].superclass);
        let mut subclasses = std::mem::take(&mut self.instantiation_mut().subclasses);
        subclasses.insert(class);
        self.push([Ogg2(class)]);
        self.applyclass(superclass, superargs, subclasses)?;
        Ok(Rule::Super)
    }

    fn start_block(&mut self, class: Id<Class>, n: Pointer) {
        self.instantiation_mut().this = Some(n);
        self.push([Ogg3(class)]);
        self.push_block(self.syntax[class].body);
    }

    pub fn instantiation(&self) -> &Instantiation {
        match self.stacks.labelstack.last() {
            Some(Label::Ogg(instantiation)) => instantiation,
            other => unreachable!("an Ogg construct in a record labelled {other:?}"),
        }
    }

    fn instantiation_mut(&mut self) -> &mut Instantiation {
        match self.stacks.labelstack.last_mut() {
            Some(Label::Ogg(instantiation)) => instantiation,
            other => unreachable!("an Ogg construct in a record labelled {other:?}"),
        }
    }
}
