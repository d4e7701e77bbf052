//! `denota fmt`.

use super::input::ProgramArgs;
use super::{Done, Exit, terminal};
use crate::lang::{Info, position_of};

/// Print a program, well laid out, to standard output
///
/// The file is never changed. Comments are not part of a program's syntax, and are not printed.
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  denota fmt tests.ml --to pisa\n  denota fmt append.oz --to kernel"
)]
pub struct Args {
    #[command(flatten)]
    program: ProgramArgs,
    /// ml or pisa for Pisa, kernel for Oz [default: the file's own notation]
    #[arg(long, value_name = "NOTATION")]
    to: Option<String>,
}

impl Args {
    pub fn run(self) -> Done {
        let input = self.program.read()?;
        let notation = self.notation(input.language.info())?;
        let tree = input.program()?.tree(notation).map_err(|error| input.fail(error))?;
        terminal::print(tree.pretty()).map(|()| Exit::Success)
    }

    fn notation(&self, info: &Info) -> Result<&'static str, super::Failure> {
        let known = info.notations.iter().copied();
        if let Some(name) = &self.to {
            return Ok(info.notations[position_of("notation", name, known)?]);
        }
        let extension = self.program.file.extension().unwrap_or_default();
        Ok(known
            .into_iter()
            .find(|name| extension.eq_ignore_ascii_case(name))
            .unwrap_or(info.notations[0]))
    }
}
