//! An interval tree, in which each node has the greatest end under it.

use std::ops::{Range, RangeInclusive};

#[derive(Debug)]
struct Node<T, V> {
    interval: Range<T>,
    value: V,
    greatest_end: T,
    children: [IntervalTree<T, V>; 2],
}

#[derive(Debug, dslcp::StringKeyed)]
#[string_keyed(wrapper = Spans)]
pub struct IntervalTree<T, V = ()>(Option<Box<Node<T, V>>>);

impl<T, V> Default for IntervalTree<T, V> {
    fn default() -> Self {
        Self(None)
    }
}

#[dslcp::keyed_methods(Spans)]
impl<T: Ord + Clone, V> IntervalTree<T, V> {
    pub fn insert(&mut self, interval: Range<T>, value: V) -> &mut Self {
        match &mut self.0 {
            Some(node) => {
                node.greatest_end = node.greatest_end.clone().max(interval.end.clone());
                node.children[usize::from(interval.start >= node.interval.start)].insert(interval, value);
            }
            None => {
                let greatest_end = interval.end.clone();
                self.0 = Some(Box::new(Node { interval, value, greatest_end, children: Default::default() }));
            }
        }
        self
    }

    pub fn containing(&self, point: &T) -> Vec<(&Range<T>, &V)> {
        self.overlapping(point..=point)
    }

    pub fn overlapping(&self, query: RangeInclusive<&T>) -> Vec<(&Range<T>, &V)> {
        let mut found = Vec::new();
        self.visit((query.start(), query.end()), &mut |interval, value| found.push((interval, value)));
        found
    }

    fn visit<'a>(&'a self, (low, high): (&T, &T), report: &mut dyn FnMut(&'a Range<T>, &'a V)) {
        let Some(node) = self.0.as_ref().filter(|node| node.greatest_end > *low) else { return };
        node.children[0].visit((low, high), report);
        if node.interval.start <= *high {
            if node.interval.end > *low {
                report(&node.interval, &node.value);
            }
            node.children[1].visit((low, high), report);
        }
    }
}
