//! `denota fmt`.

use std::collections::HashSet;

use super::input::{Input, ProgramArgs};
use super::{Done, Exit, terminal};
use crate::lang::{Info, Language, comment_lines, position_of};
use crate::source::{Diagnostic, Sources, Span, counted};

/// Print a program with standard indentation, or convert it to another notation
///
/// The result goes to standard output, and the file does not change. A `.pisa` file keeps its
/// comments. If a comment is lost, Denota warns you.
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  denota fmt tests.ml --to pisa\n  denota fmt append.oz --to kernel"
)]
pub struct Args {
    #[command(flatten)]
    program: ProgramArgs,
    /// Convert to ml or pisa (for Pisa), or to kernel (for Oz) [default: the file's own notation]
    #[arg(long, value_name = "NOTATION")]
    to: Option<String>,
}

impl Args {
    pub fn run(self) -> Done {
        let input = self.program.read()?;
        let notation = self.notation(input.language.info())?;
        let tree = input.program()?.commented_tree(notation, (&input.sources, input.file));
        let text = tree.map_err(|error| input.fail(error))?.pretty();
        terminal::print(&text)?;
        terminal::report(lost_comments(&input, notation, &text).as_slice(), &input.sources);
        Ok(Exit::Success)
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

/// A warning at the first comment of the input that `printed` does not have.
fn lost_comments(input: &Input, notation: &str, printed: &str) -> Option<Diagnostic> {
    let (output, file) = Sources::single(&format!("printed.{notation}"), printed);
    let kept: HashSet<&str> =
        comments(input.language, &output, file).into_iter().map(|it| output.text(it)).collect();
    let mut lost = comments(input.language, &input.sources, input.file);
    lost.retain(|&line| !kept.contains(input.sources.text(line)));
    let warning = format!("the output leaves out {} of comments", counted(lost.len(), "line"));
    Some(Diagnostic::warning(warning).at(*lost.first()?).hint("the file itself is not changed"))
}

fn comments(language: &dyn Language, sources: &Sources, file: Span) -> Vec<Span> {
    comment_lines(sources, file, &language.tokens(sources, file))
}
