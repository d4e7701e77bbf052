//! Mistakes about instantiating a class.

use rustc_hash::FxHashMap;

use super::{Chosen, MistakeId, waiting};
use crate::lang::pisa::machine::{Label, Labeled, Machine};
use crate::lang::pisa::semantics::domains::Dval;
use crate::lang::pisa::semantics::env::Env;
use crate::lang::pisa::semantics::error::Result;
use crate::lang::pisa::semantics::object::{Obj, eredita};
use crate::lang::pisa::semantics::state::{Loc, Pointer};
use crate::lang::pisa::syntax::{Class, Com, Exp, Id, List, OBJECT, Rule};

/// Commands with the environment to run them in.
type Commands = (List<Id<Com>>, Env);

#[derive(Default)]
pub struct Instances {
    /// The commands of an object's superclasses that have been put off, the root's first.
    put_off: FxHashMap<Pointer, Vec<Commands>>,
    /// The one location of each field declaration.
    shared: FxHashMap<Id<Exp>, Loc>,
    /// The object as it was before the last `Ogg3`.
    inherited: Obj,
}

impl Instances {
    pub fn before(&mut self, chosen: Chosen, m: &mut Machine, next: Labeled) {
        if matches!(next, Labeled::Ogg3(_)) && chosen.has(MistakeId::OverridesIgnored) {
            self.inherited = this(m).1;
        }
    }

    pub fn instead(
        &mut self,
        chosen: Chosen,
        m: &mut Machine,
        next: Labeled,
    ) -> Option<Result<Rule>> {
        match (next, waiting(m)) {
            (Labeled::Ogg1(class), _)
                if chosen.has(MistakeId::SuperArgumentsByPosition)
                    && m.syntax[class].superclass != OBJECT =>
            {
                m.stacks.cstack.pop();
                let count = m.syntax[class].passed.len();
                let first = m.instantiation().apars.iter().take(count).cloned().collect();
                Some(m.start_superclass(class, first))
            }
            (Labeled::Coml(commands), Some(Labeled::Ogg3(_)))
                if chosen.has(MistakeId::SubclassFirst) && is_superclass(m) =>
            {
                m.stacks.cstack.pop();
                self.put_off
                    .entry(this(m).0)
                    .or_default()
                    .push((commands, m.stacks.topenv().clone()));
                Some(Ok(Rule::Operands))
            }
            (Labeled::Ogg3(_), _) if chosen.has(MistakeId::SubclassFirst) && !is_superclass(m) => {
                // The record that is entered last runs first.
                let entered =
                    self.put_off.remove(&this(m).0)?.into_iter().try_for_each(|(commands, r)| {
                        m.newframes(Label::Block(m.syntax[commands][0]), r)
                            .map(|()| m.labelcom(commands))
                    });
                Some(entered.map(|()| Rule::Block))
            }
            _ => None,
        }
    }

    pub fn after(&mut self, chosen: Chosen, m: &mut Machine, taken: Labeled, rule: Rule) {
        match (taken, rule) {
            (Labeled::Ogg2(class), _) if chosen.has(MistakeId::MembersHideParameters) => {
                let (n, _) = this(m);
                let (started, fpars) = (m.instantiation(), &m.syntax[m.syntax[class].parameters]);
                let r = eredita(
                    &started.r.clone().bindlist(fpars, started.apars.clone()),
                    n,
                    &m.currentheap,
                );
                m.stacks.replace_env(r);
            }
            (Labeled::Ogg3(class), Rule::Localenv) => self.add_wrong_members(chosen, m, class),
            (Labeled::Exprd2(e), Rule::Newloc)
                if chosen.has(MistakeId::SharedFields) && declares_a_member(m) =>
            {
                self.share(m, e)
            }
            _ => {}
        }
    }

    fn add_wrong_members(&self, chosen: Chosen, m: &mut Machine, class: Id<Class>) {
        let (n, obj) = this(m);
        let mut r = obj.env().clone();
        if chosen.has(MistakeId::ParametersLeak) {
            let parameters = m.syntax[m.syntax[class].parameters].iter();
            r = parameters.fold(r, |r, &name| r.bind(name, m.stacks.topenv().applyenv(name)));
        }
        for member in self.inherited.members(usize::MAX) {
            if !obj.member(member.name).is_unbound() {
                r = r.bind(member.name, member.value);
            }
        }
        m.currentheap.write(n, Obj::new(r, obj.class()));
    }

    /// The field that `e` has just allocated gives way to the one that it allocated first.
    fn share(&mut self, m: &mut Machine, e: Id<Exp>) {
        let [Dval::Dloc(l)] = m.stacks.tempdvalstack.topmost(1) else { return };
        let shared = *self.shared.entry(e).or_insert(*l);
        let own = std::mem::replace(l, shared);
        let store = m.stacks.topstore_mut();
        let content = store.applystore(own);
        store.0.get_mut(shared).into_iter().for_each(|old| *old = content);
    }
}

/// The object that the top record builds, as it stands.
fn this(m: &Machine) -> (Pointer, Obj) {
    let n = m.instantiation().this.unwrap_or_default();
    (n, m.currentheap.applyheap(n).cloned().unwrap_or_default())
}

/// Whether a subclass waits for the top record.
fn is_superclass(m: &Machine) -> bool {
    matches!(m.stacks.cstack.of_record(m.stacks.records() - 2), [.., Labeled::Ogg2(_)])
}

fn declares_a_member(m: &Machine) -> bool {
    matches!((m.next(), m.stacks.toplabel()), (Some(Labeled::Decl2(_)), Label::Ogg(_)))
}
