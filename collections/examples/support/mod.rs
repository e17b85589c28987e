//! What the examples that read files have in common.

pub mod text;

use std::io;
use std::process::ExitCode;

use clap::ValueEnum;

/// What a collection is searched by.
#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum Structure {
    Native,
    Avl,
    RedBlack,
    Treap,
    Splay,
    Finger,
}

/// Calls a generic function with the type of a [`Structure`].
macro_rules! with_structure {
    ($structure:expr, $function:ident($($argument:expr),*)) => {
        match $structure {
            Structure::Native => $function::<dslcp::Native>($($argument),*),
            Structure::Avl => $function::<dslcp::trees::Avl>($($argument),*),
            Structure::RedBlack => $function::<dslcp::trees::RedBlack>($($argument),*),
            Structure::Treap => $function::<dslcp::trees::Treap>($($argument),*),
            Structure::Splay => $function::<dslcp::trees::Splay>($($argument),*),
            Structure::Finger => $function::<dslcp::trees::Finger>($($argument),*),
        }
    };
}
pub(crate) use with_structure;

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
