//! Each module runs a script of operations on a collection and on a naive model, and panics where
//! they differ.

pub mod borrowed;
pub mod composite;
pub mod corpus;
pub mod lies;
pub mod list;
pub mod map;
pub mod set;
pub mod text;

/// The length of the longest common prefix.
pub fn lcp<S: PartialEq>(a: &[S], b: &[S]) -> usize {
    a.iter().zip(b).take_while(|(x, y)| x == y).count()
}

/// Takes from both ends of two iterators as `turns` says, and asserts that they agree.
#[track_caller]
fn assert_same_from_both_ends<T: PartialEq + std::fmt::Debug>(
    mut ours: impl DoubleEndedIterator<Item = T> + ExactSizeIterator,
    theirs: impl DoubleEndedIterator<Item = T>,
    turns: usize,
) {
    let mut theirs = Vec::from_iter(theirs).into_iter();
    for turn in 0..theirs.len() + 2 {
        assert_eq!(ours.len(), theirs.len());
        if turns >> (turn % 8) & 1 == 0 {
            assert_eq!(ours.next(), theirs.next());
        } else {
            assert_eq!(ours.next_back(), theirs.next_back());
        }
    }
}
