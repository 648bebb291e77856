//! Code for the abstract machine AM, by the translation of the compiler course at RWTH Aachen.
//!
//! The variables that are read and printed have level 0, the main block has level 1, and a
//! procedure has one more than the block that declares it. In the templates, `[X]` is the code of
//! X, and `&V` that of a variable's address.

mod cells;
mod expressions;
mod heading;
mod places;

use std::collections::HashMap;

use ir_formats::formats::ir5::Op;
use ir_formats::formats::{Control, Ending, Layout};
use ir_formats::tables::Tables;
use ir_formats::{Name, Span, Type};

use super::Assembly;
use super::fragment::{Fragment, Label, Labels, Notation, Routine, lay_out};
use super::program::{MISPLACED, Program, Refusal, Stop, lacks, unknown};
use cells::Cells;
use expressions::Operand;
use heading::Heading;
use places::Variable;

type Result<T = ()> = std::result::Result<T, Refusal>;

#[derive(Clone, Copy, PartialEq)]
pub enum Variant {
    Frames,
    Storage,
}

/// The static link, the return address and the dynamic link.
const LINK_CELLS: i32 = 3;

const FRAMES: Notation = Notation {
    first_address: 1,
    operand_size: 0,
    line: |address, mnemonic, operand| line(address, mnemonic, operand, mnemonic == "CAB"),
};

const STORAGE: Notation = Notation {
    line: |address, mnemonic, operand| line(address, mnemonic, operand, true),
    ..FRAMES
};

fn line(address: usize, mnemonic: &str, operand: Option<&str>, in_parentheses: bool) -> String {
    match operand {
        None => format!("{address:2}: {mnemonic};\n"),
        Some(operand) if in_parentheses => format!("{address:2}: {mnemonic}({operand});\n"),
        Some(operand) => format!("{address:2}: {mnemonic} {operand};\n"),
    }
}

pub fn translate(program: &Program<Op>, variant: Variant) -> std::result::Result<Assembly, Stop> {
    let whole = program.spans.last().copied().unwrap_or_default();
    let heading = Heading::of(&program.ops);
    let mut pass = Pass {
        variant,
        tables: &program.tables,
        cells: Cells::new(&program.tables),
        span: Span::default(),
        outermost: Routine::new(Name::NONE, Type::VOID, 0, whole),
        routine: Routine::new(Name::NONE, Type::VOID, 1, whole),
        procedures: Vec::new(),
        variables: HashMap::new(),
        levels: HashMap::new(),
        operands: Vec::new(),
        constructs: Vec::new(),
        loops: 0,
        labels: Labels::default(),
    };
    let mut declared = Vec::new();
    program.walk(heading.declarations.clone(), |ops, spans| {
        pass.span = spans[0];
        declared.push(pass.declare_outermost(ops[0])?);
        Ok(1)
    })?;
    let declaration = heading.text(&declared, &program.tables).map_err(|it| program.stop(it))?;
    pass.place_outermost(&declared);
    program.walk(heading.rest, |ops, spans| {
        pass.span = spans[0];
        pass.translate(ops, spans)
    })?;
    if !pass.constructs.is_empty() || !pass.operands.is_empty() {
        return Err(program.stop(Refusal::Malformed("the program ends inside a construct")));
    }

    // Address 0 stands for the reading of the input.
    let mut map = program.map();
    let names = declared.iter().map(|&(.., span)| span);
    map.spans.push(names.reduce(Span::to).filter(|_| heading.reads).unwrap_or_default());
    let (machine, notation) = match variant {
        Variant::Frames => ("frames", FRAMES),
        Variant::Storage => ("storage", STORAGE),
    };
    let code = lay_out(pass.routines(whole), &notation, &mut map).map_err(|it| program.stop(it))?;
    Ok(Assembly { text: format!("machine {machine};\n{declaration}{code}"), map })
}

struct Pass<'a> {
    variant: Variant,
    tables: &'a Tables,
    cells: Cells,
    /// That of the record in hand.
    span: Span,
    /// Level 0. In `storage` it has all the variables.
    outermost: Routine,
    /// The innermost block that is open, and the procedures that have ended.
    routine: Routine,
    procedures: Vec<Routine>,
    variables: HashMap<Name, Variable>,
    /// For each procedure, the level of the block that declares it.
    levels: HashMap<Name, u32>,
    operands: Vec<Operand>,
    constructs: Vec<Construct>,
    /// How many of them are loops.
    loops: usize,
    labels: Labels,
}

enum Construct {
    /// The body of a procedure, and the block that it interrupts.
    Body(Box<Routine>),
    /// A branch of an `if`, and the labels after it.
    Branch(Vec<Label>),
    /// The start of a loop, and the labels after it.
    Loop(Label, Vec<Label>),
    /// The right operand of `and`, or of `or`.
    Lazy { is_and: bool },
}

