//! Jumps and steps, and the ways out of native code.
//!
//! An exit is written aside, and stores what is dirty: the usual path pays only for the test.

use cranelift_codegen::cursor::Cursor;
use cranelift_codegen::ir::condcodes::{CondCode, IntCC};
use cranelift_codegen::ir::{Block, InstBuilder, Value};
use ir_formats::Primitive;
use septet_form::{Op, Operand, Variable};

use super::Lowerer;
use super::arithmetic::comparison;
use super::numbers::{MAX, MIN, Number};
use crate::context::{Site, Why};

impl Lowerer<'_> {
    /// Counts a step, or goes to the block that `exit` gives if there is no fuel for it.
    pub fn step(&mut self, exit: impl FnOnce(&mut Self) -> Block) {
        let exit = (self.state.assured == 0).then(|| exit(self));
        self.state.fuel = self.code.ins().iadd_imm(self.state.fuel, -1);
        match exit {
            Some(exit) => self.guard(self.state.fuel, exit),
            None => self.state.assured -= 1,
        }
    }

    pub fn jump(&mut self, target: u32, step: bool) {
        if step {
            let index = self.analysis().blocks.at(target).lines.start;
            let Op::Label { height, .. } = self.analysis().piece.lines[index].op else { return };
            self.step(|it| {
                it.aside(|it| {
                    it.state.fuel = it.constant(1).value;
                    it.leave(Site { why: Why::Step, address: target, height }, index);
                })
            });
        }
        self.go_to(self.analysis().blocks.number_at(target));
    }

    pub fn jump_if(
        &mut self,
        test: Primitive,
        operands: [Operand; 2],
        when: bool,
        target: u32,
        step: bool,
    ) {
        let [left, right] = operands.map(|operand| self.operand(operand));
        let (taken, next) = (self.new_block(0), self.new_block(0));
        // Cranelift puts a branch's second block next, and that is where a loop should go on.
        let (first, second) = if step { (next, taken) } else { (taken, next) };
        let condition = self.test(test, left, right, when != step);
        self.code.ins().brif(condition, first, &[], second, &[]);
        let state = self.state.clone();
        self.begin(taken);
        self.learn(test, left, right, when);
        self.jump(target, step);
        self.state = state;
        self.begin(next);
        self.learn(test, left, right, !when);
    }

    /// Narrows the operands of a comparison that has given this answer.
    fn learn(&mut self, test: Primitive, left: Number, right: Number, answer: bool) {
        let holds = comparison(test).map(|it| if answer { it } else { it.complement() });
        let (less, greater, gap) = match holds {
            Some(IntCC::SignedLessThan) => (left, right, 1),
            Some(IntCC::SignedLessThanOrEqual) => (left, right, 0),
            Some(IntCC::SignedGreaterThan) => (right, left, 1),
            Some(IntCC::SignedGreaterThanOrEqual) => (right, left, 0),
            _ => return,
        };
        self.state.narrow(less.value, MIN, (greater.greatest - gap).max(MIN));
        self.state.narrow(greater.value, (less.least + gap).min(MAX), MAX);
    }

    // Rare paths

    /// Goes to a block that has been written aside if the condition holds, and else goes on.
    ///
    /// The exit must be the first of the two. Cranelift would otherwise come to it first, take the
    /// loop to have ended there, and move nothing more out of it.
    pub fn exit_if(&mut self, condition: Value, exit: Block) {
        let next = self.new_block(0);
        self.code.ins().brif(condition, exit, &[], next, &[]);
        self.begin(next);
    }

    /// Goes on only if the value is not 0.
    pub fn guard(&mut self, value: Value, exit: Block) {
        let is_zero = self.code.ins().icmp_imm(IntCC::Equal, value, 0);
        self.exit_if(is_zero, exit);
    }

    pub fn require(&mut self, test: IntCC, left: Value, right: Value, exit: Block) {
        let fails = self.code.ins().icmp(test.complement(), left, right);
        self.exit_if(fails, exit);
    }

    /// Writes a rare block, which starts with the registers as they are now, and leaves them so.
    pub fn aside(&mut self, write: impl FnOnce(&mut Self)) -> Block {
        let block = self.new_block(0);
        self.aside_in(block, |it, _| write(it));
        block
    }

    pub fn aside_in(&mut self, block: Block, write: impl FnOnce(&mut Self, &[Value])) {
        let before = (self.code.position(), self.state.clone(), self.rare);
        self.rare = true;
        self.set_source();
        let parameters = self.begin(block);
        write(self, &parameters);
        self.code.set_position(before.0);
        (self.state, self.rare) = (before.1, before.2);
        self.set_source();
    }

    /// The exit of an operation that fails. The run ends there, so only its operands are stored.
    pub fn failure(&mut self) -> Block {
        if let Some(chain) = &self.state.chain {
            return chain.exit;
        }
        self.aside(|it| {
            let read = &it.usage().read;
            it.flush(|words| read.iter().any(|variable| variable.words().overlaps(words)));
            let site = Site { why: Why::Failure, address: it.line().address, height: 0 };
            let site = it.constant(site.pack() as i64).value;
            it.end_with_jump(it.now.leave, &[site, it.state.fuel]);
        })
    }

    /// Stops before this line's instruction, which expects these words on top of the stack.
    pub fn leave_here(&mut self, why: Why, height: i32, top: &[Number]) {
        self.forget_the_dead(self.now.index);
        self.flush(|_| true);
        for (slot, word) in (i64::from(height) - top.len() as i64..).zip(top) {
            self.store_variable(Variable::slot(slot), word.value);
        }
        self.leave(Site { why, address: self.line().address, height }, self.now.index);
    }

    /// Stores all that is live just before a line, and stops.
    pub fn leave(&mut self, site: Site, index: usize) {
        self.forget_the_dead(index);
        self.flush(|_| true);
        let site = self.constant(site.pack() as i64).value;
        self.end_with_jump(self.now.leave, &[site, self.state.fuel]);
    }
}
