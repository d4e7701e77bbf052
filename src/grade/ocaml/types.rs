//! A hand-in's types, as the toplevel prints them.

use std::collections::HashMap;
use std::fmt;

use super::lexer::{Cursor, Kind};

/// Bounds the nesting of a type, and the expansion of aliases that multiply.
const DEEPEST: usize = 40;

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

    fn unaliased(&self, of: &Type) -> Type {
        let expand = |of: &Type| {
            let Type::Named(name, args) = of else { return None };
            let Declaration { parameters, body: Body::Alias(other) } = self.0.get(name)? else {
                return None;
            };
            Some(other.instance(parameters, args))
        };
        std::iter::successors(Some(of.clone()), expand).take(DEEPEST).last().unwrap_or(of.clone())
    }

    /// A text that two types share exactly if they are the same.
    pub fn identity(&self, of: &Type) -> String {
        fn expanded(types: &Types, of: &Type, depth: usize) -> Type {
            if depth == 0 {
                of.clone()
            } else {
                types.unaliased(of).map(&|it| expanded(types, it, depth - 1))
            }
        }
        expanded(self, of, 8).to_string()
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

/// Finds the declaration of `name` among those printed.
fn declaration(name: &str, printed: &str) -> Option<Declaration> {
    // Such a type is laid out otherwise in memory, so no value of it may be built.
    if printed.contains("[@@unboxed]") {
        return None;
    }
    let cursor = &mut Cursor::new(printed);
    loop {
        while !["type", "and"].contains(&cursor.take()) {
            cursor.kind()?;
        }
        cursor.eat("nonrec");
        let mut parameters = Vec::new();
        while cursor.kind()? != Kind::Lower || cursor.ahead(0) == "_" {
            parameters.extend(
                Some(cursor.take()).filter(|it| it.starts_with(['\'', '_'])).map(String::from),
            );
        }
        if Some(cursor.take()) == name.rsplit('.').next() {
            return Some(Declaration { parameters, body: body(cursor, name)? });
        }
    }
}

fn body(cursor: &mut Cursor, own_name: &str) -> Option<Body> {
    let mut found = Body::Abstract;
    while cursor.eat("=") {
        cursor.eat("private");
        if cursor.ahead(0) == "{" {
            return fields(cursor).map(Body::Record);
        }
        if cursor.eat("|")
            || cursor.kind()? == Kind::Upper && ![".", "("].contains(&cursor.ahead(1))
        {
            return variants(cursor).map(Body::Variant);
        }
        match arrow(cursor, 0)? {
            Type::Named(name, _) if name == own_name => {}
            // A type that repeats another's constructors is that other.
            other if cursor.ahead(0) == "=" => return Some(Body::Alias(other)),
            other => found = Body::Alias(other),
        }
    }
    Some(found)
}

fn variants(cursor: &mut Cursor) -> Option<Vec<Variant>> {
    let mut counts = [0, 0];
    cursor.separated("|", |cursor| {
        let name =
            (cursor.kind()? == Kind::Upper && cursor.ahead(1) != ":").then(|| cursor.take())?;
        let (labels, args) = match cursor.eat("of") {
            true if cursor.ahead(0) == "{" => fields(cursor)?.into_iter().unzip(),
            true => (Vec::new(), cursor.separated("*", |cursor| applied(cursor, 0))?),
            false => (Vec::new(), Vec::new()),
        };
        let count = &mut counts[usize::from(args.is_empty())];
        *count += 1;
        Some(Variant { name: name.to_owned(), tag: *count - 1, args, labels })
    })
}

fn fields(cursor: &mut Cursor) -> Option<Vec<(String, Type)>> {
    cursor.expect("{")?;
    let fields = cursor.separated(";", |cursor| {
        cursor.eat("mutable");
        let label = cursor.take().to_owned();
        cursor.expect(":")?;
        Some((label, arrow(cursor, 0)?))
    });
    cursor.expect("}").and(fields)
}

/// Labels are dropped, and optional parameters with them, since a full application needs neither.
fn arrow(cursor: &mut Cursor, depth: usize) -> Option<Type> {
    (depth < DEEPEST).then_some(())?;
    let is_optional = cursor.eat("?");
    if cursor.kind()? == Kind::Lower && cursor.ahead(1) == ":" {
        cursor.take();
        cursor.take();
    }
    let mut parts = cursor.separated("*", |cursor| applied(cursor, depth))?;
    let from = if parts.len() == 1 { parts.pop()? } else { Type::Tuple(parts) };
    if !cursor.eat("->") {
        return Some(from);
    }
    let to = arrow(cursor, depth + 1)?;
    Some(if is_optional { to } else { Type::Arrow(from.into(), to.into()) })
}

fn applied(cursor: &mut Cursor, depth: usize) -> Option<Type> {
    let mut args = Vec::new();
    if cursor.eat("(") {
        args = cursor.separated(",", |cursor| arrow(cursor, depth + 1))?;
        cursor.expect(")")?;
    } else if cursor.kind()? == Kind::TypeVariable {
        args.push(Type::Variable(cursor.take().to_owned()));
    }
    for _ in 0..DEEPEST {
        let Some(name) = path(cursor) else { break };
        args = vec![Type::Named(name, args)];
    }
    args.pop()
}

fn path(cursor: &mut Cursor) -> Option<String> {
    let mut name = String::new();
    // The application of a functor, as `Map.Make(String).`, is part of a path too.
    while cursor.kind()? == Kind::Upper {
        name += cursor.take();
        while ["(", ")", "."].contains(&cursor.ahead(0)) {
            name += cursor.take();
        }
    }
    let is_keyword = ["and", "type", "val", "as", "constraint"].contains(&cursor.ahead(0));
    name += (cursor.kind()? == Kind::Lower && !is_keyword).then(|| cursor.take())?;
    if cursor.eat("/") && cursor.take() != "1" {
        name.push('/');
    }
    Some(name)
}

#[cfg(test)]
impl Types {
    /// The types that `root` leads to, among declarations written as the toplevel prints them.
    pub fn declared(root: &str, declarations: &str) -> (Types, Type) {
        let (mut types, root) =
            (Types::default(), Type::of_value(&format!("val it : {root}")).unwrap());
        types.learn(&root, |_| Ok::<_, ()>(declarations.to_owned())).unwrap();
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
