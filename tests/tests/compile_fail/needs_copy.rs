#[derive(dslcp::StringKeyed)]
struct Tree<K: Copy, const B: usize>([K; B]);

fn main() {
    TreeMap::new().insert("key", 1);
}
