//! What a field holds, by its predicate, its uses, the examples, and last its name.

use super::Sorts;
use crate::grade::adapters::racket::code::words::has_part;
use crate::grade::adapters::racket::code::{Datum, Structure};

const MOST_NESTING: usize = 4;
const SIGNS: &str = "+ - * / = < <= > >= quotient remainder modulo max min";
const TERM: &str = "e. exp expr body cuerpo corpo lhs rhs left right l. r. cond test guard then else \
    arg actual rator rand fun";
const NAME: &str = "name nom id. ids. ident var param formal sym field label s. x. string";

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    Unknown,
    Term(String),
    Integer,
    Boolean,
    Character,
    Symbol,
    String,
    /// A symbol or a string, whichever the language's other names are.
    Name,
    /// One of these expressions, such as `+` or `'plus`.
    Operator(Vec<Datum>),
    List(Box<Kind>),
    /// Made by this function, `cons` or `list`.
    Tuple(&'static str, Vec<Kind>),
    /// Or else `#f`.
    Optional(Box<Kind>),
}

impl Kind {
    pub fn list(item: Kind) -> Kind {
        Kind::List(Box::new(item))
    }

    pub fn optional(inner: Kind) -> Kind {
        Kind::Optional(Box::new(inner))
    }

    /// What both say. Where they disagree, this one is preferred.
    pub fn or(self, other: Kind) -> Kind {
        match (self, other) {
            (Kind::Unknown, other) | (Kind::Name, other @ (Kind::Symbol | Kind::String)) => other,
            (Kind::List(own), Kind::List(other)) => Kind::list(own.or(*other)),
            (Kind::Tuple(maker, own), Kind::Tuple(_, other)) if own.len() == other.len() => {
                Kind::Tuple(
                    maker,
                    own.into_iter().zip(other).map(|(own, other)| own.or(other)).collect(),
                )
            }
            (Kind::Operator(mut own), Kind::Operator(other)) => {
                for operator in other {
                    if !own.contains(&operator) {
                        own.push(operator);
                    }
                }
                Kind::Operator(own)
            }
            (Kind::Boolean, _) => Kind::Boolean,
            (Kind::Optional(own), Kind::Boolean) if *own == Kind::Unknown => Kind::Boolean,
            (Kind::Optional(own), Kind::Optional(other)) => Kind::optional(own.or(*other)),
            (Kind::Optional(own), other) => Kind::optional(own.or(other)),
            (own @ (Kind::Name | Kind::Symbol | Kind::String), Kind::Optional(other)) => {
                Kind::optional(own.or(*other))
            }
            (own, _) => own,
        }
    }

    /// This kind and all inside it.
    pub fn parts(&self) -> Vec<&Kind> {
        let inner = match self {
            Kind::List(inner) | Kind::Optional(inner) => inner.parts(),
            Kind::Tuple(_, all) => all.iter().flat_map(Kind::parts).collect(),
            _ => Vec::new(),
        };
        [vec![self], inner].concat()
    }

    pub fn sorts(&self) -> Vec<&str> {
        let sorts = self.parts().into_iter().filter_map(|kind| match kind {
            Kind::Term(sort) => Some(sort.as_str()),
            _ => None,
        });
        sorts.collect()
    }

    /// With `guess` for whatever is unknown.
    fn completed(self, guess: &Kind) -> Kind {
        match self {
            Kind::Unknown => guess.clone(),
            Kind::List(item) => Kind::list(item.completed(guess)),
            Kind::Optional(inner) if *inner == Kind::Unknown && *guess == Kind::Boolean => {
                Kind::Boolean
            }
            Kind::Optional(inner) => Kind::optional(inner.completed(guess)),
            Kind::Tuple(maker, all) => {
                Kind::Tuple(maker, all.into_iter().map(|it| it.completed(&Kind::Name)).collect())
            }
            known => known,
        }
    }
}

fn is_sign(datum: &Datum) -> bool {
    datum.symbol().is_some_and(|name| SIGNS.split(' ').any(|sign| sign == name))
}

