//! A skip list in an arena, with a seed and a greatest height.

use std::ops::Bound;

struct Tower<Key, Value, const HEIGHT: usize> {
    entry: Option<(Key, Value)>,
    /// The head is at index 0, which also stands for the end.
    next: [u32; HEIGHT],
}

#[derive(dslcp::StringKeyed)]
#[string_keyed(wrapper = Index)]
pub struct SkipList<Key, Value, const HEIGHT: usize = 16>
where
    Key: Ord,
{
    towers: Vec<Tower<Key, Value, HEIGHT>>,
    random: fastrand::Rng,
}

#[dslcp::keyed_methods(Index)]
impl<Key, Value, const HEIGHT: usize> SkipList<Key, Value, HEIGHT>
where
    Key: Ord,
{
    pub const LEVELS: usize = HEIGHT;

    pub fn with_seed(seed: u64) -> Self {
        Self { towers: vec![Tower { entry: None, next: [0; HEIGHT] }], random: fastrand::Rng::with_seed(seed) }
    }

    fn entry(&self, index: u32) -> Option<&(Key, Value)> {
        self.towers[index as usize].entry.as_ref()
    }

    /// On each level, the last tower whose key `is_before` accepts.
    fn path(&self, is_before: impl Fn(&Key) -> bool) -> [usize; HEIGHT] {
        let (mut path, mut at) = ([0; HEIGHT], 0);
        for level in (0..HEIGHT).rev() {
            while self.entry(self.towers[at].next[level]).is_some_and(|(key, _)| is_before(key)) {
                at = self.towers[at].next[level] as usize;
            }
            path[level] = at;
        }
        path
    }

    pub fn get(&self, key: &Key) -> Option<&Value> {
        let (found, value) = self.entry(self.towers[self.path(|stored| stored < key)[0]].next[0])?;
        (found == key).then_some(value)
    }

    pub fn insert(&mut self, key: Key, value: Value) -> Option<Value> {
        let path = self.path(|stored| *stored < key);
        let next = self.towers[path[0]].next[0] as usize;
        if let Some((_, old)) = self.towers[next].entry.as_mut().filter(|(found, _)| *found == key) {
            return Some(std::mem::replace(old, value));
        }
        let (mut tower, index) = (Tower { entry: Some((key, value)), next: [0; HEIGHT] }, self.towers.len() as u32);
        for (level, before) in path.into_iter().enumerate().take(1 + self.random.u32(..).trailing_zeros() as usize) {
            tower.next[level] = std::mem::replace(&mut self.towers[before].next[level], index);
        }
        self.towers.push(tower);
        None
    }

    pub fn remove(&mut self, key: &Key) -> Option<Value> {
        let path = self.path(|stored| stored < key);
        let index = self.towers[path[0]].next[0];
        let (_, value) = self.towers[index as usize].entry.take_if(|(found, _)| found == key)?;
        for (level, before) in path.into_iter().enumerate() {
            if self.towers[before].next[level] == index {
                self.towers[before].next[level] = self.towers[index as usize].next[level];
            }
        }
        Some(value)
    }

    /// The entries from `start` on.
    pub fn iter_from<'a>(
        &'a self,
        start: Bound<&Key>,
    ) -> impl Iterator<Item = &'a (Key, Value)> + use<'a, Key, Value, HEIGHT> {
        let path = self.path(|stored| match start {
            Bound::Included(start) => stored < start,
            Bound::Excluded(start) => stored <= start,
            Bound::Unbounded => false,
        });
        let indices =
            std::iter::successors(Some(self.towers[path[0]].next[0]), |&at| Some(self.towers[at as usize].next[0]));
        indices.map_while(|index| self.entry(index))
    }
}
