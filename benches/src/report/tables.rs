//! What is reported. Times are in nanoseconds.

use super::Cell::{Excess, Plain, Ratio};
use super::{Row, Table, grid};
use crate::corpora::{KEYS, TEXTS};

/// Our figure against the same metric of the best of some peers.
macro_rules! versus {
    ($label:literal, $ours:literal, $metric:literal, $($peer:literal),*) => {
        Row($label, Ratio(($ours, $metric), &[$(($peer, $metric)),*]))
    };
}

const fn plain(label: &'static str, contestant: &'static str, metric: &'static str) -> Row {
    Row(label, Plain((contestant, metric)))
}

const HIT: Row = versus!("`get`, against `BTreeMap`", "StringMap", "hit", "BTreeMap");
const HIT_TRIES: Row = versus!("`get`, against the best trie", "StringMap", "hit", "blart", "rart", "qp-trie");
const INSERT: Row = versus!("`insert`, against `BTreeMap`", "StringMap", "insert", "BTreeMap");
const MEMORY: Row = Row("bytes a key beyond `BTreeMap`", Excess(("StringMap", "bytes"), ("BTreeMap", "bytes")));

const MAP_ROWS: &[Row] = &[
    plain("`get`, ns", "StringMap", "hit"),
    HIT,
    versus!("`get` that misses, against `BTreeMap`", "StringMap", "miss", "BTreeMap"),
    HIT_TRIES,
    versus!("`get` that misses, against the best trie", "StringMap", "miss", "blart", "rart", "qp-trie"),
    Row("`get_many`, against a loop of `get`", Ratio(("StringMap", "batch"), &[("StringMap", "hit")])),
    INSERT,
    versus!("`remove`, against `BTreeMap`", "StringMap", "remove", "BTreeMap"),
    versus!("`insert`, against the best trie", "StringMap", "insert", "blart", "rart", "qp-trie"),
    versus!("iteration, against `BTreeMap`", "StringMap", "iterate", "BTreeMap"),
    versus!("`get` among 100 keys, against `BTreeMap`", "StringMap", "small_hit", "BTreeMap"),
    versus!("`insert` of 100 keys, against `BTreeMap`", "StringMap", "small_insert", "BTreeMap"),
    versus!("`prefix`, against the best trie", "StringMap", "prefix", "blart", "rart", "qp-trie"),
    versus!("`longest_prefix`, against rart", "StringMap", "longest_prefix", "rart"),
    plain("bytes a key, with the key", "StringMap", "bytes"),
    MEMORY,
    Row("bytes a key beyond rart", Excess(("StringMap", "bytes"), ("rart", "bytes"))),
    versus!("control: `BTreeMap::get` against itself", "BTreeMap again", "hit", "BTreeMap"),
];

