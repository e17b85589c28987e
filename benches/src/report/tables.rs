//! What is reported. Times are in nanoseconds.

use super::Cell::{Excess, Mean, Plain, Ratio};
use super::{Row, Table, everyday, grid, structures};
use crate::corpora::{KEYS, TEXTS};

/// The work on interned keys that came in some order.
macro_rules! interned {
    ($arrival:literal) => {
        interned!($arrival: "sort", "heap", "get")
    };
    ($arrival:literal: $($metric:literal),*) => {
        &[$(Row($metric, Ratio((concat!("Interned/", $arrival), $metric), &[("String/shuffled", $metric)]))),*]
    };
}

const fn plain(label: &'static str, contestant: &'static str, metric: &'static str) -> Row {
    Row(label, Plain((contestant, metric)))
}

const MAP_ROWS: &[Row] = &[
    plain("`get`, ns", "StringMap", "hit"),
    versus!("`get`, against `BTreeMap`", "StringMap", "hit", "BTreeMap"),
    versus!("`get` that misses, against `BTreeMap`", "StringMap", "miss", "BTreeMap"),
    versus!("`get`, against the best trie", "StringMap", "hit", "blart", "rart", "qp-trie"),
    versus!("`get` that misses, against the best trie", "StringMap", "miss", "blart", "rart", "qp-trie"),
    Row("`get_many`, against a loop of `get`", Ratio(("StringMap", "batch"), &[("StringMap", "hit")])),
    versus!("`insert`, against `BTreeMap`", "StringMap", "insert", "BTreeMap"),
    versus!("`remove`, against `BTreeMap`", "StringMap", "remove", "BTreeMap"),
    versus!("`insert`, against the best trie", "StringMap", "insert", "blart", "rart", "qp-trie"),
    versus!("`prefix`, against the best trie", "StringMap", "prefix", "blart", "rart", "qp-trie"),
    versus!("`longest_prefix`, against rart", "StringMap", "longest_prefix", "rart"),
    Row("bytes a key beyond `BTreeMap`", Excess(("StringMap", "bytes"), ("BTreeMap", "bytes"))),
    Row("bytes a key beyond rart", Excess(("StringMap", "bytes"), ("rart", "bytes"))),
    versus!("control: `BTreeMap::get` against itself", "BTreeMap again", "hit", "BTreeMap"),
];

