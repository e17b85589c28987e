#[derive(dslcp::StringKeyed)]
union Tree<K: Copy> {
    key: K,
}

fn main() {
    TreeMap::new().insert("key", 1);
}
