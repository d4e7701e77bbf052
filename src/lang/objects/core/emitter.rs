//! Appending instructions, and keeping track of the names in scope.

use super::{Address, Binding, Code, Label, Op, Scope, ScopeId, enter};
use crate::lang::objects::error::{Fault, Site};
use crate::lang::objects::names::Names;
use crate::lang::objects::value::Literal;
use crate::source::Symbol;

/// An address costs a hop for each rib. A variable beyond this many is found sooner by its name.
const MOST_HOPS: usize = 256;

/// Appends instructions for one construct after another.
pub struct Emitter<'c> {
    pub code: &'c mut Code,
    /// The construct that the next instructions belong to.
    pub site: Site,
}

impl<'c> Emitter<'c> {
    pub fn new(code: &'c mut Code) -> Self {
        Emitter { code, site: Site::default() }
    }

    pub fn emit(&mut self, op: Op) -> Label {
        self.code.sites.push(self.site);
        enter(&mut self.code.ops, op)
    }

    pub fn here(&self) -> Label {
        self.code.ops.len() as Label
    }

    /// Makes the instruction at `from` jump to the next one to be emitted.
    pub fn land(&mut self, from: Label) {
        let here = self.here();
        if let Op::Jump(target)
        | Op::Branch(target)
        | Op::Round { done: target, .. }
        | Op::Declare(_, target)
        | Op::Initialize(target) = &mut self.code.ops[from as usize]
        {
            *target = here;
        }
    }

    pub fn literal(&mut self, literal: Literal) {
        let index = enter(&mut self.code.literals, literal);
        self.emit(Op::Literal(index));
    }

    pub fn fail(&mut self, fault: Fault) {
        let index = enter(&mut self.code.faults, fault);
        self.emit(Op::Fail(index));
    }

    pub fn load(&mut self, name: Symbol) {
        self.emit(match self.resolve(name) {
            Some((address, Binding::Optional)) => Op::LoadOptional(address),
            Some((address, _)) => Op::Load(address),
            None => Op::LoadNamed(name),
        });
    }

    /// The address of a variable, if lowering can tell it and it is worth having.
    pub fn resolve(&self, name: Symbol) -> Option<(Address, Binding)> {
        self.resolve_within(name, MOST_HOPS)
    }

    pub fn resolve_within(&self, name: Symbol, ribs: usize) -> Option<(Address, Binding)> {
        let visible = self.code.chain.iter().rev().take(ribs).map_while(|scope| *scope);
        visible.zip(0..).find_map(|(scope, ribs)| {
            let scope = &self.code.scopes[scope as usize];
            if self.code.mistakes.fields_of_receiver && matches!(scope.binding, Binding::Method(_))
            {
                return None;
            }
            let Address { up, slot } = self.code.address_in(scope, name, None)?;
            Some((Address { up: up + ribs, slot }, scope.binding))
        })
    }

    /// Brings names into scope. The caller emits whatever makes their rib.
    pub fn open_scope(&mut self, title: &'static str, names: &Names, binding: Binding) -> ScopeId {
        self.check_repetition(names);
        let scope = enter(&mut self.code.scopes, Scope { title, names: names.clone(), binding });
        self.code.chain.push(Some(scope));
        scope
    }

    /// Emits a failure if a name is repeated, and a mistake forbids that.
    pub fn check_repetition(&mut self, names: &Names) {
        let mut places = names.iter().enumerate();
        if self.code.mistakes.repeated_names_refused
            && places.any(|(place, &name)| names.position(name) != Some(place))
        {
            self.fail(Fault::Refused("a repeated name"));
        }
    }

    /// Makes a rib of the topmost operands.
    pub fn bind(&mut self, title: &'static str, names: &Names, binding: Binding) {
        let scope = self.open_scope(title, names, binding);
        self.emit(Op::Bind(scope));
    }

    pub fn unbind(&mut self, ribs: usize) {
        self.code.chain.truncate(self.code.chain.len() - ribs);
        self.emit(Op::Unbind(ribs as u32));
    }

    /// Binds the variables with which every program starts.
    pub fn globals(&mut self, variables: &[(Symbol, i64)]) {
        if !variables.is_empty() {
            variables.iter().for_each(|&(_, value)| self.literal(Literal::integer(value)));
            let names = Names::of(variables.iter().map(|&(name, _)| name));
            self.bind("initial", &names, Binding::Assignable);
        }
    }
}
