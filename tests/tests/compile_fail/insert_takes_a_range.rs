include!("shared/tree.rs");

#[derive(dslcp::StringKeyed)]
struct Tree<K, V>(Vec<(K, V)>);

impl<K: Ord, V> Tree<K, V> {
    methods!(new, get, remove);

    fn insert(&mut self, range: std::ops::Range<K>, value: V) {
        self.0.push((range.start, value));
    }
}

fn main() {
    TreeMap::new().insert("key", 1);
}
