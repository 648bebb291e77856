//! The textual TAM of HMTC, the MiniTriangle compiler of the University of Nottingham.
//!
//! Its frames are the book's, so the usual pass 6 selects the code, and this only spells it in
//! HMTC's smaller set of instructions. A label takes a code address there, as an instruction does.

use std::collections::HashMap;

use ir_formats::Primitive::{self, *};
use ir_formats::formats::code::{self, Register};
use ir_formats::formats::ir6::{Label, Op};
use ir_formats::formats::{Control, Ending, Layout, ir5};
use ir_formats::stream::Carried;
use ir_formats::tables::Shape;
use ir_formats::{Diagnostic, Record, SourceMap, Span};

use super::Assembly;
use super::program::{Program, Refusal, Stop, lacks, unknown};

/// `stream` is the program as it was read.
pub fn translate(program: &Program<ir5::Op>, mut stream: &[u8]) -> Result<Assembly, Stop> {
    program.walk(0..program.ops.len(), |ops, _| check(ops[0], program).and(Ok(1)))?;
    let mut selected = Vec::new();
    crate::run(&mut stream, &mut selected)?;
    let selected = Program::<Op>::read(&selected)?;
    if selected.tables.errors() > 0 {
        let entries = selected.carried.into_iter().filter_map(|carried| match carried {
            Carried::Entry(entry) => Diagnostic::from_entry(entry),
            _ => None,
        });
        return Err(Stop::Rejected(entries.collect()));
    }

    let mut writer = Writer {
        text: String::new(),
        map: selected.map(),
        span: Span::default(),
        routines: routines(&selected),
        height: 0,
        heights: HashMap::new(),
        open: Vec::new(),
        checks: 0,
    };
    selected.walk(0..selected.ops.len(), |ops, spans| writer.spell(ops, spans))?;
    Ok(Assembly { text: writer.text, map: writer.map })
}

/// This cannot wait for .ir6, where `add` may be Triangle's checked `+` or only part of an address.
fn check(op: ir5::Op, program: &Program<ir5::Op>) -> Result<(), Refusal> {
    use ir5::Op::*;
    let is_known = match op {
        Apply { primitive, .. } => {
            ![Add, Mult].contains(&primitive) && spelling(primitive).is_some()
        }
        Index { array } => matches!(program.tables.types.shape(array), Shape::Array { low: 0, .. }),
        Layout(self::Layout::Body { ending, .. }) => ending == Ending::Plain,
        Layout(self::Layout::Component { .. }) | Control(self::Control::Case) => false,
        Layout(_) | Control(_) | Literal { .. } | Place { .. } | Fetch { .. } | Offset { .. } => {
            true
        }
        Address | Store | Aggregate { .. } | Call { .. } | Constant { .. } | Initialize { .. } => {
            true
        }
        _ => false,
    };
    if is_known { Ok(()) } else { Err(unknown(op)) }
}

/// The instructions for a primitive. The library has no routine that `Skip` or `Id` would need.
fn spelling(primitive: Primitive) -> Option<&'static [&'static str]> {
    Some(match primitive {
        Add | AddWrap => &["ADD"],
        SubWrap => &["SUB"],
        Mult | MultWrap => &["MUL"],
        DivFloor => &["DIV"],
        NegWrap => &["NEG"],
        Power => &["CALL pow"],
        Lt => &["LSS"],
        Le => &["GTR", "NOT"],
        Gt => &["GTR"],
        Ge => &["LSS", "NOT"],
        Eq => &["EQL"],
        Ne => &["EQL", "NOT"],
        And => &["AND"],
        Or => &["OR"],
        Not => &["NOT"],
        GetintLine => &["CALL getint"],
        Get => &["CALL getchr"],
        PutintLine => &["PUTINT"],
        Put => &["PUTCHR"],
        Skip | Id => &[],
        _ => return None,
    })
}

/// By its first label: the name of each routine, and by how much a call changes the stack.
fn routines(program: &Program<Op>) -> HashMap<Label, (String, i64)> {
    let tables = &program.tables;
    let starts = program.ops.windows(2).filter_map(|pair| match *pair {
        [Op::Routine { name, signature, .. }, Op::Label { label }] => {
            let (_, result) = tables.types.signature(signature)?;
            let takes = tables.types.argument_words(signature) as i64;
            let name = tables.spell(name).replace(|it: char| !it.is_ascii_alphanumeric(), "");
            Some((label, (name, i64::from(tables.types.size(result)) - takes)))
        }
        _ => None,
    });
    starts.collect()
}

