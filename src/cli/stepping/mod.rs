//! The commands that show a program running: `trace` and `repl`.

mod editor;
mod prompt;
mod repl;
mod trace;

use super::{Done, terminal};
use crate::trace::text::Screen;

/// The width of text that goes to a file or a pipe: enough for six stacks.
const PIPE_WIDTH: usize = 120;

#[derive(clap::Subcommand)]
pub enum Command {
    Trace(trace::Args),
    Repl(repl::Args),
}

impl Command {
    pub fn run(self) -> Done {
        match self {
            Command::Trace(args) => args.run(),
            Command::Repl(args) => args.run(),
        }
    }
}

/// Standard output as it is now, or as wide as was asked for.
fn screen(width: Option<u16>) -> Screen {
    let stdout = std::io::stdout();
    let width =
        width.or_else(|| terminal_size::terminal_size_of(&stdout).map(|(width, _)| width.0));
    Screen { width: width.map_or(PIPE_WIDTH, usize::from), colour: terminal::wants_colour(&stdout) }
}
