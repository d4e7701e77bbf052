//! Mistakes about instantiating a class.

use rustc_hash::FxHashMap;

use super::{Chosen, MistakeId, topmost, waiting};
use crate::lang::pisa::machine::{Label, Labeled, Machine};
use crate::lang::pisa::semantics::domains::Dval;
use crate::lang::pisa::semantics::env::Env;
use crate::lang::pisa::semantics::error::Result;
use crate::lang::pisa::semantics::object::{Member, Obj, eredita};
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
                let first = m.instantiation().arguments.iter().take(count).cloned().collect();
                Some(m.enter_superclass(class, first))
            }
            (Labeled::Coml(commands), Some(Labeled::Ogg3(_)))
                if chosen.has(MistakeId::SubclassFirst) && is_superclass(m) =>
            {
                m.stacks.cstack.pop();
                self.put_off.entry(this(m).0).or_default().push((commands, m.topenv().clone()));
                Some(Ok(Rule::Operands))
            }
            (Labeled::Ogg3(_), _) if chosen.has(MistakeId::SubclassFirst) && !is_superclass(m) => {
                // The record that is entered last runs first.
                let entered =
                    self.put_off.remove(&this(m).0)?.into_iter().try_for_each(|(commands, r)| {
                        m.enter(Label::Block(m.syntax[commands][0]), r)
                            .map(|()| m.push_commands(commands))
                    });
                Some(entered.map(|()| Rule::Block))
            }
            _ => None,
        }
    }

    pub fn after(&mut self, chosen: Chosen, m: &mut Machine, taken: Labeled, rule: Rule) {
        match (taken, rule) {
            (Labeled::Ogg2(_), _) if chosen.has(MistakeId::MembersHideParameters) => {
                let (n, _) = this(m);
                m.stacks.envstack.top = eredita(m.topenv(), n, &m.currentheap);
            }
            (Labeled::Ogg3(class), Rule::Localenv) => self.spoil_members(chosen, m, class),
            (Labeled::Exprd2(e), Rule::Newloc)
                if chosen.has(MistakeId::SharedFields) && declares_a_member(m) =>
            {
                self.share(m, e)
            }
            _ => {}
        }
    }

    fn spoil_members(&self, chosen: Chosen, m: &mut Machine, class: Id<Class>) {
        let mut wrong = Vec::new();
        if chosen.has(MistakeId::ParametersLeak) {
            let parameters = m.syntax[m.syntax[class].parameters].iter();
            wrong.extend(
                parameters.map(|&name| (name, Member { value: m.topenv().applyenv(name), class })),
            );
        }
        let (n, obj) = this(m);
        let overridden =
            self.inherited.members().filter(|(name, _)| !obj.member(*name).is_unbound());
        wrong.extend(overridden.map(|(name, member)| (name, member.clone())));
        if !wrong.is_empty() {
            let right = obj.members().map(|(name, member)| (name, member.clone()));
            m.currentheap.write(n, obj.with_members(right.chain(wrong)));
        }
    }

    /// The field that `e` has just allocated gives way to the one that it allocated first.
    fn share(&mut self, m: &mut Machine, e: Id<Exp>) {
        let [Dval::Dloc(l)] = topmost(m.stacks.tempdvalstack.top(), 1) else { return };
        let store = &mut m.stacks.storestack.top;
        let content = store.applystore(*l);
        *l = *self.shared.entry(e).or_insert(*l);
        store.0.get_mut(*l).into_iter().for_each(|shared| *shared = content);
    }
}

/// The object that the top record builds, as it stands.
fn this(m: &mut Machine) -> (Pointer, Obj) {
    let n = m.instantiation().this.unwrap_or_default();
    (n, m.currentheap.applyheap(n).cloned().unwrap_or_default())
}

/// Whether a subclass waits for the top record.
fn is_superclass(m: &Machine) -> bool {
    matches!(m.stacks.cstack.entry(m.stacks.records() - 2), [.., Labeled::Ogg2(_)])
}

fn declares_a_member(m: &Machine) -> bool {
    matches!((m.next(), &m.stacks.labelstack.top), (Some(Labeled::Decl2(_)), Label::Ogg(_)))
}
