//! What the examples that read files have in common.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;
use std::process::ExitCode;

use clap::ValueEnum;
use encoding_rs_io::DecodeReaderBytesBuilder;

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

/// Opens a file, or standard input for `-`, as [`decoded`] does.
pub fn open(path: &Path) -> io::Result<impl BufRead + use<>> {
    let source = || -> io::Result<Box<dyn Read>> {
        Ok(if path == "-" { Box::new(io::stdin()) } else { Box::new(File::open(path)?) })
    };
    source().and_then(decoded).map_err(|error| io::Error::other(format!("cannot read {}: {error}", path.display())))
}

/// Drops a byte-order mark and turns UTF-16 into UTF-8. Any other bytes stay as they are.
pub fn decoded(source: impl Read) -> io::Result<impl BufRead> {
    let mut source = BufReader::new(source);
    // UTF-16 without a mark gives itself away by the zeros in the high bytes of its ASCII.
    let (pairs, _) = source.fill_buf()?.as_chunks::<2>();
    let zeros = |side: usize| pairs.iter().filter(|pair| pair[side] == 0).count();
    let high = |side: usize| zeros(side) > pairs.len() / 2 && zeros(1 - side) <= pairs.len() / 16;
    let unmarked = [encoding_rs::UTF_16BE, encoding_rs::UTF_16LE].into_iter().zip(0..).find(|&(_, side)| high(side));
    let mut decoder = DecodeReaderBytesBuilder::new();
    decoder.encoding(unmarked.map(|(encoding, _)| encoding)).utf8_passthru(true).strip_bom(true);
    Ok(BufReader::new(decoder.build(source)))
}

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
