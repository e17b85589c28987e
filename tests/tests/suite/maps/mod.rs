//! Maps and sets.

mod cases;
mod drop_in;
mod events;
mod handles;
mod like_std;
mod models;
mod nodes;
mod panics;
mod reads;
mod serialisation;
