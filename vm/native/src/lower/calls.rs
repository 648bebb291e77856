//! Calls and returns. A few arguments and a short result travel in registers. The link words are
//! written only if the callee stops, by its caller.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{
    Block, ExtFuncData, ExternalName, FuncRef, Function, InstBuilder, MemFlags, Signature,
    UserExternalName, Value,
};
use cranelift_codegen::isa::CallConv;
use septet_form::{Area, Effect, Kind, Operand, Place, Variable, Words};

use super::numbers::Number;
use super::{Lowerer, Source, signature};
use crate::context::{Callee, Why, shape};

/// The most words of arguments, and of a result, that travel in registers.
const MOST_ARGUMENTS: u32 = 5;
const MOST_RESULTS: u32 = 4;

/// A routine takes the fuel, its frame, its static link and this many arguments, and gives the fuel
/// and this many words. Any others are in the store, where the plain engine would have them.
#[derive(Clone, Copy)]
pub struct Convention {
    pub arguments: u32,
    pub results: u32,
}

impl Convention {
    pub fn of(Effect { takes, gives }: Effect) -> Convention {
        Convention {
            arguments: if takes <= MOST_ARGUMENTS { takes } else { 0 },
            results: if gives <= MOST_RESULTS { gives } else { 0 },
        }
    }

    pub fn signature(self) -> Signature {
        signature(CallConv::Tail, 3 + self.arguments as usize, 1 + self.results as usize)
    }
}

/// Names a routine of the same batch, by its code address.
pub fn declare(function: &mut Function, routine: u32, convention: Convention) -> FuncRef {
    let name = function.declare_imported_user_function(UserExternalName::new(0, routine));
    let signature = function.import_signature(convention.signature());
    function.import_function(ExtFuncData {
        name: ExternalName::user(name),
        signature,
        colocated: true,
    })
}

/// A call, whose callee's frame starts at the slot `base`.
#[derive(Clone, Copy)]
pub struct Call {
    pub link: Number,
    pub effect: Effect,
    pub base: i64,
}

impl Call {
    pub fn arguments(self) -> Words {
        Words::new(Area::Frame, self.base - i64::from(self.effect.takes), self.effect.takes)
    }
}

enum Target {
    InBatch(u32),
    At(Value),
}

impl<'a> Lowerer<'a> {
    pub fn call(&mut self, link: Operand, effect: Effect, height: i32) {
        let call = Call { link: self.operand(link), effect, base: height.into() };
        let code = self.constant(self.usage().callee.unwrap_or_default().into());
        self.make_call(call, code, |it| it.leave_here(Why::Miss, height, &[]));
    }

    pub fn call_closure(&mut self, closure: Place, effect: Effect, height: i32) {
        let Words { area, start, .. } = self.analysis().piece.frame.words(closure, 2);
        let [link, code] =
            [start, start + 1].map(|offset| self.read(Variable { area, offset, real: false }));
        let call = Call { link, effect, base: i64::from(height) - 2 };
        self.make_call(call, code, |it| it.leave_here(Why::Miss, height, &[link, code]));
    }

    fn make_call(&mut self, call: Call, code: Number, miss: impl FnOnce(&mut Self)) {
        // The callee trusts that its arguments and its links are in the store.
        let greatest = self.analysis().piece.frame.greatest_height;
        self.sound &= call.arguments().start >= 0 && call.base <= greatest.into();
        let results = match self.known_callee(call.effect) {
            Some(callee) if self.suits_being_in_line(callee, call) => self.in_line(call, callee),
            Some(callee) if !self.surroundings.compiled.contains(&callee.analysis.piece.start) => {
                self.out_of_line(call, Target::InBatch(callee.analysis.piece.start))
            }
            _ => {
                let miss = self.aside(miss);
                let target = Target::At(self.look_up(code, call.effect, miss));
                self.out_of_line(call, target)
            }
        };
        for (slot, result) in (call.arguments().start..).zip(results) {
            self.write(Variable::slot(slot), result);
        }
    }

