#[derive(dslcp::StringKeyed)]
#[string_keyed(transparent)]
struct Tree<K, V>(splay_tree::SplayMap<K, V>);

fn main() {
    TreeMap::new().insert("key", 1);
}
