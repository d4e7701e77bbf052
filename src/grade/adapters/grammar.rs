//! The syntax of a course's own language, as a host finds it in the teacher's solution.
//!
//! A program is an ordinary [`Tree`]. A node has one child for each field of its production:
//!
//! | Field | Child |
//! |---|---|
//! | `Sort` | a `Tree::Node` of a production of that sort |
//! | `List`, `Input` | a `Tree::List` with the field's separator |
//! | `Word` | a `Tree::Name`, spelled as in the source, quotes included |
//! | any other | a `Tree::Text`, spelled as in the source |

use std::collections::{BTreeSet, HashMap};

use serde::{Deserialize, Serialize};

use crate::tree::{Form, Tree};

/// How the name of a sort begins if its programs are sequences of calls.
pub const SEQUENCE: &str = "sequence of ";

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Grammar {
    /// In the order of the solution's text.
    pub productions: Vec<Production>,
    /// The main entry point first. The sort of a program's root says which one runs it.
    pub entries: Vec<Entry>,
}

/// A way to run programs.
///
/// An entry point that threads an environment through several calls has a sort of its own, with
/// one production that is no construct and holds a list of the calls' arguments. So has one whose
/// programs read input: its production holds the program and a [`Field::Input`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Entry {
    /// The solution's function.
    pub name: String,
    pub sort: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Production {
    /// The solution's name for it, which topics and feedback use. It is empty for punctuation: a
    /// tuple, an option, a record, one repetition of a group, the wrapper of a whole program.
    /// An operator that is a constant of its own type is a construct, as is the node that holds it.
    pub construct: String,
    pub sort: String,
    /// As in [`Form::layout`], with one hole for each field. See [`escaped`].
    pub layout: String,
    /// As in [`Form::level`]; `u8::MAX` if it never needs parentheses.
    pub level: u8,
    pub fields: Vec<Field>,
}

/// In a `spelling`, `{}` stands for the plain text: `"{}"`, `'{}`, `#\{}`, `(-{})`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Field {
    Sort(String),
    /// Brackets belong to the production's layout, so an item that is a list needs a production.
    List {
        item: Box<Field>,
        separator: String,
        least: usize,
    },
    /// Decimal digits. `negative` is the spelling of a negative number, if there is one.
    Integer {
        negative: Option<String>,
    },
    /// Digits, a point and digits.
    Float {
        negative: Option<String>,
    },
    Boolean {
        yes: String,
        no: String,
    },
    Character {
        spelling: String,
    },
    /// An identifier, a symbol or a string. The solution's behaviour tells which are names.
    Word {
        spelling: String,
    },
    /// Any other literal, given by a few samples: a token of the scanner, `#f` for "no name".
    Token {
        samples: Vec<String>,
    },
    /// Integers that the program is given as its input, one on a line.
    Input {
        separator: String,
    },
}

/// `text` as it has to be written in a layout.
pub fn escaped(text: &str) -> String {
    text.replace('@', "@@").replace('%', "@%")
}

/// `plain` in a field's spelling.
pub fn spelled(spelling: &str, plain: &str) -> String {
    spelling.replacen("{}", plain, 1)
}

/// The text of a leaf without its field's spelling.
pub fn unspelled<'a>(spelling: &str, text: &'a str) -> Option<&'a str> {
    let (before, after) = spelling.split_once("{}")?;
    text.strip_prefix(before)?.strip_suffix(after)
}

/// A grammar with a [`Form`] for each production. It lasts as long as the process, as forms must.
///
/// A form has no construct name if its production earns no marks of its own, so a host takes the
/// solution's name from [`Syntax::production`].
#[derive(Debug)]
pub struct Syntax {
    pub grammar: &'static Grammar,
    forms: &'static [Form],
    /// The index of each form, by its address.
    indices: HashMap<usize, usize>,
}

impl Syntax {
    /// Fails if a sort has no production, or a layout does not have one hole for each field.
    pub fn new(grammar: Grammar) -> Result<&'static Syntax, String> {
        grammar.check()?;
        let grammar: &'static Grammar = Box::leak(Box::new(grammar));
        let form = |production: &'static Production| {
            let name = if grammar.earns_marks(production) { &*production.construct } else { "" };
            Form::new(name, &production.sort, &production.layout).at_level(production.level)
        };
        let forms: &'static [Form] = Vec::leak(grammar.productions.iter().map(form).collect());
        let indices = forms.iter().map(address).zip(0..).collect();
        Ok(Box::leak(Box::new(Syntax { grammar, forms, indices })))
    }

    /// The form of the production with this index.
    pub fn form(&self, index: usize) -> &'static Form {
        &self.forms[index]
    }

    /// The index of the production at the root of `tree`.
    pub fn index(&self, tree: &Tree) -> Option<usize> {
        self.indices.get(&address(tree.form()?)).copied()
    }

    pub fn production(&self, tree: &Tree) -> Option<&'static Production> {
        self.index(tree).map(|index| &self.grammar.productions[index])
    }

    /// The productions of a sort, with their indices.
    pub fn of_sort(&self, sort: &str) -> impl Iterator<Item = (usize, &'static Production)> {
        let all = self.grammar.productions.iter().enumerate();
        all.filter(move |(_, production)| production.sort == sort)
    }

    /// The entry point that runs `program`.
    pub fn entry(&self, program: &Tree) -> Option<&'static Entry> {
        let sort = program.form()?.sort;
        self.grammar.entries.iter().find(|entry| entry.sort == sort)
    }
}

