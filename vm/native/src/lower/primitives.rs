//! Characters and monitors are dealt with in line, where that is simple. Any other case or primitive is
//! left to the host, which executes that one instruction on the store while the native frames wait.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, InstBuilder, MemFlags, Value};
use ir_formats::Primitive::{self, *};
use septet_form::{Effect, Operand, Variable};

use super::Lowerer;
use super::numbers::Number;
use super::store::Pointer;
use crate::context::{Context, Site, Why};
use crate::runtime;

// The word of a gate.
const OPEN: i64 = 1;
const SHUT: i64 = 0;

// What `io` takes and gives when it writes a character.
const TYPEWRITER: i64 = 0;
const OUTPUT: i64 = 1;
const COMPLETE: i64 = 0;

impl Lowerer<'_> {
    pub fn primitive(&mut self, primitive: Primitive, effect: Effect, height: i32) {
        let under = i64::from(height) - i64::from(effect.takes);
        match primitive {
            Puteol | Enter | Leave | Continue | Empty | Io => {
                let slots = (under..height.into()).map(Variable::slot);
                let arguments: Vec<_> = slots.map(|slot| self.read(slot)).collect();
                self.try_at_once(primitive, &arguments, height);
            }
            Include | In | Union | Intersection | Difference | Subset | Superset => {
                let results = self.on_sets(primitive, under, height);
                self.pop_to(under);
                for (slot, result) in (under..).zip(results) {
                    self.write(Variable::slot(slot), result);
                }
            }
            _ => {
                self.prepare(self.usage());
                self.pop_to(under);
                self.have_host_execute(height);
            }
        }
    }

    pub fn character(&mut self, primitive: Primitive, argument: Operand, height: i32) {
        let argument = (primitive.takes() == 1).then(|| self.operand(argument));
        self.try_at_once(primitive, argument.as_slice(), height);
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

    /// The primitive gives no more than one word.
    fn try_at_once(&mut self, primitive: Primitive, arguments: &[Number], height: i32) {
        let under = i64::from(height) - arguments.len() as i64;
        let top = Variable::slot(under);
        self.pop_to(under);
        self.prepare(self.usage());
        let done = self.new_block(primitive.gives() as usize);
        let slowly = self.aside(|it| {
            // The gate is shut, so the process must wait.
            if primitive == Enter {
                return it.leave_here(Why::Resume, height, arguments);
            }
            for (slot, argument) in (under..).zip(arguments) {
                it.store_variable(Variable::slot(slot), argument.value);
            }
            it.have_host_execute(height);
            let result = (primitive.gives() == 1).then(|| it.load_variable(top).value);
            it.end_with_jump(done, result.as_slice());
        });
        // What the quick way learns of its arguments is not true of the slow one.
        let state = self.state.clone();
        let result = self.at_once(primitive, arguments, slowly);
        self.end_with_jump(done, result.as_slice());
        self.state = state;
        if let [value] = self.begin(done)[..] {
            self.write(top, Number::word(value));
        }
    }

    /// Nothing is changed until the last test has been passed, which might lead to `slowly`.
    fn at_once(
        &mut self,
        primitive: Primitive,
        arguments: &[Number],
        slowly: Block,
    ) -> Option<Value> {
        match (primitive, arguments) {
            (Put | PutByte, &[code]) => self.put_character(code, slowly),
            (Puteol, _) => {
                let code = self.constant('\n' as i64);
                self.put_character(code, slowly);
            }
            (Get | GetByte, &[address]) => self.get_character(address, slowly),
            (Eol | Eof, _) => {
                let (_, byte) = self.next_byte(slowly);
                let ends = self.code.ins().icmp_imm(IntCC::Equal, byte.value, '\n' as i64);
                return Some(
                    if primitive == Eol { self.truth(ends) } else { self.constant(0) }.value,
                );
            }
            (Io, &[buffer, request, device]) => {
                self.bound(device, TYPEWRITER, TYPEWRITER, |_| slowly);
                let request @ Pointer(base, displacement) = self.words_at(request, 2, slowly);
                self.expect(request, OUTPUT, slowly);
                let buffer = self.words_at(buffer, 1, slowly);
                let code = self.load(buffer, false);
                self.put_character(code, slowly);
                self.store_constant(Pointer(base, displacement + 4), COMPLETE);
            }
            (Enter, &[gate]) => {
                let gate = self.words_at(gate, 1, slowly);
                self.expect(gate, OPEN, slowly);
                self.store_constant(gate, SHUT);
            }
            (Leave, &[gate]) => self.open_gate(gate, slowly),
            (Continue, &[queue, gate]) => {
                let queue = self.words_at(queue, 1, slowly);
                self.expect(queue, 0, slowly);
                self.open_gate(gate, slowly);
            }
            (Empty, &[queue]) => {
                let queue = self.words_at(queue, 1, slowly);
                let occupant = self.load(queue, false);
                let is_empty = self.code.ins().icmp_imm(IntCC::Equal, occupant.value, 0);
                return Some(self.truth(is_empty).value);
            }
            _ => self.sound = false,
        }
        None
    }

    /// It must be ASCII, and the buffer must have room.
    fn put_character(&mut self, code: Number, slowly: Block) {
        let next = self.load_field(offset_of!(Context, output.next));
        let end = self.load_field(offset_of!(Context, output.end));
        self.require(IntCC::UnsignedLessThan, next, end, slowly);
        self.bound(code, 0, 127, |_| slowly);
        self.code.ins().istore8(MemFlags::trusted(), code.value, next, 0);
        let next = self.code.ins().iadd_imm(next, 1);
        self.store_field(offset_of!(Context, output.next), next);
    }

    fn get_character(&mut self, address: Number, slowly: Block) {
        let (next, byte) = self.next_byte(slowly);
        self.bound(byte, 0, 127, |_| slowly);
        let pointer = self.words_at(address, 1, slowly);
        self.store(pointer, byte.value);
        let next = self.code.ins().iadd_imm(next, 1);
        self.store_field(offset_of!(Context, input.next), next);
    }

    /// Where the input has got to, and the byte there, which must not be the CR of a CR LF.
    fn next_byte(&mut self, slowly: Block) -> (Value, Number) {
        let next = self.load_field(offset_of!(Context, input.next));
        let end = self.load_field(offset_of!(Context, input.end));
        self.require(IntCC::UnsignedLessThan, next, end, slowly);
        let value = self.code.ins().uload8(I64, MemFlags::trusted(), next, 0);
        let carriage_return = self.constant('\r' as i64).value;
        self.require(IntCC::NotEqual, value, carriage_return, slowly);
        (next, Number { value, least: 0, greatest: 255 })
    }

    fn open_gate(&mut self, gate: Number, slowly: Block) {
        let waiting = self.load_field(offset_of!(Context, at_gates));
        self.exit_if(waiting, slowly);
        let gate = self.words_at(gate, 1, slowly);
        self.store_constant(gate, OPEN);
    }

    fn words_at(&mut self, address: Number, n: u32, slowly: Block) -> Pointer {
        let address = self.sum_from(address);
        self.pointer(address, n, |_| slowly)
    }

    fn expect(&mut self, pointer: Pointer, expected: i64, slowly: Block) {
        let (found, expected) = (self.load(pointer, false), self.constant(expected));
        self.require(IntCC::Equal, found.value, expected.value, slowly);
    }

    fn store_constant(&mut self, pointer: Pointer, constant: i64) {
        let word = self.constant(constant);
        self.store(pointer, word.value);
    }
}
