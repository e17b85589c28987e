#[derive(dslcp::StringKeyed)]
#[string_keyed(transparent)]
struct Tree<K>(Vec<K>, usize);

fn main() {
    TreeMap::new().insert("key", 1);
}
