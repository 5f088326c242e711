//! A compiled procedure.

mod op;

pub(in crate::eval) use self::op::{Comparison, Inline, Level, Op, Register};
use super::problem::{Complaint, SourceLocation};
use super::value::{Symbol, Value};

/// The stack has at least this many registers after the start of each frame.
pub(in crate::eval) const WINDOW: usize = 256;

#[derive(Clone, Copy)]
pub(in crate::eval) struct CodeId(pub u32);

/// Where a procedure finds a variable.
#[derive(Clone, Copy)]
pub(in crate::eval) enum Home {
    Register(Register),
    Captured(u32),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::eval) enum Origin {
    Program,
    /// The prelude.
    Library,
    /// A procedure that the prelude exports. Even a tail call to it keeps the caller's frame, so
    /// that an error inside it can point into the user's program.
    LibraryEntry,
}

pub(in crate::eval) struct Code {
    pub ops: Vec<Op>,
    pub name: Symbol,
    pub origin: Origin,
    /// The parameters and the source location are kept for error messages.
    pub parameters: Box<[Symbol]>,
    pub place: Option<SourceLocation>,
    pub required: u32,
    pub has_rest: bool,
    pub frame_size: u32,
    pub accessor: Option<Accessor>,
    /// The count of arguments for which a call need only make a frame, or else [`u32::MAX`].
    pub plain_count: u32,
    /// Where the procedure that makes this one finds each variable to capture.
    pub captures: Vec<Home>,
    /// Every heap value that the instructions refer to.
    pub constants: Vec<Value>,
    pub complaints: Vec<(Complaint, Value)>,
    pub inlined: Vec<Inlined>,
    /// Source locations. Each applies from its instruction up to the next entry's instruction.
    pub places: Vec<(u32, SourceLocation)>,
}

/// A procedure of `define-record-type`, which the machine runs without a frame.
#[derive(Clone, Copy)]
pub(in crate::eval) struct Accessor {
    pub action: Action,
    /// The global that holds the record's type. With none, that is the closure's only capture.
    pub kind: Option<Symbol>,
}

#[derive(Clone, Copy)]
pub(in crate::eval) enum Action {
    Make,
    Test,
    Get(u16),
    Set(u16),
}

/// The call that an inlined instruction replaces.
#[derive(Clone, Copy)]
pub(in crate::eval) struct Inlined {
    pub pc: u32,
    pub callee: Callee,
    pub operands: [Option<Operand>; 4],
    pub result: Use,
    /// The first of five registers that are free at this point.
    pub scratch: Register,
}

#[derive(Clone, Copy)]
pub(in crate::eval) struct Callee {
    pub primitive: Value,
    /// The global variable that held the primitive, if a program could redefine it.
    pub global: Option<Symbol>,
}

impl Callee {
    fn load(self, to: Register) -> Op {
        self.global
            .map_or(Op::Constant { to, value: self.primitive }, |name| Op::Global { to, name })
    }
}

#[derive(Clone, Copy)]
pub(in crate::eval) enum Operand {
    Register(Register),
    Constant(i32),
    /// A constant of any type.
    Quoted(Value),
}

#[derive(Clone, Copy)]
pub(in crate::eval) enum Use {
    Store(Register),
    /// Jumps if the result's truth value, after any call of `not`, equals `when`.
    Branch {
        negation: Option<Callee>,
        when: bool,
        target: u32,
    },
}

impl Code {
    #[inline]
    pub fn takes(&self, count: u32) -> bool {
        count == self.required || self.has_rest && count > self.required
    }

    pub fn size(&self) -> usize {
        fn of<T>(items: &Vec<T>) -> usize {
            items.capacity() * size_of::<T>() + 16
        }
        let tables = of(&self.complaints) + of(&self.inlined) + of(&self.places);
        size_of::<Self>() + of(&self.ops) + of(&self.captures) + of(&self.constants) + tables
    }

    pub fn place(&self, pc: u32) -> Option<&SourceLocation> {
        self.places[..self.places.partition_point(|(start, _)| *start <= pc)]
            .last()
            .map(|(_, place)| place)
    }

    pub fn inlined_at(&self, pc: u32) -> Inlined {
        self.inlined[self.inlined.partition_point(|inlined| inlined.pc < pc)]
    }

    /// Turns each inlined use of a global back into a call, because the program is redefining it.
    pub fn stop_inlining(&mut self, global: Symbol) {
        let uses = |inlined: &mut Inlined| {
            let negation = match inlined.result {
                Use::Branch { negation, .. } => negation,
                Use::Store(_) => None,
            };
            inlined.callee.global == Some(global)
                || negation.is_some_and(|not| not.global == Some(global))
        };
        for inlined in self.inlined.extract_if(.., uses).collect::<Vec<_>>() {
            let detour = self.ops.len() as u32;
            self.places.extend(self.place(inlined.pc).cloned().map(|place| (detour, place)));
            self.ops[inlined.pc as usize] = Op::Jump { target: detour };
            self.append_call(inlined);
        }
    }

    fn push_call(&mut self, base: Register, count: u32) {
        self.ops.push(Op::Call { base, count, next: self.ops.len() as u32 + 1 });
    }

    fn append_call(&mut self, Inlined { pc, callee, operands, result, scratch: base }: Inlined) {
        self.ops.push(callee.load(base));
        let operands = operands.into_iter().flatten();
        let count = operands.clone().count() as u32;
        self.ops.extend((base + 1..).zip(operands).map(|(to, operand)| match operand {
            Operand::Register(from) => Op::Move { to, from },
            Operand::Constant(n) => Op::Constant { to, value: Value::small(n) },
            Operand::Quoted(value) => Op::Constant { to, value },
        }));
        match result {
            Use::Store(to)
                if let Op::Return { from } = self.ops[pc as usize + 1]
                    && from == to =>
            {
                let level = Level::Nested;
                self.ops.extend([Op::TailCall { base, count, level }, Op::Return { from: base }]);
            }
            Use::Store(to) => {
                self.push_call(base, count);
                self.ops.push(Op::Move { to, from: base });
            }
            Use::Branch { negation, when, target } => {
                self.push_call(base, count);
                if let Some(not) = negation {
                    let argument = Op::Move { to: base + 1, from: base };
                    self.ops.extend([argument, not.load(base)]);
                    self.push_call(base, 1);
                }
                self.ops
                    .extend([Op::IsTrue { when: !when, a: base, skip: 1 }, Op::Jump { target }]);
            }
        }
        self.ops.push(Op::Jump { target: pc + 1 });
    }
}
