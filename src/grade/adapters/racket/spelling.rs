//! `[racket.spelling]` in `assignment.toml`: how Obliq is written when a submission's own grammar
//! is not followed.

use std::collections::BTreeMap;

use serde::Deserialize;

use crate::lang::{UnknownName, position_of};
use crate::limits::deep;
use crate::tree::{Form, Tree};

const SPACE_FIRST: &[&str] = &["space", "comma"];
const COMMA_FIRST: &[&str] = &["comma", "space"];

/// Each key with its values. The first value is the customary one.
const CHOICES: [(&str, &[&str]); 20] = [
    ("operands", SPACE_FIRST),
    ("tests", COMMA_FIRST),
    ("connectives", COMMA_FIRST),
    ("bindings", COMMA_FIRST),
    ("before_in", SPACE_FIRST),
    ("set", &[":=", "="]),
    ("steps", &["semicolon", "comma", "space"]),
    ("first_step", &["as-steps", "semicolon", "comma", "space"]),
    ("proc", &["end", "open"]),
    ("parameters", COMMA_FIRST),
    ("arguments", COMMA_FIRST),
    ("letrec", &["letrec", "let rec"]),
    ("definitions", SPACE_FIRST),
    ("object", &["braces", "end", "both"]),
    ("fields", SPACE_FIRST),
    ("method_parameters", COMMA_FIRST),
    ("after_self", &["as-parameters", "comma"]),
    ("update", &[":=", "="]),
    ("send", COMMA_FIRST),
    ("clone", COMMA_FIRST),
];

static SET: Form = Form::new("set", "exp", "set % =@[@ %@]");
static UPDATE: Form = Form::new("update", "exp", "update %.% =@[@ %@]");
static OPEN_PROC: Form = Form::new("proc", "exp", "proc@<(@[%@])@>@[@ %@]");
static LET_REC: Form = Form::new("letrec", "exp", "@<let rec@[@ %@]@>@ in @[%@]@ end");
static OBJECT_END: Form = Form::new("object", "exp", "object@[@ %@]@ end");
static OBJECT_BOTH: Form = Form::new("object", "exp", "object {@[@ %@]@ } end");
static WITH_COMMA: Form = Form::new("", "bindings", "%,");

/// A value for every key.
#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "BTreeMap<String, String>")]
pub struct Spelling(BTreeMap<&'static str, &'static str>);

impl Default for Spelling {
    fn default() -> Self {
        Spelling(CHOICES.map(|(key, values)| (key, values[0])).into())
    }
}

impl TryFrom<BTreeMap<String, String>> for Spelling {
    type Error = UnknownName;

    fn try_from(table: BTreeMap<String, String>) -> Result<Self, UnknownName> {
        let mut spelling = Spelling::default();
        for (key, value) in table {
            let (key, values) = CHOICES[position_of("key", &key, CHOICES.iter().map(|it| it.0))?];
            spelling
                .0
                .insert(key, values[position_of("spelling", &value, values.iter().copied())?]);
        }
        Ok(spelling)
    }
}

impl Spelling {
    /// Whether the keys apply to a language with these constructs.
    pub fn concerns(constructs: &[&str]) -> bool {
        ["object", "meth", "update", "clone"].iter().all(|name| constructs.contains(name))
    }

    pub fn respell(&self, program: &Tree) -> Tree {
        let mut tree = program.clone();
        self.rewrite(&mut tree);
        tree
    }

    fn rewrite(&self, tree: &mut Tree) {
        tree.children_mut().iter_mut().for_each(|child| deep(|| self.rewrite(child)));
        let Tree::Node(form, parts) = tree else { return };
        let name = if form.construct.is_empty() { form.sort } else { form.construct };
        if let Some((place, key)) = separated_part(name)
            && let Some(Tree::List(separator, items)) = parts.get_mut(place)
        {
            *separator = gap(self.0[key]);
            if let Some(list) = self.with_odd_gap(name, separator, items) {
                parts[place] = list;
            }
        }
        *form = match (name, self.0.get(name).copied()) {
            ("set", Some("=")) => &SET,
            ("update", Some("=")) => &UPDATE,
            ("proc", Some("open")) => &OPEN_PROC,
            ("letrec", Some("let rec")) => &LET_REC,
            ("object", Some("end")) => &OBJECT_END,
            ("object", Some("both")) => &OBJECT_BOTH,
            _ => form,
        };
    }

