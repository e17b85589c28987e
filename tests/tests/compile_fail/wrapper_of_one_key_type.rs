#[derive(dslcp::StringKeyed)]
#[string_keyed(wrapper = Wrapped)]
struct Tree<K>(Vec<K>);

#[dslcp::keyed_methods(Wrapped)]
impl Tree<String> {}

fn main() {}
