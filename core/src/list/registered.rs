//! Bulk work on a list whose ids come from a registry.
//!
//! Ids are reused, but after many removals a few entries may still hold high ones. The tables would then stay as large
//! as the list has ever been, so such a list gets new ids.

use super::{DescribeChild, List, Mode};
use crate::handle::Registry;

impl<T: Clone, M: Mode> List<T, M> {
    /// A clone of the list and its registry, in time linear in its length.
    pub fn clone_with<N: Clone>(&self, registry: &Registry<N>) -> (Self, Registry<N>) {
        let Some(packed) = registry.packed(self.len(), self.ids()) else { return (self.clone(), registry.clone()) };
        let mut clone = self.clone_nodes(false);
        clone.assign_ids(0..);
        (clone, packed)
    }
}

impl<T, M: DescribeChild<T>> List<T, M> {
    /// Packs the list and its registry.
    pub fn shrink_to_fit_with<N: Clone>(&mut self, registry: &mut Registry<N>) {
        let packed = registry.packed(self.len(), self.ids());
        self.compact(packed.is_some());
        match packed {
            Some(packed) => *registry = packed,
            None => registry.shrink_to_fit(),
        }
    }
}
