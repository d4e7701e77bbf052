//! Writing the OCaml functions that show a submission's values as terms.

use indexmap::IndexMap;

use super::types::{Shape, Type, Types, Variant};
use super::values::{means_failure, means_location};
use super::vocabulary::Name;

/// A polymorphic type can have instances without end.
const MOST_TYPES: usize = 40;
/// Aliases can nest tuples and lists to any size.
const MOST_STEPS: usize = 2_000;
const OPAQUE: &str = "(fun _ -> \"_\")";

pub struct Printers<'a> {
    types: &'a Types,
    /// Whether a type is that of code, which a closure holds.
    is_syntax: &'a dyn Fn(&Type) -> bool,
    /// Whether `Int 3` is shown as `3`.
    unwraps: bool,
    /// The definition for each type, by its identity.
    definitions: IndexMap<String, String>,
    steps: usize,
}

impl<'a> Printers<'a> {
    pub fn new(types: &'a Types, is_syntax: &'a dyn Fn(&Type) -> bool, unwraps: bool) -> Self {
        Printers { types, is_syntax, unwraps, definitions: IndexMap::new(), steps: 0 }
    }

    /// An expression for the function that shows values of this type.
    pub fn of(&mut self, shown: &Type) -> String {
        self.steps += 1;
        match self.types.shape(shown) {
            _ if self.steps > MOST_STEPS => OPAQUE.to_owned(),
            Shape::Basic(name) if name == "unit" => "(fun _ -> \"()\")".to_owned(),
            Shape::Basic(name) if self.is_plain(shown) => format!("Denota.{name}"),
            Shape::List(item) => format!("(Denota.list {})", self.of(&item)),
            Shape::Tuple(parts) => format!("(fun {})", self.arm("", &[], &parts)),
            Shape::Function(_) => "(fun _ -> \"<fun>\")".to_owned(),
            Shape::Record(fields) if fields.iter().all(|(label, _)| label != "contents") => {
                let (labels, parts): (Vec<String>, Vec<Type>) = fields.into_iter().unzip();
                self.defined(shown, |this| match parts.iter().any(|it| this.is_code(it, 2)) {
                    true => "_ -> \"<fun>\"".to_owned(),
                    false => this.arm("", &labels, &parts),
                })
            }
            Shape::Variants(all) => self.defined(shown, |this| {
                Vec::from_iter(all.iter().map(|it| this.for_variant(it, &all))).join(" | ")
            }),
            _ => match self.types.unaliased(shown) {
                Type::Named(name, args) if name == "array" && args.len() == 1 => {
                    format!("(Denota.array {})", self.of(&args[0]))
                }
                _ => OPAQUE.to_owned(),
            },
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

    /// The name of the function for a type that may be recursive. `arms` writes its cases.
    fn defined(&mut self, shown: &Type, arms: impl FnOnce(&mut Self) -> String) -> String {
        let identity = self.types.identity(shown);
        let index = match self.definitions.get_index_of(&identity) {
            Some(index) => index,
            None if self.definitions.len() >= MOST_TYPES => return OPAQUE.to_owned(),
            None => {
                let (index, _) = self.definitions.insert_full(identity, String::new());
                self.definitions[index] =
                    format!("denota_show{index} (v : {shown}) = match v with {}", arms(self));
                index
            }
        };
        format!("denota_show{index}")
    }

    fn for_variant(&mut self, variant: &Variant, all: &[Variant]) -> String {
        let Variant { name, args, labels, .. } = variant;
        let lowered = name.to_lowercase();
        let is_called = |words: &[&str]| words.iter().any(|word| lowered.contains(word));
        let is_number = matches!(&args[..], [only] if self.types.identity(only) == "int");
        let holds_code = args.iter().any(|it| self.is_code(it, 2));
        let shown = match () {
            () if args.is_empty() => return format!("{name} -> \"{name}\""),
            () if means_failure(name) && holds_code => name.as_str(),
            () if is_called(&["proc"]) => "<proc>",
            () if is_called(&["class"]) => "<class>",
            () if is_called(&["obj"]) && !is_number => "Object _",
            () if is_called(&["record", "struct"]) && holds_code => "<record>",
            () if is_called(&["fun", "clos", "lam"]) || holds_code => "<fun>",
            () if self.unwraps && args.len() == 1 && means_location(name) => "<location>",
            () if self.unwraps && self.is_wrapper(variant, all) => {
                return format!("{name} v -> {} v", self.of(&args[0]));
            }
            () => return self.arm(name, labels, args),
        };
        format!("{name} _ -> \"{shown}\"")
    }

    fn is_plain(&self, of: &Type) -> bool {
        ["int", "bool", "string", "char", "float"].contains(&self.types.identity(of).as_str())
    }

    /// Whether a constructor is the one that makes plain integers, booleans or the like.
    fn is_wrapper(&self, variant: &Variant, all: &[Variant]) -> bool {
        let held = |it: &Variant| match &it.args[..] {
            [only]
                if it.labels.is_empty()
                    && !means_location(&it.name)
                    && !means_failure(&it.name) =>
            {
                self.is_plain(only).then(|| self.types.identity(only))
            }
            _ => None,
        };
        let (own, name) = (held(variant), Name::new(&variant.name));
        own.is_some()
            && (all.iter().filter(|it| held(it) == own).count() == 1
                || ["Eint", "Ebool", "Estring"].iter().any(|it| name.means(it)))
    }

    fn is_code(&self, of: &Type, depth: usize) -> bool {
        match self.types.shape(of) {
            Shape::Function(_) => true,
            Shape::Tuple(parts) if depth > 0 => parts.iter().any(|it| self.is_code(it, depth - 1)),
            Shape::List(item) if depth > 0 => self.is_code(&item, depth - 1),
            _ => (self.is_syntax)(of),
        }
    }

    fn arm(&mut self, constructor: &str, labels: &[String], parts: &[Type]) -> String {
        let names: Vec<String> = (0..parts.len()).map(|at| format!("v{at}")).collect();
        let shown =
            parts.iter().zip(&names).map(|(part, name)| format!("{} {name}", self.of(part)));
        let shown = shown.collect::<Vec<_>>().join("; ");
        let fields = labels.iter().zip(&names).map(|(label, name)| format!("{label} = {name}; "));
        let pattern = match labels {
            [] => format!("({})", names.join(", ")),
            _ => format!("{{ {}}}", fields.collect::<String>()),
        };
        format!("{constructor} {pattern} -> Denota.node \"{constructor}\" [{shown}]")
    }
}
