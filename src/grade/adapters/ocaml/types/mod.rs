//! A submission's types, as the toplevel prints them.

mod reader;

use std::cell::Cell;
use std::collections::HashMap;
use std::fmt;

use reader::{arrow, declaration};

use crate::ocaml::Cursor;

/// Bounds the nesting of a type, and the expansion of aliases that multiply.
const DEEPEST: usize = 40;
/// Aliases are not expanded further in a type that has this many parts.
const LARGEST: usize = 500;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Type {
    Variable(String),
    Named(String, Vec<Type>),
    Tuple(Vec<Type>),
    Arrow(Box<Type>, Box<Type>),
}

#[derive(Clone, Debug)]
pub struct Declaration {
    parameters: Vec<String>,
    body: Body,
}

#[derive(Clone, Debug)]
enum Body {
    Abstract,
    Alias(Type),
    Variant(Vec<Variant>),
    Record(Vec<(String, Type)>),
}

#[derive(Clone, Debug)]
pub struct Variant {
    pub name: String,
    /// Those with arguments and those without are numbered apart.
    pub tag: usize,
    pub args: Vec<Type>,
    /// The names of the arguments, if they are an inline record.
    pub labels: Vec<String>,
}

/// What a type is once its aliases are seen through.
pub enum Shape<'a> {
    /// A built-in or abstract type without arguments.
    Basic(String),
    List(Type),
    Tuple(Vec<Type>),
    Record(Vec<(String, Type)>),
    Variants(std::borrow::Cow<'a, [Variant]>),
    /// With its result.
    Function(Type),
    Unknown,
}

/// The declarations of the named types that have been met.
#[derive(Default)]
pub struct Types(HashMap<String, Declaration>);

impl Type {
    /// Reads the type in `val name : type`.
    pub fn of_value(printed: &str) -> Option<Type> {
        let cursor = &mut Cursor::new(printed);
        cursor.expect("val")?;
        cursor.take();
        cursor.expect(":")?;
        arrow(cursor, 0)
    }

    pub fn parts(&self) -> Vec<&Type> {
        match self {
            Type::Variable(_) => Vec::new(),
            Type::Named(_, parts) | Type::Tuple(parts) => parts.iter().collect(),
            Type::Arrow(from, to) => vec![from, to],
        }
    }

    fn size(&self) -> usize {
        1 + self.parts().into_iter().map(Type::size).sum::<usize>()
    }

    fn map(&self, change: &impl Fn(&Type) -> Type) -> Type {
        match self {
            Type::Variable(_) => self.clone(),
            Type::Named(name, args) => Type::Named(name.clone(), args.iter().map(change).collect()),
            Type::Tuple(parts) => Type::Tuple(parts.iter().map(change).collect()),
            Type::Arrow(from, to) => Type::Arrow(change(from).into(), change(to).into()),
        }
    }

    fn instance(&self, parameters: &[String], args: &[Type]) -> Type {
        let Type::Variable(name) = self else {
            return self.map(&|it| it.instance(parameters, args));
        };
        let at = parameters.iter().position(|parameter| parameter == name);
        at.and_then(|at| args.get(at)).unwrap_or(self).clone()
    }
}

/// As an annotation in OCaml.
impl fmt::Display for Type {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let joined =
            |sign| self.parts().iter().map(ToString::to_string).collect::<Vec<_>>().join(sign);
        match self {
            Type::Variable(_) => write!(out, "_"),
            Type::Named(name, _) if name.contains('/') => write!(out, "_"),
            Type::Named(name, args) if args.is_empty() => write!(out, "{name}"),
            Type::Named(name, _) => write!(out, "({}) {name}", joined(", ")),
            Type::Tuple(_) => write!(out, "({})", joined(" * ")),
            Type::Arrow(..) => write!(out, "({})", joined(" -> ")),
        }
    }
}

impl Types {
    pub fn has_constructor(&self, name: &str) -> bool {
        self.are_alternatives(name, name)
    }

    /// Whether one type has both constructors.
    pub fn are_alternatives(&self, one: &str, other: &str) -> bool {
        self.0.values().any(|declaration| match &declaration.body {
            Body::Variant(all) => {
                [one, other].iter().all(|name| all.iter().any(|it| it.name == *name))
            }
            _ => false,
        })
    }

    /// Learns every declaration that `root` leads to. `show` gives what `#show_type` prints.
    pub fn learn<E>(
        &mut self,
        root: &Type,
        mut show: impl FnMut(&str) -> Result<String, E>,
    ) -> Result<(), E> {
        const BUILT_IN: [&str; 8] =
            ["int", "bool", "string", "char", "float", "unit", "list", "array"];
        let mut waiting = vec![root.clone()];
        while let Some(next) = waiting.pop() {
            waiting.extend(next.parts().into_iter().cloned());
            let Type::Named(name, _) = next else { continue };
            if BUILT_IN.contains(&name.as_str()) || self.0.contains_key(&name) {
                continue;
            }
            let found = if name.contains('/') { None } else { declaration(&name, &show(&name)?) };
            let found =
                found.unwrap_or(Declaration { parameters: Vec::new(), body: Body::Abstract });
            match &found.body {
                Body::Abstract => {}
                Body::Alias(other) => waiting.push(other.clone()),
                Body::Variant(all) => waiting.extend(all.iter().flat_map(|it| it.args.clone())),
                Body::Record(fields) => waiting.extend(fields.iter().map(|(_, it)| it.clone())),
            }
            self.0.insert(name, found);
        }
        Ok(())
    }