impl Pass<'_> {
    /// Translates the first records, and says how many.
    fn translate(&mut self, ops: &[Op], spans: &[Span]) -> Result<usize> {
        use Control::{Choose, EndChoose, Otherwise};
        match ops[0] {
            Op::Layout(layout) => self.declaration(layout)?,
            Op::Control(Choose | Otherwise | EndChoose) => return self.connective(ops, spans),
            Op::Control(control) => self.control(control)?,
            Op::Assign { count: 1 } => {
                let value = self.pop_value()?;
                let place = self.pop_place()?;
                self.assign(place, value)?;
            }
            Op::Store => {
                let place = self.pop_place()?;
                let value = self.pop_value()?;
                self.assign(place, value)?;
            }
            Op::Call { name, signature } => self.call(name, signature)?,
            op => self.expression(op)?,
        }
        Ok(1)
    }

    fn declaration(&mut self, layout: Layout) -> Result {
        match layout {
            Layout::Variable { name, ty } => self.variable(name, ty)?,
            Layout::Routine { .. } if self.variant == Variant::Storage => {
                return lacks("procedures");
            }
            Layout::Routine { name } => drop(self.levels.insert(name, self.routine.level)),
            Layout::Body { name, signature, ending, .. } => {
                let (_, result) = self.tables.types.signature(signature).ok_or(MISPLACED)?;
                if result != Type::VOID || ending != Ending::Plain {
                    return lacks("functions");
                }
                let level = self.levels.get(&name).filter(|&&it| it == self.routine.level);
                let procedure =
                    Routine::new(name, signature, level.ok_or(MISPLACED)? + 1, self.span);
                let around = std::mem::replace(&mut self.routine, procedure);
                self.constructs.push(Construct::Body(Box::new(around)));
            }
            Layout::Parameter { name, ty, indirect, .. } => self.parameter(name, ty, indirect)?,
            Layout::EndBody => {
                let Some(Construct::Body(around)) = self.constructs.pop() else {
                    return Err(MISPLACED);
                };
                let procedure = std::mem::replace(&mut self.routine, *around);
                self.procedures.push(block(procedure, self.span));
            }
            _ => return Err(unknown(layout.into())),
        }
        Ok(())
    }

    fn control(&mut self, control: Control) -> Result {
        let code = self.code();
        let code = match (control, self.constructs.last()) {
            (Control::Block | Control::EndBlock, _) => return Ok(()),

            // `[B] JFALSE(f) [C] JMP(x) f: [D] x:`
            (Control::If, _) => {
                let (test, otherwise) = self.pop_test()?;
                self.constructs.push(Construct::Branch(otherwise));
                test
            }
            (Control::Else, Some(Construct::Branch(_))) => {
                let (otherwise, end) = (self.close(), self.labels.fresh());
                self.constructs.push(Construct::Branch(vec![end]));
                code.jump("JMP", end).place(otherwise)
            }
            (Control::EndIf, Some(Construct::Branch(_))) => code.place(self.close()),

            // `s: [B] JFALSE(x) [C] JMP(s) x:`
            (Control::Loop, _) => {
                let start = self.labels.fresh();
                self.constructs.push(Construct::Loop(start, Vec::new()));
                self.loops += 1;
                code.place([start])
            }
            (Control::While, Some(&Construct::Loop(start, _))) => {
                let (test, mut exits) = self.pop_test()?;
                exits.append(&mut self.close());
                self.constructs.push(Construct::Loop(start, exits));
                test
            }
            (Control::EndLoop, Some(&Construct::Loop(start, _))) => {
                self.loops -= 1;
                code.jump("JMP", start).place(self.close())
            }
            (Control::Else | Control::EndIf | Control::While | Control::EndLoop, _) => {
                return Err(MISPLACED);
            }
            _ => return Err(unknown(control.into())),
        };
        self.emit(code)
    }

    /// Ends a branch or a loop, and gives the labels after it.
    fn close(&mut self) -> Vec<Label> {
        match self.constructs.pop() {
            Some(Construct::Branch(labels) | Construct::Loop(_, labels)) => labels,
            _ => Vec::new(),
        }
    }

    /// The values, the addresses of the reference arguments, `PUSH R` for the static link, `CALL a`.
    fn call(&mut self, name: Name, signature: Type) -> Result {
        let (parameters, result) = self.tables.types.signature(signature).ok_or(MISPLACED)?;
        let Some(&level) = self.levels.get(&name).filter(|_| result == Type::VOID) else {
            return lacks("this call");
        };
        let arguments = parameters.iter().map(|_| self.pop_value()).collect::<Result<Vec<_>>>()?;
        let code = arguments.into_iter().rev().fold(self.code(), Fragment::then);
        let (code, register) = self.reach(code, level);
        self.emit(code.with("PUSH", register).jump("CALL", Label::Routine(name)))
    }

    /// In `frames`: `PUSH FP; CALL main; JMP 0`, then the procedures, then the main block.
    fn routines(self, whole: Span) -> Vec<Routine> {
        let Pass { mut outermost, routine: mut main, procedures, .. } = self;
        if self.variant == Variant::Storage {
            outermost.code = main.code.then(Fragment::at(whole.last()).with("JMP", 0));
            return vec![outermost];
        }
        let start = Fragment::default().with("PUSH", "FP").jump("CALL", Label::Routine(Name::NONE));
        outermost.code = start.with("JMP", 0);
        main.span = Span::default();
        [outermost].into_iter().chain(procedures).chain([block(main, whole)]).collect()
    }

    /// An empty fragment for the instructions of the record in hand.
    fn code(&self) -> Fragment {
        Fragment::at(self.span)
    }

    /// Adds to the code of the block. No operand may be waiting, since its code would come later.
    fn emit(&mut self, code: Fragment) -> Result {
        if !self.operands.is_empty() {
            return lacks("a command within an expression");
        }
        self.routine.code.append(code);
        Ok(())
    }
}

/// With k cells of variables and m parameters:
/// `PUSH FP; LOAD FP,SP; ADD SP,k;` the commands; `LOAD SP,FP; POP FP; RET m+1`
fn block(mut routine: Routine, whole: Span) -> Routine {
    let entry = Fragment::at(routine.span).place([Label::Routine(routine.name)]);
    let entry = entry.with("PUSH", "FP").with("LOAD", "FP,SP");
    let entry = entry.with("ADD", format!("SP,{}", routine.words));
    let exit = Fragment::at(whole.last()).with("LOAD", "SP,FP").with("POP", "FP");
    routine.code = entry.then(routine.code).then(exit.with("RET", routine.parameters + 1));
    routine.span = whole;
    routine
}
