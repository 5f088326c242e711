//! Compiles the core language to instructions, in one pass.

mod accessor;
mod assembler;
mod call;
mod inline;
mod repeat;
mod variable;

use self::assembler::{Assembler, Label};
use super::data::code::{Code, CodeId, Home, Op, Register};
use super::data::heap::{Closure, Heap, Object, Slab};
use super::data::problem::{Complaint, Outcome, SourceLocation};
use super::data::runtime::Runtime;
use super::data::value::Value;
use super::expand::core::{Expr, ExprId, Program};
use crate::support::stack::deeper;

/// Where an expression's value goes.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Target {
    Discard,
    /// A register that the expression itself does not read, unless it is a parameter of a loop.
    Into(Register),
    Return,
}

/// Compiles an expression to a procedure of no arguments that evaluates it.
pub(super) fn compile(runtime: &mut Runtime, program: &Program, root: ExprId) -> Outcome {
    let Runtime { heap, codes, origin, .. } = runtime;
    let current = Assembler::new(heap.symbol("top-level"), *origin, 0, false);
    let mut compiler =
        Compiler { heap, codes, program, current, enclosing: Vec::new(), place: None, captures: 0 };
    compiler.expr(root, Target::Return)?;
    let code = compiler.current.finish();
    Ok(install(code, heap, codes).1)
}

/// Stores code, and returns it with a closure that captures nothing and keeps the code alive.
fn install(code: Code, heap: &mut Heap, codes: &mut Slab<Code>) -> (CodeId, Value) {
    heap.charge(code.size());
    let name = code.name;
    let code = CodeId(codes.insert(code));
    (code, heap.allocate(Object::Closure(Closure { code, name, captures: Vec::new().into() })))
}

struct Compiler<'a> {
    heap: &'a mut Heap,
    codes: &'a mut Slab<Code>,
    program: &'a Program,
    current: Assembler,
    enclosing: Vec<Assembler>,
    /// Where the current expression was written.
    place: Option<&'a SourceLocation>,
    /// How many variables have been captured so far. This can be quadratic in the program's size.
    captures: usize,
}

