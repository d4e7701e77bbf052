//! Working out the forms of a type from its declaration.

use super::{Form, Id, Kind, Sort, Sorts};
use crate::grade::adapters::ocaml::term::{Constructor, Term};
use crate::grade::adapters::ocaml::types::{Shape, Type, Types, Variant};
use crate::grade::adapters::ocaml::vocabulary::{Name, type_named, words};
use crate::ocaml::quoted;

/// A polymorphic type can have instances without end.
const MOST_SORTS: usize = 200;
const MOST_FORMS: usize = 500;
/// Bounds the tuples, records and wrappers in one form, which aliases can multiply.
const MOST_PARTS: usize = 100;

pub struct Builder<'a> {
    pub types: &'a Types,
    pub sorts: &'a mut Sorts,
}

/// A template, and the types of its holes.
struct Draft {
    template: Term,
    holes: Vec<Type>,
}

impl Builder<'_> {
    pub fn sort(&mut self, of: &Type) -> Id {
        let is_full = self.sorts.all.len() >= MOST_SORTS;
        let identity = self.types.identity(of);
        let key = if is_full && !self.sorts.ids.contains_key(&identity) { "" } else { &identity };
        if let Some(&known) = self.sorts.ids.get(key) {
            return known;
        }
        let id = self.sorts.all.len();
        self.sorts.ids.insert(key.to_owned(), id);
        let (name, kind) = (of.to_string(), Kind::Unusable);
        self.sorts.all.push(Sort { name, kind, forms: Vec::new(), left_out: Vec::new() });
        if !is_full {
            self.sorts.all[id].kind = self.fill(id, of);
        }
        id
    }

    fn fill(&mut self, id: Id, of: &Type) -> Kind {
        match self.types.shape(of) {
            Shape::Basic(name) if name != "unit" => basic(&name).unwrap_or(Kind::Unusable),
            Shape::List(item) => Kind::List(self.sort(&item)),
            Shape::Variants(all) if all.len() > 1 => self.variants(id, of, &all),
            _ => {
                let Some(draft) = self.draft(of) else { return Kind::Unusable };
                let name = draft.template.as_con().map_or("", |(name, _)| name).to_owned();
                self.add(id, &name, draft);
                Kind::Group
            }
        }
    }

    fn add(&mut self, id: Id, name: &str, Draft { template, holes }: Draft) {
        let holes = holes.iter().map(|hole| self.sort(hole)).collect();
        self.sorts.all[id].forms.push(Form { name: Name::new(name), template, holes });
    }

    fn variants(&mut self, id: Id, of: &Type, all: &[Variant]) -> Kind {
        if let Some(kind) = self.container(id, of, all) {
            return kind;
        }
        let is_tag = are_tags(all);
        for variant in all.iter().take(MOST_FORMS) {
            let Some(draft) = self.written(variant).filter(|_| is_tag || !is_made(variant)) else {
                self.sorts.all[id].left_out.push(Name::new(&variant.name));
                continue;
            };
            let cases = if is_tag { Vec::new() } else { self.cases(variant, &draft) };
            if cases.is_empty() {
                self.add(id, &variant.name, draft);
            }
            for (name, case) in cases.into_iter().take(MOST_FORMS) {
                self.add_case(id, variant, &name, case);
            }
        }
        if is_tag { Kind::Tag } else { Kind::Syntax }
    }

    /// An operator that two constructors take in the same way is named after the second as well.
    fn add_case(&mut self, id: Id, carrier: &Variant, name: &str, case: Draft) {
        if self.sorts[id].forms.len() >= MOST_FORMS {
            return;
        }
        let holes: Vec<Id> = case.holes.iter().map(|hole| self.sort(hole)).collect();
        let is_taken =
            self.sorts[id].forms.iter().any(|it| it.name.text == name && it.holes == holes);
        let name = if is_taken { format!("{}_{name}", carrier.name) } else { name.to_owned() };
        self.add(id, &name, case);
    }

    /// An option, or a list with constructors of its own.
    fn container(&mut self, id: Id, of: &Type, all: &[Variant]) -> Option<Kind> {
        let [one, other] = all else { return None };
        let (end, link) = if one.args.is_empty() { (one, other) } else { (other, one) };
        let (ending, linking) = (self.written(end)?, self.written(link)?);
        let is_own = |hole: &Type| self.types.identity(hole) == self.types.identity(of);
        let (last, items) = linking.holes.split_last().filter(|_| end.args.is_empty())?;
        let kind = if link.name == "Some" {
            Kind::Optional(self.sort(&link.args[0]))
        } else if is_own(last) && !items.is_empty() && !items.iter().any(is_own) {
            let item = if let [only] = items { only.clone() } else { Type::Tuple(items.to_vec()) };
            Kind::Chain(self.sort(&item))
        } else {
            return None;
        };
        self.add(id, &end.name, ending);
        self.add(id, &link.name, linking);
        Some(kind)
    }

    /// The constructs of a constructor that carries an operator or a literal.
    fn cases(&self, carrier: &Variant, draft: &Draft) -> Vec<(String, Draft)> {
        let choices = draft.holes.iter().map(|hole| self.choices(carrier, hole, draft.holes.len()));
        let mut choices = choices.enumerate().filter(|(_, choices)| !choices.is_empty());
        let (Some((at, choices)), None) = (choices.next(), choices.next()) else {
            return Vec::new();
        };
        let case = |(name, inner): (String, Draft)| {
            let part = |hole| if hole == at { inner.template.clone() } else { Term::hole() };
            let template = draft.template.filled(&mut (0..).map(part));
            let holes = [&draft.holes[..at], &inner.holes, &draft.holes[at + 1..]].concat();
            (name, Draft { template, holes })
        };
        choices.into_iter().map(case).collect()
    }

    /// The operators or literals that a hole stands for, among `holes` in all.
    fn choices(&self, carrier: &Variant, hole: &Type, holes: usize) -> Vec<(String, Draft)> {
        match self.types.shape(hole) {
            Shape::Basic(name) if name == "string" && holes > 1 => {
                let is_operator = Name::new(&carrier.name).means("Prim");
                let draft =
                    |sign: &str| Draft { template: Term::Str(quoted(sign)), holes: Vec::new() };
                let signs = self.sorts.operators.iter().filter(|_| is_operator);
                signs.map(|sign| (sign.clone(), draft(sign))).collect()
            }
            Shape::Variants(all) if !are_tags(&all) && all.iter().all(|it| it.name != "Some") => {
                let written = all.iter().filter(|it| !is_made(it));
                let written = written.filter_map(|it| Some((it.name.clone(), self.written(it)?)));
                let written: Vec<(String, Draft)> = written.collect();
                let is_literal = |of: &Type| matches!(self.types.shape(of), Shape::Basic(_));
                let is_choice = |(_, draft): &(String, Draft)| {
                    draft.holes.is_empty()
                        || holes == 1 && is_constant(carrier) && draft.holes.iter().all(is_literal)
                };
                if written.iter().all(is_choice) { written } else { Vec::new() }
            }
            _ => Vec::new(),
        }
    }

    fn draft(&self, of: &Type) -> Option<Draft> {
        let (mut holes, mut room) = (Vec::new(), MOST_PARTS);
        Some(Draft { template: self.part(of, &mut holes, &mut room)?, holes })
    }

    /// `None` if the constructor holds something that cannot be written.
    fn written(&self, variant: &Variant) -> Option<Draft> {
        let (mut holes, mut room) = (Vec::new(), MOST_PARTS);
        Some(Draft { template: self.applied(variant, &mut holes, &mut room)?, holes })
    }

    fn applied(&self, variant: &Variant, holes: &mut Vec<Type>, room: &mut usize) -> Option<Term> {
        let parts = variant.args.iter().map(|arg| self.part(arg, holes, room));
        let parts: Vec<Term> = parts.collect::<Option<_>>()?;
        let is_inline = !variant.labels.is_empty();
        let labelled = |parts| Term::Record(variant.labels.iter().cloned().zip(parts).collect());
        let args = if is_inline { vec![labelled(parts)] } else { parts };
        let (name, tag) = (variant.name.clone(), variant.tag);
        Some(Term::Con(Constructor { name, args, tag, is_inline, ..Constructor::default() }))
    }

    fn part(&self, of: &Type, holes: &mut Vec<Type>, room: &mut usize) -> Option<Term> {
        *room = room.checked_sub(1)?;
        if is_position(of) {
            let mut own = Vec::new();
            let template = self.unfolded(of, &mut own, room)?;
            if let Some(zeros) = own.iter().map(|it| self.zero(it)).collect::<Option<Vec<_>>>() {
                return Some(template.filled(&mut zeros.into_iter()));
            }
        }
        self.unfolded(of, holes, room)
    }

    fn unfolded(&self, of: &Type, holes: &mut Vec<Type>, room: &mut usize) -> Option<Term> {
        match self.types.shape(of) {
            Shape::Unknown if matches!(of, Type::Variable(_)) => return Some(Term::con("()", [])),
            Shape::Basic(name) if name == "unit" => return Some(Term::con("()", [])),
            Shape::Basic(name) => basic(&name).map(|_| ())?,
            Shape::List(item) => drop(self.part(&item, &mut Vec::new(), room)?),
            Shape::Tuple(parts) => {
                let parts = parts.iter().map(|part| self.part(part, holes, room));
                return parts.collect::<Option<_>>().map(Term::Tuple);
            }
            Shape::Record(fields) if fields.iter().all(|(label, _)| label != "contents") => {
                let field =
                    |(label, of): (String, Type)| Some((label, self.part(&of, holes, room)?));
                return fields.into_iter().map(field).collect::<Option<_>>().map(Term::Record);
            }
            Shape::Variants(all) if all.len() == 1 => return self.applied(&all[0], holes, room),
            Shape::Variants(_) => {}
            Shape::Record(_) | Shape::Function(_) | Shape::Unknown => return None,
        }
        holes.push(of.clone());
        Some(Term::hole())
    }

    fn zero(&self, of: &Type) -> Option<Term> {
        match self.types.identity(of).as_str() {
            "int" => Some(Term::Int(0)),
            "string" => Some(Term::Str(quoted(""))),
            "bool" => Some(Term::con("false", [])),
            _ => None,
        }
    }
}

