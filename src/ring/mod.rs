//! The `Ring` trait and the rings.

pub(crate) mod description;
