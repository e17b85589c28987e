//! The tests on millions of entries. Unlike the suite, they are compiled with optimisation.

#[cfg(debug_assertions)]
mod corpus;
#[cfg(debug_assertions)]
mod costs;
mod extremes;
mod large_models;
#[cfg(debug_assertions)]
mod steps;
