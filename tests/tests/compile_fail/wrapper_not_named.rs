#[derive(Default, dslcp::StringKeyed)]
#[string_keyed(wrapper = Wrapped)]
struct Tree<K>(Vec<K>);

#[dslcp::keyed_methods]
impl<K: Ord> Tree<K> {
    fn get(&self, key: &K) -> bool {
        self.0.contains(key)
    }
}

fn main() {
    Tree::default().get(&"key");
}
