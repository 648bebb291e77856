//! Lowers a piece to a function in Cranelift's own form, in one sweep over its blocks.
//!
//! - `numbers`: each word is a 64-bit value with an interval, which decides the checks it needs;
//! - `registers`: which variables are in registers, and when they are loaded and stored;
//! - `joins`: what is in registers where paths meet;
//! - `flow`: jumps and steps, and the exits, which are out of line;
//! - `store`, `arithmetic`, `reals`, `sets`, `calls`, `inline` and `primitives`: the operations.
//!
//! A function takes the fuel and the address of its frame, and gives back the fuel that is left. It
//! gives 0 if it has stopped, and then each caller in turn stores its own registers and gives 0 too.

mod arithmetic;
mod calls;
mod entry;
mod flow;
mod inline;
mod joins;
mod numbers;
mod primitives;
mod reals;
mod registers;
mod sets;
mod store;

use cranelift_codegen::cursor::{Cursor, FuncCursor};
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{self, AbiParam, Block, Function, InstBuilder, MemFlags, Signature};
use cranelift_codegen::isa::CallConv;
use rustc_hash::{FxHashMap, FxHashSet};
use septet_form::{Analysis, Area, Line, Op, Place, Spot, Summary, Usage, Value};

use crate::context::{Setting, Why};
use crate::plan::Plan;
pub use entry::{entry, function};
use inline::Sequel;
use joins::{Arrival, Join};
use numbers::Number;
use registers::State;

/// A piece, with all that is known of it before it is lowered.
pub struct Source {
    pub analysis: Analysis,
    pub summary: Summary,
    pub plan: Plan,
}

pub struct Surroundings<'a> {
    pub setting: Setting,
    /// How the host's own functions are called.
    pub convention: CallConv,
    /// The routines that are known, and those of them that are in an earlier batch.
    pub routines: &'a FxHashMap<u32, Source>,
    pub compiled: &'a FxHashSet<u32>,
}

pub struct Lowered {
    pub function: Function,
    /// The words that it reaches below and above LB.
    pub below: usize,
    pub above: usize,
    /// The routines that it has taken in line.
    pub inlined: Vec<u32>,
}

struct Lowerer<'a> {
    code: FuncCursor<'a>,
    surroundings: &'a Surroundings<'a>,
    /// The piece that the function is for, and the addresses of its frame and of the store.
    root: &'a Source,
    frame: ir::Value,
    store: ir::Value,
    /// The words that it needs above its LB, with the routines that are taken in line.
    above: i64,
    inlined: Vec<u32>,
    /// The root's line that is being lowered, and whether on a rare path.
    mark: u32,
    rare: bool,
    /// False once something has been met that cannot be compiled safely.
    sound: bool,
    joins: Vec<Join>,
    now: Activation<'a>,
    state: State,
}

/// The root, or a routine that is being taken in line.
struct Activation<'a> {
    source: &'a Source,
    /// The line that is being lowered.
    index: usize,
    /// How far its frame is above that of the root, and in how many calls.
    shift: i64,
    depth: u32,
    /// The data address at which each area starts.
    bases: Vec<(Area, Number)>,
    /// The paths that have reached each block, and the join at each head that has been passed.
    arrivals: Vec<Vec<Arrival>>,
    heads: FxHashMap<usize, usize>,
    /// Takes a site and the fuel, notes them and the frame in the context, and goes to `unwind`.
    leave: Block,
    /// Tells the caller that the code has stopped.
    unwind: Block,
    sequel: Option<Sequel>,
}

impl<'a> Lowerer<'a> {
    fn body(&mut self) {
        let Analysis { piece, blocks, .. } = self.analysis();
        self.go_to(blocks.number_at(piece.start));
        for &number in &blocks.order {
            let lines = blocks.all[number].lines.clone();
            self.move_to(lines.start);
            if !self.enter_block(number) {
                continue;
            }
            for index in lines {
                self.move_to(index);
                if !reals::continues_chain(self.line().op) {
                    self.end_chain();
                }
                self.forget_the_dead(index);
                self.operation(self.line().op);
            }
            if self.line().op.falls_through() {
                self.end_chain();
                self.go_to(number + 1);
            }
        }
    }

    fn move_to(&mut self, index: usize) {
        self.now.index = index;
        if self.now.depth == 0 {
            self.mark = index as u32;
            self.set_source();
        }
    }

