//! Each dialect's message for a [`Problem`](super::data::problem::Problem).

mod audit;
pub(super) mod course;
pub(super) mod scheme;
pub(super) mod teaching;

use super::data::runtime::Runtime;
use crate::support::flags::flag_advice;

impl Runtime {
    fn recursion_limit(&self) -> String {
        let advice = flag_advice("; raise the limit with --max-recursion").unwrap_or_default();
        format!("more than {} calls{advice}", self.max_recursion)
    }

    fn number_limit(&self) -> String {
        let advice = flag_advice("; that limit grows with --max-heap").unwrap_or_default();
        let (integer, fraction) = (self.heap.max_integer_bits(), self.heap.max_fraction_bits());
        format!("an integer may have {integer} bits, and a fraction {fraction}{advice}")
    }

    fn heap_limit(&self) -> String {
        let advice = flag_advice("; raise the limit with --max-heap").unwrap_or_default();
        format!("more than a heap of {} bytes allows{advice}", self.heap.limit)
    }
}
