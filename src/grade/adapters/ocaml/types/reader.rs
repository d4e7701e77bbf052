//! Reading types and their declarations as the toplevel prints them.

use super::{Body, DEEPEST, Declaration, Type, Variant};
use crate::ocaml::{Cursor, Kind};

/// Finds the declaration of `name` among those printed.
pub fn declaration(name: &str, printed: &str) -> Option<Declaration> {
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
pub fn arrow(cursor: &mut Cursor, depth: usize) -> Option<Type> {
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
