#[derive(dslcp::StringKeyed)]
struct Tree<K, V>(Vec<(K, V)>);

impl<K: Ord, V> Tree<K, V> {
    fn new(_seed: u64) -> Self {
        Tree(Vec::new())
    }
    fn insert(&mut self, key: K, value: V) {
        self.0.push((key, value));
    }
    fn get(&self, key: &K) -> bool {
        self.0.iter().any(|(stored, _)| stored == key)
    }
    fn remove(&mut self, key: &K) {
        self.0.retain(|(stored, _)| stored != key);
    }
}

fn main() {
    TreeMap::new().insert("key", 1);
}
