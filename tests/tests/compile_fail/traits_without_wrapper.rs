#[derive(dslcp::StringKeyed)]
#[string_keyed(transparent, traits)]
struct Tree<K>(std::collections::BTreeSet<K>);

fn main() {
    TreeMap::new().insert("key", 1);
}
