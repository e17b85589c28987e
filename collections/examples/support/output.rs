//! Output that ends quietly when its reader, such as `head`, stops early.

use std::io;
use std::process::ExitCode;

/// As `eprintln!`, which would panic if standard error were a closed pipe.
macro_rules! note {
    ($($argument:tt)*) => {{
        use std::io::Write;
        _ = writeln!(std::io::stderr(), $($argument)*);
    }};
}

/// Reports an error in one line. A closed pipe is no error.
pub fn exit(outcome: io::Result<()>) -> ExitCode {
    match outcome {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            note!("error: {error}");
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}
