//! Classes and objects at run time.
//!
//! An object is one record, with a field for each parameter and plain declaration of each of its
//! classes, the root's first. Its methods are closed over that record, so they take no room in it.

use std::cell::Cell;

use rustc_hash::FxHashSet;

use super::memory::FIRST_FIELD;
use super::operand::wrong_kind;
use super::scope::{Access, Binding, Bindings, Variable};
use super::vm::{Code, Program, Run, Vm, failure};
use super::word::{Tag, Word};
use crate::lang::pisa::semantics::absence::Searched;
use crate::lang::pisa::semantics::error::{Error, Fault, Result};
use crate::lang::pisa::syntax::{Class, Exp, Id, Site};
use crate::source::Symbol;

/// The last class whose block has finished for the object, or 0 before any has.
const CLASS_FIELD: usize = FIRST_FIELD;
pub const THIS_FIELD: usize = FIRST_FIELD + 1;

pub struct CompiledClass {
    pub declaration: Id<Class>,
    pub parameters: usize,
    /// What the name of its superclass denotes.
    pub superclass: Word,
    /// `None` if the way up to `Object` has an error.
    pub layout: Option<Layout>,
}

pub struct Layout {
    /// The superclass, and the fields that hold its arguments.
    pub parent: Option<(usize, Vec<usize>)>,
    pub first_parameter: usize,
    /// The words of a record that has the fields of this class and its superclasses.
    pub size: usize,
    /// A field that holds nothing counts as no member.
    pub members: Bindings,
    /// Its frame starts with a word that holds the record.
    pub body: Code,
}

impl Program {
    fn layout(&self, class: usize) -> &Layout {
        self.classes[class]
            .layout
            .as_ref()
            .expect("the class has an object, or a subclass with one")
    }

    /// The members of the object whose record `holder` holds.
    pub fn members_of(&self, records: &[Word], holder: Word) -> Vec<(Symbol, Word)> {
        let class = records[holder.address() + CLASS_FIELD];
        let members = self.declared_members(class).into_iter().flatten();
        let values = members.map(|(&name, &member)| (name, value_of(member, holder, records)));
        values.filter(|(_, word)| !word.is(Tag::Nothing)).collect()
    }

    /// `class` is what an object has in its field for that.
    fn declared_members(&self, class: Word) -> Option<&Bindings> {
        class.is(Tag::Class).then(|| &self.layout(class.index()).members)
    }
}

#[inline(always)]
fn value_of(member: Binding, holder: Word, records: &[Word]) -> Word {
    match member {
        Binding::Routine(code, _) => code.closed_like(holder),
        Binding::Variable(Variable { access: Access::Field(field), .. }) => {
            records[holder.address() + field]
        }
        Binding::Constant(word) => word,
        Binding::Variable(_) | Binding::Global(_) => unreachable!("a member lies in its object"),
    }
}

