//! Interned queries that must stay at their addresses while more are added.

use std::any::Any;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::ops::{Bound, Range, RangeFrom, RangeInclusive, RangeTo, RangeToInclusive};
use std::sync::OnceLock;

use crate::Interned;

/// Interned keys, and ranges or slices of them. It grows through a shared reference, and has each value once.
pub struct Held<K> {
    keys: Tree<Interned<K>>,
    compounds: Tree<Compound>,
}

struct Compound {
    identity: Vec<usize>,
    value: Box<dyn Any + Send + Sync>,
}

// Nothing changes a value once it is held, so no panic can leave one half changed.
impl std::panic::UnwindSafe for Compound {}
impl std::panic::RefUnwindSafe for Compound {}

impl<K> Held<K> {
    pub const fn new() -> Self {
        Self { keys: Tree::new(), compounds: Tree::new() }
    }

    /// Adds `key`, unless a clone of it is there, and lends the one that is held.
    pub fn hold(&self, key: Interned<K>) -> &Interned<K> {
        let address = address_of(&key);
        // An odd factor keeps addresses distinct, and mixes their bits into the high ones.
        let hash = (address as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        self.keys.add(hash, key, |held| address_of(held) == address)
    }

    /// As [`hold`](Self::hold), for a value that is made of keys.
    pub fn hold_compound<T: Identity + Any + Send + Sync>(&self, value: T) -> &T {
        let mut identity = Vec::new();
        value.describe(&mut identity);
        let hash = BuildHasherDefault::<DefaultHasher>::new().hash_one(&identity);
        let new = Compound { identity: identity.clone(), value: Box::new(value) };
        let held = self.compounds.add(hash, new, |held| held.identity == identity && held.value.is::<T>());
        held.value.downcast_ref().expect("it was found by its type")
    }

    /// Drops all that is held.
    #[inline]
    pub fn clear(&mut self) {
        if self.keys.0.get_mut().is_some() || self.compounds.0.get_mut().is_some() {
            *self = Self::new();
        }
    }
}

impl<K> Default for Held<K> {
    fn default() -> Self {
        Self::new()
    }
}

fn address_of<K>(key: &Interned<K>) -> usize {
    std::ptr::from_ref::<K>(key).addr()
}

/// A digital search tree: each bit of a value's hash picks a child. So it is about 64 nodes deep at most, and no node
/// ever moves.
struct Tree<T>(OnceLock<Box<Node<T>>>);

struct Node<T> {
    value: T,
    children: [Tree<T>; 2],
}

impl<T> Tree<T> {
    const fn new() -> Self {
        Self(OnceLock::new())
    }

    /// The value for which `is_wanted` holds. If there is none, `new` is added, for which it must hold.
    fn add(&self, mut hash: u64, new: T, is_wanted: impl Fn(&T) -> bool) -> &T {
        let mut new = Some(new);
        let mut subtree = self;
        loop {
            let node = subtree.0.get_or_init(|| {
                let value = new.take().expect("the search ends at the node that took the value");
                Box::new(Node { value, children: [Self::new(), Self::new()] })
            });
            if is_wanted(&node.value) {
                return &node.value;
            }
            subtree = &node.children[(hash >> 63) as usize];
            hash <<= 1;
        }
    }
}

/// A value that is made of interned keys alone.
#[diagnostic::on_unimplemented(
    message = "the result may borrow a `{Self}`, which the wrapper cannot hold",
    note = "move the method to a `keyed_methods` block without `plain`"
)]
pub trait Identity {
    /// Adds numbers that two values of this type have in common only if they hold clones of the same keys.
    fn describe(&self, numbers: &mut Vec<usize>);
}

impl<K> Identity for Interned<K> {
    fn describe(&self, numbers: &mut Vec<usize>) {
        numbers.push(address_of(self));
    }
}

/// Implements `Identity` by a number that tells the variants of a type apart, and the values inside.
macro_rules! containers {
    ($([$($generics:tt)*] $container:ty: |$value:ident| $variant:expr, $items:expr;)*) => {$(
        impl<T: Identity, $($generics)*> Identity for $container {
            fn describe(&self, numbers: &mut Vec<usize>) {
                let $value = self;
                numbers.push($variant);
                $items.into_iter().for_each(|item| item.describe(numbers));
            }
        }
    )*};
}

containers! {
    [] [T]: |items| items.len(), items;
    [] Vec<T>: |items| items.len(), items;
    [const N: usize] [T; N]: |items| N, items;
    [] Option<T>: |option| option.is_some().into(), option;
    [] Range<T>: |range| 0, [&range.start, &range.end];
    [] RangeInclusive<T>: |range| 0, [range.start(), range.end()];
    [] RangeFrom<T>: |range| 0, [&range.start];
    [] RangeTo<T>: |range| 0, [&range.end];
    [] RangeToInclusive<T>: |range| 0, [&range.end];
}

impl<T: Identity> Identity for Bound<T> {
    fn describe(&self, numbers: &mut Vec<usize>) {
        let (variant, end) = match self {
            Self::Included(end) => (0, end),
            Self::Excluded(end) => (1, end),
            Self::Unbounded => return numbers.push(2),
        };
        numbers.push(variant);
        end.describe(numbers);
    }
}

impl<A: Identity, B: Identity> Identity for (A, B) {
    fn describe(&self, numbers: &mut Vec<usize>) {
        self.0.describe(numbers);
        self.1.describe(numbers);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_that_comes_again_is_held_once() {
        let held = Held::<u32>::new();
        let hold = |number: u32| held.hold_compound((Bound::Included(Interned::new(number)), Interned::new(0)));
        let first = Vec::from_iter((0..1000).map(hold));
        assert!((0..1000).all(|number| std::ptr::eq(hold(number), first[number as usize])));
        assert!(matches!(
            held.hold_compound((Bound::Excluded(Interned::new(7u32)), Interned::new(0))).0,
            Bound::Excluded(_)
        ));
    }
}
