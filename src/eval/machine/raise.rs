//! Turns an error into an error object for the program's handler, or into a report with a
//! backtrace.

use super::Machine;
use super::transfer::Position;
use crate::eval::data::console::Console;
use crate::eval::data::heap::{Object, Raiser};
use crate::eval::data::problem::{Call, Complaint, Evaluated, Problem, Stop};
use crate::eval::data::value::Value;
use crate::eval::primitives::dynamic::{Key, find};
use crate::eval::wording;

/// How many different calls a report keeps.
const MOST_CALLS: usize = 12;

impl Machine {
    /// Calls `raise` where the error occurred, if there is a handler. Limits and interrupts cannot
    /// be caught.
    pub(super) fn signal(
        &mut self,
        console: &mut dyn Console,
        stop: Box<Stop>,
    ) -> Evaluated<Option<Value>> {
        let heap = &self.runtime.heap;
        if find(heap, self.runtime.settings.dynamic, Key::Handlers as usize)
            .is_none_or(|handlers| handlers == Value::NIL)
        {
            return Err(stop);
        }
        let (raiser, parts) = match &stop.problem {
            &Problem::Program(Complaint::Uncaught, raised) => (None, Ok(raised)),
            &Problem::Program(Complaint::Raised, parts) => (Some(Raiser::Program), Ok(parts)),
            &Problem::Program(Complaint::RaisedByFile, parts) => (Some(Raiser::File), Ok(parts)),
            &Problem::Program(Complaint::RaisedByRead, parts) => (Some(Raiser::Read), Ok(parts)),
            Problem::Program(..) => {
                (Some(Raiser::Program), Err(wording::scheme::message(&self.runtime, &stop)))
            }
            Problem::Text(text) => (Some(Raiser::Read), Err(text.1.message.clone())),
            _ => return Err(stop),
        };
        let heap = &mut self.runtime.heap;
        let parts = parts.or_else(|message| {
            heap.string(&message).map(|message| heap.cons(message, Value::NIL))
        })?;
        let raised = raiser.map_or(parts, |raiser| heap.allocate(Object::Condition(raiser, parts)));
        let base = self.thread.live(&self.runtime.codes).len();
        self.thread.grow(base + 2, &mut self.runtime.heap);
        (self.thread.stack[base + 1], self.thread.arguments_end) = (raised, base + 2);
        self.thread.stack[base] = self.standard_procedure(console, "raise")?;
        self.apply(console, base, 1, Position::Inner)
    }

    /// Adds the backtrace, and the location of the innermost call in the user's program.
    pub(super) fn locate(&self, mut stop: Box<Stop>) -> Box<Stop> {
        let Self { runtime, thread, .. } = self;
        let frames = thread.backtrace(&runtime.heap).filter_map(|frame| {
            let code = runtime.codes.get(frame.code.0)?;
            Some((code.name, code.place(frame.pc.saturating_sub(1))?))
        });
        for (name, place) in frames {
            stop.place.get_or_insert_with(|| place.clone());
            // Mutually recursive calls are folded too.
            let is_same = |call: &&mut Call| {
                call.place.span == place.span && call.place.source.file == place.source.file
            };
            let is_full = stop.calls.len() == MOST_CALLS;
            match stop.calls.iter_mut().find(is_same) {
                Some(call) => call.count += 1,
                None if is_full => break,
                None => stop.calls.push(Call {
                    name: runtime.heap.symbols.name(name).into(),
                    place: place.clone(),
                    count: 1,
                }),
            }
        }
        stop
    }
}
