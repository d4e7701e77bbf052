//! The core that all three languages are lowered to: instructions for a machine with a stack of
//! operands, an environment of ribs, and a stack of calls.
//!
//! Lowering turns each variable into an address, and each EOPL field into a slot of one flat
//! vector. Every instruction keeps the span and the rule of the construct that it came from.

mod classes;
mod emitter;
mod lower;
mod op;

use std::rc::Rc;

use rustc_hash::FxHashMap;

pub use classes::{ClassId, ClassText, Classes, Layout};
pub use emitter::Emitter;
pub use lower::{Lower, Lowering};
pub use op::{Address, Label, Op};

use super::error::{Fault, Site};
use super::names::{Names, Winner};
use super::primitives::Truth;
use super::syntax::{ExpId, Procedure};
use super::value::Literal;
use crate::source::Symbol;

pub type ScopeId = u32;
pub type LambdaId = u32;

/// Instructions, and the tables that they refer to. At a prompt it grows phrase by phrase.
#[derive(Clone, Default)]
pub struct Code {
    pub ops: Vec<Op>,
    /// One for each instruction.
    pub sites: Vec<Site>,
    pub literals: Vec<Literal>,
    pub scopes: Vec<Scope>,
    pub lambdas: Vec<Lambda>,
    pub layouts: Vec<Rc<Layout>>,
    pub faults: Vec<Fault>,
    pub classes: Classes,
    /// Where the code of each named term starts.
    pub terms: FxHashMap<ExpId, Label>,
    /// The scopes around the next instruction, the innermost last. Past a `None`, lowering cannot
    /// tell what the environment will hold.
    chain: Vec<Option<ScopeId>>,
    pub truth: Truth,
    /// The value of an assignment, unless that is the value assigned.
    pub assignment_gives: Option<Literal>,
    /// What a new field holds, unless it is unset.
    pub blank_field: Option<Literal>,
    pub mistakes: MachineMistakes,
}

/// The names of a rib.
#[derive(Clone)]
pub struct Scope {
    pub title: &'static str,
    pub names: Names,
    pub binding: Binding,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binding {
    Assignable,
    Constant,
    /// An assignment is accepted and has no effect: a mistake.
    IgnoresAssignment,
    /// The empty rib of a field's expression, which runs where the field is read: a mistake.
    Delayed,
    /// The names of a function in the class language, which an initializer leaves unbound.
    Optional,
    /// The parameters of an EOPL method of this class. The rib's link is the receiver, whose
    /// vector of fields thus serves as the outermost rib.
    Method(ClassId),
}

#[derive(Clone)]
pub struct Lambda {
    pub name: Option<Symbol>,
    pub text: Rc<Procedure>,
    pub scope: ScopeId,
    pub entry: Label,
    /// The instruction after its body.
    pub end: Label,
}

/// The ways in which a mistake changes what the machine does. Each language's `mistakes.rs` sets them.
#[derive(Clone, Copy, Debug, Default)]
pub struct MachineMistakes {
    pub procedures_see_caller: bool,
    pub methods_see_caller: bool,
    pub surplus_arguments: bool,
    pub operands_right_to_left: bool,
    pub letrec_not_recursive: bool,
    pub oldest_method_wins: bool,
    pub oldest_field_wins: bool,
    pub fields_hide_parameters: bool,
    pub one_instance: bool,
    pub method_as_argument: bool,
    pub subclass_init_first: bool,
    pub own_init_only: bool,
    pub own_fields_only: bool,
    pub closures_keep_self: bool,
    pub self_not_restored: bool,
    pub clones_share_fields: bool,
    pub update_adds_field: bool,
    pub fields_of_receiver: bool,
    pub unchecked_guards: bool,
    pub operands_before_operator: bool,
    pub bindings_right_to_left: bool,
    pub repeated_names_refused: bool,
    pub clones_allow_shared_fields: bool,
    pub self_needs_object: bool,
    pub both_branches: bool,
    pub inherited_fields_hidden: bool,
    pub receiver_not_current: bool,
}

impl Code {
    /// Where `name` is, counting from a rib of this scope, if that rib or its receiver has it.
    /// The fields are those of the method's own class, unless `class` gives another.
    pub fn address_in(
        &self,
        scope: &Scope,
        name: Symbol,
        class: Option<ClassId>,
    ) -> Option<Address> {
        let own = scope.names.position(name).map(|slot| Address { up: 0, slot: slot as u32 });
        let Binding::Method(host) = scope.binding else { return own };
        let field = || {
            let winner = if self.mistakes.oldest_field_wins { Winner::Last } else { Winner::First };
            let class = class.unwrap_or(host);
            if self.mistakes.inherited_fields_hidden {
                self.classes.text(class).fields.position(name)?;
            }
            let slot = self.classes.field_slot(class, name, winner)?;
            Some(Address { up: 1, slot })
        };
        if self.mistakes.fields_hide_parameters { field().or(own) } else { own.or_else(field) }
    }
}

/// Appends to a table, and gives the new entry's index.
pub fn enter<T>(table: &mut Vec<T>, entry: T) -> u32 {
    table.push(entry);
    table.len() as u32 - 1
}
