//! From the constructors of a language to its productions, laid out as Racket expressions.

use std::collections::BTreeMap;

use super::{Kind, Shape};
use crate::grade::adapters::grammar::{Field, Production, escaped};
use crate::grade::adapters::racket::code::Datum;
use crate::grade::adapters::racket::code::words::has_part;

/// The productions, and the constructor of each construct.
pub fn productions(shapes: &[Shape]) -> (Vec<Production>, BTreeMap<String, String>) {
    let kinds = || shapes.iter().flat_map(|shape| &shape.fields).flat_map(Kind::parts);
    let fields = shapes.iter().flat_map(|shape| &shape.structure.fields);
    let mentions_strings = fields.into_iter().any(|field| has_part(&field.name, "string str."));
    let names_are_strings = !kinds().any(|kind| *kind == Kind::Symbol)
        && (mentions_strings || kinds().any(|kind| *kind == Kind::String));
    let mut builder = Builder { names_are_strings, punctuation: Vec::new() };
    let (mut productions, mut constructors) = (Vec::new(), BTreeMap::new());
    for shape in shapes {
        let operators = shape.fields.iter().enumerate().find_map(|(at, kind)| match kind {
            Kind::Operator(all) => Some(all.iter().map(|operator| Some((at, operator))).collect()),
            _ => None,
        });
        for operator in operators.unwrap_or(vec![None]) {
            let mut production =
                builder.call(&shape.structure.constructor, &shape.fields, operator);
            let sign = operator.map(|(_, it)| it.quoted().unwrap_or(it).to_string());
            let is_free = |name: &String| {
                !constructors.contains_key(name)
                    && shapes.iter().all(|it| it.structure.name != *name)
            };
            let name = &shape.structure.name;
            production.construct = match sign {
                Some(sign) if is_free(&sign) => sign,
                Some(sign) => format!("{name} {sign}"),
                None => name.clone(),
            };
            production.sort.clone_from(&shape.sort);
            constructors.insert(production.construct.clone(), shape.structure.constructor.clone());
            productions.push(production);
        }
    }
    productions.extend(builder.punctuation);
    (productions, constructors)
}

struct Builder {
    names_are_strings: bool,
    punctuation: Vec<Production>,
}

fn nameless(layout: String, fields: Vec<Field>) -> Production {
    Production { construct: String::new(), sort: String::new(), layout, level: u8::MAX, fields }
}

impl Builder {
    fn call(
        &mut self,
        function: &str,
        kinds: &[Kind],
        operator: Option<(usize, &Datum)>,
    ) -> Production {
        let (mut layout, mut fields) = (format!("({}@[", escaped(function)), Vec::new());
        for (at, kind) in kinds.iter().enumerate() {
            match operator.filter(|(place, _)| *place == at) {
                Some((_, operator)) => layout += &format!(" {}", escaped(&operator.to_string())),
                None => {
                    let (hole, field) = self.hole(kind);
                    layout += &format!("@ {hole}");
                    fields.push(field);
                }
            }
        }
        nameless(layout + "@])", fields)
    }

    fn hole(&mut self, kind: &Kind) -> (&'static str, Field) {
        let Kind::List(item) = kind else { return ("%", self.field(kind)) };
        let item = Box::new(self.field(item));
        ("@<(list @[%@])@>", Field::List { item, separator: "@ ".to_owned(), least: 0 })
    }

    fn field(&mut self, kind: &Kind) -> Field {
        let word = |spelling: &str| Field::Word { spelling: spelling.to_owned() };
        let alternatives = match kind {
            Kind::Term(sort) => return Field::Sort(sort.clone()),
            Kind::Integer | Kind::Unknown => {
                return Field::Integer { negative: Some("-{}".into()) };
            }
            Kind::Boolean => return Field::Boolean { yes: "#t".into(), no: "#f".into() },
            Kind::Character => return Field::Character { spelling: "#\\{}".into() },
            Kind::Name if self.names_are_strings => return word("\"{}\""),
            Kind::String => return word("\"{}\""),
            Kind::Name | Kind::Symbol => return word("'{}"),
            Kind::Operator(all) => {
                return Field::Token { samples: all.iter().map(Datum::to_string).collect() };
            }
            Kind::Tuple(maker, kinds) => vec![self.call(maker, kinds, None)],
            Kind::List(_) => vec![self.alone(kind)],
            Kind::Optional(inner) => vec![self.alone(inner), nameless("#f".to_owned(), Vec::new())],
        };
        let sort = format!("part {}", self.punctuation.len() + 1);
        let sorted = alternatives.into_iter().map(|it| Production { sort: sort.clone(), ..it });
        self.punctuation.extend(sorted);
        Field::Sort(sort)
    }

    fn alone(&mut self, kind: &Kind) -> Production {
        let (hole, field) = self.hole(kind);
        nameless(hole.to_owned(), vec![field])
    }
}
