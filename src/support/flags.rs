//! Advice that names a flag of the command line.

/// The advice itself, except in the web page, which has no flags.
pub(crate) fn flag_advice(advice: &'static str) -> Option<&'static str> {
    (!cfg!(all(target_family = "wasm", feature = "web"))).then_some(advice)
}
