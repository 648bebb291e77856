//! Labels, jumps and steps, and the ways out of native code.
//!
//! Where paths meet they must agree on what is in registers, so each such label has a *layout*.
//! An exit is written aside, and stores what is dirty: the usual path pays only for the test.

use cranelift_codegen::cursor::Cursor;
use cranelift_codegen::ir::condcodes::{CondCode, IntCC};
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{Block, InstBuilder, Value};
use ir_formats::Primitive;
use septet_form::{Area, Op, Operand, Variable};

use super::Lowerer;
use super::arithmetic::comparison;
use super::numbers::{MAX, MIN, Number};
use super::registers::{Held, State};
use crate::context::{Site, Why};
use crate::plan::Choice;

/// A layout has no more words than this, and no more reals.
const MOST_IN_LAYOUT: usize = 12;

#[derive(Clone)]
pub enum Label {
    /// Only one path leads there, and it keeps all that it holds.
    Continues(Block, State),
    /// The block's parameters are the fuel and these variables.
    Joins(Block, Vec<Choice>),
}

impl Lowerer<'_> {
    pub fn label(&mut self, address: u32) {
        if self.is_open() {
            self.go_to(address);
        }
        let label = self.now.labels.get(&address).cloned().unwrap_or_else(|| {
            self.state.held.clear();
            self.new_join(address)
        });
        match label {
            Label::Continues(block, state) => {
                self.begin(block);
                self.state = state;
            }
            Label::Joins(block, layout) => {
                let parameters = self.begin(block);
                let held = layout.iter().zip(&parameters[1..]).map(|(choice, &value)| Held {
                    variable: choice.variable,
                    number: Number::word(value),
                    dirty: choice.dirty,
                });
                self.state = State { held: held.collect(), fuel: parameters[0] };
            }
        }
    }

    fn index_of(&self, label: u32) -> usize {
        self.analysis().blocks.at(label).lines.start
    }

    /// In a loop the plan gives the layout. Elsewhere it is the slots that the first path holds.
    fn new_join(&mut self, address: u32) -> Label {
        let (analysis, index) = (self.analysis(), self.index_of(address));
        let mut candidates: Vec<Choice> = match analysis.blocks.loop_at(index) {
            Some(number) => self.now.source.plan[number].clone(),
            None => {
                let slots = self.state.held.iter().filter(|it| it.variable.area == Area::Frame);
                slots.map(|&Held { variable, dirty, .. }| Choice { variable, dirty }).collect()
            }
        };
        // A slot may be a word in one part of a loop, and half of a real in another.
        let is_held_otherwise = |variable: Variable| {
            let mut others = self.state.held.iter().map(|held| held.variable);
            others.any(|it| it != variable && it.words().overlaps(variable.words()))
        };
        candidates.retain(|choice| analysis.liveness.is_live(choice.variable, index));
        candidates.sort_by_key(|choice| is_held_otherwise(choice.variable));
        let (block, mut layout) = (self.new_block(1), Vec::<Choice>::new());
        for choice @ Choice { variable, .. } in candidates {
            let alike = layout.iter().filter(|it| it.variable.real == variable.real).count();
            let overlaps = layout.iter().any(|it| it.variable.words().overlaps(variable.words()));
            if alike < MOST_IN_LAYOUT && !overlaps {
                self.code.func.dfg.append_block_param(block, if variable.real { F64 } else { I64 });
                layout.push(choice);
            }
        }
        self.now.labels.entry(address).or_insert(Label::Joins(block, layout)).clone()
    }

    /// Ends the block with a jump, having put each variable where the label expects it.
    pub fn go_to(&mut self, address: u32) {
        let analysis = self.analysis();
        self.forget_the_dead(self.index_of(address));
        let label = match self.now.labels.get(&address) {
            Some(label) => label.clone(),
            None if analysis.blocks.at(address).predecessors
                + usize::from(address == analysis.piece.start)
                > 1 =>
            {
                self.new_join(address)
            }
            None => {
                let label = Label::Continues(self.new_block(0), self.state.clone());
                self.now.labels.entry(address).or_insert(label).clone()
            }
        };
        match label {
            Label::Continues(block, _) => self.end_with_jump(block, &[]),
            Label::Joins(block, layout) => {
                let mut arguments = vec![self.state.fuel];
                arguments.extend(layout.iter().map(|choice| self.read(choice.variable).value));
                self.flush(|words| {
                    !layout.iter().any(|it| it.dirty && it.variable.words() == words)
                });
                self.end_with_jump(block, &arguments);
            }
        }
    }

    pub fn jump(&mut self, target: u32, step: bool) {
        if step {
            let index = self.index_of(target);
            let Op::Label { height, .. } = self.analysis().piece.lines[index].op else { return };
            let exit = self.aside(|it| {
                it.state.fuel = it.constant(1).value;
                it.leave(Site { why: Why::Step, address: target, height }, index);
            });
            self.state.fuel = self.code.ins().iadd_imm(self.state.fuel, -1);
            self.guard(self.state.fuel, exit);
        }
        self.go_to(target);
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

    /// Goes on if the value is not 0, and else to a block that has been written aside.
    pub fn guard(&mut self, value: Value, exit: Block) {
        let next = self.new_block(0);
        self.code.ins().brif(value, next, &[], exit, &[]);
        self.begin(next);
    }

    pub fn require(&mut self, test: IntCC, left: Value, right: Value, exit: Block) {
        let holds = self.code.ins().icmp(test, left, right);
        self.guard(holds, exit);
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
