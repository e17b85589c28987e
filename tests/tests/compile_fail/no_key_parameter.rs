#[derive(dslcp::StringKeyed)]
struct Tree(Vec<String>);

fn main() {
    TreeMap::new().insert("key", 1);
}
