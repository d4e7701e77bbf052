//! Classes. Each inherits from, and makes objects of, only those that were made before it.

use super::types::{
    Bindings, CLASSES, FUNCTIONS, MORE_FIELDS, MORE_METHODS, Name, OBJECT, PARAMETERS, PROCEDURES,
    Shape, Type, VALUES, visible,
};
use super::{Generator, USUAL_HEIGHT, den, names};
use crate::lang::pisa::notation::ml::forms::*;
use crate::tree::Tree;

impl Generator<'_> {
    pub fn class(&mut self) -> Tree {
        let own = self.classes.len();
        let parent = match own {
            ..USUAL_HEIGHT => (own > 0 && self.rng.percent(80))
                .then(|| own - 1 - usize::from(own > 1 && self.rng.percent(25))),
            _ => Some(own - 1),
        };
        let (parameters, passed) = self.class_parameters(parent);
        let mut members =
            parent.map_or(Bindings::new(), |parent| self.classes[parent].members.clone());
        self.this = members.clone();
        self.scope = members.iter().chain(&parameters).cloned().collect();
        let mut plain = self.fields(&mut members);
        plain.extend(self.more_fields(&mut members));
        let recursive = self.methods(&mut members);
        let (commands, has_effects) = self.initialisation(&parameters);
        let (superclass, passed) = self
            .faulty_parent(own)
            .unwrap_or((parent.map_or(OBJECT, |parent| CLASSES[parent]), passed));
        let heading = [
            Tree::name(CLASSES[own]),
            names(&parameters),
            Tree::name(superclass),
            list(passed.into_iter().map(Tree::name)),
        ];
        members.retain(|(name, _)| parameters.iter().all(|(parameter, _)| parameter != name));
        let has_effects =
            has_effects || parent.is_some_and(|parent| self.classes[parent].has_effects);
        self.classes.push(Shape { parameters, members, has_effects });
        (self.scope, self.this) = (Bindings::new(), Bindings::new());
        CLASS.of(heading
            .into_iter()
            .chain([BODY.of([list(plain), list(recursive), list(commands)])])
            .collect::<Vec<_>>())
    }

    /// A class's parameters in any order, and the names of those that its superclass needs.
    fn class_parameters(&mut self, parent: Option<usize>) -> (Bindings, Vec<Name>) {
        let mut types: Vec<Type> = parent
            .iter()
            .flat_map(|&parent| &self.classes[parent].parameters)
            .map(|(_, of)| of.clone())
            .collect();
        let needed = types.len();
        if needed < 2
            && !types.iter().any(Type::is_int_variable)
            && self.weight(1, &["Newloc", "Val"]) > 0
            && self.rng.percent(65)
        {
            types.push(Type::variable(Type::Int));
        }
        if types.len() < 3 && self.rng.percent(45) {
            types.push(Type::Int);
        }
        // A parameter that hides a member takes it from the superclass's methods too, and most such
        // programs fail. So a class's parameters usually have names of their own.
        let hides = self.rng.percent(if parent.is_some() { 18 } else { 4 });
        let mut pool = if hides { VALUES } else { PARAMETERS }.to_vec();
        self.rng.shuffle(&mut pool);
        let mut parameters: Bindings = pool.into_iter().zip(types).collect();
        let passed = parameters[..needed].iter().map(|&(name, _)| name).collect();
        self.rng.shuffle(&mut parameters);
        (parameters, passed)
    }

    fn fields(&mut self, members: &mut Bindings) -> Vec<Tree> {
        (0..self.rng.one_of([0, 1, 1, 1, 1, 2]))
            .map(|_| {
                let of = if self.weight(1, &["Newloc", "Val"]) > 0 && self.rng.percent(40) {
                    Type::variable(Type::Int)
                } else {
                    self.denotable(0)
                };
                let (name, of) = member(members, of.pool()[self.rng.below(of.pool().len())], of);
                self.declaration(name, of)
            })
            .collect()
    }

    /// Most of the first `width` names.
    fn more_names(&mut self, pool: &[Name]) -> Vec<Name> {
        pool[..self.width].iter().copied().filter(|_| self.rng.percent(85)).collect()
    }

    fn more_fields(&mut self, members: &mut Bindings) -> Vec<Tree> {
        let names = self.more_names(MORE_FIELDS);
        let field = |name| {
            let of = if self.rng.percent(50) { Type::variable(Type::Int) } else { self.scalar() };
            let (name, of) = member(members, name, of);
            self.declaration(name, of)
        };
        names.into_iter().map(field).collect()
    }

    fn methods(&mut self, members: &mut Bindings) -> Vec<Tree> {
        let mut methods = Bindings::new();
        if self.weight(1, &["Fun", "Appl"]) > 0 && self.rng.percent(30) {
            // A root's pair of getters, of which the second may call the first; or an override.
            let count = if members.iter().any(|(name, _)| *name == FUNCTIONS[0]) { 1 } else { 2 };
            methods
                .extend(FUNCTIONS[..count].iter().map(|name| member(members, name, self.getter())));
        }
        for _ in 0..self.rng.one_of([0, 0, 0, 1, 1, 2]) {
            let Some(of) = self.routine_type() else { break };
            let of = if matches!(of, Type::Function(..)) && self.rng.percent(50) {
                self.getter()
            } else {
                of
            };
            let method = member(members, of.pool()[self.rng.below(of.pool().len())], of);
            methods.extend((!methods.contains(&method)).then_some(method));
        }
        let more = self.more_names(MORE_METHODS);
        methods.extend(more.into_iter().map(|name| member(members, name, self.getter())));
        self.scope.extend(methods.iter().cloned());
        let during_initialisation = std::mem::take(&mut self.this);
        let declarations = methods
            .iter()
            .map(|method @ (name, of)| {
                let is_barred = |other: &Name| rank(other) >= rank(name);
                self.this =
                    members.iter().filter(|(other, _)| !is_barred(other)).cloned().collect();
                let barred: Bindings = visible(&self.scope)
                    .filter(|(other, _)| is_barred(other))
                    .map(|&(other, _)| (other, Type::Reserved))
                    .collect();
                self.within(barred, |g| g.routine(name, of, std::slice::from_ref(method)))
            })
            .collect();
        self.this = during_initialisation;
        declarations
    }

    fn getter(&self) -> Type {
        let parameters: &[Type] =
            if self.allows("several-parameters") { &[] } else { &[Type::Int] };
        Type::Function(parameters.into(), Type::Int.into())
    }

    /// The class's commands, and whether they write to a variable that was passed in.
    fn initialisation(&mut self, parameters: &Bindings) -> (Vec<Tree>, bool) {
        let passed_in = parameters.iter().find(|parameter| {
            parameter.1.is_int_variable() && visible(&self.scope).any(|seen| seen == *parameter)
        });
        let passed_in =
            passed_in.filter(|_| self.weight(1, &["Assign", "Diff"]) > 0 && self.rng.percent(85));
        let mut commands: Vec<Tree> =
            passed_in.iter().map(|&&(name, _)| self.accumulation(den(name), 0)).collect();
        if self.rng.percent(15) {
            commands.extend(self.commands(1, 0).children().iter().cloned());
        }
        (commands, passed_in.is_some())
    }
}

/// Methods call only those of a lower rank. Other members have none.
fn rank(name: &Name) -> Option<usize> {
    FUNCTIONS.iter().chain(PROCEDURES).chain(MORE_METHODS).position(|method| method == name)
}

/// Adds a member. One that overrides keeps the type that the superclass's methods expect.
fn member(members: &mut Bindings, name: Name, of: Type) -> (Name, Type) {
    members.iter().find(|(member, _)| *member == name).cloned().unwrap_or_else(|| {
        members.push((name, of.clone()));
        (name, of)
    })
}
