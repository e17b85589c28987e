//! Comparison-driven structures: the user's own, and the bundled trees.

mod bundled;
mod coroutines;
mod derive;
mod misbehaviour;
mod probes;
