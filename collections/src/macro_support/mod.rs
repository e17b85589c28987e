//! What the code that the macros write refers to. None of it is stable.

mod enum_fields;
mod methods;
pub mod wrapper;

pub use dslcp_core::__private::kernel::{Mismatch, Vectors};
pub use dslcp_core::__private::key::{Encoder, Field, Fields, Form};
pub use dslcp_core::__private::oracle::Hint;
#[cfg(debug_assertions)]
pub use dslcp_core::__private::steps::{count_digits, count_steps};
pub use dslcp_core::symbols_of;
pub use enum_fields::*;
pub use methods::*;

/// The type `Yes` if `CONDITION` holds, and otherwise `No`.
pub type If<const CONDITION: bool, Yes, No> = <Condition<CONDITION> as Choose<Yes, No>>::Type;

pub struct Condition<const HOLDS: bool>;

pub trait Choose<Yes, No> {
    type Type;
}

impl<Yes, No> Choose<Yes, No> for Condition<true> {
    type Type = Yes;
}

impl<Yes, No> Choose<Yes, No> for Condition<false> {
    type Type = No;
}
