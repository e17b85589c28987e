//! The order and the lcp of two entries: O(1) from fresh summaries, and O(height) otherwise.

use std::cmp::Ordering;
use std::hint::select_unpredictable;

use super::summary::{LEVELS, SideMinima};
use super::{List, Mode, Node, Place, TaggedLcp};
use crate::kernel::narrow::{Baseline, Detect, Lanes, lowest, span};
use crate::with_narrow_lanes;

/// The two children of a lowest common ancestor through which two climbs reached it. Each comes with the side minima,
/// within that child, of the node where its climb began.
type Meeting<'a, T, M> = ([Node<'a, T, M>; 2], [SideMinima<<M as Mode>::Tag>; 2]);

impl<T, M: Mode> Node<'_, T, M> {
    /// The slot of `id`, if it is in this bucket.
    #[inline(always)]
    pub fn find_id(self, lanes: impl Lanes, id: u32) -> Option<usize> {
        lowest(lanes.equal(self.ids(), id) & span(0..self.len()))
    }

    #[inline(always)]
    fn slot_of(self, lanes: impl Lanes, id: u32) -> usize {
        self.find_id(lanes, id).expect("the bucket of an id holds that id")
    }

    #[inline(always)]
    fn up(self) -> Self {
        self.parent().expect("two different nodes of one level have parents")
    }
}

