//! How a function begins: it counts the step of its call, checks its room, and finds its areas.

use std::mem::offset_of;

use cranelift_codegen::cursor::{Cursor, FuncCursor};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{self, Block, Function, InstBuilder, MemFlags, UserFuncName};
use cranelift_codegen::isa::CallConv;
use ir_formats::formats::code::LINK_WORDS;
use septet_form::{Area, Effect, Exposed, Kind, Op, Variable, Words};

use super::calls::{Convention, declare};
use super::joins::remove_needless_parameters;
use super::numbers::Number;
use super::registers::State;
use super::{Activation, Lowered, Lowerer, Source, Surroundings, signature};
use crate::context::{Context, Site, Why};

/// A routine with a longer display than this is not compiled.
const MOST_LINKS: u32 = 100;

const LINKS: Words = Words { area: Area::Frame, start: 0, end: LINK_WORDS as i64 };

impl Source {
    /// The words that the piece itself reaches below and above LB. A call needs room for its links.
    pub fn room(&self) -> (i64, i64) {
        let piece = &self.analysis.piece;
        let below = match piece.kind {
            Kind::Routine(effect) => effect.takes.into(),
            Kind::Loop if piece.frame.main => 0,
            Kind::Loop => {
                let frame = self.analysis.extents().into_iter().find(|it| it.area == Area::Frame);
                frame.map_or(0, |words| (-words.start).max(0))
            }
        };
        (below, i64::from(piece.frame.greatest_height) + LINKS.end)
    }

    /// Native code leaves the link words unwritten, so it cannot have code that looks at them.
    pub fn is_fit(&self) -> bool {
        let frame = self.analysis.piece.frame;
        let mut known = self.analysis.usages.iter().flat_map(|usage| usage.known_words());
        frame.links <= MOST_LINKS && (frame.main || !known.any(|words| words.overlaps(LINKS)))
    }
}

/// `None` if the piece cannot be compiled.
pub fn function(source: &Source, surroundings: &Surroundings) -> Option<Lowered> {
    let (kind, (below, above)) = (source.analysis.piece.kind, source.room());
    let size = surroundings.setting.machine.store_size as i64;
    (source.is_fit() && below + above <= size).then_some(())?;
    let signature = match kind {
        Kind::Routine(effect) => Convention::of(effect).signature(),
        Kind::Loop => signature(surroundings.convention, 2, 1),
    };
    let mut function = Function::with_name_signature(UserFuncName::default(), signature);
    let (mut code, parameters) = open(&mut function);
    let context = code.ins().iconst(I64, surroundings.setting.context as i64);
    let constant = MemFlags::trusted().with_readonly().with_can_move();
    let store = code.ins().load(I64, constant, context, offset_of!(Context, store) as i32);
    let unwind = code.func.dfg.make_block();
    let mut lowerer = Lowerer {
        code,
        surroundings,
        root: source,
        frame: if source.analysis.piece.frame.main { store } else { parameters[1] },
        store,
        above,
        inlined: Vec::new(),
        mark: source.analysis.blocks.at(source.analysis.piece.start).lines.start as u32,
        rare: false,
        sound: true,
        joins: Vec::new(),
        now: Activation::new(source, unwind),
        state: State::new(parameters[0]),
    };
    lowerer.root(&parameters[2..], below, unwind);
    let Lowerer { sound, above, inlined, joins, .. } = lowerer;
    remove_needless_parameters(&mut function.dfg, &joins);
    sound.then_some(Lowered { function, below: below as usize, above: above as usize, inlined })
}

/// The function by which the runtime enters a routine. It moves the arguments from the store into
/// registers, and the result back.
pub fn entry(routine: u32, effect: Effect, host: CallConv) -> Function {
    let mut function =
        Function::with_name_signature(UserFuncName::default(), signature(host, 2, 1));
    let (mut code, mut arguments) = open(&mut function);
    let (convention, frame, flags) = (Convention::of(effect), arguments[1], MemFlags::trusted());
    let bottom = code.ins().iadd_imm(frame, -4 * i64::from(effect.takes));
    arguments.push(code.ins().sload32(flags, frame, 0));
    for word in 0..convention.arguments {
        arguments.push(code.ins().sload32(flags, bottom, 4 * word as i32));
    }
    let routine = declare(code.func, routine, convention);
    let call = code.ins().call(routine, &arguments);
    let results = code.func.dfg.inst_results(call).to_vec();
    let [returned, end] = [(); 2].map(|()| code.func.dfg.make_block());
    code.ins().brif(results[0], returned, &[], end, &[]);
    code.insert_block(returned);
    for (word, &result) in results[1..].iter().enumerate() {
        code.ins().istore32(flags, result, bottom, 4 * word as i32);
    }
    code.ins().jump(end, &[]);
    code.insert_block(end);
    code.ins().return_(&results[..1]);
    function
}

/// Begins the first block of a function, and gives its parameters.
fn open(function: &mut Function) -> (FuncCursor<'_>, Vec<ir::Value>) {
    let block = function.dfg.make_block();
    let count = function.signature.params.len();
    let parameters = (0..count).map(|_| function.dfg.append_block_param(block, I64)).collect();
    let mut code = FuncCursor::new(function);
    code.insert_block(block);
    (code, parameters)
}

