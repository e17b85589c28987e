#[derive(dslcp::StringKeyed)]
#[string_keyed(wrapper = Wrapped)]
struct Tree<K>(Vec<K>);

#[dslcp::keyed_methods(Wrapped)]
impl<K> Drop for Tree<K> {
    fn drop(&mut self) {}
}

fn main() {}
