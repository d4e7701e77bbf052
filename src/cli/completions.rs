//! `denota completions`.

use clap::builder::PossibleValuesParser;
use clap::{Arg, CommandFactory};
use indexmap::IndexSet;

use super::{Cli, Done, Exit, terminal};
use crate::grade::distribute::templates::{self, Template};
use crate::lang;

/// Print a script that lets your shell complete denota's commands with the Tab key
#[derive(clap::Args)]
#[command(after_help = "Example:\n  source <(denota completions bash)")]
pub struct Args {
    /// Your shell
    shell: clap_complete::Shell,
}

impl Args {
    pub fn run(self) -> Done {
        let mut command = Cli::command().mut_subcommands(|command| command.mut_args(with_names));
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut command, "denota", &mut script);
        terminal::print(String::from_utf8_lossy(&script))?;
        Ok(Exit::Success)
    }
}

/// Lists the names that a flag takes. The commands look these up themselves, in order to suggest
/// the nearest, so the parser does not otherwise know them.
fn with_names(flag: Arg) -> Arg {
    let languages = lang::all().map(|language| language.info());
    let names: IndexSet<&'static str> = match flag.get_long() {
        Some("lang") => languages.map(|info| info.name).collect(),
        Some("mistake") => languages.flat_map(|info| info.mistakes).map(|it| it.name).collect(),
        Some("template") => templates::all().into_iter().map(Template::name).collect(),
        _ => return flag,
    };
    flag.value_parser(PossibleValuesParser::new(names))
}
