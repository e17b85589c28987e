include!("shared/tree.rs");

#[derive(dslcp::StringKeyed)]
#[string_keyed(get = gett)]
struct Tree<K, V>(Vec<(K, V)>);

impl<K: Ord, V> Tree<K, V> {
    methods!(new, insert, get, remove);
}

fn main() {
    TreeMap::new().insert("key", 1);
}
