#[derive(dslcp::StringKeyed)]
struct Tree<K>(Vec<K>);

impl<K: Ord> Tree<K> {
    fn insert(&mut self, key: K) {
        self.0.push(key);
    }
    fn get(&self, key: &K) -> bool {
        self.0.contains(key)
    }
    fn remove(&mut self, key: &K) {
        self.0.retain(|stored| stored != key);
    }
}

fn main() {
    TreeMap::new().insert("key", 1);
}
