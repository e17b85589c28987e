//! What the examples that read files have in common.

pub mod text;

use std::io;
use std::process::ExitCode;

/// Reports an error in one line. A reader that stops early, such as `head`, is no error.
pub fn exit(outcome: io::Result<()>) -> ExitCode {
    match outcome {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}