impl Sorts<'_> {
    pub(super) fn kind(&self, structure: &Structure, at: usize, examples: &[Datum]) -> Kind {
        let field = &structure.fields[at];
        let declared =
            field.predicate.as_ref().map_or(Kind::Unknown, |it| self.declared(it, MOST_NESTING));
        let calls = examples.iter().chain(&self.code.forms).flat_map(Datum::descendants);
        let calls = calls.filter(|call| call.head() == Some(&structure.constructor));
        let arguments = calls.filter_map(|call| call.after(1).get(at));
        let shown = arguments.fold(Kind::Unknown, |kind, it| kind.or(self.shown(it, MOST_NESTING)));
        // An example may be faulty on purpose, as `(add 1 2)` is where numbers have a constructor.
        let kind = match (declared, self.used(structure, at)) {
            (Kind::Symbol | Kind::Unknown, used @ Kind::Operator(_)) if shown == Kind::Symbol => {
                used
            }
            (Kind::Symbol, used @ Kind::Operator(_)) => used.or(shown),
            (Kind::Symbol, _) if matches!(shown, Kind::Operator(_)) => shown,
            (declared, used) if used.sorts().is_empty() => declared.or(shown).or(used),
            (declared, used) => declared.or(used).or(shown),
        };
        match kind.completed(&self.guess(structure, &field.name)) {
            Kind::Operator(none) if none.is_empty() => {
                let compares = has_part(&structure.name, "comp cmp rel");
                let signs = if compares { ["<", ">", "="] } else { ["+", "-", "*"] };
                Kind::Operator(signs.map(Datum::named).into())
            }
            kind => kind,
        }
    }

    fn declared(&self, predicate: &Datum, room: usize) -> Kind {
        let inner = |predicate| {
            room.checked_sub(1).map_or(Kind::Unknown, |room| self.declared(predicate, room))
        };
        let datatypes = || self.code.structures.iter().filter_map(|it| it.datatype.as_ref());
        match (predicate.symbol().or(predicate.head()).unwrap_or_default(), predicate.after(1)) {
            (name, []) if let Some(datatype) = datatypes().find(|it| it.predicate == name) => {
                Kind::Term(datatype.name.clone())
            }
            ("number?" | "integer?" | "real?" | "exact-integer?" | "natural?", _) => Kind::Integer,
            ("symbol?" | "identifier?", _) => Kind::Symbol,
            ("string?", _) => Kind::String,
            ("boolean?", _) => Kind::Boolean,
            ("char?", _) => Kind::Character,
            ("procedure?", _) => Kind::Operator(Vec::new()),
            ("list?", _) => Kind::list(Kind::Unknown),
            ("list-of" | "listof", [item]) => Kind::list(inner(item)),
            ("maybe", [item])
            | ("or/c", [item, Datum::Boolean(false)] | [Datum::Boolean(false), item]) => {
                Kind::optional(inner(item))
            }
            _ => Kind::Unknown,
        }
    }

    /// The kind of an argument in an example.
    fn shown(&self, argument: &Datum, room: usize) -> Kind {
        let inner =
            |part: &Datum| room.checked_sub(1).map_or(Kind::Unknown, |room| self.shown(part, room));
        let list = |items: Vec<Kind>| match &items[..] {
            [Kind::Symbol | Kind::String, Kind::Term(_)] => Kind::Tuple("list", items),
            _ => Kind::list(items.into_iter().fold(Kind::Unknown, Kind::or)),
        };
        match (argument, argument.head().unwrap_or_default(), argument.after(1)) {
            (Datum::Number(_), ..) => Kind::Integer,
            (Datum::String(_), ..) => Kind::String,
            (Datum::Char(_), ..) => Kind::Character,
            (Datum::Boolean(true), ..) => Kind::Boolean,
            (Datum::Boolean(false), ..) => Kind::optional(Kind::Unknown),
            _ if is_sign(argument.quoted().unwrap_or(argument)) => {
                Kind::Operator(vec![argument.clone()])
            }
            (_, "quote", [Datum::Symbol(_)]) => Kind::Symbol,
            (_, "quote", [Datum::List(items)]) => {
                list(items.iter().map(|it| inner(&it.clone().quote())).collect())
            }
            (_, "quote", [constant]) => inner(constant),
            (_, name, _) if let Some(structure) = self.code.structure(name) => {
                self.sorts.get(&*structure.name).cloned().map_or(Kind::Unknown, Kind::Term)
            }
            (_, "list", items) => list(items.iter().map(inner).collect()),
            (_, "cons", [first, second]) => match [inner(first), inner(second)] {
                [_, Kind::Unknown] => Kind::Unknown,
                [first, Kind::List(rest)] => Kind::list(first.or(*rest)),
                both => Kind::Tuple("cons", both.into()),
            },
            _ => Kind::Unknown,
        }
    }

    fn guess(&self, structure: &Structure, field: &str) -> Kind {
        let is = |words| {
            structure.fields.len() == 1
                && (has_part(&structure.name, words) || has_part(field, words))
        };
        match () {
            _ if is("bool") => Kind::Boolean,
            _ if is("num int. integer entero intero n.") => Kind::Integer,
            _ if has_part(field, NAME) || !has_part(field, TERM) => Kind::Name,
            _ => Kind::Term(self.sorts.get(&*structure.name).unwrap_or(&self.start).clone()),
        }
    }
}
