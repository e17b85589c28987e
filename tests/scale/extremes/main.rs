//! The tests on the largest inputs.

mod inputs;
mod large_models;
