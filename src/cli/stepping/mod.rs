//! The stepping commands.

#[derive(clap::Subcommand)]
pub enum Command {}

impl Command {
    pub fn run(self) -> super::Done {
        match self {}
    }
}
