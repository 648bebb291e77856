//! Where paths meet, they must agree on what is in registers.
//!
//! Blocks are lowered in reverse postorder, so all the paths into a block have *arrived* by then, and
//! it keeps what they all hold. Only at the head of a loop are some paths still to come. There the
//! `plan` says what is held, and each path that leads back must see to it that this is so.
//! It also makes sure of the fuel for a whole round, so that the steps in the round need no tests.

use cranelift_codegen::cursor::Cursor;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, BlockArg, DataFlowGraph, Inst, InstBuilder, Value};
use septet_form::{Line, Op, Variable};

use super::Lowerer;
use super::numbers::{MAX, MIN, Number};
use super::registers::{Held, State};
use crate::context::{Site, Why};
use crate::plan::{Choice, Loop};

/// No more words than this are held at the head of a loop, and no more reals.
const MOST_AT_HEAD: usize = 12;

/// A path that has reached a block. It ends in one of Cranelift's blocks, which has no jump as yet.
pub struct Arrival(Block, State);

/// A block of Cranelift's whose parameters are the fuel and what is held, and the jumps that
/// have it as their last target.
pub struct Join {
    block: Block,
    held: Vec<Held>,
    assured: u32,
    jumps: Vec<Inst>,
}

impl Lowerer<'_> {
    /// Ends the present path at the top of a block.
    pub fn go_to(&mut self, number: usize) {
        let Some(block) = self.analysis().blocks.all.get(number) else {
            self.sound = false;
            return;
        };
        self.forget_the_dead(block.lines.start);
        match self.now.heads.get(&number) {
            Some(&join) => self.go_back(join, block.lines.start),
            None => {
                let block = self.code.current_block().expect("a block is being written");
                self.now.arrivals[number].push(Arrival(block, self.state.clone()));
            }
        }
    }

    /// Goes on at the top of a block, unless no path has reached it.
    pub fn enter_block(&mut self, number: usize) -> bool {
        let mut arrivals = std::mem::take(&mut self.now.arrivals[number]);
        match arrivals.len() {
            0 => return false,
            1 => self.resume(arrivals.remove(0)),
            _ => self.merge(arrivals),
        }
        if let Some(plan) = self.now.source.plan.get(&number) {
            let join = self.begin_loop(plan);
            self.now.heads.insert(number, join);
        }
        true
    }

    fn resume(&mut self, Arrival(block, state): Arrival) {
        self.code.goto_bottom(block);
        self.state = state;
    }

    fn merge(&mut self, arrivals: Vec<Arrival>) {
        let in_all = |&first: &Held| {
            arrivals.iter().try_fold(first, |merged, Arrival(_, state)| {
                let Held { variable, number, dirty } = state.find(first.variable)?;
                let number = merged.number.either(number);
                Some(Held { variable, number, dirty: dirty || merged.dirty })
            })
        };
        let held = arrivals[0].1.held.iter().filter_map(in_all).collect();
        let assured = arrivals.iter().map(|Arrival(_, state)| state.assured).min();
        let join = self.new_join(held, assured.unwrap_or(0));
        for arrival in arrivals {
            self.resume(arrival);
            let numbers = self.read_for(join);
            self.jump_to(join, &numbers);
        }
        self.begin_join(join);
    }

    fn begin_loop(&mut self, Loop { choices, steps }: &Loop) -> usize {
        if let Some((runs_short, exit)) = self.test_fuel(*steps, self.now.index) {
            self.exit_if(runs_short, exit);
        }
        // A slot may be a word in one part of a loop, and half of a real in another.
        let is_held_otherwise = |variable: Variable| {
            let mut others = self.state.held.iter().map(|held| held.variable);
            others.any(|it| it != variable && it.words().overlaps(variable.words()))
        };
        let mut choices = choices.to_vec();
        choices.retain(|it| self.analysis().liveness.is_live(it.variable, self.now.index));
        choices.sort_by_key(|choice| is_held_otherwise(choice.variable));
        let (mut held, mut numbers) = (Vec::<Held>::new(), Vec::new());
        for Choice { variable, dirty, falls, rises } in choices {
            let alike = held.iter().filter(|it| it.variable.real == variable.real).count();
            let overlaps = held.iter().any(|it| it.variable.words().overlaps(variable.words()));
            if alike < MOST_AT_HEAD && !overlaps {
                let first = self.read(variable);
                let least = if falls { MIN } else { first.least };
                let greatest = if rises { MAX } else { first.greatest };
                held.push(Held { variable, number: Number { least, greatest, ..first }, dirty });
                numbers.push(first);
            }
        }
        let join = self.new_join(held, *steps);
        self.jump_to(join, &numbers);
        self.begin_join(join);
        join
    }

    /// The intervals that the head has counted on are checked, unless they are seen to hold.
    fn go_back(&mut self, join: usize, index: usize) {
        let mut numbers = self.read_for(join);
        for (number, held) in numbers.iter_mut().zip(self.joins[join].held.clone()) {
            let Number { least, greatest, .. } = held.number;
            *number = self.bound(*number, least, greatest, |it| it.exit_at_head(index));
        }
        self.flush_for(join);
        let Some((runs_short, exit)) = self.test_fuel(self.joins[join].assured, index) else {
            return self.jump_to(join, &numbers);
        };
        let (head, arguments) = (self.joins[join].block, self.arguments(&numbers));
        // With a block here that is not rare, the test of the fuel is itself the jump back.
        let next = self.new_block(0);
        let jump = self.code.ins().brif(runs_short, next, &[], head, &arguments);
        self.begin(next);
        self.end_with_jump(exit, &[]);
        self.joins[join].jumps.push(jump);
    }

    /// Whether the fuel runs short, and the exit by which the last few steps are left to the interpreter.
    fn test_fuel(&mut self, steps: u32, index: usize) -> Option<(Value, Block)> {
        (self.state.assured < steps).then_some(())?;
        let (exit, fuel) = (self.exit_at_head(index), self.state.fuel);
        Some((
            self.code.ins().icmp_imm(IntCC::UnsignedLessThanOrEqual, fuel, i64::from(steps)),
            exit,
        ))
    }

    fn exit_at_head(&mut self, index: usize) -> Block {
        let Line { address, op: Op::Label { height, .. }, .. } = self.analysis().piece.lines[index]
        else {
            unreachable!("a jump leads to the head of a loop, so that starts with a label");
        };
        self.aside(|it| it.leave(Site { why: Why::Resume, address, height }, index))
    }

    fn new_join(&mut self, mut held: Vec<Held>, assured: u32) -> usize {
        let block = self.new_block(1);
        for Held { number, .. } in &mut held {
            let dfg = &mut self.code.func.dfg;
            number.value = dfg.append_block_param(block, dfg.value_type(number.value));
        }
        self.joins.push(Join { block, held, assured, jumps: Vec::new() });
        self.joins.len() - 1
    }

    fn begin_join(&mut self, join: usize) {
        let fuel = self.begin(self.joins[join].block)[0];
        let Join { ref held, assured, .. } = self.joins[join];
        self.state = State { held: held.clone(), assured, ..State::new(fuel) };
    }

    fn read_for(&mut self, join: usize) -> Vec<Number> {
        self.joins[join].held.clone().into_iter().map(|held| self.read(held.variable)).collect()
    }

    /// Stores all that the join does not take to be dirty.
    fn flush_for(&mut self, join: usize) {
        let held = self.joins[join].held.clone();
        self.flush(|words| !held.iter().any(|it| it.dirty && it.variable.words() == words));
    }

    fn jump_to(&mut self, join: usize, numbers: &[Number]) {
        self.flush_for(join);
        let arguments = self.arguments(numbers);
        let jump = self.code.ins().jump(self.joins[join].block, &arguments);
        self.joins[join].jumps.push(jump);
    }

    fn arguments(&self, numbers: &[Number]) -> Vec<BlockArg> {
        let values = numbers.iter().map(|number| number.value);
        [self.state.fuel].into_iter().chain(values).map(BlockArg::Value).collect()
    }
}

