// The methods of a `Tree<K, V>(Vec<(K, V)>)` that a map needs. Each fixture names those that it gets right.
macro_rules! methods {
    ($($name:ident),*) => { $(methods!(@$name);)* };
    (@new) => {
        fn new() -> Self {
            Tree(Vec::new())
        }
    };
    (@insert) => {
        fn insert(&mut self, key: K, value: V) {
            self.0.push((key, value));
        }
    };
    (@get) => {
        fn get(&self, key: &K) -> bool {
            self.0.iter().any(|(stored, _)| stored == key)
        }
    };
    (@remove) => {
        fn remove(&mut self, key: &K) {
            self.0.retain(|(stored, _)| stored != key);
        }
    };
}