fn address(form: &Form) -> usize {
    std::ptr::from_ref(form).addr()
}

impl Field {
    /// The field itself, or for a list the field of its items.
    pub fn innermost(&self) -> &Field {
        match self {
            Field::List { item, .. } => item.innermost(),
            other => other,
        }
    }

    /// The fewest items that it may have, if it is a list.
    pub fn least(&self) -> Option<usize> {
        if let Field::List { least, .. } = self { Some(*least) } else { None }
    }

    /// The sort of the field, or of its items.
    pub fn sort(&self) -> Option<&str> {
        if let Field::Sort(sort) = self.innermost() { Some(sort) } else { None }
    }
}

impl Grammar {
    fn of_sort(&self, sort: &str) -> impl Iterator<Item = &Production> {
        self.productions.iter().filter(move |production| production.sort == sort)
    }

    /// Whether the sort's terms are types, such as a parameter may be declared with.
    pub fn is_annotation(&self, sort: &str) -> bool {
        let has_constant = |words: &[&str]| {
            let constants = self.of_sort(sort).filter(|production| production.fields.is_empty());
            let mut names =
                constants.map(|it| format!("{} {}", it.construct, it.layout).to_lowercase());
            names.any(|name| words.iter().any(|word| name.contains(word)))
        };
        let mut fields = self.of_sort(sort).flat_map(|production| &production.fields);
        !self.entries.iter().any(|entry| entry.sort == sort)
            && has_constant(&["int", "num", "entero"])
            && has_constant(&["bool", "string"])
            && fields.all(|field| field.sort().is_none_or(|inner| !self.holds_integers(inner)))
    }

    /// Whether the sort's terms are patterns. Patterns have variables, and perhaps literals, as
    /// expressions do; but expressions hold patterns, and no pattern holds an expression.
    pub fn is_pattern(&self, sort: &str) -> bool {
        let has_variable =
            |sort: &str| self.of_sort(sort).any(|it| matches!(it.fields[..], [Field::Word { .. }]));
        let has_literal = |sort: &str| {
            let only = self.of_sort(sort).filter(|it| it.fields.len() == 1).map(|it| &it.fields[0]);
            only.into_iter().any(|field| match field {
                Field::Sort(inner) => self.is_choice(inner) && self.holds_integers(inner),
                field => matches!(field, Field::Integer { .. }),
            })
        };
        let inside = self.sorts_inside(sort);
        let mut others = self.productions.iter().map(|it| it.sort.as_str());
        has_variable(sort)
            && !self.entries.iter().any(|entry| entry.sort == sort)
            && others.any(|other| {
                other != sort
                    && !inside.contains(other)
                    && has_variable(other)
                    && has_literal(other)
                    && self.sorts_inside(other).contains(sort)
            })
    }

    fn sorts_inside<'a>(&'a self, sort: &'a str) -> BTreeSet<&'a str> {
        let (mut reached, mut waiting) = (BTreeSet::new(), vec![sort]);
        while let Some(next) = waiting.pop() {
            let fields = self.of_sort(next).flat_map(|production| &production.fields);
            waiting.extend(fields.filter_map(Field::sort).filter(|inner| reached.insert(*inner)));
        }
        reached
    }

    fn holds_integers(&self, sort: &str) -> bool {
        let mut fields = self.of_sort(sort).flat_map(|production| &production.fields);
        fields.any(|field| matches!(field.innermost(), Field::Integer { .. }))
    }

    /// Whether the sort is a choice among operators, or among literals.
    fn is_choice(&self, sort: &str) -> bool {
        let is_simple = |production: &Production| {
            !production.construct.is_empty()
                && production.fields.iter().all(|field| field.sort().is_none())
        };
        self.of_sort(sort).all(is_simple) && !self.is_annotation(sort)
    }

    /// A type earns no marks, nor does a node that only carries an operator, a literal or the
    /// whole program: a fault in `Binop (Add, a, b)` is a fault in `Add`.
    fn earns_marks(&self, production: &Production) -> bool {
        let is_choice = |field: &Field| matches!(field, Field::Sort(sort) if self.is_choice(sort));
        let is_word = |field: &Field| matches!(field.innermost(), Field::Word { .. });
        let carries_choice =
            production.fields.iter().any(is_choice) && !production.fields.iter().any(is_word);
        let carries_program = self.entries.iter().any(|entry| entry.sort == production.sort)
            && self.of_sort(&production.sort).count() == 1;
        !(carries_choice || carries_program || self.is_annotation(&production.sort))
    }

    fn check(&self) -> Result<(), String> {
        if self.entries.is_empty() {
            return Err("the grammar has no entry point".to_owned());
        }
        let sorts: BTreeSet<&str> = self.productions.iter().map(|one| one.sort.as_str()).collect();
        let fields = self.productions.iter().flat_map(|production| &production.fields);
        let starts = self.entries.iter().map(|entry| entry.sort.as_str());
        let mut used = fields.filter_map(Field::sort).chain(starts);
        if let Some(sort) = used.find(|sort| !sorts.contains(sort)) {
            return Err(format!("the grammar has no production for `{sort}`"));
        }
        let holes = |layout: &str| layout.replace("@@", "").replace("@%", "").matches('%').count();
        match self.productions.iter().find(|one| holes(&one.layout) != one.fields.len()) {
            Some(one) => Err(format!("the layout `{}` does not fit its fields", one.layout)),
            None => Ok(()),
        }
    }
}