impl<T, M: Mode> List<T, M> {
    /// The bucket of a live id, which starts loading meanwhile.
    #[inline(always)]
    fn load_bucket_of(&self, id: u32) -> Node<'_, T, M> {
        let bucket = self.bucket_of(id).expect("the id is live");
        bucket.prefetch_header();
        bucket.prefetch_leaf_columns();
        bucket
    }

    /// The place of a live id.
    #[inline]
    pub fn locate(&self, id: u32) -> Place {
        let bucket = self.load_bucket_of(id);
        bucket.place(bucket.slot_of(Detect, id))
    }

    /// As [`locate`](Self::locate), and starts loading the items of the bucket meanwhile.
    #[inline(always)]
    pub fn locate_to_read(&self, id: u32) -> Place {
        let bucket = self.bucket_of(id).expect("the id is live");
        if !self.is_cached() {
            bucket.prefetch_bucket();
        }
        bucket.place(bucket.slot_of(Baseline, id))
    }

    /// The place of the entry `above`, if it comes right after `below`. An absent id stands for that end of the list.
    pub fn gap_between(&self, below: Option<u32>, above: Option<u32>) -> Option<Place> {
        let at = below.map_or_else(|| self.start(), |id| self.next(self.locate(id)));
        (at.entry().map(|at| self.id(at)) == above).then_some(at)
    }

    /// The order of the entries with two live ids.
    pub fn order(&self, a: u32, b: u32) -> Ordering {
        let [x, y] = [a, b].map(|id| self.bucket_of(id).expect("the id is live"));
        if x == y {
            return with_narrow_lanes!(lanes => x.slot_of(lanes, a).cmp(&x.slot_of(lanes, b)));
        }
        let [x, y] = if x.is_sibling_of(y) { [x, y] } else { self.meet([x.up(), y.up()]).0 };
        x.slot().cmp(&y.slot())
    }

    /// The order and the lcp of the entries with two live ids. With itself an entry's lcp is `u32::MAX`.
    pub fn relate(&self, a: u32, b: u32) -> (Ordering, TaggedLcp<M::Tag>) {
        let (x, y) = (self.load_bucket_of(a), self.load_bucket_of(b));
        with_narrow_lanes!(lanes => self.relate_with(lanes, (x, x.slot_of(lanes, a)), (y, y.slot_of(lanes, b))))
    }

    /// The order and the lcp of the entries at two places.
    pub fn relate_places(&self, a: Place, b: Place) -> (Ordering, TaggedLcp<M::Tag>) {
        with_narrow_lanes!(lanes => self.relate_with(lanes, (self.node(a), a.slot()), (self.node(b), b.slot())))
    }

    /// The order and the lcp of two entries, each given as its bucket and slot.
    ///
    /// The lcp is the least value after the first entry, up to and including the second. That range has at most seven
    /// parts: the rest of each bucket, the rest of each parent, a side minimum for each parent, and the children
    /// between at the top.
    #[inline(always)]
    fn relate_with(
        &self,
        lanes: impl Lanes,
        a: (Node<'_, T, M>, usize),
        b: (Node<'_, T, M>, usize),
    ) -> (Ordering, TaggedLcp<M::Tag>) {
        if a.0 == b.0 {
            return (a.1.cmp(&b.1), a.0.least(lanes, a.1.min(b.1) + 1..a.1.max(b.1) + 1));
        }
        let parents = [a.0.up(), b.0.up()];
        let apart = parents[0] != parents[1];
        let ([x, y], minima) = if apart { self.meet(parents) } else { ([a.0, b.0], [SideMinima::none(); 2]) };
        let (i, j) = (x.slot(), y.slot());
        let (first, second) = (usize::from(i > j), usize::from(i < j));
        let ((left, start), (right, end)) = select_unpredictable(i < j, (a, b), (b, a));
        let mut between = if apart { x.up() } else { parents[0] }.least(lanes, i.min(j) + 1..i.max(j));
        if apart {
            between = parents[first]
                .least(lanes, left.slot() + 1..parents[first].len())
                .min(minima[first].right)
                .min(between)
                .min(minima[second].left)
                .min(parents[second].least(lanes, 0..right.slot()));
        }
        (i.cmp(&j), left.least(lanes, start + 1..left.len()).min(between).min(right.least(lanes, 0..end + 1)))
    }

    /// Where the paths from two different nodes at level 1 meet.
    #[inline(always)]
    fn meet<'a>(&'a self, nodes: [Node<'a, T, M>; 2]) -> Meeting<'a, T, M> {
        if nodes[0].is_sibling_of(nodes[1]) {
            return (nodes, [SideMinima::none(); 2]);
        }
        self.meet_by_summaries(nodes).unwrap_or_else(|| meet_by_climbing(nodes))
    }

    /// As `meet`, in O(1), unless a summary that it needs is stale.
    #[inline(always)]
    fn meet_by_summaries<'a>(&'a self, nodes: [Node<'a, T, M>; 2]) -> Option<Meeting<'a, T, M>> {
        let summaries = self.summaries()?;
        let records = &summaries.records;
        let (a, b) = (&records[nodes[0].number()].summary, &records[nodes[1].number()].summary);
        // A stale summary may name the wrong ancestors. So the level is only a guess, until the times and the parents
        // below confirm it.
        let level = (0..LEVELS.min(self.height() - 2)).rfind(|&level| a.ancestors[level] != b.ancestors[level])?;
        let (x, y) = (a.ancestors[level], b.ancestors[level]);
        let fresh = summaries.are_fresh() || records.get(x)?.changed <= a.made && records.get(y)?.changed <= b.made;
        let (x, y) = (self.numbered(x)?, self.numbered(y)?);
        (fresh && x.is_sibling_of(y)).then_some(([x, y], [a.minima[level], b.minima[level]]))
    }
}

/// As `meet`, in O(height).
#[cold]
fn meet_by_climbing<T, M: Mode>(mut nodes: [Node<'_, T, M>; 2]) -> Meeting<'_, T, M> {
    let mut minima = [SideMinima::none(); 2];
    while !nodes[0].is_sibling_of(nodes[1]) {
        for (node, minima) in nodes.iter_mut().zip(&mut minima) {
            let child = std::mem::replace(node, node.up());
            *minima = minima.and(SideMinima::within(Detect, *node, child.slot()));
        }
    }
    (nodes, minima)
}
