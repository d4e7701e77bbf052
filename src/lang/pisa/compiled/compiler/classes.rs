//! Compiling classes.
//!
//! A superclass is looked up in the class's own environment, which is known when the class is
//! declared. So is the whole hierarchy, and with it the field of every member.

use rustc_hash::{FxHashMap, FxHashSet};

use super::commands::sequence;
use super::routines::bind_group;
use super::{Captures, Compiler, Level};
use crate::lang::pisa::compiled::objects::{CompiledClass, Layout, THIS_FIELD};
use crate::lang::pisa::compiled::scope::{Access, Binding, Bindings, Scope, Variable};
use crate::lang::pisa::compiled::vm::{Code, Run};
use crate::lang::pisa::compiled::word::{Tag, Word};
use crate::lang::pisa::syntax::{Block, Class, Id, List, OBJECT, THIS};
use crate::source::Symbol;

/// Classes are declared only by a goal, so their blocks and methods are all one level in.
const LEVEL: usize = 1;

fn field(index: usize) -> Binding {
    Binding::Variable(Variable { level: LEVEL, access: Access::Field(index) })
}

impl Compiler<'_> {
    /// Binds the classes in `scope`, and compiles each after its superclass.
    pub(super) fn classes(&mut self, classes: List<Id<Class>>, scope: &mut Scope) {
        let (syntax, first) = (self.syntax, self.program.classes.len());
        for (index, &class) in (first..).zip(&syntax[classes]) {
            scope.bind(syntax[class].name, Binding::Constant(Word::indexed(Tag::Class, index)));
        }
        for &declaration in &syntax[classes] {
            let Class { parameters, superclass: name, .. } = syntax[declaration];
            let superclass = if name == OBJECT { Word::NOTHING } else { self.outer(name, scope) };
            let parameters = parameters.len();
            self.program.classes.push(CompiledClass {
                declaration,
                parameters,
                superclass,
                layout: None,
            });
        }
        let mut met = FxHashSet::default();
        for index in first..self.program.classes.len() {
            let way_up = self.ancestry(index).take_while(|&it| it >= first && met.insert(it));
            for class in way_up.collect::<Vec<_>>().into_iter().rev() {
                self.program.classes[class].layout = self.layout(class, first, scope);
            }
        }
    }

    /// What a name denotes in the environment of the classes.
    fn outer(&self, name: Symbol, scope: &Scope) -> Word {
        scope.own(name).map_or(Word::NOTHING, |binding| binding.at_toplevel(self.globals))
    }

    /// A class and its superclasses, without end if they are cyclic.
    fn ancestry(&self, class: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(class), |&class| {
            let superclass = self.program.classes[class].superclass;
            superclass.is(Tag::Class).then(|| superclass.index())
        })
    }

    /// `None` if the class cannot be instantiated. The classes from `first` on share `outer`.
    fn layout(&mut self, class: usize, first: usize, outer: &Scope) -> Option<Layout> {
        let Class { parameters, superclass, passed, body, .. } =
            self.syntax[self.program.classes[class].declaration];
        let (parameters, passed) = (&self.syntax[parameters], &self.syntax[passed]);
        self.spend(1 + parameters.len() + passed.len()).then_some(())?;
        let parent =
            if superclass == OBJECT { None } else { Some(self.parent(class, passed.len())?) };
        let above = parent.and_then(|parent| self.program.classes[parent].layout.as_ref());
        let first_parameter = above.map_or(THIS_FIELD + 1, |layout| layout.size);
        let inherited = above.map(|layout| layout.members.clone()).unwrap_or_default();
        let fields: FxHashMap<_, _> = parameters.iter().copied().zip(first_parameter..).collect();
        let passed =
            passed.iter().filter(|_| parent.is_some()).map(|name| fields.get(name).copied());
        let passed = passed.collect::<Option<_>>()?;

        let mut scope = Scope::of_class(inherited.clone(), outer.clone());
        fields.iter().for_each(|(&name, &index)| scope.bind(name, field(index)));
        if parent.is_none() {
            scope.bind(THIS, field(THIS_FIELD));
        }
        let first_declared = first_parameter + parameters.len();
        let size = first_declared + body.plain.len();
        let body = self.class_block(body, first_declared, &mut scope);

        let is_declared_earlier = parent.is_some_and(|parent| parent < first);
        let mut members = self.members(inherited, is_declared_earlier, &scope, outer);
        parameters.iter().for_each(|name| _ = members.remove_mut(name));
        Some(Layout { parent: parent.zip(Some(passed)), first_parameter, size, members, body })
    }

    /// The inherited members and the names in `scope`, less the names that `outer` binds. The
    /// inherited ones need that test only if their class was declared in another environment.
    fn members(
        &mut self,
        inherited: Bindings,
        test_all: bool,
        scope: &Scope,
        outer: &Scope,
    ) -> Bindings {
        let mut members = inherited.clone();
        let retested = test_all.then_some(&inherited).into_iter().flatten();
        for (&name, &binding) in retested.chain(scope.own_bindings()) {
            self.spend(1);
            if self.outer(name, outer).is(Tag::Nothing) {
                members.insert_mut(name, binding);
            } else {
                members.remove_mut(&name);
            }
        }
        members
    }

    /// The superclass, if it has a layout, takes so many arguments and makes no cycle.
    fn parent(&mut self, class: usize, arguments: usize) -> Option<usize> {
        let parent = self.ancestry(class).nth(1)?;
        let (classes, declaration) =
            (&self.program.classes, self.program.classes[class].declaration);
        (classes[parent].layout.is_some() && classes[parent].parameters == arguments)
            .then_some(())?;
        // A script can declare a class again, over an environment that has its first declaration.
        if !self.program.subclasses.insert(declaration) {
            let above: Vec<usize> = self.ancestry(parent).collect();
            self.spend(above.len());
            let classes = &self.program.classes;
            above.iter().all(|&it| classes[it].declaration != declaration).then_some(())?;
        }
        Some(parent)
    }

    /// The plain declarations go in the object's record, from the field `first` on.
    fn class_block(&mut self, block: Block, first: usize, scope: &mut Scope) -> Code {
        let level = || Level { own: 0, next_slot: 1, captures: Captures::default() };
        let mut steps = Vec::new();
        self.levels.push(level());
        for (index, &(name, e)) in (first..).zip(&self.syntax[block.plain]) {
            let value = self.denotation(e, scope).into_code();
            scope.bind(name, field(index));
            steps.push(Code::new(move |vm, frame| {
                let word = value.run(vm, frame)?;
                *vm.field(frame, index) = word;
                Ok(word)
            }));
        }
        self.leave_level();
        match self.group(block.recursive, scope) {
            Ok(group) => {
                bind_group(scope, &group.words, Variable { level: LEVEL, access: Access::Own })
            }
            Err(failing) => steps.push(failing),
        }
        self.levels.push(level());
        steps.extend(self.commands(block.commands, scope));
        self.leave_level();
        sequence(steps)
    }
}
