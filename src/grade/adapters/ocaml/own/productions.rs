//! The grammar of a solution's syntax types, whose programs are written as OCaml terms.

use std::collections::HashMap;

use super::Role;
use crate::grade::adapters::grammar::{Entry, Field, Grammar, Production, SEQUENCE, escaped};
use crate::grade::adapters::ocaml::sorts::{Form, Id, Kind, Sorts};
use crate::grade::adapters::ocaml::term::Term;

const LIST: &str = "[@|%@]]";

/// Which functions are called in sequences.
#[derive(Clone, Copy)]
pub enum Calls {
    None,
    /// The only one, which is called in no other way.
    Only,
    Second,
    /// All of them, in any order.
    Any,
}

pub struct Productions<'s> {
    sorts: &'s Sorts,
    productions: Vec<Production>,
    roles: Vec<Role>,
    /// The grammar's name for each sort that has its productions, or is getting them.
    names: HashMap<Id, String>,
}

impl<'s> Productions<'s> {
    pub fn new(sorts: &'s Sorts) -> Self {
        Productions { sorts, productions: Vec::new(), roles: Vec::new(), names: HashMap::new() }
    }

    pub fn grammar(
        mut self,
        functions: &[&str],
        subjects: &[Id],
        calls: Calls,
        reads: bool,
    ) -> (Grammar, Vec<Role>) {
        let sorts: Vec<String> = subjects.iter().map(|&subject| self.sort(subject)).collect();
        let mut entries = vec![Entry { name: functions[0].to_owned(), sort: sorts[0].clone() }];
        match calls {
            Calls::Only => entries[0].sort = self.calls(0, &sorts[0]),
            Calls::None => {}
            Calls::Second => entries
                .push(Entry { name: functions[1].to_owned(), sort: self.calls(1, &sorts[1]) }),
            Calls::Any => {
                for (index, (name, sort)) in functions.iter().zip(&sorts).enumerate() {
                    let (layout, fields) =
                        (format!("{} (%)", escaped(name)), vec![Field::Sort(sort.clone())]);
                    self.add("", "any call", layout, fields, Role::Call(index));
                }
                entries
                    .push(Entry { name: functions[1].to_owned(), sort: self.calls(0, "any call") });
            }
        }
        for entry in entries.iter_mut().filter(|_| reads) {
            let fields =
                vec![Field::Sort(entry.sort.clone()), Field::Input { separator: " ".to_owned() }];
            entry.sort += " with input";
            self.add("", &entry.sort, "%@ (* input: % *)".to_owned(), fields, Role::WithInput);
        }
        (Grammar { productions: self.productions, entries }, self.roles)
    }

    fn calls(&mut self, function: usize, item: &str) -> String {
        let sort = format!("{SEQUENCE}{item}");
        let field = Field::List {
            item: Field::Sort(item.to_owned()).into(),
            separator: ";@ ".to_owned(),
            least: 1,
        };
        self.add("", &sort, LIST.to_owned(), vec![field], Role::Calls(function));
        sort
    }

    fn add(&mut self, construct: &str, sort: &str, layout: String, fields: Vec<Field>, role: Role) {
        let (construct, sort) = (construct.to_owned(), sort.to_owned());
        self.productions.push(Production { construct, sort, layout, level: u8::MAX, fields });
        self.roles.push(role);
    }

    /// The name of a sort, which gets its productions the first time.
    fn sort(&mut self, id: Id) -> String {
        if let Some(name) = self.names.get(&id) {
            return name.clone();
        }
        let sort = &self.sorts[id];
        let is_taken = self.names.values().any(|name| *name == sort.name);
        let name = if is_taken { format!("{} {id}", sort.name) } else { sort.name.clone() };
        self.names.insert(id, name.clone());
        if sort.forms.is_empty() {
            let layout = if matches!(sort.kind, Kind::List(_)) { LIST } else { "%" };
            let fields = vec![self.field(id)];
            self.add("", &name, layout.to_owned(), fields, Role::Group);
        }
        let first = self.productions.len();
        for (index, form) in sort.forms.iter().enumerate() {
            let role = match (sort.kind, index) {
                (Kind::Syntax, _) => Role::Construct,
                (Kind::Chain(_), 0) => Role::End,
                (Kind::Chain(_), _) => Role::Link,
                (Kind::Optional(_), _) => Role::Optional(form.name.text.clone()),
                (Kind::Tag, _) => Role::Tag(form.name.text.clone()),
                _ => Role::Group,
            };
            let construct = if role == Role::Construct { &form.name.text } else { "" };
            self.add(construct, &name, self.layout(form), Vec::new(), role);
        }
        // The fields come afterwards, so that the productions of one sort stay together.
        for (index, form) in sort.forms.iter().enumerate() {
            self.productions[first + index].fields =
                form.holes.iter().map(|&it| self.field(it)).collect();
        }
        name
    }

    fn field(&mut self, id: Id) -> Field {
        let negative = Some("(-{})".to_owned());
        match self.sorts[id].kind {
            Kind::Int => Field::Integer { negative },
            Kind::Float => Field::Float { negative },
            Kind::Bool => Field::Boolean { yes: "true".to_owned(), no: "false".to_owned() },
            Kind::Char => Field::Character { spelling: "'{}'".to_owned() },
            Kind::Str => Field::Word { spelling: "\"{}\"".to_owned() },
            Kind::List(item) => {
                let is_list = matches!(self.sorts[item].kind, Kind::List(_));
                let item = if is_list { Field::Sort(self.sort(item)) } else { self.field(item) };
                Field::List { item: item.into(), separator: ";@ ".to_owned(), least: 0 }
            }
            _ if self.sorts[id].forms.is_empty() => Field::Token { samples: vec!["()".to_owned()] },
            _ => Field::Sort(self.sort(id)),
        }
    }

    fn layout(&self, form: &Form) -> String {
        let mut holes = form.holes.iter().map(|&hole| self.sorts[hole].kind);
        layout(&form.template, &mut holes)
    }
}

fn layout(template: &Term, holes: &mut (impl Iterator<Item = Kind> + Clone)) -> String {
    let is_literal = !matches!(
        holes.clone().next(),
        Some(Kind::Syntax | Kind::Tag | Kind::Optional(_) | Kind::Chain(_) | Kind::Group)
    );
    let mut joined =
        |parts: &[Term]| Vec::from_iter(parts.iter().map(|it| layout(it, holes))).join(",@ ");
    match template {
        Term::Con(con) => match &con.args[..] {
            [] => con.name.clone(),
            [Term::Opaque(_)] if is_literal => format!("{} {}", con.name, joined(&con.args)),
            [Term::Record(_) | Term::Tuple(_)] => format!("{} {}", con.name, joined(&con.args)),
            args => format!("{}(@[{}@])", con.name, joined(args)),
        },
        Term::Tuple(parts) => format!("(@|{}@])", joined(parts)),
        Term::Record(fields) => {
            let fields =
                fields.iter().map(|(label, it)| format!("{label} = {}", layout(it, holes)));
            format!("{{ @[{}@] }}", Vec::from_iter(fields).join(";@ "))
        }
        Term::Opaque(_) => {
            if matches!(holes.next(), Some(Kind::List(_))) { LIST } else { "%" }.to_owned()
        }
        constant => escaped(&constant.tree().flat()),
    }
}
