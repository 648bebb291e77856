//! Takes pieces through analysis, lowering and Cranelift, and joins their code into a batch.

use std::time::{Duration, Instant};

use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::ir::{ExternalName, Function};
use cranelift_codegen::isa::OwnedTargetIsa;
use cranelift_codegen::settings::{self, Configurable};
use cranelift_codegen::{CompiledCode, Context, FinalizedRelocTarget};
use rustc_hash::{FxHashMap, FxHashSet};
use septet_form::{Analysis, Kind, Op, Piece, Summary};

use crate::context::Setting;
use crate::listing::{self, MachineInstruction};
use crate::lower::{self, Source};

/// A function that needs more of the processor's stack than this is not used.
const MOST_FRAME_BYTES: u32 = 16 << 10;

/// Routines that are more calls away than this are analysed without knowing their own callees.
const MOST_CALLS_AWAY: usize = 24;

/// Machine code that does not depend on where it is put.
pub struct Batch {
    pub(crate) setting: Setting,
    pub(crate) code: Vec<u8>,
    pub(crate) pieces: Vec<Compiled>,
    /// How many routines went into it: as functions of their own, or in line in their callers.
    pub routines: usize,
    pub time: Duration,
}

#[derive(Clone, Copy)]
pub(crate) struct Compiled {
    pub start: u32,
    pub kind: Kind,
    pub main: bool,
    /// The height of the stack at its start, and the words that it reaches below and above LB.
    pub height: usize,
    pub below: usize,
    pub above: usize,
    /// The offsets of the code that the runtime calls, and of the code that other routines call.
    pub entry: usize,
    pub body: usize,
}

pub struct Compiler {
    setting: Setting,
    isa: OwnedTargetIsa,
    context: Context,
    /// The routines that have been given, by their addresses: before and after their analysis.
    waiting: FxHashMap<u32, Piece>,
    routines: FxHashMap<u32, Source>,
    /// Those that have a function of their own, and those that are in any function.
    compiled: FxHashSet<u32>,
    counted: FxHashSet<u32>,
}

/// The code of a function, and the address of the routine that each of its calls is of.
struct Object {
    code: CompiledCode,
    calls: Vec<u32>,
}

impl Compiler {
    pub(crate) fn new(setting: Setting) -> Option<Compiler> {
        let mut flags = settings::builder();
        for (name, value) in [
            ("opt_level", "speed"),
            ("enable_verifier", if cfg!(debug_assertions) { "true" } else { "false" }),
            ("enable_probestack", "true"),
            ("probestack_strategy", "inline"),
            ("unwind_info", "false"),
        ] {
            flags.set(name, value).expect("Cranelift has this setting");
        }
        let isa = cranelift_native::builder().ok()?.finish(settings::Flags::new(flags)).ok()?;
        let (waiting, routines, compiled, counted) = Default::default();
        let context = Context::new();
        let sizes = 2..=i32::MAX as usize;
        let fits = sizes.contains(&setting.machine.store_size) && isa.pointer_bits() == 64;
        fits.then_some(Compiler { setting, isa, context, waiting, routines, compiled, counted })
    }

    /// Makes a routine known, so that its callers can call it directly or take it in line.
    pub fn learn(&mut self, routine: Piece) {
        if matches!(routine.kind, Kind::Routine(_)) && !self.routines.contains_key(&routine.start) {
            self.waiting.insert(routine.start, routine);
        }
    }

    /// Compiles a piece, and the known routines that it calls. `None` if it cannot be compiled.
    pub fn compile(&mut self, piece: Piece) -> Option<Batch> {
        let began = Instant::now();
        let root = self.analyse(piece, 0);
        let mut batch = loop {
            match self.attempt(&root) {
                Ok(batch) => break batch,
                // Its callers will now call it by way of the table, where they find nothing.
                Err(Some(callee)) => self.routines.remove(&callee),
                Err(None) => return None,
            };
        };
        if matches!(root.analysis.piece.kind, Kind::Routine(_)) {
            self.routines.insert(root.analysis.piece.start, root);
        }
        batch.time = began.elapsed();
        Some(batch)
    }

    /// The instructions that a piece is compiled to. `None` if it cannot be compiled.
    pub fn list(&mut self, piece: Piece) -> Option<Vec<MachineInstruction>> {
        let source = self.analyse(piece, 0);
        let function = lower::function(&source, &self.surroundings())?.function;
        let Object { code, calls } = self.generate(function)?;
        Some(listing::instructions(&code, &calls, self.setting))
    }