fn basic(name: &str) -> Option<Kind> {
    let all = [Kind::Int, Kind::Float, Kind::Bool, Kind::Char, Kind::Str];
    let at = ["int", "float", "bool", "char", "string"].iter().position(|it| *it == name)?;
    Some(all[at])
}

/// Whether the constructors name types, as in `TInt | TBool`.
fn are_tags(all: &[Variant]) -> bool {
    let constants = all.iter().filter(|it| it.args.is_empty());
    constants.filter_map(|it| type_named(&it.name)).any(|name| ["int", "bool"].contains(&name))
}

/// Whether its name says that it only makes an expression of a literal.
fn is_constant(carrier: &Variant) -> bool {
    let name = carrier.name.to_lowercase();
    ["val", "const", "cost", "cst", "lit", "atom"].iter().any(|word| name.contains(word))
}

/// Whether its name says that only an evaluator makes it: a closure, or a location.
fn is_made(variant: &Variant) -> bool {
    let is_number = matches!(&variant.args[..], [Type::Named(name, _)]
        if name.ends_with("int") || name.ends_with("loc"));
    words(&variant.name).iter().any(|word| {
        ["closure", "clos", "clo", "chiusura", "clausura"].contains(&word.as_str())
            && variant.args.len() > 1
            || is_number && ["loc", "location", "addr", "address", "ptr"].contains(&word.as_str())
    })
}

/// Whether it is a place in a source text, which means nothing to an evaluator.
fn is_position(of: &Type) -> bool {
    let Type::Named(name, _) = of else { return false };
    let name = name.rsplit('.').next().unwrap_or(name);
    ["position", "pos", "span", "info", "srcloc"].contains(&name)
}
