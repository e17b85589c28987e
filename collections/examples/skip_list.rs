//! An ordinary skip list, and the one line that gives it fast string keys.

#[path = "support/output.rs"]
mod output;

use std::hash::{BuildHasher, RandomState};
use std::io::{self, Write};
use std::process::ExitCode;

use dslcp::{StringKeyed, SuffixArray};

const LEVELS: usize = 16;

/// The node before all others, which has no entry. As a link, it is the end.
const HEAD: usize = 0;

#[derive(StringKeyed)]
struct SkipList<K, V> {
    nodes: Vec<Node<K, V>>,
    free: Vec<usize>,
}

struct Node<K, V> {
    entry: Option<(K, V)>,
    next: Vec<usize>,
}

impl<K: Ord, V> SkipList<K, V> {
    fn new() -> Self {
        Self { nodes: vec![Node { entry: None, next: vec![HEAD; LEVELS] }], free: Vec::new() }
    }

    /// On each level, the last node whose key is less than `key`.
    fn before(&self, key: &K) -> [usize; LEVELS] {
        let (mut path, mut node) = ([HEAD; LEVELS], HEAD);
        for level in (0..LEVELS).rev() {
            while self.nodes[self.nodes[node].next[level]].entry.as_ref().is_some_and(|(next, _)| next < key) {
                node = self.nodes[node].next[level];
            }
            path[level] = node;
        }
        path
    }

    fn get(&self, key: &K) -> Option<&V> {
        let (found, value) = self.nodes[self.nodes[self.before(key)[0]].next[0]].entry.as_ref()?;
        (found == key).then_some(value)
    }

    /// A map never inserts a key twice, so this need not look for one.
    fn insert(&mut self, key: K, value: V) {
        let path = self.before(&key);
        let node = self.free.pop().unwrap_or(self.nodes.len());
        let height = 1 + RandomState::new().hash_one(node).trailing_zeros() as usize / 2;
        let next =
            (0..height.min(LEVELS)).map(|level| std::mem::replace(&mut self.nodes[path[level]].next[level], node));
        let new = Node { next: next.collect(), entry: Some((key, value)) };
        match self.nodes.get_mut(node) {
            Some(slot) => *slot = new,
            None => self.nodes.push(new),
        }
    }

    fn remove(&mut self, key: &K) -> Option<V> {
        let path = self.before(key);
        let node = self.nodes[path[0]].next[0];
        let (_, value) = self.nodes[node].entry.take_if(|(found, _)| found == key)?;
        for (level, next) in std::mem::take(&mut self.nodes[node].next).into_iter().enumerate() {
            self.nodes[path[level]].next[level] = next;
        }
        self.free.push(node);
        Some(value)
    }
}

fn main() -> ExitCode {
    output::exit(run(&mut io::stdout()))
}

fn run(out: &mut impl Write) -> io::Result<()> {
    let mut routes: SkipListMap<String, &str> = SkipListMap::new();
    for (path, page) in [("/", "home"), ("/docs/", "manual"), ("/docs/old/", "archive")] {
        routes.insert(path.to_owned(), page);
    }
    routes.remove("/docs/old/");
    writeln!(out, "/docs/ is the {}", routes["/docs/"])?;
    writeln!(out, "/docs/old/maps goes to {:?}", routes.longest_prefix("/docs/old/maps"))?;
    writeln!(out, "the suffixes of banana sort as {:?}", SuffixArray::with::<SkipList<_, _>>(b"banana").positions())
}
