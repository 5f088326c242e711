//! The general calling path, which handles every kind of callee and argument list.

use std::ops::Range;

use super::transfer::Position;
use super::{Machine, Runtime};
use crate::eval::data::code::Level;
use crate::eval::data::console::Console;
use crate::eval::data::heap::{Body, Control, Object, Pure, World};
use crate::eval::data::problem::{Complaint, Evaluated, Outcome, Problem};
use crate::eval::data::value::Value;
use crate::eval::expand::LocatedForm;

impl Machine {
    /// Calls the value at `base` on the stack, with the `count` values that follow it.
    pub(super) fn apply(
        &mut self,
        console: &mut dyn Console,
        mut base: usize,
        mut count: usize,
        mut position: Position,
    ) -> Evaluated<Option<Value>> {
        let level = if position == Position::Tail(Level::Top) { Level::Top } else { Level::Nested };
        let value = loop {
            let (callee, arguments) = (self.thread.stack[base], base + 1..base + 1 + count);
            self.thread.arguments_end = arguments.end;
            self.check_callee(callee, count, level)?;
            let Some(primitive) = self.runtime.heap.primitive(callee) else {
                if let Some(&Object::Continuation(continuation, dynamic)) =
                    self.runtime.heap.object(callee)
                {
                    if dynamic != self.runtime.settings.dynamic {
                        // The prelude restores the dynamic environment, and then calls the
                        // continuation again.
                        let rewind = self.standard_procedure(console, "%rewind")?;
                        let values =
                            self.runtime.heap.list(&self.thread.stack[arguments], Value::NIL)?;
                        self.thread.grow(base + 4, &mut self.runtime.heap);
                        self.thread.stack[base..base + 4]
                            .copy_from_slice(&[rewind, dynamic, callee, values]);
                        count = 3;
                        continue;
                    }
                    self.thread.abandon_for(continuation);
                    position = Position::Frameless;
                    break self.runtime.heap.values(&self.thread.stack[arguments]);
                }
                let Runtime { heap, codes, .. } = &mut self.runtime;
                let code = heap.closure(callee).expect("`check_callee` allows no other").code;
                self.thread.enter(code, base, count, position, heap, codes)?;
                self.thread.arguments_end = 0;
                return Ok(None);
            };
            let blame = |problem: Problem| problem.within(primitive.name);
            match primitive.body {
                Body::Pure(run) => break self.call_pure(run, arguments).map_err(blame)?,
                Body::Effect(run) | Body::TopLevelEffect(run) => {
                    let Runtime { heap, settings, .. } = &mut self.runtime;
                    let mut world = World { heap, settings, console };
                    break run(&mut world, &self.thread.stack[arguments]).map_err(blame)?;
                }
                Body::Control(Control::Apply) => count = self.spread(arguments).map_err(blame)?,
                Body::Control(Control::CallWithContinuation) => {
                    let Runtime { heap, settings, .. } = &mut self.runtime;
                    self.thread.capture(base, position, settings.dynamic, heap)?;
                    (base, count, position) = (0, 1, Position::Frameless);
                    continue;
                }
                Body::Control(control @ (Control::Eval | Control::EvalFirst)) => {
                    let argument = self.thread.stack[arguments.start];
                    let form = match self
                        .runtime
                        .heap
                        .pair(argument)
                        .filter(|_| control == Control::EvalFirst)
                    {
                        Some(holder) => LocatedForm {
                            value: holder.car,
                            place: self.runtime.heap.place(argument).cloned(),
                        },
                        None => LocatedForm { value: argument, place: None },
                    };
                    let given = self.thread.stack[arguments]
                        .get(1)
                        .copied()
                        .filter(|&given| self.runtime.heap.namespace(given).is_some());
                    self.thread.stack[base] =
                        self.prepare(console, &form, given.unwrap_or(self.runtime.settings.main))?;
                    count = 0;
                }
                Body::CourseSyntax(_) | Body::SchemeSyntax(_) => {
                    unreachable!("`check_callee` refuses syntax")
                }
            }
            // An endless chain of `apply`s never reaches the inner loop, so check for interrupts
            // and collections here.
            self.thread.arguments_end = base + 1 + count;
            self.attend(console)?;
        };
        self.thread.arguments_end = 0;
        if position == Position::Frameless {
            return Ok(self.thread.resume(value, &self.runtime.heap, &self.runtime.codes));
        }
        self.thread.stack[base] = value;
        Ok(None)
    }

    pub(super) fn check_callee(&self, callee: Value, count: usize, level: Level) -> Evaluated<()> {
        let complaint =
            match (self.runtime.heap.object(callee), self.runtime.heap.primitive(callee)) {
                (Some(Object::Continuation(..)), _) => return Ok(()),
                (Some(Object::Closure(_)), _) => Complaint::ArgumentCount(count),
                (_, Some(primitive)) => match primitive.body {
                    Body::CourseSyntax(_) | Body::SchemeSyntax(_) => {
                        return Err(Complaint::SpecialForm.about(callee).into());
                    }
                    Body::TopLevelEffect(_) if level == Level::Nested => {
                        return Err(Complaint::NotAtTopLevel.about(callee).into());
                    }
                    _ => Complaint::ArgumentCount(count),
                },
                _ => Complaint::NotAProcedure,
            };
        if self.runtime.arity(callee).is_some_and(|arity| arity.contains(count)) {
            return Ok(());
        }
        Err(complaint.about(callee).into())
    }

    /// If memory is short, collects and tries once more.
    pub(super) fn call_pure(&mut self, run: Pure, arguments: Range<usize>) -> Outcome {
        match run(&mut self.runtime.heap, &self.thread.stack[arguments.clone()]) {
            Err(Problem::OutOfMemory) => {
                self.collect()?;
                run(&mut self.runtime.heap, &self.thread.stack[arguments])
            }
            outcome => outcome,
        }
    }

    /// Turns `apply F X... LIST` on the stack into `F X... ITEM...`, and counts the arguments.
    fn spread(&mut self, arguments: Range<usize>) -> Outcome<usize> {
        let last = arguments.end - 1;
        let list = self.thread.stack[last];
        let len = self.runtime.heap.length(list)?;
        self.thread.stack.copy_within(arguments.start..last, arguments.start - 1);
        self.thread.grow(last - 1 + len, &mut self.runtime.heap);
        let slots = self.thread.stack[last - 1..].iter_mut();
        slots.zip(self.runtime.heap.walk(list)).for_each(|(slot, (_, item))| *slot = item);
        Ok(arguments.len() - 2 + len)
    }
}
