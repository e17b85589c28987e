include!("shared/tree.rs");

#[derive(dslcp::StringKeyed)]
struct Tree<K, V>(Vec<(K, V)>);

impl<K: Ord, V> Tree<K, V> {
    methods!(insert, get, remove);

    fn new(_seed: u64) -> Self {
        Tree(Vec::new())
    }
}

fn main() {
    TreeMap::new().insert("key", 1);
}
