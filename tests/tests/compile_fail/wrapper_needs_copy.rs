#[derive(Default, dslcp::StringKeyed)]
#[string_keyed(wrapper = Wrapped)]
struct Tree<K>(Vec<K>);

#[dslcp::keyed_methods(Wrapped)]
impl<K: Ord + Copy> Tree<K> {
    fn get(&self, key: &K) -> bool {
        self.0.contains(key)
    }
}

fn main() {
    Wrapped::<String>::default().get(&"key".to_owned());
}
