//! The black box: a structure stores proxies, and their comparisons are answered from the list.
//!
//! ```text
//!   map.get(query) → structure.get(&probe) → Proxy::cmp → the proxy's memo, or else
//!                                                       → the oracle: the list, and the key itself
//! ```
//!
//! | word | meaning |
//! |---|---|
//! | proxy | what a structure stores in place of a key |
//! | probe | a key from outside, on its way through a structure |
//! | oracle | whatever answers comparisons between proxies |
//! | scope | a call into a structure, during which its oracle can be reached |
//! | sighting | a stored key that the probe has been compared with |
//! | memo | a few digits in a proxy, which settle most comparisons with it |
//! | ghost | a removed key that the structure still compares |
//! | host | the owner of a structure |

mod erased;
mod ghosts;
mod host;
mod keys;
mod memo;
mod probe;
mod proxy;
mod scope;
mod series;
mod sightings;
mod structure;

pub use erased::ErasedHost;
pub use host::{Editable, Host};
pub use probe::Probe;
pub use proxy::Proxy;
pub use scope::Oracle;
pub use series::Series;
pub use sightings::{Inference, Sightings};
pub use structure::{ComparisonDriven, Hint, Native, Placement, Sendable};
