//! `denota init`.

use std::path::PathBuf;

use crate::cli::{Done, Exit, Failure, terminal};
use crate::grade::{distribute::templates, writing};

/// Start an assignment from a template, with a solution, a starter and sample submissions
#[derive(clap::Args)]
#[command(after_help = "Examples:
  denota init --list
  denota init homework --template pisa-ocaml-functional")]
pub struct Args {
    /// The folder to make
    #[arg(required_unless_present = "list")]
    dir: Option<PathBuf>,
    /// The template to copy
    #[arg(long, value_name = "NAME", default_value = "pisa-ocaml-functional")]
    template: String,
    /// List the templates
    #[arg(long, conflicts_with = "dir")]
    list: bool,
}

impl Args {
    pub fn run(self) -> Done {
        let Some(dir) = self.dir else {
            let lines = templates::all().into_iter().map(|template| {
                format!("{:<24}{}", template.name(), template.title().unwrap_or_default())
            });
            terminal::print_lines(lines)?;
            return Ok(Exit::Success);
        };
        let template = templates::by_name(&self.template)?;
        let files = template.files().map_err(Failure::usage)?;
        writing::write_new(&dir, &files).map_err(Failure::usage)?;
        let (samples, dir) = (dir.join("submissions"), dir.display());
        terminal::print_lines([
            format!("made {dir} from {}; edit assignment.toml there", template.name()),
            format!("to grade the samples: denota grade {dir} {} --out marks", samples.display()),
        ])?;
        Ok(Exit::Success)
    }
}
