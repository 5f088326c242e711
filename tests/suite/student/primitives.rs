//! The built-in procedures.

use std::ops::RangeInclusive;
use std::rc::Rc;

use super::evaluate::Answer;
use super::text::{items, list};
use super::{Scope, Student, Value};

pub const FORMS: [&str; 10] =
    ["quote", "if", "and", "or", "begin", "cond", "lambda", "let", "set!", "define"];
const NUMERIC: &str = "+ - * / > >= < <= = number->string";
const TEXTUAL: &str = "string-append string>? string<? string=? display-string create-error-object";

fn is_among(name: &str, names: &str) -> bool {
    names.split(' ').any(|known| known == name)
}

pub fn arity(name: &str) -> Option<RangeInclusive<usize>> {
    const ONE: &str = "quote car cdr atom? pair? list? null? integer? real? number? \
        string? boolean? symbol? error-object? not verbose write display-string \
        symbol->string number->string create-error-object eval";
    let table = [
        (ONE, 1..=1),
        ("if", 2..=3),
        ("cons eqv? equal?", 2..=2),
        ("begin", 1..=99),
        ("list cond lambda let set! define", 0..=99),
        ("exit clean-environment verbose? read newline", 0..=0),
        (NUMERIC, 2..=99),
        (TEXTUAL, 2..=99),
        ("and or", 2..=99),
    ];
    table.into_iter().find(|(names, _)| is_among(name, names)).map(|(_, counts)| counts)
}

fn real(value: &Value) -> Option<f64> {
    match *value {
        Value::Int(n) => Some(n as f64),
        Value::Float(x, _) => Some(x),
        _ => None,
    }
}

fn text(value: &Value) -> Option<&str> {
    if let Value::Text(text, _) = value { Some(text) } else { None }
}

impl Student {
    pub fn check(&self, name: &str, arguments: &[Value]) -> Result<(), String> {
        let fits = |value: &&Value| match name {
            "car" | "cdr" => matches!(value, Value::Pair(_)),
            "symbol->string" => self.is_symbol(value),
            _ => {
                (!is_among(name, NUMERIC) || real(value).is_some())
                    && (!is_among(name, TEXTUAL) || text(value).is_some())
            }
        };
        arguments.iter().find(|value| !fits(value)).map_or(Ok(()), |wrong| {
            self.error(&format!("{name} with incorrect argument type"), wrong)
        })
    }

    fn is_symbol(&self, value: &Value) -> bool {
        match value {
            Value::Builtin(_) | Value::Procedure(_) => self.has("procedures are symbols"),
            _ => matches!(value, Value::Symbol(_)),
        }
    }

    fn same(&self, a: &Value, b: &Value, is_deep: bool) -> bool {
        match (a, b) {
            (Value::Pair(a), Value::Pair(b)) => {
                Rc::ptr_eq(a, b)
                    || (is_deep && self.same(&a.0, &b.0, true) && self.same(&a.1, &b.1, true))
            }
            (Value::Text(a, _), Value::Text(b, _)) => {
                Rc::ptr_eq(a, b) || ((is_deep || self.has("strings by value")) && a == b)
            }
            (Value::Builtin(_) | Value::Procedure(_), _) if self.has("procedures differ") => false,
            (Value::Procedure(a), Value::Procedure(b)) => Rc::ptr_eq(a, b),
            (Value::Float(_, a), Value::Float(_, b)) if self.has("floats are text") => a == b,
            (Value::Float(..), Value::Float(..)) => real(a) == real(b),
            (Value::Int(_), Value::Float(..)) if self.has("3 is 3.0") => real(a) == real(b),
            _ => self.show(a, 0) == self.show(b, 0),
        }
    }

    fn arithmetic(&self, name: &str, arguments: &[Value]) -> Answer {
        let is_float = |value: &Value| matches!(value, Value::Float(..));
        let any_float = arguments.iter().any(is_float) && !self.has("late float");
        arguments[1..].iter().try_fold(arguments[0].clone(), |total, next| {
            let (x, y) = (real(&total).unwrap(), real(next).unwrap());
            let result = match name {
                "+" => x + y,
                "-" => x - y,
                "*" => x * y,
                _ if y == 0.0 && !(is_float(next) && self.has("float zero divides")) => {
                    return Err("ERROR (division by zero) : /".into());
                }
                _ => x / y,
            };
            let whole = if self.has("floors") { result.floor() } else { result } as i64;
            let whole = if self.has("32 bits") { (whole as i32).into() } else { whole };
            Ok(if any_float || is_float(&total) || is_float(next) {
                Value::Float(result, format!("{result:.6}").into())
            } else {
                Value::Int(whole)
            })
        })
    }

