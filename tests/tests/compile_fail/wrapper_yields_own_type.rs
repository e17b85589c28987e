#[derive(Default, dslcp::StringKeyed)]
#[string_keyed(wrapper = Wrapped)]
struct Tree<K>(Vec<K>);

#[dslcp::keyed_methods(Wrapped, plain)]
impl<K: Ord> Tree<K> {
    fn iter(&self) -> Entries<'_, K> {
        Entries(self.0.iter())
    }
}

struct Entry<'a, K>(&'a K);
struct Entries<'a, K>(std::slice::Iter<'a, K>);

impl<'a, K> Iterator for Entries<'a, K> {
    type Item = Entry<'a, K>;

    fn next(&mut self) -> Option<Self::Item> {
        self.0.next().map(Entry)
    }
}

fn main() {
    Wrapped::<String>::default().iter().count();
}
