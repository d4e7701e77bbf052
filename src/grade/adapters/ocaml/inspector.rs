//! Asking a loaded submission about its names and types.

use std::collections::HashMap;

use super::toplevel::Toplevel;
use super::types::{Type, Types};
use crate::grade::sandbox::RunError;

pub struct Inspector<'t, 'a> {
    toplevel: &'t mut Toplevel<'a>,
    pub types: Types,
    values: HashMap<String, Option<Type>>,
    /// The phrases that [`Inspector::define`] has run.
    pub definitions: Vec<String>,
}

impl<'t, 'a> Inspector<'t, 'a> {
    pub fn new(toplevel: &'t mut Toplevel<'a>) -> Self {
        Inspector {
            toplevel,
            types: Types::default(),
            values: HashMap::new(),
            definitions: Vec::new(),
        }
    }

    /// The type of a value, if there is one of this name. All that the type leads to is learnt.
    pub fn type_of(&mut self, name: &str) -> Result<Option<Type>, RunError> {
        if let Some(known) = self.values.get(name) {
            return Ok(known.clone());
        }
        let printed = self.toplevel.attempt(&format!("#show_val {name};;"))?;
        let found = printed.as_deref().and_then(Type::of_value);
        if let Some(found) = &found {
            self.types.learn(found, |name| {
                self.toplevel
                    .attempt(&format!("#show_type {name};;"))
                    .map(Option::unwrap_or_default)
            })?;
        }
        self.values.insert(name.to_owned(), found.clone());
        Ok(found)
    }

    /// Defines a function of the grader's, and gives its type. `None` if it does not compile.
    pub fn define(&mut self, name: &str, function: &str) -> Result<Option<Type>, RunError> {
        let phrase = format!("let {name} = {function};;");
        if self.toplevel.attempt(&phrase)?.is_none() {
            return Ok(None);
        }
        self.definitions.push(phrase);
        self.values.remove(name);
        self.type_of(name)
    }

    /// Whether an expression has a type. It is not evaluated.
    pub fn has_type(&mut self, expression: &str, wanted: &Type) -> Result<bool, RunError> {
        let phrase = format!("let _ = fun () -> ({expression} : {wanted});;");
        Ok(self.toplevel.attempt(&phrase)?.is_some())
    }
}
