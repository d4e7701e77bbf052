//! Writing the OCaml functions that show a submission's values as terms.

use indexmap::IndexMap;

use super::dialect::Dialect;
use super::types::{Shape, Type, Types, Variant};

/// A polymorphic type can have instances without end.
const MOST_TYPES: usize = 40;
const OPAQUE: &str = "(fun _ -> \"_\")";

pub struct Printers<'a> {
    types: &'a Types,
    dialect: Dialect<'a>,
    /// The definition for each type, by its identity.
    definitions: IndexMap<String, String>,
}

impl<'a> Printers<'a> {
    pub fn new(types: &'a Types, dialect: Dialect<'a>) -> Self {
        Printers { types, dialect, definitions: IndexMap::new() }
    }

    /// An expression for the function that shows values of this type.
    pub fn of(&mut self, shown: &Type) -> String {
        match self.types.shape(shown) {
            Shape::Basic(name)
                if ["int", "bool", "string", "char", "float"].contains(&name.as_str()) =>
            {
                format!("Denota.{name}")
            }
            Shape::List(item) => format!("(Denota.list {})", self.of(&item)),
            Shape::Tuple(parts) => format!("(fun {})", self.arm("", &parts)),
            Shape::Variants(all) if self.definitions.len() < MOST_TYPES => {
                self.for_variants(shown, &all)
            }
            _ => OPAQUE.to_owned(),
        }
    }

    /// The `let rec … in` that the expressions rely on.
    pub fn prelude(&self) -> String {
        let definitions: Vec<&str> = self.definitions.values().map(String::as_str).collect();
        if definitions.is_empty() {
            String::new()
        } else {
            format!("let rec {} in\n", definitions.join("\nand "))
        }
    }

    fn for_variants(&mut self, shown: &Type, all: &[Variant]) -> String {
        let entry = self.definitions.entry(self.types.identity(shown));
        let (index, is_new) = (entry.index(), matches!(entry, indexmap::map::Entry::Vacant(_)));
        entry.or_default();
        let name = format!("denota_show{index}");
        if is_new {
            let arms: Vec<String> = all.iter().map(|variant| self.for_variant(variant)).collect();
            self.definitions[index] =
                format!("{name} (v : {shown}) = match v with {}", arms.join(" | "));
        }
        name
    }

    fn for_variant(&mut self, Variant { name, args, labels, .. }: &Variant) -> String {
        let lowered = name.to_lowercase();
        let is_called = |words: &[&str]| words.iter().any(|word| lowered.contains(word));
        let is_number = matches!(&args[..], [only] if self.types.identity(only) == "int");
        let shown = match () {
            () if args.is_empty() => return format!("{name} -> \"{name}\""),
            () if is_called(&["proc"]) => "<proc>".to_owned(),
            () if is_called(&["class"]) => "<class>".to_owned(),
            () if is_called(&["obj"]) && !is_number => "Object _".to_owned(),
            () if is_called(&["fun", "clos"]) || args.iter().any(|it| self.is_code(it)) => {
                "<fun>".to_owned()
            }
            () if !labels.is_empty() => format!("{name} _"),
            () => return self.arm(name, args),
        };
        format!("{name} _ -> \"{shown}\"")
    }

    fn is_code(&self, of: &Type) -> bool {
        match self.types.shape(of) {
            Shape::Function(_) => true,
            Shape::Tuple(parts) => parts.iter().any(|part| self.is_code(part)),
            _ => self.dialect.is_syntax(of),
        }
    }

    fn arm(&mut self, constructor: &str, parts: &[Type]) -> String {
        let names: Vec<String> = (0..parts.len()).map(|at| format!("v{at}")).collect();
        let shown =
            parts.iter().zip(&names).map(|(part, name)| format!("{} {name}", self.of(part)));
        let shown = shown.collect::<Vec<_>>().join("; ");
        format!("{constructor} ({}) -> Denota.node \"{constructor}\" [{shown}]", names.join(", "))
    }
}