    fn known_callee(&self, effect: Effect) -> Option<&'a Source> {
        let (address, root) = (self.usage().callee?, &self.root.analysis.piece);
        let callee = match root.kind {
            Kind::Routine(_) if root.start == address => self.root,
            _ => self.surroundings.routines.get(&address)?,
        };
        (callee.analysis.piece.kind == Kind::Routine(effect)).then_some(callee)
    }

    /// Finds in the table the code of a routine of the right shape.
    fn look_up(&mut self, code: Number, effect: Effect, miss: Block) -> Value {
        let setting = self.surroundings.setting;
        let code = self.bound(code, 0, setting.machine.code_size as i64 - 1, |_| miss);
        let offset = self.code.ins().imul_imm(code.value, size_of::<Callee>() as i64);
        let row = self.code.ins().iadd_imm(offset, setting.callees as i64);
        let found = self.code.ins().load(I64, MemFlags::trusted(), row, 0);
        let expected = self.constant(shape(effect) as i64).value;
        self.require(IntCC::Equal, found, expected, miss);
        self.code.ins().load(I64, MemFlags::trusted(), row, size_of::<u64>() as i32)
    }

    /// Gives up the arguments and all else that the callee may touch. Gives the block to go to if
    /// the callee stops.
    pub fn hand_over(&mut self, call: Call) -> Block {
        self.pop_to(call.arguments().start);
        self.prepare(self.usage());
        self.aside(|it| {
            it.forget_the_dead(it.now.index + 1);
            it.flush(|_| true);
            let return_address = it.constant(i64::from(it.line().address) + 1);
            it.store_variable(Variable::slot(call.base + 1), it.base(Area::Frame).value);
            it.store_variable(Variable::slot(call.base + 2), return_address.value);
            it.end_with_jump(it.now.unwind, &[]);
        })
    }

    fn out_of_line(&mut self, call: Call, target: Target) -> Vec<Number> {
        let convention = Convention::of(call.effect);
        let mut arguments = vec![self.state.fuel, self.frame_pointer(call.base), call.link.value];
        for slot in call.base - i64::from(convention.arguments)..call.base {
            arguments.push(self.read(Variable::slot(slot)).value);
        }
        if convention.arguments == 0 {
            self.flush(|words| words.overlaps(call.arguments()));
        }
        let stopped = self.hand_over(call);
        let instruction = match target {
            Target::InBatch(routine) => {
                let routine = declare(self.code.func, routine, convention);
                self.code.ins().call(routine, &arguments)
            }
            Target::At(code) => {
                let signature = self.code.func.import_signature(convention.signature());
                self.code.ins().call_indirect(signature, code, &arguments)
            }
        };
        let mut results = self.code.func.dfg.inst_results(instruction).to_vec();
        (self.state.fuel, self.state.assured) = (results.remove(0), 0);
        self.guard(self.state.fuel, stopped);
        results.into_iter().map(Number::word).collect()
    }

    pub fn return_from_routine(&mut self, result: Operand, n: u32, d: u32, height: i32) {
        let top: Vec<_> = (n == 1).then(|| self.operand(result)).into_iter().collect();
        let effect = Effect { takes: d, gives: n };
        if self.analysis().piece.kind != Kind::Routine(effect) {
            return self.leave_here(Why::Resume, height, &top);
        }
        let (from, to) = (Place::Slot(height - n as i32), Place::Slot(-(d as i32)));
        let results = match n {
            0 | 1 => top,
            ..=MOST_RESULTS => {
                let slots = i64::from(height) - i64::from(n)..height.into();
                slots.map(|slot| self.read(Variable::slot(slot))).collect()
            }
            _ => {
                self.copy(self.exact(from, n), self.exact(to, n), n);
                let result = self.exact(to, n).reach();
                self.flush(|words| result.touches(words));
                Vec::new()
            }
        };
        self.flush(|words| words.area != Area::Frame);
        if let Some(sequel) = self.now.sequel.take() {
            return self.return_in_line(sequel, results);
        }
        let mut values = vec![self.state.fuel];
        values.extend(results.iter().map(|result| result.value));
        self.code.ins().return_(&values);
    }
}
