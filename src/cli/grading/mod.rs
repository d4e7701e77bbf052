//! The grading commands.

mod export;

#[derive(clap::Subcommand)]
pub enum Command {
    Export(export::Args),
}

impl Command {
    pub fn run(self) -> super::Done {
        match self {
            Command::Export(args) => args.run(),
        }
    }
}
