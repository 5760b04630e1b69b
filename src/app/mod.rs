//! Arguments, start-up order and the wiring of threads.

mod arguments;
mod front_end;

/// Runs the editor with the arguments of this process.
pub fn run() -> std::process::ExitCode {
    eprintln!("vigrid: the editor is not built yet");
    std::process::ExitCode::FAILURE
}
