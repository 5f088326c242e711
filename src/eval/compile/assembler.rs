//! The registers, labels and tables of one procedure while it is being compiled.

use rustc_hash::FxHashMap;

use crate::eval::data::code::{Code, Home, Op, Origin, Register, Use, WINDOW};
use crate::eval::data::problem::{Complaint, SourceLocation};
use crate::eval::data::value::{Symbol, Value};
use crate::eval::expand::core::VariableId;

/// A placeholder for a jump's `target` or a test's `skip`, which [`Assembler::finish`] resolves.
pub(super) type Label = u32;

pub(super) struct Assembler {
    pub code: Code,
    pub homes: FxHashMap<VariableId, Home>,
    /// The variable that refers to this procedure itself.
    pub own_name: Option<VariableId>,
    /// The lowest free register.
    pub top: Register,
    labels: Vec<u32>,
}

impl Assembler {
    pub fn new(name: Symbol, origin: Origin, required: u32, has_rest: bool) -> Self {
        let code = Code {
            ops: Vec::new(),
            name,
            origin,
            parameters: Box::default(),
            place: None,
            required,
            has_rest,
            frame_size: 1,
            accessor: None,
            plain_count: u32::MAX,
            captures: Vec::new(),
            constants: vec![name.into()],
            complaints: Vec::new(),
            inlined: Vec::new(),
            places: Vec::new(),
        };
        Self { code, homes: FxHashMap::default(), own_name: None, top: 1, labels: Vec::new() }
    }

    pub fn pc(&self) -> u32 {
        self.code.ops.len() as u32
    }

    pub fn emit(&mut self, op: Op, place: Option<&SourceLocation>) {
        if let Some(place) = place
            .filter(|place| self.code.places.last().is_none_or(|(_, last)| last.span != place.span))
        {
            self.code.places.push((self.pc(), place.clone()));
        }
        self.code.ops.push(op);
    }

    pub fn claim(&mut self) -> Register {
        self.top += 1;
        self.code.frame_size = self.code.frame_size.max(self.top);
        self.top - 1
    }

    pub fn label(&mut self) -> Label {
        self.labels.push(0);
        self.labels.len() as Label - 1
    }

    /// Binds a label to the next instruction.
    pub fn place(&mut self, label: Label) {
        self.labels[label as usize] = self.pc();
    }

    /// Keeps a value alive for as long as the code is.
    pub fn keep(&mut self, value: Value) {
        if value.is_reference() {
            self.code.constants.push(value);
        }
    }

    pub fn complaint(&mut self, complaint: Complaint, subject: Value) -> u32 {
        self.keep(subject);
        self.code.complaints.push((complaint, subject));
        self.code.complaints.len() as u32 - 1
    }

    pub fn finish(mut self) -> Code {
        for inlined in &mut self.code.inlined {
            if let Use::Branch { target, .. } = &mut inlined.result {
                *target = self.labels[*target as usize];
            }
        }
        for (next, op) in (1..).zip(&mut self.code.ops) {
            if let Op::Jump { target } = op {
                *target = self.labels[*target as usize];
            } else if let Some(skip) = op.skip_mut() {
                *skip = self.labels[*skip as usize] - next;
            }
        }
        let Code { has_rest, accessor, frame_size, .. } = self.code;
        if !has_rest && accessor.is_none() && frame_size as usize <= WINDOW {
            self.code.plain_count = self.code.required;
        }
        self.code
    }
}
