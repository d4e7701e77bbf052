//! `denota init`.

use std::path::{Path, PathBuf};

use crate::cli::{Done, Exit, Failure, terminal};
use crate::grade::distribute::{from_solution, templates};
use crate::grade::writing;

/// Start an assignment from a template, or from your own solution
#[derive(clap::Args)]
#[command(after_help = "Examples:
  denota init --list
  denota init homework --template pisa-ocaml-functional
  denota init homework --from solution.ml --examples tests.ml")]
pub struct Args {
    /// The folder to make
    #[arg(required_unless_present = "list")]
    dir: Option<PathBuf>,
    /// The template to copy
    #[arg(long, value_name = "NAME", default_value = "pisa-ocaml-functional")]
    template: String,
    /// Your interpreter in OCaml or Racket, as a file or folder. It defines the language
    #[arg(long, value_name = "SOLUTION", conflicts_with_all = ["template", "list"])]
    from: Option<PathBuf>,
    /// A file or folder with programs in your language, such as your OUnit or rackunit tests
    #[arg(long, value_name = "PATH", requires = "from")]
    examples: Option<PathBuf>,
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
        if let Some(solution) = &self.from {
            return from_solution(&dir, solution, self.examples.as_deref());
        }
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

fn from_solution(dir: &Path, solution: &Path, examples: Option<&Path>) -> Done {
    let title = dir.file_name().map_or("An interpreter".into(), |name| name.to_string_lossy());
    let made = from_solution::assignment(&title, solution, examples).map_err(Failure::usage)?;
    writing::write_new(dir, &made.files).map_err(Failure::usage)?;
    let dir = dir.display();
    if let Some(problem) = made.problem {
        return Err(Failure::usage(format!(
            "{problem}\n{dir} was made without tests; correct its assignment.toml or its solution/, \
             and then run: denota try {dir} {dir}/solution"
        )));
    }
    terminal::print_lines(made.remarks)?;
    made.warnings.iter().for_each(terminal::warn);
    terminal::print_lines([
        format!("made {dir}; edit assignment.toml there"),
        format!("to grade a class: denota grade {dir} SUBMISSIONS --out marks"),
    ])?;
    Ok(Exit::Success)
}
