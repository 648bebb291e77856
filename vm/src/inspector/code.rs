//! A program as [`Code`].

use std::io::{Read, Write};
use std::ops::Deref;
use std::sync::{Arc, OnceLock};

use ir_formats::formats::code::{Instruction, Register};
use ir_formats::source::cut;
use ir_formats::stream::{Described, Value};
use ir_formats::tables::NameKind;
use ir_formats::{Header, Name, Span, Type};
use septet_vm_interface::{self as interface, Code, Ending, Lines, Machine, Notice, Outcome};

use super::index::Index;
use super::live::Live;
use super::{View, endings, stops};
use crate::hmtc::{self, is_later_part};
use crate::{Engine, Options, Program, Routine, Tam, object};

/// How many characters of a name are shown.
const NAME_WIDTH: usize = 60;

/// Each live machine shares the program, so that it can outlive the code that started it.
#[derive(Clone)]
pub struct Loaded(pub Arc<Inspector>);

pub struct Inspector {
    pub program: Program,
    options: Options,
    lines: Lines,
    routines: OnceLock<Vec<interface::Routine>>,
    stops: OnceLock<Vec<bool>>,
    index: OnceLock<Index>,
}

impl Deref for Loaded {
    type Target = Inspector;

    fn deref(&self) -> &Inspector {
        &self.0
    }
}

impl Inspector {
    pub fn new(program: Program, options: &Options) -> Inspector {
        let (lines, routines, stops, index) = Default::default();
        Inspector { program, options: options.clone(), lines, routines, stops, index }
    }

    pub fn index(&self) -> &Index {
        self.index.get_or_init(|| Index::new(&self.program))
    }

    pub fn options(&self, common: &interface::Options) -> Options {
        let mut options = self.options.clone();
        options.max_steps = common.max_steps;
        options.memory = common.memory;
        options.seed = common.seed;
        options.stack_dumps = !common.no_dumps;
        options.stop = common.stop.clone().map(Into::into);
        options.interactive = common.interactive;
        options
    }

    pub fn spell(&self, name: Name) -> String {
        match self.program.tables.name(name).kind {
            NameKind::With => "with".to_owned(),
            _ if self.program.tables.spell(name).is_empty() => "(unnamed)".to_owned(),
            _ => cut(self.program.tables.spell(name), NAME_WIDTH).into_owned(),
        }
    }

    /// The name that the program gives a type, or else the type written out.
    pub fn type_name(&self, ty: Type) -> String {
        let tables = &self.program.tables;
        tables.types.name(ty).map_or_else(|| tables.describe(ty), |name| self.spell(name))
    }

    /// The static level of the routine that holds this address.
    pub fn level(&self, address: u32) -> u32 {
        self.program.routine_at(address).map_or(0, |routine| routine.level)
    }

    fn describe_routine(&self, routine: &Routine) -> interface::Routine {
        let name = match routine.name {
            Name::NONE => interface::Routine::MAIN.to_owned(),
            name if self.program.tables.spell(name).is_empty() => "an initial statement".to_owned(),
            name => self.spell(name),
        };
        let body = self.after_prologue(routine);
        interface::Routine::new(name, routine.code.clone(), body, routine.span)
    }

    /// Where a routine has made room for its variables, and has done what its heading asks.
    fn after_prologue(&self, routine: &Routine) -> u32 {
        let program = &self.program;
        let heading = program.tables.name(routine.name).span;
        let is_work = |&address: &u32| match program.instructions.get(address as usize) {
            Some(Instruction::Push { .. }) => false,
            _ => program.span(address).is_none_or(|span| !span.contains(heading)),
        };
        routine.code.clone().find(is_work).unwrap_or(routine.code.start)
    }
}

