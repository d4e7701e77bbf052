//! Writing the page that `--html` asks for.

use std::path::Path;

use super::{Failure, terminal};

/// Says whether the page went to a file, and not to standard output. No program is overwritten.
pub fn write(page: &str, out: &Path, program: &Path) -> Result<bool, Failure> {
    if out == Path::new("-") {
        return terminal::print(page).map(|()| false);
    }
    let name = out.display();
    if crate::lang::for_path(out).is_some() || is_same_file(out, program) {
        return Err(Failure::usage(format!(
            "{name} names a program; give --html a name like trace.html"
        )));
    }
    std::fs::write(out, page)
        .map_err(|cause| Failure::usage(format!("cannot write {name}: {cause}")))?;
    Ok(true)
}

fn is_same_file(a: &Path, b: &Path) -> bool {
    a.canonicalize().is_ok_and(|a| b.canonicalize().is_ok_and(|b| a == b))
}