impl<'a> Activation<'a> {
    pub fn new(source: &'a Source, unwind: Block) -> Activation<'a> {
        let index = source.analysis.blocks.at(source.analysis.piece.start).lines.start;
        let arrivals = source.analysis.blocks.all.iter().map(|_| Vec::new()).collect();
        let (shift, depth, bases, heads, sequel) = Default::default();
        let leave = unwind;
        Activation { source, index, shift, depth, bases, arrivals, heads, leave, unwind, sequel }
    }
}

impl Lowerer<'_> {
    /// `rest` is the static link and the arguments, if the piece is a routine.
    fn root(&mut self, rest: &[ir::Value], below: i64, unwind: Block) {
        self.set_source();
        self.aside_in(unwind, |it, _| {
            let zero = it.code.ins().iconst(I64, 0);
            let zeros = vec![zero; it.code.func.signature.returns.len()];
            it.code.ins().return_(&zeros);
        });
        let lb = if self.analysis().piece.frame.main {
            self.constant(0)
        } else {
            let bytes = self.code.ins().isub(self.frame, self.store);
            let value = self.code.ins().ushr_imm(bytes, 2);
            Number { value, least: below, greatest: self.store_size() - self.above }
        };
        self.activate(lb);
        let Some((&link, arguments)) = rest.split_first() else { return self.enter_loop(below) };
        for (slot, &argument) in (-(arguments.len() as i64)..).zip(arguments) {
            self.write(Variable::slot(slot), Number::word(argument));
        }
        let link = Number::word(link);
        let refusal = self.count_call(link);
        let room = self.code.ins().iconst(I64, 0);
        let top = self.code.ins().iadd(self.frame, room);
        let ceiling = self.load_field(offset_of!(Context, ceiling));
        self.require(IntCC::UnsignedLessThanOrEqual, top, ceiling, refusal);
        let pointer = self.code.ins().get_stack_pointer(I64);
        let limit = self.load_field(offset_of!(Context, stack_limit));
        self.require(IntCC::UnsignedGreaterThan, pointer, limit, refusal);
        self.find_areas(link, refusal);
        self.body();
        // Only now is it known how much room the routines need that have been taken in line.
        let constant = self.code.func.dfg.value_def(room).unwrap_inst();
        self.code.func.dfg.replace(constant).iconst(I64, 4 * self.above);
    }

    /// Notes LB, and writes the block through which all exits from this frame go.
    pub fn activate(&mut self, lb: Number) {
        let zero = self.constant(0);
        self.now.bases = vec![(Area::Frame, lb), (Area::Globals, zero)];
        self.now.leave = self.new_block(2);
        self.aside_in(self.now.leave, |it, parameters| {
            let frame = it.frame_pointer(0);
            it.store_field(offset_of!(Context, frame), frame);
            it.store_field(offset_of!(Context, site), parameters[0]);
            it.store_field(offset_of!(Context, fuel), parameters[1]);
            it.end_with_jump(it.now.unwind, &[]);
        });
    }

    /// Counts the step of a call. Gives the exit for a routine that cannot be run here after all.
    pub fn count_call(&mut self, link: Number) -> Block {
        let piece = &self.analysis().piece;
        if piece.frame.links > 0 || piece.frame.exposed == Exposed::All {
            self.store_variable(Variable::slot(0), link.value);
        }
        let site = Site { why: Why::Step, address: piece.start, height: LINK_WORDS as i32 };
        let refusal = self.aside(|it| it.leave(site, it.now.index));
        self.step(|_| refusal);
        refusal
    }

    fn enter_loop(&mut self, below: i64) {
        let Op::Label { height, .. } = self.line().op else { return };
        let refusal = self.aside(|it| it.leave_here(Why::Resume, height, &[]));
        let link = self.load_variable(Variable::slot(0));
        self.find_areas(link, refusal);
        // Before the loop, the routine may have pointed an argument at its own frame.
        for extent in self.analysis().extents() {
            if let Area::Via(_) = extent.area {
                let (base, lb) = (self.base(extent.area), self.base(Area::Frame));
                let distance = self.code.ins().isub(base.value, lb.value);
                let least = -below - extent.end + 1;
                let shifted = self.code.ins().iadd_imm(distance, -least);
                let width = self.code.ins().iconst(I64, self.above - extent.start - least);
                self.require(IntCC::UnsignedGreaterThanOrEqual, shifted, width, refusal);
            }
        }
        self.body();
    }

    /// Follows the static links, and checks once that the words used in each area are in the store.
    pub fn find_areas(&mut self, link: Number, refusal: Block) {
        let (extents, size) = (self.analysis().extents(), self.store_size());
        let mut base = link;
        for links in 1..=self.analysis().piece.frame.links {
            let used = extents.iter().find(|extent| extent.area == Area::Outer(links));
            let next = Words::new(Area::Outer(links), 0, 1);
            let is_last = links == self.analysis().piece.frame.links;
            if let Some(words) =
                used.copied().into_iter().chain((!is_last).then_some(next)).reduce(Words::hull)
            {
                base = self.bound(base, -words.start, size - words.end, |_| refusal);
            }
            self.now.bases.push((Area::Outer(links), base));
            if !is_last {
                base = self.load_variable(Variable { area: next.area, offset: 0, real: false });
            }
        }
        for Words { area, start, end } in extents {
            if let Area::Via(slot) = area {
                let base = self.read(Variable::slot(slot.into()));
                let base = self.bound(base, -start, size - end, |_| refusal);
                self.now.bases.push((area, base));
            }
        }
    }
}
