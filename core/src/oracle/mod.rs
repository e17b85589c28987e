//! The paper's black box: a structure stores proxies in place of keys, and this module answers their comparisons.
//!
//! ```text
//!   map.get(query) → structure.get(&probe) → Proxy::cmp → 1. the labels, or the window of digits, in the proxy
//!                                                         2. the key itself, from where it is known to match
//!                                                         3. past 1,024 matched digits, the list first
//! ```
//!
//! | word | meaning |
//! |---|---|
//! | proxy | what a structure stores in place of a key |
//! | label | a number in a proxy that never descends along the keys |
//! | window | up to 16 digits of the key, cached in its proxy |
//! | bound | the closest key below or above the query that a search has compared so far |
//! | probe | a key from outside, on its way through a structure |
//! | oracle | the collection, as far as comparisons need it |
//! | scope | a call into a structure, during which its oracle can be reached |
//! | tombstone | a removed key that the structure still compares |
//! | host | the owner of a structure |
//!
//! Nothing here knows of maps or texts. No structure is trusted: whatever it compares, in whatever order, it gets the
//! true answer or a panic.

mod erased;
mod host;
mod nested;
mod probe;
mod proxy;
mod scope;
mod structure;
mod tombstones;
mod window;

pub use erased::ErasedHost;
pub use host::{Editable, Entry, Host};
pub(crate) use nested::{NestedQuery, Standing};
pub use probe::{LOST_KEY, Probe};
pub use proxy::Proxy;
pub use scope::Oracle;
pub use structure::{ComparisonDriven, Hint, Native, Sendable};
pub use window::Window;
