//! The `denota` command.

/// The evaluators allocate a frame for each binding, at which the system's allocator is slow.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    denota::command_line()
}
