//! Procedures, functions and their calls. A routine's code is written whole when it ends.
//!
//! A frame is the book's: arguments, then the three link words at LB, then locals.

use ir_formats::formats::Ending;
use ir_formats::formats::code::{LINK_WORDS, Register};
use ir_formats::{Name, Primitive, Result, Span, Type};

use crate::blocks::{Construct, Entity};
use crate::code::Code;
use crate::{Label, Out, Pass, extensions};

pub struct Routine {
    pub name: Name,
    signature: Type,
    /// The program has none of its own.
    label: Option<Label>,
    pub sizes: Sizes,
}

/// What a signature means for the stack: the words that a routine takes and gives.
#[derive(Clone, Copy, Default)]
pub struct Sizes {
    parameters: u32,
    pub takes: u32,
    pub gives: u32,
    pub is_function: bool,
}

pub fn main_program() -> Routine {
    Routine { name: Name::NONE, signature: Type::VOID, label: None, sizes: Sizes::default() }
}

impl Pass<'_> {
    pub fn declare_routine(&mut self, name: Name) {
        let label = self.new_label();
        self.entities[name.index()] = Some(Entity::Routine { label, level: self.code.level });
    }

    /// `elaborate [proc I (FPS) ~ C] = label: execute C; return 0 d`, where `FPS` takes `d` words
    pub fn body(&mut self, name: Name, signature: Type, ending: Ending) -> Result<()> {
        let label = Some(self.label_of(name)?);
        let routine = Routine { name, signature, label, sizes: self.sizes(signature)? };
        let code = Code {
            records: Vec::with_capacity(128),
            span: self.streams.tables().name(name).span,
            level: self.code.level + 1,
            height: LINK_WORDS.into(),
            peak: 0,
        };
        let outer_routine = std::mem::replace(&mut self.routine, routine);
        let outer_code = std::mem::replace(&mut self.code, code);
        self.open(Construct::Body { outer: Box::new((outer_routine, outer_code)) });
        extensions::start_body(self, ending);
        Ok(())
    }

    /// `elaborate [func I (FPS) : T ~ E] = label: evaluate E; return (size T) d`
    pub fn return_value(&mut self) -> Result<()> {
        self.pop_words(self.routine.sizes.gives)?;
        self.leave()
    }

    pub fn leave(&mut self) -> Result<()> {
        if self.code.level == 0 {
            return Err(self.streams.lacks("`body`"));
        }
        self.code.emit(Out::Return { n: self.routine.sizes.gives, d: self.routine.sizes.takes });
        Ok(())
    }

    pub fn end_body(&mut self) -> Result<()> {
        let whole = self.code.span;
        self.code.span = whole.last();
        let has_returned = extensions::end_body(self)?;
        if !self.routine.sizes.is_function && !has_returned {
            self.leave()?;
        }
        let Construct::Body { outer } = self.close()?.construct else {
            return Err(self.misplaced());
        };
        if self.start.is_none() {
            let label = self.new_label();
            self.streams.emit(Out::Jump { label }, Span::default());
            self.start = Some(label);
        }
        self.write_routine(whole);
        (self.routine, self.code) = *outer;
        Ok(())
    }

    /// `run [C] = execute C; halt`
    pub fn end_program(&mut self) -> Result<()> {
        self.require_no_operands()?;
        if !self.constructs.is_empty() {
            return Err(self.streams.malformed("a construct never ends"));
        }
        self.extensions.processes.keep_variables(&mut self.code);
        let whole = self.streams.whole_source();
        self.code.span = whole.last();
        self.code.emit(Out::Halt);
        self.write_routine(whole);
        Ok(())
    }

    fn write_routine(&mut self, span: Span) {
        if self.streams.header().optimize {
            self.optimizer.finish_routine(&mut self.code.records);
        }
        let Routine { name, signature, label, .. } = self.routine;
        self.streams.emit(Out::Routine { name, signature, level: self.code.level }, span);
        if let Some(label) = label.or(self.start) {
            let first = self.code.records.first().map_or(span, |record| record.span);
            self.streams.emit(Out::Label { label }, first);
        }
        for record in &self.code.records {
            self.streams.emit_record(record);
        }
        self.streams.emit(Out::EndRoutine, span.last());
    }

    /// `execute [I (APS)] = pass-arguments APS; call r label`, or `calli` for a parameter
    pub fn call(&mut self, name: Name, signature: Type) -> Result<()> {
        let Sizes { takes, gives, is_function, .. } = self.pop_arguments(signature)?;
        if let Some(Entity::Routine { label, level }) = self.entities[name.index()] {
            self.code.emit(Out::Call { link: self.code.register(level), label });
            self.extensions.processes.count_call(name, &mut self.code);
            self.code.height += i64::from(gives) - i64::from(takes);
        } else {
            self.closure(name)?;
            self.pop_value()?;
            self.code.emit(Out::Calli { takes, gives });
        }
        if is_function {
            self.operands.push_value(gives);
        }
        Ok(())
    }

    /// `pass-argument [proc I]` pushes a closure: a static link and a code address.
    pub fn closure(&mut self, name: Name) -> Result<()> {
        match self.entities[name.index()] {
            Some(Entity::Routine { label, level }) => {
                self.code.emit(Out::Loada { d: 0, r: self.code.register(level) });
                self.code.emit(Out::LoadLabel { label });
            }
            Some(Entity::Place(parameter)) => self.load(&parameter, 2)?,
            None => return Err(self.streams.lacks("the declaration of its name")),
        }
        self.operands.push_value(2);
        Ok(())
    }

    pub fn primitive_closure(&mut self, mut primitive: Primitive) {
        if primitive == Primitive::Chr && !self.has_checks() {
            primitive = Primitive::Id;
        }
        self.code.emit(Out::Loada { d: 0, r: Register::SB });
        self.code.emit(Out::Loada { d: primitive as i32, r: Register::PB });
        self.operands.push_value(2);
    }

    pub fn pop_arguments(&mut self, signature: Type) -> Result<Sizes> {
        let sizes = self.sizes(signature)?;
        if self.pop_values(sizes.parameters)? != sizes.takes {
            return Err(self.lacks_words(sizes.takes));
        }
        Ok(sizes)
    }

    pub fn label_of(&self, routine: Name) -> Result<Label> {
        match self.entities[routine.index()] {
            Some(Entity::Routine { label, .. }) => Ok(label),
            _ => Err(self.streams.lacks("its `routine`")),
        }
    }

    fn sizes(&self, signature: Type) -> Result<Sizes> {
        let types = &self.streams.tables().types;
        let takes = i32::try_from(types.argument_words(signature));
        let (Some((parameters, result)), Ok(takes)) = (types.signature(signature), takes) else {
            return Err(self.streams.malformed("this type is no signature that fits the machine"));
        };
        let is_function = result != Type::VOID;
        let gives = if is_function { types.size(result) } else { 0 };
        Ok(Sizes { parameters: parameters.len() as u32, takes: takes as u32, gives, is_function })
    }
}
