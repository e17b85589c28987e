//! The tables of the everyday operations: the headline, and the cells behind it.

use super::Cell::{Losses, Mean, Ratio};
use super::{Row, Table};

const fn table(name: &'static str, rows: &'static [Row]) -> Table {
    let corpora = &["keys=4", "keys=16", "keys=128", "keys=300", "keys=2000", "keys=30000", "keys=400000"];
    Table { name, contest: "everyday", corpora, rounds: 2, rows }
}

/// One operation on one kind of key, against a peer.
macro_rules! cell {
    ($label:expr, $kind:literal, $operation:literal, $peer:literal) => {
        Row(
            $label,
            Ratio(
                ($kind, concat!($kind, "/StringMap/", $operation)),
                &[($kind, concat!($kind, "/", $peer, "/", $operation))],
            ),
        )
    };
}

/// The mean of one operation over words, paths and tuples.
macro_rules! operation {
    ($label:literal, $operation:literal, $peer:literal) => {
        Row(
            $label,
            Mean(&[
                cell!("", "word", $operation, $peer),
                cell!("", "path", $operation, $peer),
                cell!("", "tenant", $operation, $peer),
            ]),
        )
    };
}

macro_rules! operations {
    ($peer:literal) => {
        [
            operation!("`get`", "get", $peer),
            operation!("`get` that misses", "miss", $peer),
            operation!("`insert`", "insert", $peer),
            operation!("`remove`", "remove", $peer),
        ]
    };
}

/// The four operations on each of some kinds of key.
macro_rules! kinds {
    ($peer:literal: $($label:literal $kind:literal),*) => {
        [$(
            cell!(concat!($label, ": `get`"), $kind, "get", $peer),
            cell!("`get` that misses", $kind, "miss", $peer),
            cell!("`insert`", $kind, "insert", $peer),
            cell!("`remove`", $kind, "remove", $peer),
        )*]
    };
    ($peer:literal) => {
        kinds!($peer: "**words**" "word", "**paths**" "path", "**`(u32, String)`**" "tenant", "**`PathBuf`**" "PathBuf", "**prompts**" "prompt")
    };
}

const AGAINST_STD: [Row; 4] = operations!("BTreeMap");

pub const HEADLINE: Table = table(
    "everyday",
    &[
        AGAINST_STD[0],
        AGAINST_STD[1],
        AGAINST_STD[2],
        AGAINST_STD[3],
        Row("**mean of the four**", Mean(&AGAINST_STD)),
        Row("that mean, on `PathBuf`", Mean(&kinds!("BTreeMap": "" "PathBuf"))),
        Row("on keys that share kilobytes", Mean(&kinds!("BTreeMap": "" "prompt"))),
        Row(
            "control: `BTreeMap` against itself",
            Ratio(("path", "path/control/get"), &[("path", "path/BTreeMap/get")]),
        ),
    ],
);

pub const CELLS: Table = table("everyday-cells", &kinds!("BTreeMap"));

pub const PEERS: Table = table(
    "everyday-peers",
    &[
        operation!("against `bbtree`: `get`", "get", "bbtree"),
        operation!("`get` that misses", "miss", "bbtree"),
        operation!("`insert`", "insert", "bbtree"),
        operation!("`remove`", "remove", "bbtree"),
        operation!("against `HashMap`, which keeps no order: `get`", "get", "HashMap"),
        operation!("`insert`", "insert", "HashMap"),
        Row("cells under 0.9× of `BTreeMap`, on all five kinds", Losses(0.9, &kinds!("BTreeMap"))),
        Row("cells under 0.9× of `bbtree`", Losses(0.9, &kinds!("bbtree"))),
    ],
);

/// A column stays empty if the processor lacks its instructions.
pub const LEVELS: Table = Table {
    name: "levels",
    contest: "levels",
    corpora: &["AVX-512", "AVX2", "SSE", "NEON", "portable"],
    rounds: 2,
    rows: &AGAINST_STD,
};
