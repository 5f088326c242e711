//! The register machine. [`fast`] runs the common case of each instruction, and [`slow`] the rest.

mod apply;
mod fast;
mod slow;
mod thread;

use std::mem;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use self::apply::Position;
use self::fast::Pause;
pub(super) use self::thread::{Continuation, Segment};
use self::thread::{Frame, Thread};
use super::compile::{Code, Origin, compile};
use super::console::Console;
use super::expand::{Form, expand};
use super::heap::{Heap, Slab};
use super::problem::{Outcome, Problem, Stop};
use super::value::{Symbol, Value};
use super::write::Printer;
use super::{DEFAULT_MAX_HEAP, DEFAULT_MAX_RECURSION, primitives};
use crate::Dialect;

/// After so many calls, waiting output is flushed and an interrupt is noticed.
const FUEL: u32 = 1 << 18;

pub(super) type Evaluated<T = Value> = Result<T, Box<Stop>>;

pub(super) struct Machine {
    pub heap: Heap,
    pub codes: Slab<Code>,
    thread: Thread,
    /// Evaluations that wait for a macro to run.
    suspended: Vec<Thread>,
    /// Values that the expander holds.
    pub pinned: Vec<Value>,
    /// What the expansions in progress take, outside the heap.
    pub expansion_bytes: usize,
    /// Whose code is being compiled.
    pub origin: Origin,
    pub max_recursion: usize,
    pub interrupt: Arc<AtomicBool>,
    fuel: u32,
    /// The course's verbose mode.
    pub is_verbose: bool,
    /// How many symbols `gensym` has made.
    pub generated: u64,
}

impl Machine {
    pub fn new(dialect: Dialect) -> Self {
        let mut heap = Heap::new(dialect, DEFAULT_MAX_HEAP);
        heap.primitives = primitives::of(dialect).collect();
        for index in 0..heap.primitives.len() {
            let primitive = heap.primitives[index];
            if !primitive.is_hidden() {
                let name = heap.symbol(primitive.name);
                *heap.symbols.global_mut(name) = Value::primitive(index);
            }
        }
        Self {
            heap,
            codes: Slab::new(),
            thread: Thread::new(Vec::new()),
            suspended: Vec::new(),
            pinned: Vec::new(),
            expansion_bytes: 0,
            origin: Origin::Program,
            max_recursion: DEFAULT_MAX_RECURSION,
            interrupt: Arc::default(),
            fuel: FUEL,
            is_verbose: true,
            generated: 0,
        }
    }

    /// Evaluates a top-level form.
    pub fn evaluate(&mut self, console: &mut dyn Console, form: &Form) -> Evaluated {
        let thunk = self.prepare(console, form)?;
        // Tail calls into the prelude may leave no frame of the program's.
        self.call(console, thunk, &[]).map_err(|stop| stop.or_at(form.place.as_ref()))
    }

    /// Expands and compiles a top-level form, to a procedure of no arguments.
    fn prepare(&mut self, console: &mut dyn Console, form: &Form) -> Evaluated {
        let (pinned, bytes) = (self.pinned.len(), self.expansion_bytes);
        let thunk = expand(self, console, form).and_then(|(program, root)| {
            compile(self, &program, root).map_err(|problem| problem.at(form.place.clone()))
        });
        super::heap::cut_down(&mut self.pinned, pinned);
        self.expansion_bytes = bytes;
        thunk
    }

    /// Calls a procedure on a stack of its own.
    pub fn call(
        &mut self,
        console: &mut dyn Console,
        procedure: Value,
        arguments: &[Value],
    ) -> Evaluated {
        let thread = Thread::new([&[procedure], arguments].concat());
        self.suspended.push(mem::replace(&mut self.thread, thread));
        let result = self.run(console, arguments.len()).map_err(|stop| {
            let place =
                |frame: &Frame| self.codes.get(frame.code.0)?.place(frame.pc.saturating_sub(1));
            stop.or_at(self.thread.backtrace(&self.heap).find_map(place))
        });
        self.thread = self.suspended.pop().expect("it was pushed above");
        result
    }

    fn run(&mut self, console: &mut dyn Console, argument_count: usize) -> Evaluated {
        let mut result = self.apply(console, 0, argument_count, Position::Frameless)?;
        loop {
            if let Some(value) = result {
                return Ok(value);
            }
            self.attend(console)?;
            if let Pause::Before(op) = self.run_fast() {
                result = self.run_slow(console, op)?;
            }
        }
    }

    /// Does what waits for a moment between instructions.
    #[inline]
    fn attend(&mut self, console: &mut dyn Console) -> Outcome<()> {
        self.fuel = self.fuel.saturating_sub(1);
        if self.fuel == 0 {
            self.fuel = FUEL;
            console.output().flush()?;
        }
        if self.interrupt.load(Ordering::Relaxed) {
            return Err(Problem::Interrupted);
        }
        if self.heap.wants_collection() { self.collect() } else { Ok(()) }
    }

    pub fn collect(&mut self) -> Outcome<()> {
        let threads = || self.suspended.iter().chain([&self.thread]);
        let stacks: Vec<_> = threads().map(|thread| thread.live(&self.codes)).collect();
        let frame_bytes: usize = threads().map(|thread| size_of_val(&*thread.frames)).sum();
        let bytes = frame_bytes + stacks.iter().map(|stack| size_of_val(*stack)).sum::<usize>();
        let roots = stacks.into_iter().flatten().chain(&self.pinned).copied();
        let roots = roots.chain(threads().map(|thread| thread.below.segment));
        self.heap.collect(&mut self.codes, roots, bytes + size_of_val(&*self.pinned))
    }

    pub fn set_global(&mut self, name: Symbol, value: Value) {
        if self.heap.own_primitive(name).is_some() {
            self.codes.iter_mut().for_each(|code| code.stop_inlining(name));
        }
        *self.heap.symbols.global_mut(name) = value;
    }

    /// What a name means to the prelude, which no later definition may change.
    pub fn library_binding(&self, name: Symbol) -> Option<Value> {
        match self.heap.symbols.global(name) {
            _ if self.origin == Origin::Program => None,
            Value::UNBOUND => Some(self.heap.builtin(self.heap.symbols.name(name))),
            value => Some(value),
        }
    }

    pub fn printer(&self) -> Printer<'_> {
        Printer { heap: &self.heap, interrupt: &self.interrupt }
    }
}
