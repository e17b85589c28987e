//! A suffix coming and going, and what that changes for its link.

use dslcp_core::__private::kernel::{Lanes, Slots};
use dslcp_core::__private::list::{Columns, Gap, Place, Row, Tag, TaggedLcp};
use dslcp_core::specialised;

use super::heads::{has_heads, head_reader};
use super::shortcut::{Landing, NewSuffix};
use super::{Open, Suffixes, Text};
use crate::text::symbol::fingerprint;

/// Tags the lcps of a new suffix.
pub trait Tagger<X: Text, T: Tag> {
    /// The lcps of the suffix that starts with `symbol`, on the two sides of its `gap`. It may panic, before the list changes.
    fn tag(self, lanes: impl Lanes, suffixes: &Suffixes<X, T>, symbol: &X::Symbol, gap: Gap) -> [TaggedLcp<T>; 2];
}

impl<X: Text> Tagger<X, ()> for () {
    #[inline(always)]
    fn tag(self, _: impl Lanes, _: &Suffixes<X>, _: &X::Symbol, gap: Gap) -> [TaggedLcp<()>; 2] {
        [gap.shared.before.into(), gap.shared.after.into()]
    }
}

impl<X: Text<Symbol: Ord>, T: Tag> Suffixes<X, T> {
    /// Adds the suffix of `symbol` and `link`, in O(log n), and returns the most that it shares with another.
    ///
    /// `link` has no follower. `store` moves the symbol into the text once no comparison is left, and returns its id.
    #[inline]
    pub fn push(
        &mut self,
        symbol: X::Symbol,
        link: Option<u32>,
        tagger: impl Tagger<X, T>,
        store: impl FnOnce(&mut X, X::Symbol) -> u32,
    ) -> u32 {
        specialised!(self.list.vectors(), lanes => {
            let new = NewSuffix::of(lanes, self, &symbol, link);
            let link = Place::of(new.link);
            let fingerprint = fingerprint(&symbol);
            let is_new_follower = new.link.is_some_and(|link| link.leaf.bucket_columns().leads(lanes, fingerprint).is_empty());
            let Landing { gap, neighbour } = new.land(lanes);
            let [before, after] = tagger.tag(lanes, self, &symbol, gap);

            if link != self.open.at {
                self.move_open(link);
            }
            if link != Place::END {
                let columns = self.list.bucket_columns_mut(link.bucket);
                columns.set(lanes, link.slot as usize, Some(fingerprint));
                columns.set_hint(fingerprint, gap.at.bucket);
            }
            if is_new_follower {
                self.add_to_masks(link.bucket, fingerprint);
            }
            let id = store(&mut self.text, symbol);
            let head_of = head_reader(&self.text);
            let row = Row { id, tagged_lcp: before, value: None };
            let at = self.list.insert(lanes, gap.at, row, after, if has_heads::<X>() { Some(&head_of) } else { None });
            self.open = Open { id, at };
            if let Some(neighbour) = neighbour {
                self.lookahead.follow(&self.list, neighbour);
            }
            before.lcp.max(after.lcp)
        })
    }
}

impl<X: Text, T: Tag> Suffixes<X, T> {
    /// Removes a suffix that has no follower, in O(log n). Its symbol is left for the caller to remove.
    #[inline]
    pub fn remove(&mut self, id: u32) {
        specialised!(self.list.vectors(), lanes => {
            let link = self.text.link(id);
            if let Some(link) = link {
                self.list.prefetch_bucket(self.list.home(link));
            }
            let at = self.suffix(lanes, id).place();
            if at != self.open.at {
                self.move_open(at);
            }
            {
                let head_of = head_reader(&self.text);
                self.list.remove(lanes, at, if has_heads::<X>() { Some(&head_of) } else { None });
            }
            self.open = Open::NONE;
            if let Some(link) = link {
                self.take_follower(lanes, link);
            }
        });
    }

    /// Makes the open suffix an end, and the end at `at` open in its stead. The caller must go on to set `open`.
    #[inline(never)]
    pub(super) fn move_open(&mut self, at: Place) {
        for (at, change) in [(self.open.at, 1), (at, -1)] {
            if at != Place::END {
                self.ends = self.ends.wrapping_add_signed(change);
                self.list.change_ancestors(at.bucket, |columns, slot| {
                    columns.ends[slot] = columns.ends[slot].wrapping_add_signed(change);
                    true
                });
            }
        }
    }

    /// Tells the ancestors of a `bucket` that it has got its first follower with this `fingerprint`.
    #[inline(always)]
    fn add_to_masks(&mut self, bucket: u32, fingerprint: u8) {
        self.list.change_ancestors(bucket, |columns, slot| {
            let mask = columns.mask_mut(fingerprint);
            std::mem::replace(mask, *mask | Slots::one(slot)).is_empty()
        });
    }

    /// Takes its follower from the suffix `id`, which becomes the open one.
    #[inline(always)]
    fn take_follower(&mut self, lanes: impl Lanes, id: u32) {
        let at = self.list.entry_of(lanes, id).place();
        self.open = Open { id, at };
        let columns = self.list.bucket_columns_mut(at.bucket);
        let fingerprint = columns.get(at.slot as usize).expect("a link has a follower");
        columns.set(lanes, at.slot as usize, None);
        if columns.leads(lanes, fingerprint).is_empty() {
            self.list.change_ancestors(self.open.at.bucket, |columns, slot| {
                let mask = columns.mask_mut(fingerprint);
                mask.set(slot, false);
                mask.is_empty()
            });
        }
    }
}