    fn operation(&mut self, op: Op) {
        match op {
            Op::Label { .. } => {}
            Op::Assign { to, n, value } => self.assign(to, n, value),
            Op::Store { from, .. } => {
                let word = self.operand(from);
                self.put(self.spot(), 1, &[word]);
            }
            Op::StoreBlock { from, n, .. } => self.copy(self.exact(from, n), self.spot(), n),
            Op::Jump { target, step } => self.jump(target, step),
            Op::JumpIf { test, left, right, when, target, step } => {
                self.jump_if(test, [left, right], when, target, step);
            }
            Op::Call { link, effect: Some(effect), height, .. } => self.call(link, effect, height),
            Op::CallClosure { closure, effect, height } => {
                self.call_closure(closure, effect, height);
            }
            Op::Return { result, n, d, height } => self.return_from_routine(result, n, d, height),
            Op::Character { primitive, argument, height } => {
                self.character(primitive, argument, height);
            }
            Op::Primitive { primitive, effect, height } => {
                self.primitive(primitive, effect, height)
            }
            Op::Call { effect: None, height, .. } | Op::Plain { height } => {
                self.leave_here(Why::Resume, height, &[]);
            }
        }
    }

    fn assign(&mut self, to: Place, n: u32, value: Value) {
        let to = self.exact(to, n);
        let result = match value {
            Value::Block(from) => return self.copy(self.exact(from, n), to, n),
            Value::Content(_) => return self.copy(self.spot(), to, n),
            Value::Zeros => return self.clear(to, n),
            Value::Word(operand) => self.operand(operand),
            Value::Address(location) => self.address(location),
            Value::Compare(primitive, left, right, n) => self.compare(primitive, left, right, n),
            Value::Within(operand, low, high) => {
                let word = self.operand(operand);
                self.check(word, low.into(), high.into())
            }
            Value::Unary(primitive, operand) => self.unary(primitive, operand),
            Value::Binary(primitive, left, right) => self.binary(primitive, left, right),
            Value::Float(operand) => self.float(operand),
            Value::UnaryReal(primitive, operand) => self.unary_real(primitive, operand),
            Value::BinaryReal(primitive, left, right) => self.binary_real(primitive, left, right),
        };
        self.put(to, n, &[result]);
    }

    fn analysis(&self) -> &'a Analysis {
        &self.now.source.analysis
    }

    fn line(&self) -> Line {
        self.analysis().piece.lines[self.now.index]
    }

    fn usage(&self) -> &'a Usage {
        &self.analysis().usages[self.now.index]
    }

    /// Where the location of this line leads.
    fn spot(&self) -> Spot {
        self.usage().spot.expect("the line loads or stores at a location")
    }

    fn exact(&self, place: Place, n: u32) -> Spot {
        Spot::Exact(self.analysis().piece.frame.words(place, n))
    }

    fn store_size(&self) -> i64 {
        self.surroundings.setting.machine.store_size as i64
    }

    // The context

    fn context(&mut self) -> ir::Value {
        self.code.ins().iconst(I64, self.surroundings.setting.context as i64)
    }

    fn load_field(&mut self, field: usize) -> ir::Value {
        let context = self.context();
        self.code.ins().load(I64, MemFlags::trusted(), context, field as i32)
    }

    fn store_field(&mut self, field: usize, value: ir::Value) {
        let context = self.context();
        self.code.ins().store(MemFlags::trusted(), value, context, field as i32);
    }

    /// Calls a function of the host. Its arguments and its result, if it has one, are machine words.
    fn call_host(&mut self, function: *const (), arguments: &[ir::Value]) -> ir::Value {
        let signature = signature(self.surroundings.convention, arguments.len(), 1);
        let signature = self.code.func.import_signature(signature);
        let function = self.code.ins().iconst(I64, function.expose_provenance() as i64);
        let call = self.code.ins().call_indirect(signature, function, arguments);
        self.code.func.dfg.first_result(call)
    }

    // Blocks

    fn new_block(&mut self, parameters: usize) -> Block {
        let block = self.code.func.dfg.make_block();
        for _ in 0..parameters {
            self.code.func.dfg.append_block_param(block, I64);
        }
        block
    }

    /// Starts to write a block, and gives its parameters.
    fn begin(&mut self, block: Block) -> Vec<ir::Value> {
        self.code.func.layout.append_block(block);
        if self.rare {
            self.code.func.layout.set_cold(block);
        }
        self.code.goto_bottom(block);
        self.code.func.dfg.block_params(block).to_vec()
    }

    fn end_with_jump(&mut self, block: Block, arguments: &[ir::Value]) {
        let arguments: Vec<_> = arguments.iter().map(|&value| value.into()).collect();
        self.code.ins().jump(block, &arguments);
    }

    fn set_source(&mut self) {
        let rare = if self.rare { crate::listing::RARE } else { 0 };
        self.code.set_srcloc(ir::SourceLoc::new(self.mark | rare));
    }
}

fn signature(convention: CallConv, takes: usize, gives: usize) -> Signature {
    let mut signature = Signature::new(convention);
    signature.params = vec![AbiParam::new(I64); takes];
    signature.returns = vec![AbiParam::new(I64); gives];
    signature
}
