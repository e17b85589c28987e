//! What a wrapper does to the keys that pass between its caller and its structure.
//!
//! The macros name the *shape* of each argument and result, which says where its keys are. The shape is a type that
//! implements [`Shape`], and so knows how to convert such a value:
//!
//! ```text
//!   the caller's type        the shape                        the structure's type
//!   Option<(K, V)>      ──   Option<(Intern, Same)>      ──►  Option<(Interned<K>, V)>
//!   Vec<&K>             ◄──  Vec<Plain>                  ──   Vec<&Interned<K>>
//! ```
//!
//! | file | job |
//! |---|---|
//! | `shape` | the trait, and the shapes that serve both ways |
//! | `arguments`, `results` | the shapes of keys that go in, and that come out |
//! | `query`, `held`, `loan` | what a query may be, and where its interned form lives |
//! | `adapter` | an iterator that converts each item |
//! | `items`, `indexing` | the shapes of what the macros cannot see: the items and the indices of a trait |
//! | `checks` | questions about the user's types that only the compiler can answer |

mod adapter;
mod arguments;
mod checks;
mod held;
mod indexing;
mod items;
mod loan;
mod query;
mod results;
mod shape;

pub use adapter::*;
pub use arguments::*;
pub use checks::*;
pub use held::*;
pub use indexing::*;
pub use items::*;
pub use loan::*;
pub use query::*;
pub use results::*;
#[cfg(feature = "serde")]
pub use serde_core as serde;
pub use shape::*;

pub use crate::__if_serde as if_serde;
use crate::Interner;

/// A wrapper of keys `K`, which knows what interner a new one gets.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot make an interner for `{K}`",
    note = "a key must be a `LexKey`, and under the option `global` also `Send`, `Sync` and `'static`"
)]
pub trait NewInterner<K> {
    #[expect(clippy::declare_interior_mutable_const, reason = "each use is meant to make a new one")]
    const INTERNER: Interner<K>;
}

/// The first block of items if `dslcp` has the feature `serde`, and otherwise the second. A derive cannot ask that.
#[cfg(feature = "serde")]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_serde {
    ({ $($with:tt)* } else { $($without:tt)* }) => { $($with)* };
}

#[cfg(not(feature = "serde"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __if_serde {
    ({ $($with:tt)* } else { $($without:tt)* }) => { $($without)* };
}
