//! What the machine's blocks hold, in the terms in which `check` compares them.

use super::Machine;
use super::heap::{Handle, Role};
use crate::lang::objects::compare::Contents;
use crate::lang::objects::core::Code;
use crate::lang::objects::names::{INITIALIZE, NAMELESS, SUPER};
use crate::lang::objects::value::Kind;

impl Machine {
    pub fn contents(&self, entity: &Handle, code: &Code) -> Contents<Handle> {
        let block = &self.heap[entity.key];
        let class = block.link.map(|class| class.value(Kind::Class));
        let (source, names, last) = match &block.role {
            Role::Free | Role::Rib(..) | Role::Reference => (None, vec![NAMELESS], None),
            Role::Closure(lambda) => (Some(code.lambdas[*lambda as usize].text.span), vec![], None),
            Role::Instance(class) => {
                let mut chain: Vec<_> = code.classes.chain(*class).collect();
                chain.reverse();
                let fields = chain.iter().flat_map(|&class| code.classes.text(class).fields.iter());
                (code.classes.text(*class).span, fields.copied().collect(), None)
            }
            Role::Object(layout) => {
                (None, layout.names.to_vec(), class.map(|class| (NAMELESS, class)))
            }
            Role::Class(made) => {
                let text = code.classes.text(made.text);
                let names = [INITIALIZE].into_iter().chain(text.methods.iter().copied());
                (text.span, names.collect(), class.map(|parent| (SUPER, parent)))
            }
        };
        let members = names.into_iter().zip(block.slots.iter().cloned()).chain(last);
        Contents { source, members: members.collect() }
    }
}
