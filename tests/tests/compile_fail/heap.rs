#[derive(dslcp::StringKeyed)]
struct Tree<K, V>(Vec<(K, V)>);

impl<K: Ord, V> Tree<K, V> {
    fn new() -> Self {
        Tree(Vec::new())
    }
    fn insert(&mut self, key: K, value: V) {
        self.0.push((key, value));
    }
}

fn main() {
    TreeMap::new().insert("key", 1);
}
