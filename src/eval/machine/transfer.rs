//! The calls that change the stack's shape: entering any closure, and continuations. None of them
//! changes anything if it fails.

use super::thread::Thread;
use crate::eval::data::code::{Code, CodeId, Level, Origin, WINDOW};
use crate::eval::data::heap::{Body, Continuation, Control, Frame, Heap, Object, Slab};
use crate::eval::data::problem::{Outcome, Problem};
use crate::eval::data::value::Value;

/// Where a call's result goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Position {
    /// The current frame waits for it.
    Inner,
    /// The current frame would only return it.
    Tail(Level),
    /// There is no current frame.
    Frameless,
}

impl Thread {
    /// Calls the value at `base`, if that takes no error and no help from the prelude.
    #[inline(never)]
    pub fn transfer(
        &mut self,
        base: usize,
        count: u32,
        position: Position,
        dynamic: Value,
        heap: &mut Heap,
        codes: &Slab<Code>,
    ) -> Option<()> {
        let callee = self.stack[base];
        match heap.object(callee) {
            Some(Object::Closure(closure)) if codes[closure.code.0].takes(count) => {
                self.enter(closure.code, base, count as usize, position, heap, codes).ok()?;
            }
            Some(&Object::Continuation(continuation, own))
                if count == 1 && own == dynamic && continuation.depth > 0 =>
            {
                self.abandon_for(continuation);
                self.resume(self.stack[base + 1], heap, codes);
            }
            None if count == 1
                && let Body::Control(Control::CallWithContinuation) =
                    heap.primitive(callee)?.body =>
            {
                let (code, _) = plain_callee(heap, codes, self.stack[base + 1], 1)?;
                self.capture(base, position, dynamic, heap).ok()?;
                self.current = Frame { code, pc: 0, base: 0 };
            }
            _ => return None,
        }
        Some(())
    }

    /// Enters the closure at `base`, which is known to accept `count` arguments.
    #[inline]
    pub fn enter(
        &mut self,
        id: CodeId,
        base: usize,
        mut count: usize,
        mut position: Position,
        heap: &mut Heap,
        codes: &Slab<Code>,
    ) -> Outcome<()> {
        let code = &codes[id.0];
        if code.origin == Origin::LibraryEntry && position != Position::Frameless {
            position = Position::Inner;
        }
        self.grow(base + WINDOW.max(code.frame_size as usize), heap);
        let rest = base + 1 + code.required as usize..base + 1 + count;
        let list = if rest.is_empty() {
            Value::NIL
        } else {
            heap.list(&self.stack[rest.clone()], Value::NIL)?
        };
        let new_base = self.leave_frame(base, position)?;
        if code.has_rest {
            (self.stack[rest.start], count) = (list, code.required as usize + 1);
        }
        if new_base != base {
            self.stack.copy_within(base..=base + count, new_base);
        }
        self.current = Frame { code: id, pc: 0, base: new_base as u32 };
        Ok(())
    }

    /// Turns `call/cc RECEIVER` at `base` into `RECEIVER CONTINUATION`, alone on the stack.
    #[inline(always)]
    pub fn capture(
        &mut self,
        base: usize,
        position: Position,
        dynamic: Value,
        heap: &mut Heap,
    ) -> Outcome<()> {
        let (receiver, end) = (self.stack[base + 1], self.leave_frame(base, position)?);
        let continuation = self.move_to_heap(end, heap);
        self.stack[..2].copy_from_slice(&[
            receiver,
            heap.allocate(Object::Continuation(continuation, dynamic)),
        ]);
        Ok(())
    }

    /// Makes a continuation's frames the only ones that wait.
    #[inline]
    pub fn abandon_for(&mut self, continuation: Continuation) {
        self.frames.clear();
        self.below = continuation;
    }

    /// Saves the current frame if it must wait for the result, and returns where the callee's frame
    /// starts.
    #[inline(always)]
    fn leave_frame(&mut self, base: usize, position: Position) -> Outcome<usize> {
        if position != Position::Inner {
            return Ok(self.current.base as usize);
        }
        if !self.may_go_deeper() {
            return Err(Problem::TooDeep);
        }
        self.frames.push(self.current);
        Ok(base)
    }
}

/// The code of a closure for which a call with `count` arguments need only make a frame.
#[inline(always)]
pub(super) fn plain_callee<'a>(
    heap: &Heap,
    codes: &'a Slab<Code>,
    callee: Value,
    count: u32,
) -> Option<(CodeId, &'a Code)> {
    let id = heap.closure(callee)?.code;
    Some((id, codes.get(id.0).filter(|code| code.plain_count == count)?))
}