    pub fn primitive(&mut self, name: &str, arguments: &[Value], scope: &Scope) -> Answer {
        self.check(name, arguments)?;
        let first = arguments.first().unwrap_or(&Value::Nil);
        let joined = || arguments.iter().filter_map(text).collect::<String>();
        let truth = match (name, first) {
            ("+" | "-" | "*" | "/", _) => return self.arithmetic(name, arguments),
            ("cons", _) => return Ok(list(vec![first.clone()], arguments[1].clone())),
            ("list", _) => return Ok(list(arguments.to_vec(), Value::Nil)),
            ("car" | "cdr", Value::Pair(pair)) => {
                return Ok(if name == "car" { &pair.0 } else { &pair.1 }.clone());
            }
            ("string-append" | "create-error-object", _) => {
                return Ok(Value::Text(joined().into(), name != "string-append"));
            }
            ("symbol->string" | "number->string", _) => {
                return Ok(Value::Text(self.show(first, 0).into(), false));
            }
            ("exit", _) => return Err(String::new()),
            ("read", _) => {
                return Ok(self.read().unwrap_or_else(|error| Value::Text(error.into(), true)));
            }
            ("eval", _) => {
                let scope = if self.has("eval sees locals") { scope.clone() } else { Vec::new() };
                return match self.evaluate(first, &scope, !self.has("eval is nested"))? {
                    Value::Nothing if self.has("eval needs a value") => {
                        self.error("no return value", first)
                    }
                    value => Ok(value),
                };
            }
            ("clean-environment", _) => {
                self.globals.retain(|_, _| self.slip == "cleans nothing");
                self.is_quiet &= !self.has("clean is verbose");
                return Ok(self.announce("environment cleaned\n"));
            }
            ("write" | "display-string", _) => {
                self.out += &if name == "write" || self.has("display quotes") {
                    self.show(first, 0)
                } else {
                    joined()
                };
                self.out += if self.has("write adds a line") { "\n" } else { "" };
                return Ok(first.clone());
            }
            ("newline", _) => {
                self.out += "\n";
                self.has("newline is true")
            }
            ("verbose" | "verbose?", _) => {
                self.is_quiet =
                    if name == "verbose" { matches!(first, Value::Nil) } else { self.is_quiet };
                !self.is_quiet
            }
            ("eqv?" | "equal?", _) => self.same(first, &arguments[1], name == "equal?"),
            ("atom?", Value::Nil) => !self.has("nil is no atom"),
            ("atom?" | "pair?", _) => matches!(first, Value::Pair(_)) == (name == "pair?"),
            ("list?", Value::Nil) => !self.has("nil is no list"),
            ("symbol?", _) => self.is_symbol(first),
            ("list?", _) => {
                matches!(items(first).1, Value::Nil)
                    || (self.has("dotted is a list") && matches!(first, Value::Pair(_)))
            }
            ("string?", Value::Text(_, is_error)) => {
                !(*is_error && self.has("errors are no strings"))
            }
            ("null?" | "not" | "boolean?", Value::Nil) | ("boolean?", Value::True) => true,
            ("integer?" | "real?" | "number?", Value::Int(_))
            | ("real?" | "number?", Value::Float(..))
            | ("error-object?", Value::Text(_, true)) => true,
            _ if arguments.len() == 1 => false,
            _ => arguments.windows(2).take(if self.has("compares one pair") { 1 } else { 99 }).all(
                |pair| {
                    let end = if self.has("compares the quotes") { "\"" } else { "" };
                    let key = |value| (real(value), text(value).map(|text| [text, end].concat()));
                    let order = key(&pair[0]).partial_cmp(&key(&pair[1]));
                    order.is_some_and(|order| {
                        name.contains(['<', '=', '>'][(order as i8 + 1) as usize])
                    })
                },
            ),
        };
        Ok(if truth { Value::True } else { Value::Nil })
    }
}
