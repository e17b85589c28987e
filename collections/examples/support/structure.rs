//! The choice of a structure on the command line.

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
