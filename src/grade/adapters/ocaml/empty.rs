//! Finding how a submission writes its empty environment, store and heap.

use super::inspector::Inspector;
use super::types::{Shape, Type, Types};
use super::values::means_nothing;
use crate::grade::sandbox::RunError;

/// Words that mark a name as that of an empty state, the most reliable first.
const MARKS: [&str; 5] = ["empty", "vuot", "vaci", "init", "0"];
/// Tried in the module of an abstract type, whose names are not among the submission's own.
const USUAL: [&str; 6] = ["emptyenv", "emptystore", "emptyheap", "empty", "create", "init"];
/// Words in the names of environments, stores and the like.
pub const STATES: [&str; 10] =
    ["env", "amb", "stor", "mem", "heap", "stat", "ctx", "context", "sigma", "entorno"];
const DEEPEST: usize = 3;

/// The submission's names that may stand for an empty state.
pub fn likely_names(defined: &[String]) -> Vec<String> {
    let marked = |mark| defined.iter().filter(move |name| name.to_lowercase().contains(mark));
    let is_state = |name: &&String| {
        let name = name.to_lowercase();
        STATES.iter().any(|word| name.contains(word))
    };
    let names =
        MARKS.into_iter().flat_map(marked).filter(|name| is_state(name) || name.ends_with("empty"));
    names.cloned().collect::<indexmap::IndexSet<_>>().into_iter().take(12).collect()
}

pub struct Search<'i, 't, 'a> {
    pub inspector: &'i mut Inspector<'t, 'a>,
    /// The teacher's expressions, which are tried first.
    pub given: &'i [String],
    pub names: Vec<String>,
}

