//! A binary heap that keeps duplicates, and can decrease the key of an item.

#[derive(Default, dslcp::StringKeyed)]
#[string_keyed(wrapper = Queue)]
pub struct Heap<P> {
    /// Each priority with its ticket.
    items: Vec<(P, usize)>,
    /// The index in `items` of each ticket.
    positions: Vec<Option<usize>>,
}

#[dslcp::keyed_methods(Queue)]
impl<P> Heap<P> {
    pub const fn new() -> Self {
        Heap { items: Vec::new(), positions: Vec::new() }
    }

    #[must_use]
    pub fn peek(&self) -> Option<&P> {
        self.items.first().map(|(priority, _)| priority)
    }

    fn swap(&mut self, a: usize, b: usize) {
        self.items.swap(a, b);
        [a, b].into_iter().for_each(|index| self.positions[self.items[index].1] = Some(index));
    }
}

#[dslcp::keyed_methods(Queue)]
impl<T: Ord> Heap<T> {
    pub fn from_vec(priorities: Vec<T>) -> Self {
        let mut heap = Self::new();
        priorities.into_iter().for_each(|priority| _ = heap.push(priority));
        heap
    }

    /// Adds an item, and returns its ticket.
    pub fn push(&mut self, priority: T) -> usize {
        self.positions.push(Some(self.items.len()));
        self.items.push((priority, self.positions.len() - 1));
        self.sift_up(self.items.len() - 1);
        self.positions.len() - 1
    }

    /// Gives the priority back if the item has left, or has a lesser one.
    pub fn decrease(&mut self, ticket: usize, priority: T) -> Result<(), T> {
        let Some(index) = self.positions[ticket].filter(|&index| priority < self.items[index].0) else {
            return Err(priority);
        };
        self.items[index].0 = priority;
        self.sift_up(index);
        Ok(())
    }

    pub fn pop(&mut self) -> Option<(T, usize)> {
        self.swap(0, self.items.len().checked_sub(1)?);
        let (top, mut index) = (self.items.pop()?, 0);
        self.positions[top.1] = None;
        while let Some(child) = (2 * index + 1..self.items.len()).take(2).min_by_key(|&child| &self.items[child].0)
            && self.items[child].0 < self.items[index].0
        {
            self.swap(index, child);
            index = child;
        }
        Some(top)
    }

    pub fn absorb(&mut self, other: &mut Self) {
        while let Some((priority, _)) = other.pop() {
            self.push(priority);
        }
    }

    fn sift_up(&mut self, mut index: usize) {
        while index > 0 && self.items[index].0 < self.items[(index - 1) / 2].0 {
            self.swap(index, (index - 1) / 2);
            index = (index - 1) / 2;
        }
    }
}