/// Every table, in the order of the report.
pub const TABLES: &[Table] = &[
    grid::WORD,
    grid::PATH,
    grid::PATH_BUF,
    grid::TENANT,
    grid::FOLDER,
    grid::PARTS,
    grid::INTEGER,
    grid::ALL,
    grid::OPAQUE,
    Table {
        name: "json",
        contest: "json",
        corpora: &["cargo metadata"],
        rounds: 5,
        rows: &[
            versus!("parsing", "StringMap", "parse", "BTreeMap"),
            versus!("finding each member by its name", "StringMap", "read", "BTreeMap"),
            versus!("dropping", "StringMap", "drop", "BTreeMap"),
            versus!("std's bytes over ours", "StringMap", "bytes", "BTreeMap"),
        ],
    },
    Table {
        name: "sort",
        contest: "sort",
        corpora: &KEYS,
        rounds: 3,
        rows: &[
            plain("`sort`, ns a key", "dslcp", "sort"),
            versus!("against `sort_unstable`", "dslcp", "sort", "sort_unstable"),
        ],
    },
    Table { name: "maps", contest: "maps", corpora: &KEYS, rounds: 5, rows: MAP_ROWS },
    Table { name: "headline", contest: "maps", corpora: &KEYS, rounds: 5, rows: &[HIT, HIT_TRIES, INSERT, MEMORY] },
    Table { name: "other-keys", contest: "maps", corpora: &["random", "tokens", "sorted"], rounds: 3, rows: MAP_ROWS },
    Table {
        name: "structures",
        contest: "lookups",
        corpora: &KEYS,
        rounds: 3,
        rows: &[
            versus!("`AvlMap::get`", "AvlMap", "hit", "Avl"),
            versus!("`RedBlackMap::get`", "RedBlackMap", "hit", "RedBlack"),
            versus!("`TreapMap::get`", "TreapMap", "hit", "Treap"),
            versus!("`SplayMap::get`", "SplayMap", "hit", "Splay"),
            versus!("`FingerMap::get`", "FingerMap", "hit", "Finger"),
            versus!("`get` on the `avl` crate", "derived avl", "hit", "avl"),
            versus!("`get` on `BTreeMap`", "derived BTreeMap", "hit", "BTreeMap"),
            versus!("`AvlMap::insert`", "AvlMap", "insert", "Avl"),
            plain("`AvlMap::get`, ns", "AvlMap", "hit"),
            Row("bytes a key beyond the plain AVL tree", Excess(("AvlMap", "bytes"), ("Avl", "bytes"))),
        ],
    },
    Table {
        name: "lcp",
        contest: "lcp",
        corpora: &KEYS,
        rounds: 5,
        rows: &[
            plain("`lcp` of two handles, ns", "handles", "lcp"),
            Row("against comparing the two keys", Ratio(("handles", "lcp"), &[("keys", "compare")])),
        ],
    },
    Table {
        name: "online",
        contest: "online",
        corpora: &TEXTS,
        rounds: 3,
        rows: &[
            plain("`TextIndex::push`, ns", "TextIndex", "push"),
            versus!("against the faster peer", "TextIndex", "push", "Ukkonen", "general-sam"),
            plain("`SuffixTree::push_front`, ns", "SuffixTree", "push"),
            versus!("against Ukkonen", "SuffixTree", "push", "Ukkonen"),
            plain("bytes a symbol: `TextIndex`", "TextIndex", "bytes"),
            plain("bytes a symbol: `SuffixTree`", "SuffixTree", "bytes"),
            plain("bytes a symbol: Ukkonen", "Ukkonen", "bytes"),
            plain("bytes a symbol: general-sam", "general-sam", "bytes"),
            plain("% of the text that Ukkonen took in time", "Ukkonen", "share"),
        ],
    },
    Table {
        name: "latency",
        contest: "latency",
        corpora: &TEXTS,
        rounds: 1,
        rows: &[
            plain("slowest push of Ukkonen, ns", "Ukkonen", "slowest_push"),
            versus!("slowest `TextIndex::push`, against that", "TextIndex", "slowest_push", "Ukkonen"),
            Row("slowest `TextIndex::pop`", Ratio(("TextIndex", "slowest_pop"), &[("Ukkonen", "slowest_push")])),
            versus!("slowest `SuffixTree::push_front`", "SuffixTree", "slowest_push", "Ukkonen"),
            Row(
                "slowest `SuffixTree::pop_front`",
                Ratio(("SuffixTree", "slowest_pop"), &[("Ukkonen", "slowest_push")]),
            ),
        ],
    },
    Table {
        name: "whole",
        contest: "whole",
        corpora: &TEXTS,
        rounds: 5,
        rows: &[
            versus!("`SuffixArray::new`, against libsais", "dslcp", "sort", "libsais"),
            plain("`TextIndex::from`, ns a symbol", "dslcp", "load"),
            Row("that, over the time of libsais's sort", Ratio(("libsais", "sort"), &[("dslcp", "load")])),
            versus!("`count` of 8 symbols, against binary search", "dslcp", "count_8", "libsais"),
            versus!("`count` of 64 symbols", "dslcp", "count_64", "libsais"),
            versus!("`count` of 1,000 symbols", "dslcp", "count_1000", "libsais"),
        ],
    },
    Table {
        name: "order",
        contest: "order",
        corpora: &["entries=10000", "entries=100000", "entries=1000000"],
        rounds: 5,
        rows: &[
            plain("`OrderList::compare`, ns", "OrderList", "order_query"),
            versus!("against order-maintenance", "OrderList", "order_query", "order-maintenance"),
            versus!("`insert_after`, against order-maintenance", "OrderList", "order_insert", "order-maintenance"),
            plain("`LcaTree::lca` and `get`, ns", "LcaTree", "lca_query"),
            versus!("against lctree", "LcaTree", "lca_query", "lctree"),
            versus!("`add_leaf`, against lctree", "LcaTree", "lca_insert", "lctree"),
        ],
    },
    Table {
        name: "prefix-length",
        contest: "lookups",
        corpora: &[
            "prefix=0",
            "prefix=16",
            "prefix=64",
            "prefix=256",
            "prefix=1024",
            "prefix=4096",
            "prefix=16384",
            "prefix=65536",
        ],
        rounds: 5,
        rows: &[
            plain("StringMap", "StringMap", "hit"),
            plain("AvlMap", "AvlMap", "hit"),
            plain("BTreeMap", "BTreeMap", "hit"),
            plain("blart", "blart", "hit"),
        ],
    },
    Table {
        name: "map-growth",
        contest: "maps",
        corpora: &["keys=1000", "keys=10000", "keys=100000", "keys=1000000", "keys=10000000"],
        rounds: 3,
        rows: &[
            plain("`get`, ns", "StringMap", "hit"),
            plain("`insert`, ns", "StringMap", "insert"),
            plain("`remove`, ns", "StringMap", "remove"),
            plain("`prefix`, ns", "StringMap", "prefix"),
            plain("`longest_prefix`, ns", "StringMap", "longest_prefix"),
            plain("iteration, ns a key", "StringMap", "iterate"),
            HIT,
            plain("bytes a key, with the key", "StringMap", "bytes"),
            MEMORY,
        ],
    },
    Table {
        name: "text-growth",
        contest: "online",
        corpora: &["symbols=100000", "symbols=1000000", "symbols=10000000", "symbols=100000000"],
        rounds: 1,
        rows: &[
            plain("`TextIndex::push`, ns", "TextIndex", "push"),
            plain("`TextIndex::pop`, ns", "TextIndex", "pop"),
            plain("`TextIndex`, bytes a symbol", "TextIndex", "bytes"),
            plain("`SuffixTree::push_front`, ns", "SuffixTree", "push"),
            plain("`SuffixTree::pop_front`, ns", "SuffixTree", "pop"),
            plain("`SuffixTree`, bytes a symbol", "SuffixTree", "bytes"),
        ],
    },
];