impl Join {
    /// The value that every jump gives to a parameter, unless it gives the parameter itself.
    fn sole_value(&self, dfg: &DataFlowGraph, index: usize) -> Option<Value> {
        let given = |&jump: &Inst| {
            let targets =
                dfg.insts[jump].branch_destination(&dfg.jump_tables, &dfg.exception_tables);
            let argument = targets.last()?.args(&dfg.value_lists).nth(index)?.as_value()?;
            Some(dfg.resolve_aliases(argument))
        };
        let parameter = dfg.block_params(self.block)[index];
        let mut values = self.jumps.iter().filter_map(given).filter(|&it| it != parameter);
        values.next().filter(|&first| values.all(|it| it == first))
    }

    fn replace_parameter(&self, dfg: &mut DataFlowGraph, index: usize, value: Value) {
        for &jump in &self.jumps {
            let (tables, exceptions) = (&mut dfg.jump_tables, &mut dfg.exception_tables);
            let targets = dfg.insts[jump].branch_destination_mut(tables, exceptions);
            targets[targets.len() - 1].remove(index, &mut dfg.value_lists);
        }
        let parameter = dfg.block_params(self.block)[index];
        dfg.remove_block_param(parameter);
        dfg.change_to_alias(parameter, value);
    }
}

/// Removes each parameter that can have only one value. Cranelift can then see that a loop does not
/// change it, and moves what is computed from it out of the loop.
pub fn remove_needless_parameters(dfg: &mut DataFlowGraph, joins: &[Join]) {
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for join in joins {
            for index in (0..dfg.num_block_params(join.block)).rev() {
                if let Some(value) = join.sole_value(dfg, index) {
                    join.replace_parameter(dfg, index, value);
                    changed = true;
                }
            }
        }
    }
}
