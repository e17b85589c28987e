//! Removed keys that a structure still compares, as a B+-tree does its separators.
//!
//! A *tombstone* needs no symbols, only a fixed place in the order. It stands just below its *anchor*,
//! the live key that followed it. When the anchor leaves too, all its tombstones move on with it:
//!
//! ```text
//!   a  b  c  d  e       live keys
//!   a (b) c (d) e       b and d have left: each is one step below its anchor
//!   a (b)(c)(d) e       c has left: it is two steps below e, and b is one below c, so three below e
//! ```
//!
//! That is a union-find forest, with a number of steps on each edge.

use std::cmp::Ordering;
use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::{Proxy, Window};
use crate::handle::Handle;
use crate::steps::step;

/// The tombstones of one structure.
#[derive(Default)]
pub(super) struct Tombstones {
    /// The mark of each tombstone and anchor. `None` is the anchor that follows all keys.
    marks_by_key: HashMap<Option<Handle>, u32, BuildHasherDefault<Mixer>>,
    marks: Vec<Mark>,
    len: usize,
}

struct Mark {
    /// The key's handle and label.
    key: Option<(Handle, u64)>,
    /// The number of tombstones that it has anchored.
    anchored: u32,
    /// A mark further up in the high half, and the steps to it in the low. An anchor has none.
    /// Lookups shorten the way, and any value that it ever had stays true.
    edge: AtomicU64,
}

fn edge(mark: u32, steps: u32) -> u64 {
    u64::from(mark) << 32 | u64::from(steps)
}

impl Tombstones {
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Whether building the structure of `live` keys anew is worth what it frees.
    pub fn are_too_many(&self, live: usize) -> bool {
        self.len > (live + 16).min(1 << 30)
    }

    fn mark(&mut self, key: Option<(Handle, u64)>) -> u32 {
        *self.marks_by_key.entry(key.map(|(handle, _)| handle)).or_insert_with(|| {
            let mark = self.marks.len() as u32;
            self.marks.push(Mark { key, anchored: 0, edge: edge(mark, 0).into() });
            mark
        })
    }

    /// Makes `key` a tombstone, below the others of its `successor`, which comes with its label.
    pub fn add(&mut self, key: Handle, successor: Option<(Handle, u64)>) {
        let tombstone = self.mark(Some((key, 0))) as usize;
        let anchor = self.mark(successor);
        let steps = self.marks[anchor as usize].anchored + 1;
        self.marks[anchor as usize].anchored = steps + self.marks[tombstone].anchored;
        self.marks[tombstone].edge = edge(anchor, steps).into();
        self.len += 1;
    }

    /// The order of two proxies, either of which may be a tombstone. `compare_live` is given their anchors.
    pub fn compare(&self, a: &Proxy, b: &Proxy, compare_live: impl FnOnce(&Proxy, &Proxy) -> Ordering) -> Ordering {
        let [(x, below_x), (y, below_y)] = [a, b].map(|proxy| self.anchor(proxy.handle()));
        let anchors =
            match (if below_x == 0 { Some(a) } else { x.as_ref() }, if below_y == 0 { Some(b) } else { y.as_ref() }) {
                (Some(x), Some(y)) => compare_live(x, y),
                (x, y) => x.is_none().cmp(&y.is_none()),
            };
        anchors.then(below_y.cmp(&below_x))
    }

    /// The anchor of a tombstone and the steps up to it, in O(log n) amortised. Any other key takes 0 steps.
    fn anchor(&self, key: Handle) -> (Option<Proxy>, u32) {
        let Some(mut mark) = self.marks_by_key.get(&Some(key)).copied() else { return (None, 0) };
        let up = |mark: u32| {
            step();
            let edge = self.marks[mark as usize].edge.load(Relaxed);
            ((edge >> 32) as u32, edge as u32)
        };
        let mut total = 0;
        while let (parent, steps @ 1..) = up(mark) {
            let (grandparent, more) = up(parent);
            if more > 0 {
                self.marks[mark as usize].edge.store(edge(grandparent, steps + more), Relaxed);
            }
            mark = grandparent;
            total += steps + more;
        }
        (self.marks[mark as usize].key.map(|(handle, label)| Proxy::new(handle, label, Window::BLANK)), total)
    }
}

/// A quick hash for handles, which no input chooses.
#[derive(Default)]
struct Mixer(u64);

impl Hasher for Mixer {
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u64(byte.into()));
    }

    fn write_u64(&mut self, word: u64) {
        self.0 = (self.0 ^ word).wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(26);
    }

    fn write_u32(&mut self, word: u32) {
        self.write_u64(word.into());
    }

    fn write_usize(&mut self, word: usize) {
        self.write_u64(word as u64);
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
