//! Code for the Parva Virtual Machine, by the templates of Pat Terry's course.
//!
//! Every value takes one word. In the templates, a capital letter stands for the code of an
//! expression or a statement, and `&P` for the code of a place's address.

mod expressions;
mod statements;

use std::collections::HashMap;

use ir_formats::formats::ir5::Op;
use ir_formats::formats::{Ending, Layout};
use ir_formats::tables::Tables;
use ir_formats::{Annotation, Name, Span, Type};

use super::Assembly;
use super::fragment::{Fragment, Label, Labels, Notation, Routine, lay_out};
use super::program::{MISPLACED, Program, Refusal, Stop, lacks};
use expressions::Operand;
use statements::Construct;

type Result<T = ()> = std::result::Result<T, Refusal>;

/// The result, the caller's FP, the return address and the earlier MP.
const HEADER_WORDS: i32 = 4;

const NOTATION: Notation = Notation {
    first_address: 0,
    operand_size: 1,
    line: |address, mnemonic, operand| {
        let operand = operand.map_or(String::new(), |operand| format!(" {operand}"));
        format!("  {{{address:5} }} {mnemonic:8}{operand}\n")
    },
};

/// `DSP globals; initialisers; FHDR; CALL main; HALT;` then the functions in order.
pub fn translate(program: &Program<Op>) -> std::result::Result<Assembly, Stop> {
    let whole = program.spans.last().copied().unwrap_or_default();
    let mut pass = Pass {
        tables: &program.tables,
        span: Span::default(),
        main: Routine::new(Name::NONE, Type::VOID, 0, whole),
        function: None,
        functions: Vec::new(),
        variables: HashMap::new(),
        operands: Vec::new(),
        constructs: Vec::new(),
        exits: Vec::new(),
        labels: Labels::default(),
        pragmas: pragmas(&program.tables),
    };
    program.walk(0..program.ops.len(), |ops, spans| {
        pass.span = spans[0];
        match ops[0] {
            Op::Layout(layout) => pass.declaration(layout).and(Ok(1)),
            _ => pass.statement(ops, spans),
        }
    })?;
    if pass.function.is_some() || !pass.constructs.is_empty() || !pass.operands.is_empty() {
        return Err(program.stop(Refusal::Malformed("the program ends inside a construct")));
    }

    let Pass { mut main, functions, .. } = pass;
    let mut code = Fragment::default();
    if main.words > 0 {
        code = code.with("DSP", main.words);
    }
    main.code = code.then(main.code).then(Fragment::at(whole.last()).op("HALT"));
    let mut map = program.map();
    let routines = [main].into_iter().chain(functions).collect();
    let code = lay_out(routines, &NOTATION, &mut map).map_err(|refusal| program.stop(refusal))?;
    Ok(Assembly { text: format!("ASSEM\nBEGIN\n{code}END.\n"), map })
}

/// Where each `$O+` and `$O-` stands, and whether it is the first.
fn pragmas(tables: &Tables) -> Vec<(u32, bool)> {
    let all = tables.annotations().iter().filter(|it| it.op.topic == Annotation::PRAGMA);
    let ours = all.filter(|it| it.op.text.starts_with("$O"));
    ours.map(|it| (it.span.start, it.op.text == "$O+")).collect()
}

struct Pass<'a> {
    tables: &'a Tables,
    /// That of the record in hand.
    span: Span,
    main: Routine,
    /// The one that is open, and those that have ended.
    function: Option<Routine>,
    functions: Vec<Routine>,
    variables: HashMap<Name, Variable>,
    operands: Vec<Operand>,
    constructs: Vec<Construct>,
    /// The label after each loop that is open.
    exits: Vec<Label>,
    labels: Labels,
    pragmas: Vec<(u32, bool)>,
}

#[derive(Clone, Copy)]
enum Variable {
    Global(i32),
    Local(i32),
    /// The local holds its address.
    Indirect(i32),
}

impl Pass<'_> {
    fn declaration(&mut self, layout: Layout) -> Result {
        match layout {
            Layout::Variable { name, ty } => self.variable(name, ty),
            Layout::Routine { .. } => Ok(()),
            Layout::Body { .. } if self.function.is_some() => lacks("a routine inside another"),
            Layout::Body { name, signature, ending: Ending::Plain, .. } => {
                let (_, result) = self.tables.types.signature(signature).ok_or(MISPLACED)?;
                if result != Type::VOID {
                    self.check_size(result)?;
                }
                self.constructs.push(Construct::Body);
                self.function = Some(Routine::new(name, signature, 1, self.span));
                Ok(())
            }
            Layout::Parameter { name, ty, indirect, .. } => self.parameter(name, ty, indirect),
            Layout::EndBody => self.end_function(),
            _ => Err(super::program::unknown(layout.into())),
        }
    }

    /// No word is used twice, and each is zero when its function starts.
    fn variable(&mut self, name: Name, ty: Type) -> Result {
        self.check_size(ty)?;
        if !self.exits.is_empty() {
            return lacks("a variable that starts anew in each round of a loop");
        }
        let (variable, routine, n) = match &mut self.function {
            Some(function) => {
                let n = HEADER_WORDS + function.parameters + function.words;
                (Variable::Local(n), function, n)
            }
            None => {
                let n = self.main.words;
                (Variable::Global(n), &mut self.main, n)
            }
        };
        routine.words += 1;
        routine.note(name, ty, -1 - n, false, self.span);
        self.variables.insert(name, variable);
        Ok(())
    }

    fn parameter(&mut self, name: Name, ty: Type, indirect: bool) -> Result {
        self.check_size(ty)?;
        let function = self.function.as_mut().ok_or(MISPLACED)?;
        let n = HEADER_WORDS + function.parameters;
        function.parameters += 1;
        function.note(name, ty, -1 - n, indirect, self.span);
        self.variables
            .insert(name, if indirect { Variable::Indirect(n) } else { Variable::Local(n) });
        Ok(())
    }

    /// `DSP variables; body; RETV`, or `TRAP` in place of `RETV` if it should give a result.
    fn end_function(&mut self) -> Result {
        let Some(Construct::Body) = self.constructs.pop() else { return Err(MISPLACED) };
        let mut function = self.function.take().ok_or(MISPLACED)?;
        let is_void =
            matches!(self.tables.types.signature(function.signature), Some((_, Type::VOID)));
        let entry = Fragment::at(function.span).place([Label::Routine(function.name)]);
        let exit = Fragment::at(self.span.last()).op(if is_void { "RETV" } else { "TRAP" });
        function.code = entry.with("DSP", function.words).then(function.code).then(exit);
        function.span = self.span;
        self.functions.push(function);
        Ok(())
    }

    fn check_size(&self, ty: Type) -> Result {
        match self.tables.types.size(ty) {
            1 => Ok(()),
            _ => lacks(&format!("a value of type `{}`", self.tables.describe(ty))),
        }
    }

    /// An empty fragment for the instructions of the record in hand.
    fn code(&self) -> Fragment {
        Fragment::at(self.span)
    }

    /// Adds to the code of the routine. No operand may be waiting, since its code would come later.
    fn emit(&mut self, code: Fragment) -> Result {
        if !self.operands.is_empty() {
            return lacks("a command within an expression");
        }
        self.function.as_mut().unwrap_or(&mut self.main).code.append(code);
        Ok(())
    }

    /// Whether `$O+` holds here.
    fn is_tight(&self) -> bool {
        let before = self.pragmas.partition_point(|&(start, _)| start < self.span.start);
        self.pragmas[..before].last().is_some_and(|&(_, is_on)| is_on)
    }
}
