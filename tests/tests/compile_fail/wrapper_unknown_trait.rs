#[derive(Default, dslcp::StringKeyed)]
#[string_keyed(wrapper = Wrapped, traits(Iterator))]
struct Tree<K>(Vec<K>);

#[dslcp::keyed_methods(Wrapped)]
impl<K: Ord> Tree<K> {
    fn get(&self, key: &K) -> bool {
        self.0.contains(key)
    }
}

fn main() {
    Wrapped::<String>::default().get(&"key".to_owned());
}