struct Writer {
    text: String,
    map: SourceMap,
    /// That of the record in hand.
    span: Span,
    routines: HashMap<Label, (String, i64)>,
    /// The words above the links of the frame: now, and at each label that has been jumped to.
    height: i64,
    heights: HashMap<Label, i64>,
    /// The routine and the locals that have not ended, as places among the map's records.
    open: Vec<usize>,
    /// How many subscripts have been checked.
    checks: u32,
}

impl Writer {
    /// Spells the first records, and says how many.
    fn spell(&mut self, ops: &[Op], spans: &[Span]) -> Result<usize, Refusal> {
        self.span = spans[0];
        match *ops {
            [Op::Loadl { d }, Op::Primitive { primitive: CheckIndex }, ..] => self.check_index(d),
            [Op::Loadl { d: 1 }, Op::Primitive { primitive: primitive @ (Eq | Ne) }, ..] => {
                self.primitive(primitive)?;
                self.height -= 1;
            }
            _ => return self.one_record(ops[0]).and(Ok(1)),
        }
        Ok(2)
    }

    fn one_record(&mut self, op: Op) -> Result<(), Refusal> {
        match op {
            Op::Load { n: 0, .. } | Op::Store { n: 0, .. } | Op::Push { d: 0 } => {}
            Op::Load { n: 1, d, r } => self.access("LOAD", d, r),
            Op::Store { n: 1, d, r } => self.access("STORE", d, r),
            Op::Load { n, d, r } => {
                self.address(d, r);
                self.write(&format!("LOADIB {n}"));
            }
            Op::Store { n, d, r } => {
                self.address(d, r);
                self.write(&format!("STOREIB {n}"));
            }
            Op::Loada { d, r } => self.address(d, r),
            Op::Loadi { n: 0 } | Op::Storei { n: 0 } => self.write("POP 0 1"),
            Op::Loadi { n: 1 } => self.write("LOADI 0"),
            Op::Storei { n: 1 } => self.write("STOREI 0"),
            Op::Loadi { n } => self.write(&format!("LOADIB {n}")),
            Op::Storei { n } => self.write(&format!("STOREIB {n}")),
            Op::Loadl { d } => self.write(&format!("LOADL {d}")),
            Op::Push { d: 1 } => self.write("LOADL 0"),
            Op::Push { d } => self.write(&format!("LOADLB 0 {d}")),
            Op::Pop { n, d } => self.write(&format!("POP {n} {d}")),
            Op::Call { link: Register::SB, label } => self.go("CALL", label),
            Op::Call { link, label } => {
                self.address(0, link);
                self.go("LOADCA", label);
                self.write("CALLI");
            }
            // HMTC's `RETURN` expects the result to lie directly on the links.
            Op::Return { n, d } => {
                if self.height > n.into() {
                    self.write(&format!("POP {n} {}", self.height - i64::from(n)));
                }
                self.write(&format!("RETURN {n} {d}"));
            }
            Op::Jump { label } => self.go("JUMP", label),
            Op::Jumpif { n: 0, label } => self.go("JUMPIFZ", label),
            Op::Jumpif { n: 1, label } => self.go("JUMPIFNZ", label),
            Op::Label { label } => self.write_label(&self.name(label)),
            Op::Halt => self.write("HALT"),
            Op::Primitive { primitive: Eq | Ne } => return lacks("comparing arrays or records"),
            Op::Primitive { primitive } => self.primitive(primitive)?,
            Op::Routine { .. } | Op::EndRoutine | Op::Local { .. } | Op::EndLocals { .. } => {
                self.note(op);
            }
            _ => return lacks("a routine as an argument"),
        }
        self.follow_height(op);
        Ok(())
    }

    fn follow_height(&mut self, op: Op) {
        self.height += match op {
            Op::Load { n, .. } | Op::Push { d: n } => n.into(),
            Op::Store { n, .. } | Op::Pop { d: n, .. } => -i64::from(n),
            Op::Loadi { n } => i64::from(n) - 1,
            Op::Storei { n } => -i64::from(n) - 1,
            Op::Loada { .. } | Op::Loadl { .. } => 1,
            Op::Jumpif { .. } => -1,
            Op::Primitive { primitive } => {
                i64::from(primitive.gives()) - i64::from(primitive.takes())
            }
            Op::Call { label, .. } => self.routines.get(&label).map_or(0, |routine| routine.1),
            _ => 0,
        };
        match op {
            Op::Routine { .. } => self.height = 0,
            Op::Jump { label } | Op::Jumpif { label, .. } => {
                self.heights.insert(label, self.height);
            }
            Op::Label { label } => self.height = *self.heights.get(&label).unwrap_or(&self.height),
            _ => {}
        }
    }

