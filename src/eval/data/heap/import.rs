//! Converts the reader's data to values on the heap.

use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::Pow;
use rustc_hash::FxHashMap;

use super::{Heap, Object, Pair};
use crate::eval::data::problem::{Complaint, Outcome, Problem, Source, SourceLocation};
use crate::eval::data::value::Value;
use crate::syntax::tokens::lexeme::{Atom, Group, Prefix};
use crate::syntax::tokens::scheme::number::Number;
use crate::syntax::tree::node::Tag;
use crate::syntax::value::literal::{Float, Literal};
use crate::{Datum, Span};

/// A list or vector that is still being built.
struct Open {
    group: Group,
    span: Span,
    first_item: usize,
    has_tail: bool,
}

impl Heap {
    pub fn import(&mut self, datum: Datum<'_>) -> Outcome {
        self.build(datum, None)
    }

    /// Returns a one-item list that holds the expression, with source locations recorded for its
    /// items.
    pub fn import_program(&mut self, datum: Datum<'_>, file: &str) -> Outcome {
        self.import_included(datum, file, Arc::default())
    }

    pub(super) fn import_included(
        &mut self,
        datum: Datum<'_>,
        file: &str,
        includers: Arc<[String]>,
    ) -> Outcome {
        let source = Arc::new(Source { file: file.into(), includers, text: datum.surroundings() });
        self.charge(source.text.bytes().len());
        let form = self.build(datum, Some(&source))?;
        let holder = self.cons(form, Value::NIL);
        self.set_place(holder, SourceLocation { source, span: datum.span() });
        Ok(holder)
    }

    /// An error with a message and no irritants.
    pub fn complain(&mut self, complaint: Complaint, message: &str) -> Problem {
        self.string(message).map_or_else(
            |problem| problem,
            |message| complaint.about(self.cons(message, Value::NIL)),
        )
    }

    fn build(&mut self, datum: Datum<'_>, source: Option<&Arc<Source>>) -> Outcome {
        self.reserve::<Pair>(datum.nodes().count())?;
        let mut open: Vec<Open> = Vec::new();
        let mut items: Vec<(Value, Span)> = Vec::new();
        // A placeholder pair represents each label until its datum is complete.
        let (mut labels, mut stand_ins) = (FxHashMap::default(), FxHashMap::default());
        for node in datum.nodes() {
            let leaf = datum.leaf(node);
            let label = || &leaf.token()[..leaf.token().len() - 1];
            if node.tag == Tag::Atom(Atom::Keyword(Prefix::Label)) {
                let stand_in = self.cons(Value::NIL, Value::NIL);
                labels.insert(label(), stand_in);
                items.push((stand_in, leaf.span()));
            } else if node.tag == Tag::Atom(Atom::Label) {
                let Some(&stand_in) = labels.get(label()) else {
                    return Err(self.complain(
                        Complaint::RaisedByRead,
                        &format!("no datum has the label {}", leaf.text().unwrap_or_default()),
                    ));
                };
                items.push((*stand_ins.get(&stand_in).unwrap_or(&stand_in), leaf.span()));
            } else if node.tag == Tag::Close(Group::Prefixed)
                && let Some((group, (value, _))) = open.pop().zip(items.pop())
            {
                stand_ins.insert(
                    std::mem::replace(&mut items[group.first_item], (value, group.span)).0,
                    value,
                );
            } else if let Some(literal) = leaf.literal() {
                items.push((self.atom(literal)?, leaf.span()));
            } else if let Tag::Open(group) = node.tag {
                open.push(Open {
                    group,
                    span: leaf.span(),
                    first_item: items.len(),
                    has_tail: false,
                });
            } else if let Some(group) = open.pop_if(|_| matches!(node.tag, Tag::Close(_))) {
                let tail = items.pop_if(|_| group.has_tail).map_or(Value::NIL, |(tail, _)| tail);
                let value = self.group(group.group, &items[group.first_item..], tail, source);
                items.truncate(group.first_item);
                items.push((value, group.span));
            } else if let Some(list) = open.last_mut() {
                list.has_tail = true;
            }
        }
        for container in if stand_ins.is_empty() { Vec::new() } else { self.containers(items[0].0) }
        {
            self.change_parts(container, |_, part| *stand_ins.get(&part).unwrap_or(&part));
        }
        Ok(items[0].0)
    }

    fn group(
        &mut self,
        group: Group,
        items: &[(Value, Span)],
        tail: Value,
        source: Option<&Arc<Source>>,
    ) -> Value {
        let values = items.iter().map(|&(value, _)| value);
        match group {
            Group::Vector => self.allocate(Object::Vector(values.collect())),
            Group::Bytevector => {
                let bytes = values.filter_map(Value::as_fixnum).map(|byte| byte as u8);
                self.allocate(Object::Bytevector(bytes.collect()))
            }
            Group::List | Group::Prefixed => items.iter().rfold(tail, |rest, &(item, span)| {
                let holder = self.cons(item, rest);
                // A constant cannot fail, so it needs no source location.
                if let Some(source) = source
                    .filter(|_| item.is_pair() || item.as_symbol().is_some() || item == Value::NIL)
                {
                    self.set_place(holder, SourceLocation { source: Arc::clone(source), span });
                }
                holder
            }),
        }
    }

    fn atom(&mut self, literal: Literal<'_>) -> Outcome {
        Ok(match literal {
            Literal::Nil => Value::NIL,
            Literal::Boolean(truth) => self.boolean(truth),
            Literal::Integer(digits) => self.integer(&digits)?,
            Literal::Float(Float(x)) => Value::float(x),
            Literal::Number(number) => self.store(number)?,
            Literal::String(text) => self.string(&text)?,
            Literal::Opaque(text) | Literal::UnknownString(text, _) => self.symbol(text).into(),
            Literal::Symbol(name) => self.symbol(&name).into(),
            Literal::Character(c) => c.into(),
        })
    }

    /// The value of decimal digits, perhaps signed.
    pub fn integer(&mut self, text: &str) -> Outcome {
        if let Ok(n) = text.parse() {
            return self.store(Number::Fixed(n));
        }
        let digits = text.trim_start_matches(['+', '-', '0']);
        // A decimal digit is more than three bits.
        if digits.len() as u64 * 3 > self.max_integer_bits() {
            return Err(Problem::NumberTooLarge);
        }
        let size = parse_by_halves(digits.as_bytes());
        self.store(if text.starts_with('-') { -size } else { size }.into())
    }
}

/// Parses by divide and conquer, because `BigInt`'s own parser takes quadratic time.
fn parse_by_halves(digits: &[u8]) -> BigInt {
    if digits.len() <= 2000 {
        return BigInt::parse_bytes(digits, 10).unwrap_or_default();
    }
    let (high, low) = digits.split_at(digits.len() / 2);
    parse_by_halves(high) * BigInt::from(10).pow(low.len()) + parse_by_halves(low)
}
