//! The register machine. [`fast`] runs the common case of each instruction, and [`slow`] the rest.

mod apply;
mod fast;
mod frameless;
mod raise;
mod slow;
mod standard;
mod thread;
mod transfer;

use std::mem;
use std::sync::atomic::Ordering;

use self::fast::Pause;
use self::thread::Thread;
use self::transfer::Position;
use super::compile::compile;
use super::data::code::Origin;
use super::data::console::Console;
use super::data::heap::Global;
use super::data::problem::{Evaluated, Outcome, Problem};
use super::data::runtime::Runtime;
use super::data::value::{Symbol, Value};
use super::expand::core::{ExprId, Program};
use super::expand::{Host, LocatedForm, expand};
use super::primitives;
use crate::{Dialect, Options};

/// After this many calls, the machine flushes pending output and checks for an interrupt.
const FUEL: u32 = if cfg!(fuzzing) { 1 << 8 } else { 1 << 18 };

pub(super) struct Machine {
    pub runtime: Runtime,
    thread: Thread,
    /// Evaluations that wait for a macro to run.
    suspended: Vec<Thread>,
    fuel: u32,
}

/// The machine, as the expander sees it.
struct MacroRunner<'a> {
    machine: &'a mut Machine,
    console: &'a mut dyn Console,
}

impl Host for MacroRunner<'_> {
    fn runtime(&self) -> &Runtime {
        &self.machine.runtime
    }

    fn runtime_mut(&mut self) -> &mut Runtime {
        &mut self.machine.runtime
    }

    fn compile(&mut self, program: &Program, root: ExprId) -> Outcome {
        self.machine.runtime.origin = Origin::Program;
        compile(&mut self.machine.runtime, program, root)
    }

    fn call(&mut self, procedure: Value, arguments: &[Value]) -> Evaluated {
        self.machine.call(self.console, procedure, arguments)
    }

    fn evaluate(&mut self, form: &LocatedForm, namespace: Value) -> Evaluated {
        self.machine.evaluate(self.console, form, namespace)
    }

    fn standard(&mut self, name: Symbol) -> Evaluated<Option<Global>> {
        self.machine.standard(self.console, name)
    }

    fn options(&self) -> Options {
        self.console.options()
    }
}

impl Machine {
    pub fn new(dialect: Dialect) -> Self {
        let runtime = Runtime::new(dialect, primitives::of(dialect).collect());
        Self { runtime, thread: Thread::new(Vec::new(), 0), suspended: Vec::new(), fuel: FUEL }
    }

    /// Evaluates a top-level form.
    pub fn evaluate(
        &mut self,
        console: &mut dyn Console,
        form: &LocatedForm,
        namespace: Value,
    ) -> Evaluated {
        let thunk = self.prepare(console, form, namespace)?;
        // After tail calls into the prelude, no frame of the program may be left to supply a
        // location.
        self.call(console, thunk, &[]).map_err(|stop| stop.or_at(form.place.as_ref()))
    }

    /// Expands and compiles a top-level form, to a procedure of no arguments.
    fn prepare(
        &mut self,
        console: &mut dyn Console,
        form: &LocatedForm,
        namespace: Value,
    ) -> Evaluated {
        let (pinned, bytes) = (self.runtime.pinned.len(), self.runtime.expansion_bytes);
        let thunk = expand(&mut MacroRunner { machine: self, console }, form, namespace).and_then(
            |(program, root)| {
                let is_standard = namespace == self.runtime.settings.standard;
                self.runtime.origin = if is_standard { Origin::Library } else { Origin::Program };
                compile(&mut self.runtime, &program, root)
                    .map_err(|problem| problem.at(form.place.clone()))
            },
        );
        super::data::heap::cut_down(&mut self.runtime.pinned, pinned);
        self.runtime.expansion_bytes = bytes;
        thunk
    }

    /// Calls a procedure on a stack of its own.
    pub fn call(
        &mut self,
        console: &mut dyn Console,
        procedure: Value,
        arguments: &[Value],
    ) -> Evaluated {
        let mut thread =
            Thread::new([&[procedure], arguments].concat(), self.runtime.max_recursion);
        thread.outer_dynamic = mem::replace(&mut self.runtime.settings.dynamic, Value::NIL);
        self.suspended.push(mem::replace(&mut self.thread, thread));
        let result = self.run(console, arguments.len()).map_err(|stop| self.locate(stop));
        self.runtime.settings.dynamic = self.thread.outer_dynamic;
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
            let step = match self.run_fast(console) {
                Pause::Before(op) => self.run_slow(console, op),
                Pause::After(stop) => Err(stop),
                Pause::Between => continue,
            };
            result = step.or_else(|stop| self.signal(console, stop))?;
        }
    }

    /// Does the periodic work that can happen only between instructions.
    #[inline]
    fn attend(&mut self, console: &mut dyn Console) -> Outcome<()> {
        self.fuel = self.fuel.saturating_sub(1);
        if self.fuel == 0 {
            self.fuel = FUEL;
            console.output().flush()?;
        }
        if self.runtime.settings.interrupt.load(Ordering::Relaxed) {
            return Err(Problem::Interrupted);
        }
        if self.runtime.heap.wants_collection() { self.collect() } else { Ok(()) }
    }

    pub fn collect(&mut self) -> Outcome<()> {
        let threads = || self.suspended.iter().chain([&self.thread]);
        let stacks: Vec<_> = threads().map(|thread| thread.live(&self.runtime.codes)).collect();
        let frame_bytes: usize = threads().map(|thread| size_of_val(&*thread.frames)).sum();
        let bytes = frame_bytes + stacks.iter().map(|stack| size_of_val(*stack)).sum::<usize>();
        let mut own = self.runtime.roots().collect::<Vec<_>>().into_iter();
        let roots = stacks.into_iter().flatten().copied().chain(&mut own);
        let roots =
            roots.chain(threads().flat_map(|thread| [thread.below.segment, thread.outer_dynamic]));
        self.runtime.heap.collect(
            &mut self.runtime.codes,
            roots,
            bytes + size_of_val(&*self.runtime.pinned),
        )
    }
}
