//! The lossless tree: every byte of a text, whether or not it has errors.
//!
//! The tree is one flat vector of [`Leaf`]s, the text's tokens and comments in order. A list is its
//! opening bracket and a prefixed expression is its prefix; each knows its last leaf. The spaces,
//! tabs and line ends between leaves are not stored, since the text has them.

mod builder;
pub(crate) mod items;
mod leaf;
mod node;
mod tree;
mod view;

pub(crate) use builder::{parse, parse_checked};
pub(crate) use leaf::{Leaf, TOP, children};
pub(crate) use node::NodeId;
pub use node::{Node, NodeKind};
pub use tree::SyntaxTree;
pub(crate) use view::{Run, TreeView};
