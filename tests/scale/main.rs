//! The tests on millions of entries. Unlike the suite, they are compiled with optimisation.

#[cfg(debug_assertions)]
mod corpus;
#[cfg(debug_assertions)]
mod costs;
#[cfg(debug_assertions)]
mod interner;
mod steps;
