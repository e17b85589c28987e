//! Numbers that never descend along a list, so that most comparisons need nothing else.
//!
//! A new entry takes a label between those of its neighbours. When there is no room it shares
//! theirs, and the list itself settles the tie. So no insertion ever changes another label.

use crate::storage::NONE;

/// Chooses labels, leaving room on the side towards which insertions are moving.
#[derive(Clone)]
pub(super) struct Labeller {
    newest: u32,
    /// How many insertions in a row were next to the one before.
    run: u64,
}

impl Labeller {
    pub const fn new() -> Self {
        Self { newest: NONE, run: 0 }
    }

    /// The label for the entry `id`, given the id and label of each neighbour that it has.
    ///
    /// A run of r insertions uses up 2 log r bits of the room, where halving would use r.
    pub fn label(&mut self, id: u32, neighbours: [Option<(u32, u64)>; 2]) -> u64 {
        let [follows, precedes] = neighbours.map(|neighbour| neighbour.is_some_and(|(id, _)| id == self.newest));
        (self.newest, self.run) = (id, if follows || precedes { self.run + 1 } else { 0 });
        let low = neighbours[0].map_or(0, |(_, label)| label);
        let high = neighbours[1].map_or(u64::MAX, |(_, label)| label);
        let step = (high - low) / (self.run + 2);
        if precedes { high - step } else { low + step }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_run_in_either_direction_gets_distinct_labels() {
        for forwards in [true, false] {
            let (mut labeller, mut newest) = (Labeller::new(), None);
            for id in 0..1_000_000 {
                let label = labeller.label(id, if forwards { [newest, None] } else { [None, newest] });
                assert!(newest.is_none_or(|(_, old)| label != old && (label > old) == forwards));
                newest = Some((id, label));
            }
        }
    }
}
