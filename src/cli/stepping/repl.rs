//! `denota repl`: the loop that reads phrases and commands.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::editor::{Editor, Typed};
use super::prompt::{Next, Prompt};
use crate::cli::input::LimitArgs;
use crate::cli::{Done, Exit, Failure, terminal};
use crate::lang;
use crate::limits::Limits;

/// Run expressions, commands and definitions as you type them
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  denota repl\n  denota repl --lang oz\n  denota repl shapes.pisa"
)]
pub struct Args {
    /// A file to load first
    file: Option<PathBuf>,
    /// The language: pisa, eopl, eopl3, classc, obliq or oz [default: from FILE, or pisa]
    #[arg(long, value_name = "L")]
    lang: Option<String>,
    #[command(flatten)]
    limits: LimitArgs,
}

impl Args {
    pub fn run(self) -> Done {
        let language = match (&self.lang, self.file.as_deref().and_then(lang::for_path)) {
            (None, Some(language)) => language,
            (name, _) => lang::by_name(name.as_deref().unwrap_or("pisa"))?,
        };
        let name = language.info().name;
        let mut editor = Editor::new(name)?;
        let interrupt = editor.is_interactive().then(catch_ctrl_c).transpose()?;
        let mut prompt = Prompt::new(language, Limits { interrupt, ..self.limits.limits(None) });
        if editor.is_interactive() {
            let version = env!("CARGO_PKG_VERSION");
            terminal::tell(format_args!(
                "Denota {version}, {name}. Type :help for help, or Ctrl-D to leave."
            ));
        }
        if let Some(file) = &self.file {
            prompt.load(file)?;
        }
        converse(&mut editor, &mut prompt, name)
    }
}

fn catch_ctrl_c() -> Result<Arc<AtomicBool>, Failure> {
    let flag = Arc::new(AtomicBool::new(false));
    let raised = Arc::clone(&flag);
    ctrlc::set_handler(move || raised.store(true, Ordering::Relaxed))
        .map_err(|cause| Failure::usage(format!("cannot catch Ctrl-C: {cause}")))?;
    Ok(flag)
}

fn converse(editor: &mut Editor, prompt: &mut Prompt, name: &str) -> Done {
    let (opening, going_on) = (format!("{name}> "), format!("{:>1$} ", "...", name.len() + 1));
    let mut text = String::new();
    loop {
        // An empty line says that no more is coming, and so does the end of the input.
        let (is_all, is_last) =
            match editor.read(if text.is_empty() { &opening } else { &going_on })? {
                Typed::Line(line) => {
                    text.extend([&line, "\n"]);
                    (line.trim().is_empty() && editor.is_interactive(), false)
                }
                Typed::Interrupt => {
                    text.clear();
                    continue;
                }
                Typed::End => (true, true),
            };
        let next = match prompt.answer(text.trim_end(), is_all) {
            Ok(next) => next,
            Err(quiet @ Failure::Quiet(_)) => return Err(quiet),
            Err(usage @ Failure::Usage(_)) => {
                usage.report();
                Next::Phrase
            }
        };
        if next != Next::Line {
            editor.remember(std::mem::take(&mut text).trim_end());
        }
        if next == Next::Quit || is_last {
            return Ok(Exit::Success);
        }
    }
}
