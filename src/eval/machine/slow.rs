//! The slow path, which runs what the inner loop could not: the rare cases, and every error.

use super::Machine;
use super::transfer::Position;
use crate::eval::data::code::{Level, Op, Operand, Register, Use};
use crate::eval::data::console::Console;
use crate::eval::data::heap::Body;
use crate::eval::data::problem::{Complaint, Evaluated};
use crate::eval::data::value::Value;

impl Machine {
    /// Gives the value of the whole evaluation, if this instruction ends it.
    pub(super) fn run_slow(
        &mut self,
        console: &mut dyn Console,
        op: Op,
    ) -> Evaluated<Option<Value>> {
        let fp = self.thread.current.base as usize;
        match op {
            Op::Call { base, count, .. } => {
                return self.apply(console, fp + base as usize, count as usize, Position::Inner);
            }
            Op::TailCall { base, count, level } => {
                return self.apply(
                    console,
                    fp + base as usize,
                    count as usize,
                    Position::Tail(level),
                );
            }
            Op::Return { from } => {
                return Ok(self.thread.resume(
                    self.register(from),
                    &self.runtime.heap,
                    &self.runtime.codes,
                ));
            }
            Op::SetGlobal { name, from } => self.runtime.set_global(name, self.register(from)),
            Op::GetCell { name, .. } | Op::GetCapturedCell { name, .. } => {
                return Err(Complaint::Uninitialised.about(name).into());
            }
            Op::Global { name, .. } | Op::GlobalCallee { name, .. }
                if self.runtime.heap.symbols.global(name) == Value::UNBOUND =>
            {
                return Err(Complaint::Unbound.about(name).into());
            }
            Op::GlobalCallee { base, count, .. } => {
                self.check_callee(self.register(base), count as usize, Level::Nested)?
            }
            Op::CheckCallee { base, count, level } => {
                self.check_callee(self.register(base), count as usize, level)?
            }
            Op::CheckArgument { base, argument } => {
                self.check_argument(self.register(base), self.register(argument))?
            }
            Op::CheckNumber { argument, primitive } => {
                self.check_argument(primitive, self.register(argument))?
            }
            Op::Raise { complaint } | Op::CheckValue { complaint, .. } => {
                let (complaint, subject) =
                    self.runtime.codes[self.thread.current.code.0].complaints[complaint as usize];
                return Err(complaint.about(subject).into());
            }
            _ => self.call_inlined()?,
        }
        Ok(None)
    }

    fn register(&self, register: Register) -> Value {
        self.thread.stack[(self.thread.current.base + register) as usize]
    }

    fn check_argument(&self, callee: Value, argument: Value) -> Evaluated<()> {
        match self.runtime.heap.primitive(callee) {
            Some(primitive) if !primitive.operands.admits(&self.runtime.heap, argument) => {
                Err(Complaint::WrongType(primitive.operands).about(argument).within(primitive.name))
            }
            _ => Ok(()),
        }
    }

    /// Calls the primitive that the last instruction inlined.
    fn call_inlined(&mut self) -> Evaluated<()> {
        let frame = self.thread.current;
        let inlined = self.runtime.codes[frame.code.0].inlined_at(frame.pc - 1);
        let start = (frame.base + inlined.scratch) as usize;
        let mut end = start;
        for operand in inlined.operands.into_iter().flatten() {
            self.thread.stack[end] = match operand {
                Operand::Register(register) => self.register(register),
                Operand::Constant(n) => Value::small(n),
                Operand::Quoted(value) => value,
            };
            end += 1;
        }
        let primitive = self.runtime.heap.primitive(inlined.callee.primitive);
        let Some((name, Body::Pure(run))) =
            primitive.map(|primitive| (primitive.name, primitive.body))
        else {
            unreachable!("only pure primitives are put in line");
        };
        let value = self.call_pure(run, start..end).map_err(|problem| problem.within(name))?;
        match inlined.result {
            Use::Store(to) => self.thread.stack[(frame.base + to) as usize] = value,
            Use::Branch { negation, when, target } => {
                if ((value != self.runtime.heap.falsity) != negation.is_some()) == when {
                    self.thread.current.pc = target;
                }
            }
        }
        Ok(())
    }
}
