//! The parts of a tree that a node can stand for, and what can be asked of one.

/// Each number is the index of a leaf.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum NodeId {
    Root,
    /// The leaf, and all that is under it.
    Whole(usize),
    /// A bracket or prefix alone.
    Mark(usize),
    /// The white space before the leaf, or after the last one.
    Gap(usize),
}

/// What a caller has asked of a node.
#[derive(Clone)]
pub(crate) struct Operation {
    pub node: NodeId,
    pub placement: Placement,
    pub text: String,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Placement {
    Before,
    After,
    Instead,
}
