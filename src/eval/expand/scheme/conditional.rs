//! `cond` and `case`. Each builds its chain from the last clause back.

use crate::eval::data::code::Level;
use crate::eval::data::value::Value;
use crate::eval::expand::core::{Expr, VariableId};
use crate::eval::expand::{Expanded, Expander, LocatedForm};

impl Expander<'_> {
    /// `(cond CLAUSE+)`, with `(TEST X...)`, `(TEST => RECEIVER)`, and last `(else X+)`
    pub(super) fn cond(&mut self, form: &LocatedForm, clauses: &[LocatedForm]) -> Expanded {
        let mut chain = self.constant(Value::UNSPECIFIED);
        for (from_last, clause) in clauses.iter().rev().enumerate() {
            chain = match &self.list(form, clause)?[..] {
                [test, body @ ..] if self.is_word(test, "else") => {
                    if from_last > 0 || body.is_empty() {
                        return Err(self.wrong(form, clause));
                    }
                    self.steps(body)?
                }
                [test] => self.nested(test).map(|test| self.add(Expr::Or(test, chain)))?,
                [test, body @ ..] if self.is_word(&body[0], "=>") => {
                    let (found, value) = (self.temporary(), self.nested(test)?);
                    let choice = Expr::If(
                        self.add(Expr::Local(found)),
                        self.consequent(form, body, found)?,
                        chain,
                    );
                    let choice = self.add(choice);
                    self.bind_around(vec![(found, value)], choice)
                }
                [test, body @ ..] => {
                    let choice = Expr::If(self.nested(test)?, self.steps(body)?, chain);
                    self.add(choice)
                }
                [] => return Err(self.wrong(form, clause)),
            };
        }
        Ok(chain)
    }

    /// `(case KEY CLAUSE...)`, with `((DATUM...) X+)` and last `(else X+)`; either may use `=>`
    pub(super) fn case(
        &mut self,
        form: &LocatedForm,
        key: &LocatedForm,
        clauses: &[LocatedForm],
    ) -> Expanded {
        let (variable, key) = (self.temporary(), self.nested(key)?);
        let mut chain = self.constant(Value::UNSPECIFIED);
        for (from_last, clause) in clauses.iter().rev().enumerate() {
            let clause = self.list(form, clause)?;
            let [data, body @ ..] = &clause[..] else { return Err(self.malformed(form)) };
            let body = self.consequent(form, body, variable)?;
            chain = if from_last == 0 && self.is_word(data, "else") {
                body
            } else {
                let test = self.is_among(form, variable, data)?;
                self.add(Expr::If(test, body, chain))
            };
        }
        Ok(self.bind_around(vec![(variable, key)], chain))
    }

    /// Tests whether a variable is `eqv?` to one of the data. `eq?` is one instruction.
    fn is_among(&mut self, form: &LocatedForm, key: VariableId, data: &LocatedForm) -> Expanded {
        const FEW: usize = 4;
        let items = self.list(form, data)?;
        let mut test = |name, datum| {
            let arguments = vec![self.add(Expr::Local(key)), self.quotation(datum)?];
            Ok(self.call_builtin(name, arguments))
        };
        let is_unique = |item: &LocatedForm| {
            item.value.object_index().is_none() && item.value.as_float().is_none()
        };
        if !items.iter().all(is_unique) {
            return test("memv", data.value);
        } else if items.len() > FEW {
            return test("memq", data.value);
        }
        let tests = items.iter().map(|item| test("eq?", item.value)).collect::<Expanded<_>>()?;
        Ok(self.any(tests))
    }

    /// `X+`, or `=> RECEIVER`, which is called with the variable
    fn consequent(
        &mut self,
        form: &LocatedForm,
        body: &[LocatedForm],
        variable: VariableId,
    ) -> Expanded {
        match body {
            [arrow, receiver] if self.is_word(arrow, "=>") => {
                let call = Expr::Call(
                    self.nested(receiver)?,
                    vec![self.add(Expr::Local(variable))],
                    Level::Nested,
                );
                Ok(self.add(call))
            }
            [first, ..] if !self.is_word(first, "=>") => self.steps(body),
            _ => Err(self.malformed(form)),
        }
    }

    /// A variable that no name refers to.
    pub(super) fn temporary(&mut self) -> VariableId {
        self.program.variable(self.host.runtime_mut().heap.symbol("temporary"))
    }
}