/// Every table, in the order of the report.
pub const TABLES: &[Table] = &[
    everyday::HEADLINE,
    everyday::CELLS,
    everyday::PEERS,
    everyday::LEVELS,
    grid::WORD,
    grid::PATH,
    grid::PATH_BUF,
    grid::TENANT,
    grid::FOLDER,
    grid::PARTS,
    grid::INTEGER,
    grid::ALL,
    grid::MEMORY,
    Table {
        name: "json",
        contest: "json",
        corpora: &["cargo metadata"],
        rounds: 6,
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
        rounds: 6,
        rows: &[
            plain("`sort`, ns a key", "dslcp", "sort"),
            versus!("against `sort_unstable`", "dslcp", "sort", "sort_unstable"),
        ],
    },
    Table { name: "maps", contest: "maps", corpora: &KEYS, rounds: 2, rows: MAP_ROWS },
    Table {
        name: "prefix-length",
        contest: "lookups",
        corpora: &["prefix=0", "prefix=16", "prefix=64", "prefix=256", "prefix=1024", "prefix=4096", "prefix=16384"],
        rounds: 6,
        rows: &[
            plain("StringMap", "StringMap", "hit"),
            plain("AvlMap", "AvlMap", "hit"),
            plain("BTreeMap", "BTreeMap", "hit"),
            plain("blart", "blart", "hit"),
        ],
    },
    Table {
        name: "interned",
        contest: "interned",
        corpora: &KEYS,
        rounds: 2,
        rows: &[
            versus!("`sort_unstable`", "Interned/shuffled", "sort", "String/shuffled"),
            versus!("`BinaryHeap`, push and pop", "Interned/shuffled", "heap", "String/shuffled"),
            versus!("`BTreeMap::get`", "Interned/shuffled", "get", "String/shuffled"),
            Row("mean of those, if interned in order", Mean(interned!("sorted"))),
            Row("if nearly in order", Mean(interned!("nearly"))),
            Row("if in eight ascending streams", Mean(interned!("streams"))),
            plain("`intern`, ns", "Interned/shuffled", "intern"),
            plain("bytes a key in the interner", "Interned/shuffled", "bytes"),
        ],
    },
    structures::WRAPPERS,
    structures::MAPS,
    structures::PAYOFF,
    structures::SPECIALTIES,
    Table {
        name: "lcp",
        contest: "lcp",
        corpora: &KEYS,
        rounds: 6,
        rows: &[
            plain("`lcp` of two handles, ns", "handles", "lcp"),
            Row("against comparing the two keys", Ratio(("handles", "lcp"), &[("keys", "compare")])),
        ],
    },
    Table {
        name: "online",
        contest: "online",
        corpora: &TEXTS,
        rounds: 2,
        rows: &[
            plain("`TextIndex::push`, ns", "TextIndex", "push"),
            versus!("against Ukkonen", "TextIndex", "push", "Ukkonen"),
            versus!("against general-sam", "TextIndex", "push", "general-sam"),
            plain("`TextIndex::extend`, ns", "TextIndex extended", "push"),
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
        corpora: &["english", "ecoli", "spike"],
        rounds: 1,
        rows: &[
            plain("`TextIndex::push`", "TextIndex", "slowest_push"),
            plain("`TextIndex::pop`", "TextIndex", "slowest_pop"),
            plain("`SuffixTree::push_front`", "SuffixTree", "slowest_push"),
            plain("`SuffixTree::pop_front`", "SuffixTree", "slowest_pop"),
            plain("a push of Ukkonen", "Ukkonen", "slowest_push"),
        ],
    },
    Table {
        name: "whole",
        contest: "whole",
        corpora: &TEXTS,
        rounds: 2,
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
        name: "insertion",
        contest: "insertion",
        corpora: &TEXTS,
        rounds: 2,
        rows: &[
            plain("`SuffixArray::with::<Avl>`, ns a symbol", "Avl", "sort"),
            versus!("against slices in `avl`", "Avl", "sort", "slices"),
            versus!("the same with `RedBlack`", "RedBlack", "sort", "slices"),
        ],
    },
    Table {
        name: "corpus",
        contest: "corpus",
        corpora: &["source", "uniform"],
        rounds: 2,
        rows: &[
            plain("`push`, ns", "Corpus", "append"),
            versus!("against `TextIndex`", "Corpus", "append", "TextIndex"),
            versus!("against n-grams", "Corpus", "append", "n-grams"),
            plain("`remove`, ns a token", "Corpus", "evict"),
            plain("`match_lengths`, ns a token", "Corpus", "match_lengths"),
            plain("bytes a token", "Corpus", "bytes"),
            plain("after every document is replaced", "Corpus", "steady_bytes"),
            plain("bytes a token: n-grams", "n-grams", "bytes"),
            plain("`predict` after 64 tokens, ns at the 99th percentile", "Corpus", "predict_long"),
            plain("% of first guesses that are right", "Corpus", "predict_long_right"),
            plain("% if exact", "Corpus", "exact_long_right"),
            plain("% for n-grams", "n-grams", "predict_long_right"),
            plain("`predict` after one token, ns at the 99th percentile", "Corpus", "predict_short"),
            plain("% of first guesses that are right", "Corpus", "predict_short_right"),
            plain("% if exact", "Corpus", "exact_short_right"),
        ],
    },
    Table {
        name: "drafts",
        contest: "corpus",
        corpora: &["source"],
        rounds: 2,
        rows: &[
            plain("tokens accepted from a `draft`", "Corpus", "draft_accepted"),
            plain("from a loop of `predict`", "Corpus", "loop_accepted"),
            plain("from n-grams", "n-grams", "n_grams_accepted"),
            plain("`draft`, ns", "Corpus", "draft"),
            Row("against a loop of `predict`", Ratio(("Corpus", "draft"), &[("Corpus", "loop")])),
            Row("against n-grams", Ratio(("Corpus", "draft"), &[("n-grams", "n_grams")])),
            plain("`draft_next` in a match of 1,000 tokens, ns", "Corpus", "next_1000"),
            plain("in a match of 10,000", "Corpus", "next_10000"),
            plain("`repeats(50)`, ns a token", "Corpus", "repeats"),
            plain("`longest_shared(10)`, ns a token", "Corpus", "longest_shared"),
        ],
    },
    Table {
        name: "order",
        contest: "order",
        corpora: &["entries=10000", "entries=100000", "entries=1000000"],
        rounds: 6,
        rows: &[
            plain("`OrderList::compare`, ns", "OrderList", "order_query"),
            versus!("against order-maintenance", "OrderList", "order_query", "order-maintenance"),
            versus!("`insert_after`, against order-maintenance", "OrderList", "order_insert", "order-maintenance"),
            plain("`LcaTree::lca` and `get`, ns", "LcaTree", "lca_query"),
            versus!("against lctree", "LcaTree", "lca_query", "lctree"),
            versus!("`add_leaf`, against lctree", "LcaTree", "lca_insert", "lctree"),
        ],
    },
];