impl Loaded {
    /// The routine or the variable that the instruction at an address names.
    fn operand_name(&self, address: u32, instruction: Instruction) -> Option<String> {
        use Instruction::{Call, Load, Loada, Store};
        let (Load { d, r, .. } | Loada { d, r } | Store { d, r, .. } | Call { d, r, .. }) =
            instruction
        else {
            return None;
        };
        let level = match r {
            Register::CB => return Some(self.routine_at(d.try_into().ok()?)?.name.clone()),
            Register::SB => 0,
            _ => self.level(address).checked_sub(r.links()?)?,
        };
        Some(self.spell(self.index().name_at(level, d, self.program.span(address)?)?))
    }

    /// That of the operator, and that of the primitive which it calls.
    fn meaning(&self, instruction: Instruction) -> String {
        let described = Described::of(&instruction, &self.program.tables);
        match described.arguments.first() {
            Some(Value::Word(primitive)) => primitive.meaning.to_owned(),
            _ => described.operator.meaning.to_owned(),
        }
    }
}

impl Code for Loaded {
    fn machine_name(&self) -> &'static str {
        if self.program.stack_only { "HMTC's TAM" } else { "TAM" }
    }

    fn header(&self) -> &Header {
        &self.program.header
    }

    fn addresses(&self) -> Vec<u32> {
        (0..hmtc::length(&self.program)).collect()
    }

    /// In the book's notation, or in HMTC's if that is how it came.
    fn instruction(&self, address: u32) -> Option<interface::Instruction> {
        let program = &self.program;
        let instruction = *program.instructions.get(address as usize)?;
        if program.stack_only {
            let name = self.operand_name(address, instruction);
            let text = hmtc::notation(program, address)?;
            return Some(interface::Instruction::new(text, name, String::new()));
        }
        let name = self.operand_name(address, instruction);
        let meaning = self.meaning(instruction);
        Some(interface::Instruction::new(object::notation(instruction), name, meaning))
    }

    fn span(&self, address: u32) -> Option<Span> {
        self.program.span(address).filter(|_| self.has_source())
    }

    fn line(&self, address: u32) -> Option<usize> {
        self.lines.of(self.span(address)?, &self.header().text)
    }

    fn starts_line(&self, address: u32) -> bool {
        if self.program.routines.is_empty() || !self.has_source() {
            return (address as usize) < self.program.instructions.len()
                && !is_later_part(&self.program, address);
        }
        self.stops.get_or_init(|| stops::find(self)).get(address as usize) == Some(&true)
    }

    fn jump_target(&self, address: u32) -> Option<u32> {
        stops::target(&self.program, address)
    }

    fn routines(&self) -> &[interface::Routine] {
        self.routines.get_or_init(|| {
            self.program.routines.iter().map(|routine| self.describe_routine(routine)).collect()
        })
    }

    fn assembly(&self) -> String {
        match self.program.stack_only {
            true => hmtc::listing(&self.program),
            false => object::disassemble(&self.program.instructions),
        }
    }

    fn run(
        &self,
        options: &interface::Options,
        input: &mut dyn Read,
        output: &mut dyn Write,
    ) -> Outcome {
        let mut tam = match Tam::new(&self.program, &self.options(options), input, output) {
            Ok(tam) => tam,
            Err(error) => return Outcome::new(Ending::Failed(endings::unborn(self, error)), 0),
        };
        let run = crate::run_to_end(&mut tam);
        let view = View { tam: &tam, code: self };
        let mut outcome = Outcome::new(view.ending(run.result), run.steps);
        outcome.engine = if run.engine == Engine::Fast { "fast" } else { "plain" };
        outcome.waiting = view.waiting();
        outcome.native = run.native;
        outcome
    }

    fn start(
        &self,
        options: &interface::Options,
        input: Box<dyn Read>,
        output: Box<dyn Write>,
    ) -> Result<Box<dyn Machine>, Box<Notice>> {
        match Live::new(self, &self.options(options), input, output) {
            Ok(live) => Ok(Box::new(live)),
            Err(error) => Err(endings::unborn(self, error)),
        }
    }
}
