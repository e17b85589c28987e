#[derive(dslcp::StringKeyed)]
#[string_keyed(wrapper = Wrapped)]
struct Tree<K, V>(Vec<(K, V)>);

#[dslcp::keyed_methods(Wraped)]
impl<K: Ord, V> Tree<K, V> {
    fn new() -> Self {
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
    Tree::new().insert("key", 1);
}
