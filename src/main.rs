//! The `denota` command.

fn main() -> std::process::ExitCode {
    denota::command_line()
}
