//! A fast, located, streaming reader of S-expressions, and the OurScheme course's dialog.
//!
//! ```
//! let tree = ourscheme::parse("(define (square x)\n  (* x x))")?;
//! let body = tree.root().items().last().unwrap();
//! assert_eq!(body.to_string(), "(* x x)");
//! assert_eq!(body.start().to_string(), "2:3");
//! # Ok::<(), ourscheme::Error>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | read one expression from a string | [`parse`] |
//! | read a stream, going on after errors | [`Reader`], or [`Tokens`] |
//! | choose the dialect, encoding and limits | [`Options`] |
//! | walk, locate, keep or print an expression | [`Datum`], [`Tree`], [`Style`] |
//! | walk or change a text with its comments, in a broken file too | [`SyntaxTree`] |
//! | indent a text, keeping its comments | `format` |
//! | find and replace by example | the module `pattern` |
//! | read and write your own types | the module `serde` |
//! | build an expression | [`Tree`] |
//! | read inside your own nom parser | [`parsers`] |
//! | hold the course's dialog | [`Dialog`] |
//! | evaluate | `Interpreter` |
//!
//! No input makes the crate panic or overflow the stack, and reading takes linear time.
//!
//! # Features
//!
//! With none, the crate is the reader and the printers, for every dialect but `Scheme`.
//!
//! - `scheme`: `Dialect::Scheme`, the lexical syntax of R7RS.
//! - `format`: `format`, the formatter.
//! - `pattern`: the module of that name.
//! - `serde`, which is off by default: the module of that name.
//! - `eval`: `Interpreter`, for both dialects.
//! - `cli`: the `ourscheme` binary.
//!
//! `docs/architecture.md` says how the source is laid out.

// Earlier stages keep a few private hooks for later ones. The full build still finds dead code.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod compose;
mod dialog;
#[cfg(feature = "cli")]
mod editor;
#[cfg(feature = "cli")]
mod equation;
#[cfg(feature = "eval")]
mod eval;
#[cfg(feature = "format")]
mod format;
#[cfg(any(feature = "cli", feature = "web"))]
mod judge;
mod language;
mod layout;
#[cfg(feature = "cli")]
mod lsp;
mod options;
pub mod parsers;
#[cfg(feature = "pattern")]
pub mod pattern;
mod print;
#[cfg(any(feature = "cli", feature = "web"))]
mod project;
mod reader;
mod repair;
mod rewrite;
#[cfg(feature = "serde")]
pub mod serde;
mod source;
mod support;
mod syntax;
#[cfg(feature = "web")]
#[cfg_attr(not(target_family = "wasm"), allow(dead_code, reason = "only a page calls it"))]
mod web;

pub use dialog::{Dialog, TestNumber};
#[cfg(feature = "eval")]
pub use eval::{EvalError, EvalErrorKind, Interpreter, Language};
#[cfg(feature = "format")]
pub use format::{FormatOptions, format};
#[cfg(feature = "format")]
pub use language::shape::Indent;
pub use language::{Dialect, Kind};
pub use options::{Options, Recovery};
pub use print::Style;
pub use reader::{Reader, Token, TokenKind, Tokens, parse};
pub use rewrite::EditError;
pub use source::{Edit, Encoding, Position, Span};
pub use syntax::value::spell::SpellingError;
pub use syntax::{Datum, Error, ErrorKind, Grade, Items, Node, NodeKind, SyntaxTree, Tree};

/// Runs the manual's Rust examples.
#[cfg(doctest)]
#[allow(rustdoc::invalid_codeblock_attributes, reason = "`file=` is for the console examples")]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/library.md")]
struct Manual;
