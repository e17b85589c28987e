//! The types that are keys, and what is assumed of them.

mod assumptions;
mod choices;
mod kinds;
mod only_ord;
