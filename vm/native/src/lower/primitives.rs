//! Characters, sets and gates are dealt with in line. Any other primitive is left to the host, which
//! executes that one instruction on the store while the native frames wait.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{Block, InstBuilder, MemFlags, Value};
use ir_formats::Primitive::{self, *};
use septet_form::{Effect, Operand, Variable};

use super::Lowerer;
use super::numbers::Number;
use crate::context::{Context, Site, Why};
use crate::runtime;

const SET_WORDS: usize = 4;

type Set = [Value; SET_WORDS];

impl Lowerer<'_> {
    pub fn primitive(&mut self, primitive: Primitive, effect: Effect, height: i32) {
        let under = i64::from(height) - i64::from(effect.takes);
        let results = match primitive {
            Puteol => return self.character(Puteol, Operand::Constant('\n' as i32), height),
            Enter => return self.enter(height),
            Include | In | Union | Intersection | Difference | Subset | Superset => {
                self.on_sets(primitive, under, height)
            }
            _ => {
                self.prepare(self.usage());
                self.pop_to(under);
                return self.have_host_execute(height);
            }
        };
        self.pop_to(under);
        for (slot, result) in (under..).zip(results) {
            self.write(Variable::slot(slot), result);
        }
    }

    /// Its arguments must be in the store.
    fn have_host_execute(&mut self, height: i32) {
        let site = Site { why: Why::Resume, address: self.line().address, height };
        let (context, frame) = (self.context(), self.frame_pointer(0));
        let site = self.constant(site.pack() as i64).value;
        let site = self.call_host(runtime::execute as _, &[context, frame, site]);
        let stop = self.aside(|it| {
            it.flush(|_| true);
            it.end_with_jump(it.now.leave, &[site, it.state.fuel]);
        });
        let zero = self.constant(0).value;
        self.require(IntCC::Equal, site, zero, stop);
    }

    /// Deals with ASCII while the buffers last.
    pub fn character(&mut self, primitive: Primitive, argument: Operand, height: i32) {
        let under = i64::from(height) - i64::from(primitive.takes());
        let (argument, top) = (self.operand(argument), Variable::slot(under));
        self.pop_to(under);
        self.prepare(self.usage());
        let done = self.new_block(primitive.gives() as usize);
        let slowly = self.aside(|it| {
            if primitive.takes() == 1 {
                it.store_variable(top, argument.value);
            }
            it.have_host_execute(height);
            let result = (primitive.gives() == 1).then(|| it.load_variable(top).value);
            it.end_with_jump(done, result.as_slice());
        });
        // What the quick way learns of its argument is not true of the slow one.
        let state = self.state.clone();
        let result = self.character_at_once(primitive, argument, slowly);
        self.end_with_jump(done, result.as_slice());
        self.state = state;
        if let [value] = self.begin(done)[..] {
            self.write(top, Number::word(value));
        }
    }

    fn character_at_once(
        &mut self,
        primitive: Primitive,
        argument: Number,
        slowly: Block,
    ) -> Option<Value> {
        let writes = matches!(primitive, Put | PutByte | Puteol);
        let (next_field, end_field) = match writes {
            true => (offset_of!(Context, output.next), offset_of!(Context, output.end)),
            false => (offset_of!(Context, input.next), offset_of!(Context, input.end)),
        };
        let (next, end) = (self.load_field(next_field), self.load_field(end_field));
        self.require(IntCC::UnsignedLessThan, next, end, slowly);
        if writes {
            self.bound(argument, 0, 127, |_| slowly);
            self.code.ins().istore8(MemFlags::trusted(), argument.value, next, 0);
        } else if primitive == Eof {
            return Some(self.constant(0).value);
        } else {
            let byte = self.code.ins().uload8(I64, MemFlags::trusted(), next, 0);
            let carriage_return = self.constant('\r' as i64).value;
            self.require(IntCC::NotEqual, byte, carriage_return, slowly);
            if primitive == Eol {
                let ends = self.code.ins().icmp_imm(IntCC::Equal, byte, '\n' as i64);
                return Some(self.truth(ends).value);
            }
            self.bound(Number { value: byte, least: 0, greatest: 255 }, 0, 127, |_| slowly);
            let address = self.sum_from(argument);
            let pointer = self.pointer(address, 1, |_| slowly);
            self.store(pointer, byte);
        }
        let next = self.code.ins().iadd_imm(next, 1);
        self.store_field(next_field, next);
        None
    }

    /// Shuts a gate that is open. To wait at one, native code stops.
    fn enter(&mut self, height: i32) {
        let gate = self.read(Variable::slot(i64::from(height) - 1));
        self.pop_to(i64::from(height) - 1);
        self.prepare(self.usage());
        let wait = self.aside(|it| it.leave_here(Why::Resume, height, &[gate]));
        let gate = self.sum_from(gate);
        let gate = self.pointer(gate, 1, |_| wait);
        let (found, open, shut) = (self.load(gate, false), self.constant(1), self.constant(0));
        self.require(IntCC::Equal, found.value, open.value, wait);
        self.store(gate, shut.value);
    }

    fn on_sets(&mut self, primitive: Primitive, under: i64, height: i32) -> Vec<Number> {
        let answer = match primitive {
            Include => {
                let (set, member) = (self.set(under), self.member(under + 4, height));
                let bit = self.bit_of(member);
                let included = (0..).zip(set).map(|(index, word)| {
                    let with_it = self.code.ins().bor(word, bit);
                    let is_its_word = self.is_word_of(member, index);
                    Number::word(self.code.ins().select(is_its_word, with_it, word))
                });
                return included.collect();
            }
            In => {
                let (member, set) = (self.member(under, height), self.set(under + 1));
                let its_word = (1..).zip(&set[1..]).fold(set[0], |chosen, (index, &word)| {
                    let is_its_word = self.is_word_of(member, index);
                    self.code.ins().select(is_its_word, word, chosen)
                });
                let bit = self.bit_of(member);
                let found = self.code.ins().band(its_word, bit);
                self.code.ins().icmp_imm(IntCC::NotEqual, found, 0)
            }
            _ => {
                let (s, t) = (self.set(under), self.set(under + 4));
                let combined: Set = std::array::from_fn(|word| match primitive {
                    Union => self.code.ins().bor(s[word], t[word]),
                    Intersection => self.code.ins().band(s[word], t[word]),
                    Superset => self.code.ins().band_not(t[word], s[word]),
                    _ => self.code.ins().band_not(s[word], t[word]),
                });
                if !matches!(primitive, Subset | Superset) {
                    return combined.map(Number::word).into();
                }
                let left =
                    combined[1..].iter().fold(combined[0], |a, &b| self.code.ins().bor(a, b));
                self.code.ins().icmp_imm(IntCC::Equal, left, 0)
            }
        };
        vec![self.truth(answer)]
    }

    fn set(&mut self, slot: i64) -> Set {
        std::array::from_fn(|word| self.read(Variable::slot(slot + word as i64)).value)
    }

    /// The plain engine reports one that cannot be in a set.
    fn member(&mut self, slot: i64, height: i32) -> Value {
        let member = self.read(Variable::slot(slot));
        let exit = |it: &mut Self| it.aside(|it| it.leave_here(Why::Resume, height, &[]));
        self.bound(member, 0, 32 * SET_WORDS as i64 - 1, exit).value
    }

    fn is_word_of(&mut self, member: Value, index: i64) -> Value {
        let word = self.code.ins().ushr_imm(member, 5);
        self.code.ins().icmp_imm(IntCC::Equal, word, index)
    }

    fn bit_of(&mut self, member: Value) -> Value {
        // A shift of 32 bits takes its count modulo 32.
        let one = self.code.ins().iconst(I32, 1);
        let bit = self.code.ins().ishl(one, member);
        self.widen(bit).value
    }
}
