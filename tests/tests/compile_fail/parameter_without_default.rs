#[derive(dslcp::StringKeyed)]
struct Tree<K, V, const B: usize>(Vec<[(K, V); B]>);

fn main() {
    TreeMap::new().insert("key", 1);
}