impl Vm<'_> {
    /// A new object of `class`, whose arguments start at `frame`.
    pub fn instantiate(
        &mut self,
        class: Word,
        (frame, arguments): (usize, usize),
        site: Site,
    ) -> Result<Word> {
        let Some(layout) = &self.class_taking(class, arguments, site)?.layout else {
            return Err(self.error_on_the_way_up(class, site));
        };
        let address = self.memory.add_record(layout.size);
        let fields = &mut self.memory.records[address + layout.first_parameter..][..arguments];
        fields
            .iter_mut()
            .zip(self.memory.stack.iter().skip(frame))
            .for_each(|(to, from)| *to = *from);
        let this = Word::indexed(Tag::Object, self.memory.heap.add(Word::holding(address)));
        self.memory.records[address + THIS_FIELD] = this;
        let holder = self.allocated(Word::holding(address), layout.size + 1, frame, site)?;
        self.set(frame, holder)?;
        self.initialise(class.index(), frame, site)?;
        Ok(*self.field(frame, THIS_FIELD))
    }

    /// Runs the blocks of the superclasses, and then that of `class`.
    fn initialise(&mut self, class: usize, frame: usize, site: Site) -> Result<Word> {
        self.one_call_deeper(site, |vm| {
            let (program, address) = (vm.program, vm.get(frame).address());
            let layout = program.layout(class);
            if let Some((parent, passed)) = &layout.parent {
                let record = &mut vm.memory.records[address..];
                for (&from, to) in passed.iter().zip(program.layout(*parent).first_parameter..) {
                    record[to] = record[from];
                }
                vm.initialise(*parent, frame, program.classes[class].declaration.into())?;
            }
            layout.body.run(vm, frame)?;
            *vm.field(frame, CLASS_FIELD) = Word::indexed(Tag::Class, class);
            Ok(Word::NOTHING)
        })
    }

    /// The error that instantiating a class without a layout comes to first.
    #[cold]
    fn error_on_the_way_up(&self, mut class: Word, mut site: Site) -> Error {
        let mut met = FxHashSet::default();
        while met.len() < self.calls_left {
            let CompiledClass { declaration, superclass, .. } = self.program.classes[class.index()];
            let Class { parameters, passed, .. } = self.syntax[declaration];
            (class, site) = (superclass, declaration.into());
            met.insert(declaration);
            let is_unknown = |name: &&Symbol| !self.syntax[parameters].contains(name);
            if let Some(&name) = self.syntax[passed].iter().find(is_unknown) {
                return failure(Fault::NoSuchParameter(name), site);
            }
            if class.is(Tag::Class)
                && met.contains(&self.program.classes[class.index()].declaration)
            {
                return failure(Fault::CyclicInheritance, site);
            }
            if let Err(error) = self.class_taking(class, passed.len(), site) {
                return error;
            }
        }
        self.too_deep(site)
    }
}

impl<'a> Vm<'a> {
    fn class_taking(&self, word: Word, arguments: usize, site: Site) -> Result<&'a CompiledClass> {
        if !word.is(Tag::Class) {
            return Err(wrong_kind(Fault::NoClass, word, site));
        }
        match &self.program.classes[word.index()] {
            class if class.parameters == arguments => Ok(class),
            class => Err(failure(Fault::Arity { parameters: class.parameters, arguments }, site)),
        }
    }
}

/// `Field(object, name)`, for what it denotes. It remembers where the last two classes that it met
/// keep the member.
pub struct Member<A> {
    object: A,
    name: Symbol,
    e: Id<Exp>,
    known: [Cell<(Word, Binding)>; 2],
}

impl<A> Member<A> {
    pub fn new(object: A, name: Symbol, e: Id<Exp>) -> Self {
        let no_class = (Word::ZERO, Binding::Constant(Word::NOTHING));
        Member { object, name, e, known: [no_class, no_class].map(Cell::new) }
    }

    #[inline(never)]
    fn search(&self, program: &Program, class: Word) -> Binding {
        let found = program.declared_members(class).and_then(|members| members.get(&self.name));
        let member = found.copied().unwrap_or(Binding::Constant(Word::NOTHING));
        self.known[1].set(self.known[0].replace((class, member)));
        member
    }

    #[cold]
    #[inline(never)]
    fn absent(&self, vm: &mut Vm, class: Word) -> Word {
        let program = vm.program;
        vm.absences.note(self.e, || {
            let names = program.declared_members(class).into_iter().flat_map(Bindings::keys);
            let last = class.is(Tag::Class).then(|| program.classes[class.index()].declaration);
            Searched::Object(names.copied().collect(), last)
        });
        Word::not_found(self.e)
    }
}

impl<A: Run> Run for Member<A> {
    #[inline(always)]
    fn run(&self, vm: &mut Vm, frame: usize) -> Result<Word> {
        let object = self.object.run(vm, frame)?;
        if !object.is(Tag::Object) {
            return Err(wrong_kind(Fault::NotAnObject, object, self.e));
        }
        let Some(&holder) = vm.memory.heap.words.get(object.index()) else {
            return Ok(self.absent(vm, Word::ZERO));
        };
        let class = vm.memory.records[holder.address() + CLASS_FIELD];
        let known = self.known.iter().map(Cell::get).find(|known| known.0 == class);
        let member = known.map_or_else(|| self.search(vm.program, class), |known| known.1);
        let word = value_of(member, holder, &vm.memory.records);
        Ok(if word.is(Tag::Nothing) { self.absent(vm, class) } else { word })
    }
}
