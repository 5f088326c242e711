//! Variables and closures. A closure copies the variables that it uses, or else their cells.

use std::mem;

use super::assembler::Assembler;
use super::{Compiler, Target, install};
use crate::eval::data::code::{Home, Op, Origin, Register};
use crate::eval::data::problem::Outcome;
use crate::eval::data::value::Value;
use crate::eval::expand::core::{Expr, ExprId, Lambda, VariableId};

impl Compiler<'_> {
    /// Gives a variable its register.
    pub(super) fn allot(&mut self, variable: VariableId) {
        let register = self.current.claim();
        self.current.homes.insert(variable, Home::Register(register));
        if self.program[variable].is_used_early {
            self.empty_cell(register);
        }
    }

    fn empty_cell(&mut self, at: Register) {
        self.emit(Op::Constant { to: at, value: Value::UNBOUND });
        self.emit(Op::NewCell { at });
    }

    pub(super) fn initialise(&mut self, variable: VariableId, value: ExprId) -> Outcome<()> {
        let (program, register) = (self.program, self.fetch(variable, Target::Discard));
        match &program[value].expr {
            _ if program[variable].is_used_early => self.assign(variable, value).map(drop)?,
            // The procedure may refer to itself, so its cell must be created first.
            Expr::Lambda(_) if program[variable].is_assigned => {
                self.empty_cell(register);
                self.assign(variable, value)?;
            }
            Expr::Lambda(lambda) => {
                self.closure(lambda, Some(variable), Target::Into(register)).map(drop)?
            }
            _ => {
                self.expr(value, Target::Into(register))?;
                self.wrap_if_assigned(variable, register);
            }
        }
        Ok(())
    }

    fn wrap_if_assigned(&mut self, variable: VariableId, at: Register) {
        if self.program[variable].is_assigned {
            self.emit(Op::NewCell { at });
        }
    }

    pub(super) fn read(&mut self, variable: VariableId, target: Target) -> Register {
        if !self.program[variable].has_cell() {
            return self.fetch(variable, target);
        }
        let (home, name) = (self.home(variable), self.program[variable].name);
        self.current.keep(name.into());
        self.produce(target, |to| match home {
            Home::Register(cell) => Op::GetCell { to, cell, name },
            Home::Captured(index) => Op::GetCapturedCell { to, index, name },
        })
    }

    pub(super) fn assign(&mut self, variable: VariableId, value: ExprId) -> Outcome<Register> {
        let from = self.operand(value)?;
        let cell = self.fetch(variable, Target::Discard);
        self.emit(Op::SetCell { cell, from });
        Ok(from)
    }

    /// The register with a variable's value, or with its cell if it has one.
    fn fetch(&mut self, variable: VariableId, target: Target) -> Register {
        match self.home(variable) {
            Home::Register(register) => register,
            Home::Captured(index) => self.produce(target, |to| Op::Captured { to, index }),
        }
    }

    /// Finds a variable, and makes every procedure between its owner and this one capture it.
    pub(super) fn home(&mut self, variable: VariableId) -> Home {
        if let Some(&home) = self.current.homes.get(&variable) {
            return home;
        }
        let mut outwards = self.enclosing.iter().enumerate().rev();
        let found = outwards.find_map(|(depth, outer)| Some((depth, *outer.homes.get(&variable)?)));
        let (depth, mut home) = found.expect("a variable is used only inside its scope");
        for inner in self.enclosing[depth + 1..].iter_mut().chain([&mut self.current]) {
            inner.code.captures.push(home);
            home = Home::Captured(inner.code.captures.len() as u32 - 1);
            inner.homes.insert(variable, home);
            self.captures += 1;
        }
        home
    }

    pub(super) fn closure(
        &mut self,
        lambda: &Lambda,
        own_name: Option<VariableId>,
        target: Target,
    ) -> Outcome<Register> {
        // `call-with-values` is not marked as an entry, because R7RS requires it to make a tail
        // call.
        let name = self.heap.symbols.name(lambda.name);
        let is_entry =
            self.enclosing.is_empty() && name != "call-with-values" && !name.starts_with('%');
        let origin = match self.current.code.origin {
            Origin::Program => Origin::Program,
            _ if is_entry => Origin::LibraryEntry,
            _ => Origin::Library,
        };
        let inner = Assembler::new(
            lambda.name,
            origin,
            lambda.parameters.len() as u32,
            lambda.rest.is_some(),
        );
        self.enclosing.push(mem::replace(&mut self.current, inner));
        self.current.own_name = own_name;
        let names: Box<[_]> = lambda
            .parameters
            .iter()
            .chain(&lambda.rest)
            .map(|&parameter| self.program[parameter].name)
            .collect();
        names.iter().for_each(|&name| self.current.keep(name.into()));
        (self.current.code.parameters, self.current.code.place) = (names, self.place.cloned());
        self.current.homes.extend(own_name.map(|variable| (variable, Home::Register(0))));
        for &parameter in lambda.parameters.iter().chain(&lambda.rest) {
            self.allot(parameter);
            self.wrap_if_assigned(parameter, self.current.top - 1);
        }
        self.expr(lambda.body, Target::Return)?;
        self.current.code.accessor = self.accessor(lambda);

        let outer = self.enclosing.pop().expect("it was pushed above");
        let (code, keeper) =
            install(mem::replace(&mut self.current, outer).finish(), self.heap, self.codes);
        self.current.keep(keeper);
        Ok(self.produce(target, |to| Op::Closure { to, code }))
    }
}