impl Compiler<'_> {
    fn expr(&mut self, id: ExprId, target: Target) -> Outcome<()> {
        self.within(id, |this| this.dispatch(id, target))
    }

    /// Runs `work` on an expression, then frees the registers that `work` allocated.
    fn within(&mut self, id: ExprId, work: impl FnOnce(&mut Self) -> Outcome<()>) -> Outcome<()> {
        let (top, place) = (self.current.top, self.place);
        self.place = self.program[id].place.as_ref();
        deeper(|| work(self))?;
        self.heap.reserve::<[Home; 4]>(self.captures)?;
        (self.current.top, self.place) = (top, place);
        Ok(())
    }

    fn dispatch(&mut self, id: ExprId, target: Target) -> Outcome<()> {
        let program = self.program;
        let result = match program[id].expr {
            Expr::Constant(_) if target == Target::Discard => return Ok(()),
            Expr::Constant(value) => {
                self.current.keep(value);
                self.produce(target, |to| Op::Constant { to, value })
            }
            Expr::Global(name) => {
                self.current.keep(name.into());
                self.produce(target, |to| Op::Global { to, name })
            }
            Expr::SetGlobal(name, value) => {
                self.current.keep(name.into());
                let from = self.operand(value)?;
                self.emit(Op::SetGlobal { name, from });
                from
            }
            Expr::Local(variable) => self.read(variable, target),
            Expr::SetLocal(variable, value) => self.assign(variable, value)?,
            Expr::Lambda(ref lambda) => self.closure(lambda, None, target)?,
            Expr::Initialise(variable, value) => {
                self.initialise(variable, value)?;
                if target == Target::Discard {
                    return Ok(());
                }
                self.produce(target, |to| Op::Constant { to, value: Value::UNSPECIFIED })
            }
            Expr::Scope(ref variables, body) => {
                variables.iter().for_each(|&variable| self.allot(variable));
                return self.expr(body, target);
            }
            Expr::Sequence(ref steps) => {
                let target_of =
                    |index: usize| if index + 1 == steps.len() { target } else { Target::Discard };
                return (0..)
                    .zip(steps)
                    .try_for_each(|(index, &step)| self.expr(step, target_of(index)));
            }
            Expr::If(test, then, otherwise) => return self.choice(test, then, otherwise, target),
            Expr::Or(first, rest) => return self.either(first, rest, target),
            Expr::Call(callee, ref arguments, level) => {
                self.call(callee, arguments, level, target)?
            }
            Expr::Need(inner, need, form) => {
                if target == Target::Return {
                    self.emit(Op::DropChecker { live: self.current.top });
                }
                let of = self.register_for(target);
                self.expr(inner, Target::Into(of))?;
                let complaint = self.current.complaint(Complaint::NoValue(need), form);
                self.emit(Op::CheckValue { of, complaint });
                of
            }
            Expr::Raise(complaint, subject) => {
                let complaint = self.current.complaint(complaint, subject);
                self.emit(Op::Raise { complaint });
                return Ok(());
            }
        };
        self.deliver(result, target);
        Ok(())
    }

    fn choice(
        &mut self,
        test: ExprId,
        then: ExprId,
        otherwise: ExprId,
        target: Target,
    ) -> Outcome<()> {
        let (second, end) = (self.current.label(), self.current.label());
        self.branch(test, false, second)?;
        self.expr(then, target)?;
        if target != Target::Return {
            self.emit(Op::Jump { target: end });
        }
        self.current.place(second);
        self.expr(otherwise, target)?;
        self.current.place(end);
        Ok(())
    }

    fn either(&mut self, first: ExprId, rest: ExprId, target: Target) -> Outcome<()> {
        let (top, found) = (self.current.top, self.current.label());
        let a = self.register_for(target);
        self.expr(first, Target::Into(a))?;
        self.emit(Op::IsTrue { when: true, a, skip: found });
        self.current.top = top;
        self.expr(rest, target)?;
        self.current.place(found);
        self.deliver(a, target);
        Ok(())
    }

    /// Jumps to the label if the truth of the test is `when`, and otherwise goes on.
    fn branch(&mut self, test: ExprId, when: bool, label: Label) -> Outcome<()> {
        self.within(test, |this| {
            let program = this.program;
            // `deciding` is the truth value of `first` that short-circuits the `and` or `or`.
            let (first, deciding, rest) = match program[test].expr {
                Expr::Or(first, rest) => (first, true, rest),
                Expr::If(first, rest, otherwise)
                    if this.constant(otherwise) == Some(this.heap.falsity) =>
                {
                    (first, false, rest)
                }
                _ if this.inline_branch(test, when, label)? => return Ok(()),
                _ => {
                    let a = this.operand(test)?;
                    this.emit(Op::IsTrue { when, a, skip: label });
                    return Ok(());
                }
            };
            let skip = this.current.label();
            this.branch(first, deciding, if deciding == when { label } else { skip })?;
            this.branch(rest, when, label)?;
            this.current.place(skip);
            Ok(())
        })
    }

    /// The register that holds an expression's value: a variable's own, or a new one.
    fn operand(&mut self, id: ExprId) -> Outcome<Register> {
        if let Expr::Local(variable) = self.program[id].expr
            && let (Home::Register(own), false) =
                (self.home(variable), self.program[variable].has_cell())
        {
            return Ok(own);
        }
        let register = self.current.claim();
        self.expr(id, Target::Into(register))?;
        Ok(register)
    }

    fn constant(&self, id: ExprId) -> Option<Value> {
        if let Expr::Constant(value) = self.program[id].expr { Some(value) } else { None }
    }

    fn register_for(&mut self, target: Target) -> Register {
        if let Target::Into(register) = target { register } else { self.current.claim() }
    }

    fn produce(&mut self, target: Target, op: impl FnOnce(Register) -> Op) -> Register {
        let to = self.register_for(target);
        self.emit(op(to));
        to
    }

    fn deliver(&mut self, from: Register, target: Target) {
        match target {
            Target::Into(to) if to != from => self.emit(Op::Move { to, from }),
            Target::Return => self.emit(Op::Return { from }),
            _ => {}
        }
    }

    fn emit(&mut self, op: Op) {
        self.current.emit(op, self.place);
    }
}
