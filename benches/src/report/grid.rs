//! The tables of the grid: one for each kind of key, and one that sums them up.

use super::Cell::{Excess, Losses, Mean, Ratio};
use super::{Row, Table};

const SIZES: [&str; 6] = ["keys=2", "keys=8", "keys=64", "keys=2000", "keys=30000", "keys=500000"];

const fn table(name: &'static str, rows: &'static [Row]) -> Table {
    Table { name, contest: "grid", corpora: &SIZES, rounds: 2, rows }
}

macro_rules! figure {
    ($map:literal, $kind:literal, $metric:literal) => {
        (concat!($map, "/", $kind), concat!($kind, "/", $metric))
    };
}

macro_rules! against_std {
    ($label:literal, $kind:literal, $metric:literal) => {
        Row($label, Ratio(figure!("StringMap", $kind, $metric), &[figure!("BTreeMap", $kind, $metric)]))
    };
}

/// The rows that count towards the mean for one kind of key, and then `$more`.
///
/// `split_off` is not among them. It takes O(log n) here and O(n) in std, so it would swamp the others.
macro_rules! operations {
    ($kind:literal $(, $more:expr)*) => {
        &[
            against_std!("`insert`, shuffled", $kind, "insert"),
            against_std!("`insert`, sorted", $kind, "sorted"),
            against_std!("`collect`, shuffled", $kind, "collect"),
            against_std!("`get`", $kind, "get"),
            against_std!("`range(key..).next()`", $kind, "range"),
            against_std!("iteration", $kind, "iterate"),
            against_std!("`clone`", $kind, "clone"),
            against_std!("`remove`", $kind, "remove"),
            against_std!("`pop_first`", $kind, "pop"),
            against_std!("`retain` half", $kind, "retain"),
            $($more),*
        ]
    };
}

/// How many of a table's first rows count towards its mean.
pub const OPERATIONS: usize = <[Row]>::len(operations!("word"));

macro_rules! kinds {
    ($($name:ident: $kind:literal, $label:literal;)*) => {
        $(pub const $name: Table = table(
            concat!("grid-", $kind),
            operations!(
                $kind,
                Row("geometric mean", Mean(operations!($kind))),
                against_std!("`split_off` and `append`", $kind, "split"),
                against_std!("std's bytes over ours", $kind, "bytes"),
                Row("bytes a key beyond std's", Excess(figure!("StringMap", $kind, "bytes"), figure!("BTreeMap", $kind, "bytes")))
            ),
        );)*

        const MEANS: &[Row] = &[$(Row($label, Mean(operations!($kind)))),*];

        pub const ALL: Table =
            table("grid", &[$(Row($label, Mean(operations!($kind))),)* Row("cells under 0.5×", Losses(0.5, MEANS))]);
    };
}

kinds! {
    WORD: "word", "a word, as `String`";
    PATH: "path", "a path, as `String`";
    PATH_BUF: "PathBuf", "`PathBuf`";
    TENANT: "tenant", "`(u32, String)`";
    FOLDER: "folder", "`(folder, name)`";
    PARTS: "parts", "a path's parts, as `Vec<String>`";
    INTEGER: "u64", "`u64`";
}

pub const MEMORY: Table = table(
    "grid-memory",
    &[
        against_std!("paths: `split_off` and `append`", "path", "split"),
        against_std!("words: std's bytes over ours", "word", "bytes"),
        against_std!("paths: std's bytes over ours", "path", "bytes"),
        Row(
            "words: bytes a key beyond std's",
            Excess(figure!("StringMap", "word", "bytes"), figure!("BTreeMap", "word", "bytes")),
        ),
    ],
);
