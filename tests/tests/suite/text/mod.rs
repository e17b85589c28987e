//! The text indexes.

mod cases;
mod corpus;
mod models;
mod panics;
mod reads;
mod serialisation;