    /// Whether a later definition has taken the name of a type that was met, as `exp/2` shows.
    pub fn has_shadowed(&self) -> bool {
        self.0.keys().any(|name| name.contains('/'))
    }

    /// How many types have a constructor of this name.
    pub fn constructors_named(&self, name: &str) -> usize {
        let has_it = |body: &Body| matches!(body, Body::Variant(all) if all.iter().any(|it| it.name == name));
        self.0.values().filter(|declaration| has_it(&declaration.body)).count()
    }

    pub fn unaliased(&self, of: &Type) -> Type {
        let expand = |of: &Type| {
            let Type::Named(name, args) = of else { return None };
            let Declaration { parameters, body: Body::Alias(other) } = self.0.get(name)? else {
                return None;
            };
            (of.size() < LARGEST).then(|| other.instance(parameters, args))
        };
        std::iter::successors(Some(of.clone()), expand).take(DEEPEST).last().unwrap_or(of.clone())
    }

    /// A text that two types share exactly if they are the same.
    pub fn identity(&self, of: &Type) -> String {
        fn expanded(types: &Types, of: &Type, depth: usize, room: &Cell<usize>) -> Type {
            if depth == 0 || room.replace(room.get().saturating_sub(1)) == 0 {
                return of.clone();
            }
            types.unaliased(of).map(&|it| expanded(types, it, depth - 1, room))
        }
        expanded(self, of, 8, &Cell::new(LARGEST)).to_string()
    }

    pub fn shape(&self, of: &Type) -> Shape<'_> {
        let (name, mut args) = match self.unaliased(of) {
            Type::Variable(_) => return Shape::Unknown,
            Type::Tuple(parts) => return Shape::Tuple(parts),
            Type::Arrow(_, to) => return Shape::Function(*to),
            Type::Named(name, args) => (name, args),
        };
        let declared = self.0.get(&name).map(|it| (&it.body, &it.parameters[..]));
        match declared {
            _ if of.size() > LARGEST => Shape::Unknown,
            Some((Body::Variant(all), [])) => Shape::Variants(all.into()),
            Some((Body::Variant(all), parameters)) => {
                let instance = |it: &Variant| Variant {
                    args: it.args.iter().map(|arg| arg.instance(parameters, &args)).collect(),
                    ..it.clone()
                };
                Shape::Variants(all.iter().map(instance).collect())
            }
            Some((Body::Record(fields), parameters)) => Shape::Record(
                fields
                    .iter()
                    .map(|(label, it)| (label.clone(), it.instance(parameters, &args)))
                    .collect(),
            ),
            _ if args.is_empty() => Shape::Basic(name),
            _ if name == "list" => Shape::List(args.remove(0)),
            _ => Shape::Unknown,
        }
    }
}

#[cfg(any(test, fuzzing))]
impl Types {
    /// The types that `root` leads to, among declarations written as the toplevel prints them.
    pub fn declared(root: &str, declarations: &str) -> (Types, Type) {
        let root = Type::of_value(&format!("val it : {root}")).unwrap_or(Type::Tuple(Vec::new()));
        let mut types = Types::default();
        let Ok(()) =
            types.learn(&root, |_| Ok::<_, std::convert::Infallible>(declarations.to_owned()));
        (types, root)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn aliases_are_seen_through() {
        let (types, root) =
            Types::declared("v env * (ide -> v)", "type 't env = ide -> 't type ide = string");
        assert_eq!(types.identity(&root), "((string -> v) * (string -> v))");
    }

    #[test]
    fn aliases_that_multiply_stay_small() {
        let wide =
            (0..9).map(|at| format!("type t{at} = {} int ", format!("t{} * ", at + 1).repeat(30)));
        let deep = (0..39).map(|at| format!("type 'a d{at} = ('a * 'a) d{} ", at + 1));
        let (types, root) = Types::declared("t0 * int d0", &wide.chain(deep).collect::<String>());
        assert!(types.identity(&root).len() < 100_000);
    }

    #[test]
    fn constant_constructors_are_numbered_apart() {
        let (types, root) =
            Types::declared("t", "type nonrec t = A of int * t | B | C of (int * t) | D");
        let Shape::Variants(all) = types.shape(&root) else { panic!("not a variant") };
        let found: Vec<_> = all.iter().map(|it| (it.tag, it.args.len())).collect();
        assert_eq!(found, [(0, 2), (0, 0), (1, 1), (1, 0)]);
    }

    #[test]
    fn a_path_may_apply_a_functor() {
        let (types, root) = Types::declared("int env", "type 'a env = 'a Map.Make(String).t");
        assert_eq!(types.identity(&root), "(int) Map.Make(String).t");
    }

    #[test]
    fn labels_and_optional_parameters_are_dropped() {
        let read = Type::of_value("val f : ?debug:bool -> e:M.exp -> 'a list -> exp/1").unwrap();
        assert_eq!(read.to_string(), "(M.exp -> ((_) list -> exp))");
    }
}