impl Search<'_, '_, '_> {
    /// An expression for the empty value of a type, which is that of the slot with this index.
    pub fn empty(&mut self, wanted: &Type, slot: usize) -> Result<Option<String>, RunError> {
        // A polymorphic `emptyenv` may make a store too, but only `emptystore` resets a counter.
        let own = ["env", "stor", "heap"].get(slot).copied().unwrap_or_default();
        self.names.sort_by_key(|name| !name.to_lowercase().contains(own));
        self.within(wanted, DEEPEST)
    }

    fn within(&mut self, wanted: &Type, depth: usize) -> Result<Option<String>, RunError> {
        if matches!(wanted, Type::Variable(_)) {
            return Ok(Some("()".to_owned()));
        }
        if let Some(given) = self.first_with_type(self.given.to_vec(), wanted)? {
            return Ok(Some(given));
        }
        let (module, real) = (module_of(wanted), self.inspector.types.unaliased(wanted));
        let modules: indexmap::IndexSet<&str> =
            module.into_iter().chain(module_of(&real)).collect();
        let inside = modules.iter().flat_map(|module| USUAL.map(|name| format!("{module}.{name}")));
        let (sure, unsure): (Vec<String>, Vec<String>) =
            self.names.iter().cloned().partition(|name| !name.contains('0'));
        for name in sure.into_iter().chain(inside) {
            if let Some(found) = self.use_of(&name, wanted)? {
                return Ok(Some(found));
            }
        }
        // The constructors and labels of a module that is not open are found through the type.
        let annotated = |text| if module.is_some() { format!("({text} : {wanted})") } else { text };
        let built = self.built(wanted, depth)?.map(annotated);
        let applied = module_of(&real).map(|it| format!("let module M = {it} in M.empty"));
        let others =
            ["Hashtbl.create 16", "Stack.create ()"].map(String::from).into_iter().chain(applied);
        self.first_with_type(built.into_iter().chain(unsure).chain(others).collect(), wanted)
    }

    /// The name alone, or applied to `()` or to the value that stands for nothing.
    fn use_of(&mut self, name: &str, wanted: &Type) -> Result<Option<String>, RunError> {
        let Some(declared) = self.inspector.type_of(name)? else { return Ok(None) };
        // A function that always raises has any type once it is applied, and is itself the state.
        if matches!(&declared, Type::Arrow(from, to) if matches!(**to, Type::Variable(_)) && from != to)
        {
            return self.first_with_type(vec![name.to_owned()], wanted);
        }
        let arguments =
            nothings(&self.inspector.types, wanted, DEEPEST).into_iter().chain(["()".to_owned()]);
        let applied = arguments.map(|argument| format!("{name} {argument}"));
        // The name alone comes last, since `emptyenv` may have the type of some environment too.
        self.first_with_type(applied.chain([name.to_owned()]).collect(), wanted)
    }

    /// The empty value that the structure of the type suggests.
    fn built(&mut self, wanted: &Type, depth: usize) -> Result<Option<String>, RunError> {
        let (labels, parts): (Vec<String>, Vec<Type>) = match self.inspector.types.shape(wanted) {
            Shape::List(_) => return Ok(Some("[]".to_owned())),
            Shape::Basic(name) => {
                let zeros = [("int", "0"), ("bool", "false"), ("unit", "()"), ("string", "\"\"")];
                return Ok(zeros
                    .iter()
                    .find(|(it, _)| *it == name)
                    .map(|(_, zero)| (*zero).into()));
            }
            Shape::Variants(all) if all.len() == 1 && !all[0].args.is_empty() && depth > 0 => {
                let (name, parts) = (all[0].name.clone(), all[0].args.clone());
                let inner = if let [only] = &parts[..] { only.clone() } else { Type::Tuple(parts) };
                return Ok(self.built(&inner, depth - 1)?.map(|it| format!("{name} ({it})")));
            }
            Shape::Variants(all) => {
                return Ok(all.iter().find(|it| it.args.is_empty()).map(|it| it.name.clone()));
            }
            Shape::Function(result) => {
                let nothing = nothings(&self.inspector.types, &result, 0).into_iter().next();
                return Ok(Some(format!(
                    "(fun _ -> {})",
                    nothing.as_deref().unwrap_or("raise Not_found")
                )));
            }
            Shape::Unknown => return Ok(None),
            Shape::Tuple(parts) => (Vec::new(), parts),
            Shape::Record(fields) => fields.into_iter().unzip(),
        };
        let Some(inner) = depth.checked_sub(1) else { return Ok(None) };
        let texts = parts.iter().map(|part| self.within(part, inner));
        let Some(texts) = texts.collect::<Result<Option<Vec<_>>, _>>()? else { return Ok(None) };
        let fields = labels.iter().zip(&texts).map(|(label, text)| format!("{label} = {text}; "));
        let record = format!("{{ {}}}", fields.collect::<String>());
        Ok(Some(if labels.is_empty() { format!("({})", texts.join(", ")) } else { record }))
    }

    fn first_with_type(
        &mut self,
        candidates: Vec<String>,
        wanted: &Type,
    ) -> Result<Option<String>, RunError> {
        for candidate in candidates {
            if self.inspector.has_type(&candidate, wanted)? {
                return Ok(Some(candidate));
            }
        }
        Ok(None)
    }
}

/// The module that a type's name is in.
pub fn module_of(of: &Type) -> Option<&str> {
    let Type::Named(name, _) = of else { return None };
    name.rsplit_once('.').map(|(module, _)| module)
}

/// Ways to write the constants, such as `Unbound`, that stand for nothing in the types inside one.
fn nothings(types: &Types, of: &Type, depth: usize) -> Vec<String> {
    let inside: Vec<Type> = match types.shape(of) {
        Shape::Variants(ref all)
            if let Some(found) =
                all.iter().find(|it| it.args.is_empty() && means_nothing(&it.name)) =>
        {
            let is_ambiguous =
                types.constructors_named(&found.name) > 1 || of.to_string().contains('.');
            return vec![if is_ambiguous {
                format!("({} : {of})", found.name)
            } else {
                found.name.clone()
            }];
        }
        Shape::List(item) => vec![item],
        Shape::Tuple(parts) => parts,
        Shape::Function(result) => vec![result],
        Shape::Record(fields) => fields.into_iter().map(|(_, it)| it).collect(),
        Shape::Variants(_) | Shape::Basic(_) | Shape::Unknown => {
            of.parts().into_iter().cloned().collect()
        }
    };
    inside.iter().filter(|_| depth > 0).flat_map(|part| nothings(types, part, depth - 1)).collect()
}