    /// Analyses the routines that a piece may call, and then the piece.
    fn analyse(&mut self, piece: Piece, distance: usize) -> Source {
        if piece.kind != Kind::Loop {
            self.waiting.remove(&piece.start);
        }
        for callee in piece.possible_callees().filter(|_| distance < MOST_CALLS_AWAY) {
            if let Some(routine) = self.waiting.remove(&callee) {
                let source = self.analyse(routine, distance + 1);
                self.routines.insert(callee, source);
            }
        }
        let summary = |callee| self.routines.get(&callee).map(|it| it.summary.clone());
        let analysis = Analysis::new(piece, summary);
        Source {
            summary: Summary::of(&analysis.usages),
            plan: crate::plan::of(&analysis),
            analysis,
        }
    }

    fn surroundings(&self) -> lower::Surroundings<'_> {
        let Compiler { setting, routines, compiled, .. } = self;
        let convention = self.isa.default_call_conv();
        lower::Surroundings { setting: *setting, convention, routines, compiled }
    }

    /// Fails with the routine that could not be compiled, or with `None` for the root.
    fn attempt(&mut self, root: &Source) -> Result<Batch, Option<u32>> {
        let start = root.analysis.piece.start;
        let is_routine = matches!(root.analysis.piece.kind, Kind::Routine(_));
        let mut queued = FxHashSet::from_iter(is_routine.then_some(start));
        let (mut used, mut work) = (queued.clone(), vec![None]);
        let (mut objects, mut pieces) = (Vec::new(), Vec::new());
        while let Some(next) = work.pop() {
            let source = next.map_or(root, |callee| &self.routines[&callee]);
            let lowered = lower::function(source, &self.surroundings()).ok_or(next)?;
            let Piece { start, kind, frame, .. } = source.analysis.piece;
            let height = height_at_start(&source.analysis);
            let (below, above, body) = (lowered.below, lowered.above, objects.len());
            objects.push(self.generate(lowered.function).ok_or(next)?);
            used.extend(lowered.inlined.iter().chain(&objects[body].calls));
            work.extend(
                objects[body].calls.iter().filter(|&&it| queued.insert(it)).map(|&it| Some(it)),
            );
            if let Kind::Routine(effect) = kind {
                let entry = lower::entry(start, effect, self.isa.default_call_conv());
                objects.push(self.generate(entry).ok_or(next)?);
            }
            let (main, entry) = (frame.main, objects.len() - 1);
            pieces.push(Compiled { start, kind, main, height, below, above, entry, body });
        }
        let code = self.join(&objects, &mut pieces).ok_or(None)?;
        self.compiled.extend(queued);
        let routines = used.into_iter().filter(|&it| self.counted.insert(it)).count();
        Ok(Batch { setting: self.setting, code, pieces, routines, time: Duration::ZERO })
    }

    fn generate(&mut self, function: Function) -> Option<Object> {
        self.context.clear();
        self.context.func = function;
        let result = self.context.compile(&*self.isa, &mut ControlPlane::default()).map(drop);
        let error = result.err().map(|error| error.inner);
        debug_assert!(error.is_none(), "{error:?}\n{}", self.context.func);
        let code = self.context.take_compiled_code()?;
        let names = self.context.func.params.user_named_funcs();
        let calls = code.buffer.relocs().iter().map(|call| match call.target {
            FinalizedRelocTarget::ExternalName(ExternalName::User(name)) => Some(names[name].index),
            _ => None,
        });
        let calls = calls.collect::<Option<_>>()?;
        (code.frame_size <= MOST_FRAME_BYTES).then_some(Object { code, calls })
    }

    /// Lays the functions end to end, and aims their calls. In each piece, the numbers of its
    /// functions become their offsets.
    fn join(&self, objects: &[Object], pieces: &mut [Compiled]) -> Option<Vec<u8>> {
        const ALIGNMENT: u32 = 64;
        let routines = pieces.iter().filter(|piece| piece.kind != Kind::Loop);
        let bodies: FxHashMap<_, _> = routines.map(|piece| (piece.start, piece.body)).collect();
        let (mut text, mut offsets) = (self.isa.text_section_builder(objects.len()), Vec::new());
        let control = &mut ControlPlane::default();
        for Object { code, calls } in objects {
            let offset = text.append(true, code.code_buffer(), ALIGNMENT, control);
            offsets.push(offset as usize);
            for (call, callee) in code.buffer.relocs().iter().zip(calls) {
                let at = offset + u64::from(call.offset);
                text.resolve_reloc(at, call.kind, call.addend, bodies[callee]).then_some(())?;
            }
        }
        for piece in pieces {
            (piece.entry, piece.body) = (offsets[piece.entry], offsets[piece.body]);
        }
        Some(text.finish(control))
    }
}

fn height_at_start(analysis: &Analysis) -> usize {
    let Analysis { piece, blocks, .. } = analysis;
    match piece.lines[blocks.at(piece.start).lines.start].op {
        Op::Label { height, .. } => height as usize,
        _ => unreachable!("a block that is found by its address starts with a label"),
    }
}
