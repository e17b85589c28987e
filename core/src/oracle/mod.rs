//! The black box: a structure stores proxies, and their comparisons are answered from the list.

mod host;
mod keys;
mod loan;
mod memo;
mod probe;
mod proxy;
mod scope;
mod structure;
mod trail;

pub use host::{Editable, Host};
pub use loan::Loan;
pub use probe::{Inference, Probe, Sightings};
pub use proxy::{Proxy, Series};
pub use scope::Oracle;
pub use structure::{ComparisonDriven, Hint, Native, Placement, Sendable};
