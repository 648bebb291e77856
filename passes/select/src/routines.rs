//! Routines: their frames, their calls, and writing their code out.
//!
//! A frame is the book's: arguments, then the three link words at LB, then locals.

use ir_formats::formats::Ending;
use ir_formats::formats::code::{LINK_WORDS, Register};
use ir_formats::formats::ir6::Label;
use ir_formats::{Name, Primitive, Record, Result, Span, Type};

use crate::blocks::{Binding, Construct, Kind};
use crate::code::Code;
use crate::operand::{Base, Known, Place};
use crate::{Out, Pass};

/// A function that builds its result in a place has that as its first local.
const RESULT: i32 = LINK_WORDS as i32;

pub struct Routine {
    name: Name,
    /// The program has none of its own.
    label: Option<Label>,
    signature: Type,
    ending: Ending,
    /// The words that it takes and gives.
    arguments: u32,
    result: u32,
    is_function: bool,
}

impl Default for Routine {
    fn default() -> Self {
        let (name, signature, ending) = (Name::NONE, Type::VOID, Ending::Plain);
        Routine {
            name,
            label: None,
            signature,
            ending,
            arguments: 0,
            result: 0,
            is_function: false,
        }
    }
}

impl Pass<'_> {
    pub fn declare_routine(&mut self, name: Name) {
        let (label, level) = (self.new_label(), self.state.level);
        self.state.bindings[name.index()] = Binding::Routine { label, level, reach: 0 };
    }

    pub fn body(&mut self, name: Name, signature: Type, ending: Ending) -> Result<()> {
        let (label, _) = self.routine_named(name)?;
        let (_, arguments, result) = self.sizes(signature)?;
        let routine = Routine {
            name,
            label: Some(label),
            signature,
            ending,
            arguments,
            result: result.unwrap_or(0),
            is_function: result.is_some(),
        };
        let code = Code { height: LINK_WORDS.into(), ..Code::default() };
        let outer = (
            std::mem::replace(&mut self.state.routine, routine),
            std::mem::replace(&mut self.code, code),
        );
        self.open(Kind::Body(Box::new(outer)));
        self.state.level += 1;
        self.state.span = self.streams.tables().name(name).span;
        if ending != Ending::Plain {
            // After the result comes the word that says whether it has been set.
            self.emit(Out::Push { d: self.state.routine.result + u32::from(self.checks_result()) });
        }
        Ok(())
    }

    fn checks_result(&self) -> bool {
        self.state.routine.ending == Ending::RequiredResult && self.has_checks()
    }

    pub fn result_place(&mut self) -> Result<()> {
        if self.state.routine.ending == Ending::Plain {
            return Err(self.streams.malformed("this routine has no place for a result"));
        }
        if self.checks_result() {
            self.emit(Out::Loadl { d: 1 });
            self.emit(Out::Store { n: 1, d: self.result_flag(), r: Register::LB });
        }
        self.push_place(Place::at(Base::Frame { level: self.state.level }, RESULT));
        Ok(())
    }

    fn result_flag(&self) -> i32 {
        RESULT.wrapping_add(self.state.routine.result as i32)
    }

    pub fn return_value(&mut self) -> Result<()> {
        self.pop_words(self.state.routine.result)?;
        self.leave()
    }

    pub fn return_from_routine(&mut self) -> Result<()> {
        let Routine { ending, result, is_function, .. } = self.state.routine;
        if self.checks_result() {
            let set = self.new_label();
            self.copy(1, self.result_flag());
            self.emit(Out::Jumpif { n: 1, label: set });
            self.fail_without_result();
            self.define(set);
        }
        if ending != Ending::Plain {
            self.copy(result, RESULT);
        } else if is_function {
            self.fail_without_result();
            return Ok(());
        }
        self.leave()
    }

    fn fail_without_result(&mut self) {
        self.primitive(Primitive::NoReturn);
        self.emit(Out::Halt);
    }

    fn leave(&mut self) -> Result<()> {
        if self.state.level == 0 {
            return Err(self.streams.lacks("`body`"));
        }
        self.emit(Out::Return { n: self.state.routine.result, d: self.state.routine.arguments });
        Ok(())
    }

    pub fn end_body(&mut self) -> Result<()> {
        let whole = self.state.span;
        self.state.span = whole.last();
        if !matches!(self.code.last(), Some(Out::Return { .. })) {
            self.return_from_routine()?;
        }
        let Construct { kind: Kind::Body(outer), .. } = self.close()? else {
            return Err(self.misplaced());
        };
        if let Binding::Routine { reach, .. } =
            &mut self.state.bindings[self.state.routine.name.index()]
        {
            *reach = self.code.reach.max(LINK_WORDS.into());
        }
        if self.state.start.is_none() {
            let label = self.new_label();
            self.streams.emit(Out::Jump { label }, Span::default());
            self.state.start = Some(label);
        }
        self.write_routine(whole);
        (self.state.routine, self.code) = *outer;
        self.state.level -= 1;
        Ok(())
    }

    pub fn end_program(&mut self) -> Result<()> {
        self.require_no_operands()?;
        if !self.state.constructs.is_empty() {
            return Err(self.streams.malformed("a construct never ends"));
        }
        self.keep_variables_for_processes();
        let text = self.streams.header().text.trim_end();
        let whole = Span::new(0, text.len() as u32);
        self.code.emit(Out::Halt, whole.last());
        self.write_routine(whole);
        Ok(())
    }

    fn write_routine(&mut self, span: Span) {
        if self.optimize {
            self.state.peephole.improve(&mut self.code.records);
        }
        let Routine { name, label, signature, .. } = self.state.routine;
        self.streams.emit(Out::Routine { name, signature, level: self.state.level }, span);
        if let Some(label) = label.or(self.state.start) {
            let first = self.code.records.first().map_or(span, |record| record.span);
            self.streams.emit(Out::Label { label }, first);
        }
        for Record { op, span } in self.code.records.drain(..) {
            self.streams.emit(op, span);
        }
        self.streams.emit(Out::EndRoutine, span.last());
    }

    /// The label of a declared routine, and how much stack it needs.
    pub fn routine_named(&self, name: Name) -> Result<(Label, i64)> {
        match self.state.bindings[name.index()] {
            Binding::Routine { label, reach, .. } => Ok((label, reach)),
            _ => Err(self.streams.lacks("its `routine`")),
        }
    }

    /// How many arguments a routine has, their words, and those of its result if it has one.
    pub fn sizes(&self, signature: Type) -> Result<(usize, u32, Option<u32>)> {
        let types = self.types();
        match (types.signature(signature), i32::try_from(types.argument_words(signature))) {
            (Some((parameters, result)), Ok(words)) => Ok((
                parameters.len(),
                words as u32,
                (result != Type::VOID).then(|| types.size(result)),
            )),
            _ => Err(self.streams.malformed("this type is no signature that fits the machine")),
        }
    }

    /// Gives the words of the arguments, and those of the result if there is one.
    pub fn pop_arguments(&mut self, signature: Type) -> Result<(u32, Option<u32>)> {
        let (count, takes, result) = self.sizes(signature)?;
        if self.pop_values(count)? != takes {
            return Err(self.lacks_words(takes.into()));
        }
        Ok((takes, result))
    }

    pub fn call(&mut self, name: Name, signature: Type) -> Result<()> {
        let (takes, result) = self.pop_arguments(signature)?;
        let gives = result.unwrap_or(0);
        if let Binding::Routine { label, level, reach } = self.state.bindings[name.index()] {
            self.emit(Out::Call { link: self.register(level), label });
            self.code.reach = self.code.reach.max(self.code.height.saturating_add(reach));
            self.code.height += i64::from(gives) - i64::from(takes);
        } else {
            self.closure(name)?;
            self.pop_value()?;
            self.emit(Out::Calli { takes, gives });
        }
        result.into_iter().for_each(|words| self.push_value(words, Known::Nothing));
        Ok(())
    }

    /// A closure is a static link and a code address.
    pub fn closure(&mut self, name: Name) -> Result<()> {
        match self.state.bindings[name.index()] {
            Binding::Routine { label, level, .. } => {
                self.emit(Out::Loada { d: 0, r: self.register(level) });
                self.emit(Out::LoadLabel { label });
            }
            Binding::Place(parameter) => self.load(parameter, 2)?,
            Binding::Undeclared => return Err(self.streams.lacks("the declaration of its name")),
        }
        self.push_value(2, Known::Nothing);
        Ok(())
    }

    pub fn primitive_closure(&mut self, primitive: Primitive) {
        let primitive = if primitive == Primitive::Chr && !self.has_checks() {
            Primitive::Id
        } else {
            primitive
        };
        self.emit(Out::Loada { d: 0, r: Register::SB });
        self.emit(Out::Loada { d: primitive as i32, r: Register::PB });
        self.push_value(2, Known::Nothing);
    }
}