    /// The list of a construct's items, if its first or last gap is not like the others.
    fn with_odd_gap(&self, name: &str, usual: &'static str, items: &[Tree]) -> Option<Tree> {
        let (first, others) = items.split_first()?;
        let list = |items: &[Tree]| Tree::List(usual, items.to_vec());
        let split = |first_gap| Tree::list(gap(first_gap), [first.clone(), list(others)]);
        match name {
            "let" | "var" if self.0["before_in"] == "comma" => Some(WITH_COMMA.of([list(items)])),
            "meth" if self.0["after_self"] == "comma" => Some(split("comma")),
            "begin" if self.0["first_step"] != "as-steps" && !others.is_empty() => {
                Some(split(self.0["first_step"]))
            }
            _ => None,
        }
    }
}

/// Which child of a construct is a list, and the key that separates its items.
fn separated_part(name: &str) -> Option<(usize, &'static str)> {
    Some(match name {
        "+" | "-" | "*" | "/" | "%" | "&" | "add1" | "sub1" | "list" => (0, "operands"),
        "<" | "<=" | ">" | ">=" | "is" => (0, "tests"),
        "not" | "and" | "or" => (0, "connectives"),
        "let" | "var" => (0, "bindings"),
        "begin" => (0, "steps"),
        "proc" => (0, "parameters"),
        "definition" => (1, "parameters"),
        "apply" => (1, "arguments"),
        "letrec" => (0, "definitions"),
        "object" => (0, "fields"),
        "meth" => (0, "method_parameters"),
        "send" => (2, "send"),
        "clone" => (0, "clone"),
        _ => return None,
    })
}

fn gap(value: &str) -> &'static str {
    match value {
        "comma" => ",@ ",
        "semicolon" => ";@ ",
        _ => "@ ",
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const CUSTOMARY: &str = "letrec f(p, q) = set p := +(p q) g() = and(<(1, 2), true) in \
        let o = object { m => meth(s, p, q) update s.m := p end n => meth(s) 1 end }, \
        h = proc(p, q) p end in begin apply f(1, 2); send o.m(1, 2); clone(o, o) end end end";

    fn respelled(spelling: &Spelling) -> String {
        let program = crate::lang::by_name("obliq").unwrap().parse_text(CUSTOMARY).unwrap();
        spelling.respell(&program.tree("obl").unwrap()).flat()
    }

    #[test]
    fn the_default_is_the_customary_layout() {
        assert_eq!(respelled(&Spelling::default()), CUSTOMARY);
    }

    #[test]
    fn every_key_has_its_effect() {
        let mut spelling = Spelling(CHOICES.map(|(key, values)| (key, values[1])).into());
        spelling.0.insert("first_step", "space");
        let expected = "let rec f(p q) = set p = +(p, q), g() = and(<(1 2) true) in \
            let o = object m => meth(s, p q) update s.m = p end, n => meth(s, ) 1 end end \
            h = proc(p q) p, in begin apply f(1 2) send o.m(1 2), clone(o o) end end end";
        assert_eq!(respelled(&spelling), expected);
    }

    #[test]
    fn a_slip_in_a_setting_gets_a_suggestion() {
        let message = |text| toml::from_str::<Spelling>(text).unwrap_err().message().to_owned();
        assert_eq!(message("step = 'comma'"), "there is no key `step`; did you mean `steps`?");
        assert!(message("steps = 'coma'").ends_with("did you mean `comma`?"));
    }
}
