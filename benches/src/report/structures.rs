//! The tables of structures: in a wrapper, and under a map.

use super::Cell::{Excess, Mean, Ratio};
use super::{Row, Table};

const CORPORA: [&str; 6] =
    ["2,000 words", "2,000 paths", "120,000 words", "120,000 paths", "30,000 PathBuf", "30,000 prompts"];

macro_rules! wrappers {
    ($metric:literal) => {
        &[versus!("", "wrapped treap", $metric, "treap"), versus!("", "wrapped skip list", $metric, "skip list")]
    };
}

pub const WRAPPERS: Table = Table {
    name: "wrappers",
    contest: "structures",
    corpora: &CORPORA,
    rounds: 6,
    rows: &[
        Row("`insert`, mean", Mean(wrappers!("insert"))),
        Row("`get`, mean", Mean(wrappers!("get"))),
        Row("`get` that misses, mean", Mean(wrappers!("miss"))),
        versus!("`insert`, treap", "wrapped treap", "insert", "treap"),
        versus!("`insert`, skip list", "wrapped skip list", "insert", "skip list"),
        versus!("`get`, treap", "wrapped treap", "get", "treap"),
        versus!("`get`, skip list", "wrapped skip list", "get", "skip list"),
        versus!("`Interner::intern`, against `StringMap`", "Interner", "insert", "StringMap"),
        versus!("`Interner::get`, against `StringMap`", "Interner", "get", "StringMap"),
        Row("bytes a key beyond the plain treap", Excess(("wrapped treap", "bytes"), ("treap", "bytes"))),
    ],
};

/// The rows of the five maps that have a peer of their own kind.
macro_rules! maps {
    ($metric:literal, [$($label:literal),*]) => {
        maps!(@ $metric, [$($label),*],
            ["AvlMap", "RedBlackMap", "SplayMap", "derived avl", "derived BTreeMap"],
            ["avl", "rbtree", "splay_tree", "avl", "BTreeMap"])
    };
    (@ $metric:literal, [$($label:literal),*], [$($ours:literal),*], [$($peer:literal),*]) => {
        [$(versus!($label, $ours, $metric, $peer)),*]
    };
}

const INSERT: [Row; 5] = maps!(
    "insert",
    [
        "`insert`: `AvlMap`, against `avl`",
        "`RedBlackMap`, against `rbtree`",
        "`SplayMap`, against `splay_tree`",
        "`avl` through the derive",
        "`BTreeMap` through the derive"
    ]
);
const GET: [Row; 5] = maps!(
    "get",
    [
        "`get`: `AvlMap`, against `avl`",
        "`RedBlackMap`, against `rbtree`",
        "`SplayMap`, against `splay_tree`",
        "`avl` through the derive",
        "`BTreeMap` through the derive"
    ]
);

pub const MAPS: Table = Table {
    name: "structures",
    contest: "structures",
    corpora: &CORPORA,
    rounds: 6,
    rows: &[
        Row("**`insert`, mean of five**", Mean(&INSERT)),
        INSERT[0],
        INSERT[1],
        INSERT[2],
        INSERT[3],
        INSERT[4],
        Row("**`get`, mean of five**", Mean(&GET)),
        GET[0],
        GET[1],
        GET[2],
        GET[3],
        GET[4],
        versus!("`TreapMap::get`, against `avl`", "TreapMap", "get", "avl"),
        versus!("`FingerMap::get`, against `BTreeMap`", "FingerMap", "get", "BTreeMap"),
        Row("bytes a key beyond the plain AVL tree", Excess(("AvlMap", "bytes"), ("Avl", "bytes"))),
        versus!("control: `get` of `avl` against itself", "avl again", "get", "avl"),
    ],
};

pub const PAYOFF: Table = Table {
    name: "payoff",
    contest: "structures",
    corpora: &["prefix=0", "prefix=16", "prefix=64", "prefix=256", "prefix=1024", "prefix=4096", "prefix=16384"],
    rounds: 6,
    rows: &[
        versus!("get, treap in a wrapper", "wrapped treap", "get", "treap"),
        versus!("insert, treap in a wrapper", "wrapped treap", "insert", "treap"),
        versus!("get, avl under a map", "derived avl", "get", "avl"),
        versus!("insert, avl under a map", "derived avl", "insert", "avl"),
    ],
};

pub const SPECIALTIES: Table = Table {
    name: "specialties",
    contest: "specialties",
    corpora: &["words", "paths", "urls"],
    rounds: 6,
    rows: &[
        versus!("known weights: `TreapMap`, against `AvlMap`", "TreapMap", "weighted", "AvlMap"),
        versus!("against `StringMap`", "TreapMap", "weighted", "StringMap"),
        versus!("hot keys: `SplayMap`, against `AvlMap`", "SplayMap", "hot", "AvlMap"),
        versus!("against `StringMap`", "SplayMap", "hot", "StringMap"),
        versus!("near a finger: `FingerMap`, against `AvlMap`", "FingerMap", "near", "AvlMap"),
        versus!("against `StringMap`", "FingerMap", "near", "StringMap"),
    ],
};
