//! The result of reading: flat [`node`]s, the [`builder`] that lays them out, and two views.

pub(crate) mod builder;
mod datum;
pub(crate) mod node;
mod owned;

pub use datum::{Datum, Items};
pub use owned::Tree;
