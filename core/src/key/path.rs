//! Paths, whose symbols are their components.
//!
//! ```text
//!   /usr//lib/./a.so   →   00 01 │ u s r 00 │ l i b 00 │ a 2F s o 00
//! ```
//!
//! A zero ends each name, so it must be less than all bytes in one. Those below the slash move up
//! by one to make room: the dot is 2E. The root, `.` and `..` sort before all names, and start with a zero.

use std::path::{Component, Components, Path};

use super::sequence::scan;
use super::{Encoder, Form, LexKey, Mismatch};

/// Other systems have prefixes and a second separator. Cygwin is one of them, though it counts as `unix`.
const HAS_UNIX_PATHS: bool = cfg!(all(unix, not(target_os = "cygwin")));

impl LexKey for Path {
    #[inline]
    fn __is_identical(&self, equal: &Self) -> bool {
        self.as_os_str() == equal.as_os_str()
    }

    #[inline]
    fn __equals(&self, other: &Self) -> bool {
        self == other
    }

    #[inline(always)]
    fn __prefix_free(_: u32) -> bool {
        false
    }

    fn __len(&self) -> usize {
        self.components().count()
    }

    // Equal paths may be written differently (`a/b`, `a//b`), so no byte offset stands for `from`.
    fn __mismatch(&self, other: &Self, from: usize) -> Mismatch {
        scan(self.components().skip(from), other.components().skip(from), from)
    }

    #[inline(always)]
    fn __form(_: u32) -> Form {
        if HAS_UNIX_PATHS { Form::Encoded } else { Form::Symbols }
    }

    #[inline]
    fn __encode<S: Encoder>(&self, out: &mut S, last: bool) {
        let bytes = self.as_os_str().as_encoded_bytes();
        let names = bytes.strip_prefix(b"/").unwrap_or(bytes);
        if !S::COUNTS_SYMBOLS && are_plain(names) {
            if names.len() < bytes.len() {
                out.put([0, 1]);
            }
            encode_names(names, out);
        } else {
            encode_components(self, out);
        }
        if !last {
            out.put([0, 0]);
        }
    }
}

// `as_path` will not do on every system: on Windows, what is left of `a\C:` after one component reads as a prefix.
impl LexKey for Components<'_> {
    #[inline(always)]
    fn __prefix_free(_: u32) -> bool {
        false
    }

    fn __len(&self) -> usize {
        self.clone().count()
    }

    fn __mismatch(&self, other: &Self, from: usize) -> Mismatch {
        scan(self.clone().skip(from), other.clone().skip(from), from)
    }

    #[inline(always)]
    fn __form(depth: u32) -> Form {
        Path::__form(depth)
    }

    #[inline]
    fn __encode<S: Encoder>(&self, out: &mut S, last: bool) {
        self.as_path().__encode(out, last);
    }
}

/// Encodes one name, or several with one slash between each two.
#[inline(always)]
fn encode_names(names: &[u8], out: &mut impl Encoder) {
    out.run(names, |byte| [if byte == b'/' { 0 } else { byte + u8::from(byte < b'/') }]);
    out.put([0]);
}

/// Encodes any path, by the components that std finds in it.
#[inline(never)]
fn encode_components(path: &Path, out: &mut impl Encoder) {
    for component in path.components() {
        if out.is_done() {
            return;
        }
        let opened = out.open();
        match component {
            Component::Prefix(_) | Component::RootDir => out.put([0, 1]),
            Component::CurDir => out.put([0, 2]),
            Component::ParentDir => out.put([0, 3]),
            Component::Normal(name) => encode_names(name.as_encoded_bytes(), out),
        }
        out.close(opened);
    }
}

/// Whether `names` are surely ordinary ones, with one slash between each two. Nearly all paths are.
///
/// An odd name is one that is empty, `.` or `..`. A name that only starts with two dots is taken for one too.
fn are_plain(names: &[u8]) -> bool {
    /// Whether `//`, `/./` or `/..` starts at one of the first `N` bytes. It has no branch, so it becomes vector code.
    #[inline(always)]
    fn has_odd_name<const N: usize>(bytes: &[u8]) -> bool {
        let [first, second, third] = [0, 1, 2].map(|at| bytes[at..].first_chunk::<N>().expect("there are N + 2 bytes"));
        let starts_at = |at: usize| {
            let is_empty = second[at] == b'/';
            // A dot and a slash differ only in their lowest bit.
            let is_dots = (second[at] == b'.') & (third[at] | 1 == b'/');
            (first[at] == b'/') & (is_empty | is_dots)
        };
        (0..N).fold(false, |found, at| found | starts_at(at))
    }
    let starts_oddly = matches!(names, [] | [b'/', ..] | [b'.'] | [b'.', b'.' | b'/', ..]);
    let ends_oddly = matches!(names, [.., b'/'] | [.., b'/', b'.']);
    if starts_oddly || ends_oddly {
        return false;
    }
    match names.len().checked_sub(18) {
        // The last block overlaps the one before it.
        Some(last) => !(0..last).step_by(16).chain([last]).any(|at| has_odd_name::<16>(&names[at..])),
        None => !names.windows(3).any(has_odd_name::<1>),
    }
}