    fn primitive(&mut self, primitive: Primitive) -> Result<(), Refusal> {
        let instructions = spelling(primitive);
        for instruction in
            instructions.ok_or_else(|| unknown(ir5::Op::Apply { primitive, count: 0 }))?
        {
            self.write(instruction);
        }
        Ok(())
    }

    /// Leaves the subscript on the stack, for the address or for the library's `ixerror`.
    fn check_index(&mut self, length: i32) {
        self.checks += 1;
        let fine = format!("#{}_in_range", self.checks);
        let (last, jump) = (format!("LOADL {}", length.wrapping_sub(1)), format!("JUMPIFZ {fine}"));
        let below = ["LOAD [ST - 1]", "LOADL 0", "LSS"];
        let above = ["LOAD [ST - 2]", &last, "GTR"];
        for instruction in below.into_iter().chain(above).chain(["OR", &jump, "CALL ixerror"]) {
            self.write(instruction);
        }
        self.write_label(&fine);
    }

    /// `LOAD` or `STORE` of one word.
    fn access(&mut self, mnemonic: &str, d: i32, r: Register) {
        match self.outer_frame(r) {
            true => self.write(&format!("{mnemonic}I {d}")),
            false => self.write(&format!("{mnemonic} {}", relative(d, r))),
        }
    }

    fn address(&mut self, d: i32, r: Register) {
        if !self.outer_frame(r) {
            self.write(&format!("LOADA {}", relative(d, r)));
        } else if d != 0 {
            self.write(&format!("LOADL {d}"));
            self.write("ADD");
        }
    }

    /// HMTC has no registers L1, L2 and so on. For one of those this follows the static links.
    fn outer_frame(&mut self, r: Register) -> bool {
        let links = r.links().unwrap_or(0);
        for link in 0..links {
            self.write(if link == 0 { "LOAD [LB + 0]" } else { "LOADI 0" });
        }
        links > 0
    }

    fn name(&self, label: Label) -> String {
        match self.routines.get(&label) {
            Some((name, _)) => format!("#{}_{name}", label.0),
            None => format!("#{}", label.0),
        }
    }

    fn go(&mut self, mnemonic: &str, label: Label) {
        self.write(&format!("{mnemonic} {}", self.name(label)));
    }

    /// In HMTC's columns.
    fn write(&mut self, instruction: &str) {
        self.text += &match instruction.split_once(' ') {
            Some((mnemonic, operands)) => format!("        {mnemonic:12}{operands}\n"),
            None => format!("        {instruction}\n"),
        };
        self.map.spans.push(self.span);
    }

    fn write_label(&mut self, name: &str) {
        self.text += &format!("{name}:\n");
        self.map.spans.push(self.span);
    }

    /// Makes the tables for the debugger, as pass 7 would.
    fn note(&mut self, op: Op) {
        let here = self.map.spans.len() as u32;
        let (start, end) = (here, u32::MAX);
        let started = match op {
            Op::Routine { name, signature, level } => {
                code::Op::Routine { name, signature, level, start, end }
            }
            Op::Local { name, ty, offset, indirect } => {
                code::Op::Local { name, ty, offset, indirect, start, end }
            }
            Op::EndLocals { count } => return self.end_latest(count as usize, here),
            _ => return self.end_latest(self.open.len(), here),
        };
        self.open.push(self.map.records.len());
        self.map.records.push(Record { op: started, span: self.span });
    }

    fn end_latest(&mut self, count: usize, here: u32) {
        for at in self.open.drain(self.open.len().saturating_sub(count)..) {
            if let code::Op::Routine { end, .. } | code::Op::Local { end, .. } =
                &mut self.map.records[at].op
            {
                *end = here;
            }
        }
    }
}

/// `[LB - 1]`
fn relative(d: i32, r: Register) -> String {
    format!("[{r} {} {}]", if d < 0 { '-' } else { '+' }, d.unsigned_abs())
}
