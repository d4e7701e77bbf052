//! Which version of OCaml, Racket or another program runs the submissions.

use super::marks::Scope;
use crate::grade::assignment::{Assignment, AssignmentError};
use crate::grade::sandbox::{Policy, installed_version, is_version};
use crate::grade::submissions::sources::base_name;

/// The program and its version, such as `ocaml 4.13.1`. Marks are not given under another version
/// than the assignment states, but a student may try one.
pub fn check(
    assignment: &Assignment,
    scope: Scope,
    policy: &Policy,
    warnings: &mut Vec<String>,
) -> Result<Option<String>, AssignmentError> {
    let Some(needed) = assignment.requirement() else { return Ok(None) };
    let (name, installed) =
        (base_name(&needed.program), installed_version(&needed.program, policy));
    match (&assignment.host_version, &installed) {
        (Some(wanted), Some(installed)) if !is_version(installed, wanted) => {
            let difference =
                format!("the assignment expects {name} {wanted}, and this is {name} {installed}");
            if scope == Scope::All {
                return Err(AssignmentError(format!(
                    "{difference}; put the expected version first on PATH, or change `host_version`"
                )));
            }
            warnings.push(format!(
                "{difference}; a file that loads here may not load when your teacher grades it"
            ));
        }
        (Some(_), None) => warnings
            .push(format!("`host_version` is not checked, as `{name} --version` gives no version")),
        _ => {}
    }
    Ok(installed.map(|version| format!("{name} {version}")))
}
