//! What can be told about Racket code by reading it: its functions, its structures, and the clauses
//! in which a function takes a structure apart.

mod clauses;
mod datum;
pub mod words;

use std::collections::BTreeSet;

pub use clauses::Clause;
pub use datum::{Datum, is_number, read};

#[derive(Debug, Default)]
pub struct Code {
    pub forms: Vec<Datum>,
    /// Inner functions too.
    pub functions: Vec<Function>,
    pub structures: Vec<Structure>,
}

#[derive(Debug)]
pub struct Function {
    pub name: String,
    /// The required ones.
    pub parameters: Vec<String>,
    /// The whole definition.
    pub form: Datum,
}

/// A structure, or a variant of a datatype.
#[derive(Clone, Debug)]
pub struct Structure {
    pub name: String,
    pub constructor: String,
    /// The datatype of a variant.
    pub datatype: Option<Datatype>,
    pub fields: Vec<StructureField>,
}

#[derive(Clone, Debug)]
pub struct Datatype {
    pub name: String,
    pub predicate: String,
}

#[derive(Clone, Debug)]
pub struct StructureField {
    pub name: String,
    pub predicate: Option<Datum>,
}

impl Code {
    /// Reads a file, and takes its forms out of `(module …)`.
    pub fn of_text(text: &str) -> Code {
        let inside = |form: Datum| match form.head() {
            Some("module") => form.after(3).to_vec(),
            _ => vec![form],
        };
        Code::new(read(text).into_iter().flat_map(inside).collect())
    }

    pub fn new(forms: Vec<Datum>) -> Code {
        let inner = forms.iter().flat_map(|form| form.descendants().skip(1));
        let all = forms.iter().chain(inner.filter(|form| form.head() == Some("define")));
        let functions = all.filter_map(function).take(5000).collect();
        let mut structures = Vec::new();
        for form in &forms {
            structures.extend(structure(form, &structures));
            structures.extend(variants(form).unwrap_or_default());
        }
        Code { forms, functions, structures }
    }

    pub fn function(&self, name: &str) -> Option<&Function> {
        self.functions.iter().find(|function| function.name == name)
    }

    pub fn structure(&self, name: &str) -> Option<&Structure> {
        self.structures.iter().find(|it| it.name == name || it.constructor == name)
    }

    /// The `value` of `(define name value)`.
    pub fn value(&self, name: &str) -> Option<&Datum> {
        self.forms.iter().find_map(|form| match form.items() {
            [_, target, value] if form.head() == Some("define") => {
                (target.symbol() == Some(name)).then_some(value)
            }
            _ => None,
        })
    }

    pub fn defined(&self) -> BTreeSet<&str> {
        let definitions = self.forms.iter().filter(|form| form.head() == Some("define"));
        definitions.filter_map(|form| form.symbols().nth(1)).collect()
    }

    pub fn descendants(&self) -> impl Iterator<Item = &Datum> {
        self.forms.iter().flat_map(Datum::descendants)
    }

    /// The function with this name, and then those that it leads to.
    pub fn reached_from(&self, name: &str) -> Vec<&Function> {
        let mut reached: Vec<&Function> = self.function(name).into_iter().collect();
        let mut next = 0;
        while let Some(function) = reached.get(next) {
            let mentioned: BTreeSet<&str> = function.form.symbols().collect();
            for other in self.functions.iter().filter(|it| mentioned.contains(it.name.as_str())) {
                if reached.iter().all(|known| known.name != other.name) {
                    reached.push(other);
                }
            }
            next += 1;
        }
        reached
    }
}

fn function(form: &Datum) -> Option<Function> {
    form.head().filter(|head| ["define", "define/match", "define/contract"].contains(head))?;
    let (name, parameters) = match form.after(1) {
        [target @ Datum::List(_), ..] => (target.head()?, target.after(1)),
        [name, value] if matches!(value.head(), Some("lambda" | "λ")) => {
            (name.symbol()?, value.items().get(1)?.items())
        }
        _ => return None,
    };
    let required = parameters.iter().map_while(Datum::symbol).take_while(|name| *name != ".");
    let parameters = required.map(String::from).collect();
    Some(Function { name: name.to_owned(), parameters, form: form.clone() })
}

fn field(written: &Datum) -> Option<StructureField> {
    let name = written.symbol().or(written.head())?.to_owned();
    let is_option = |datum: &&Datum| datum.symbol().is_some_and(|word| word.starts_with("#:"));
    let predicate = written.after(1).last().filter(|last| !is_option(last)).cloned();
    Some(StructureField { name, predicate })
}

fn structure(form: &Datum, earlier: &[Structure]) -> Option<Structure> {
    let prefix = match form.head()? {
        "struct" | "serializable-struct" => "",
        "define-struct" => "make-",
        _ => return None,
    };
    let (name, parent, fields) = match form.after(1) {
        [Datum::Symbol(name), Datum::Symbol(parent), fields, ..] => (&**name, &**parent, fields),
        [Datum::Symbol(name), fields, ..] => (&**name, "", fields),
        [both, fields, ..] => (both.head()?, both.after(1).first()?.symbol()?, fields),
        _ => return None,
    };
    let inherited = earlier.iter().find(|it| it.name == parent).map(|it| it.fields.clone());
    let own = fields.items().iter().filter_map(field);
    Some(Structure {
        name: name.to_owned(),
        constructor: format!("{prefix}{name}"),
        datatype: None,
        fields: inherited.into_iter().flatten().chain(own).take(100).collect(),
    })
}

fn variants(form: &Datum) -> Option<Vec<Structure>> {
    let name = form.after(1).first()?.symbol()?.to_owned();
    let (predicate, variants) = match form.head()? {
        "define-datatype" => (form.after(2).first()?.symbol()?.to_owned(), form.after(3)),
        "define-type" => (format!("{name}?"), form.after(2)),
        _ => return None,
    };
    let datatype = Datatype { name, predicate };
    let variant = |written: &Datum| {
        let name = written.head()?.to_owned();
        let fields = written.after(1).iter().filter_map(field).collect();
        let datatype = Some(datatype.clone());
        Some(Structure { constructor: name.clone(), name, datatype, fields })
    };
    Some(variants.iter().filter_map(variant).collect())
}
