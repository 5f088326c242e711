//! Each dialect's words for a [`Problem`](super::problem::Problem).

pub(super) mod course;
pub(super) mod scheme;

use super::machine::Machine;

impl Machine {
    fn recursion_limit(&self) -> String {
        format!("more than {} calls; raise the limit with --max-recursion", self.max_recursion)
    }

    fn heap_limit(&self) -> String {
        format!(
            "more than a heap of {} bytes allows; raise the limit with --max-heap",
            self.heap.limit
        )
    }
}
