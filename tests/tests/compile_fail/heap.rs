include!("shared/tree.rs");

#[derive(dslcp::StringKeyed)]
struct Tree<K, V>(Vec<(K, V)>);

impl<K: Ord, V> Tree<K, V> {
    methods!(new, insert);
}

fn main() {
    TreeMap::new().insert("key", 1);
}
