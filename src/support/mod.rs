//! Small helpers that know nothing of S-expressions.

#[cfg(feature = "cli")]
pub(crate) mod cells;
#[cfg(feature = "eval")]
pub(crate) mod clock;
#[cfg(any(feature = "cli", feature = "web"))]
pub(crate) mod diff;
pub(crate) mod flags;
#[cfg(feature = "pattern")]
pub(crate) mod memory;
#[cfg(feature = "cli")]
pub(crate) mod parallel;
#[cfg(feature = "cli")]
pub(crate) mod process;
#[cfg(feature = "cli")]
pub(crate) mod signals;
#[cfg(feature = "eval")]
pub(crate) mod spelling;
#[cfg(feature = "eval")]
pub(crate) mod stack;
