//! The templates of statements.

use ir_formats::Primitive::{self, AddWrap, CheckRange, Ge, Le, Ne, SubWrap};
use ir_formats::Span;
use ir_formats::formats::Control;
use ir_formats::formats::ir5::Op::{self, Apply, Assign, FetchAgain, Literal};

use super::expressions::{Operand, STL, tight};
use super::{Pass, Result};
use crate::targets::fragment::{Fragment, Label};
use crate::targets::program::{MISPLACED, unknown};

pub enum Construct {
    Body,
    /// A branch of an `if`, and the label after it.
    Branch(Label),
    /// The start of a loop, and its keyword.
    Loop(Label, Span),
    /// The start of the body of a `for`, and the instruction that goes back to it.
    For(Label, &'static str),
    /// The right operand of `&&` or `||`, and the jump before it.
    Lazy(&'static str),
}

impl Pass<'_> {
    /// Translates the first records, and says how many.
    pub(super) fn statement(&mut self, ops: &[Op], spans: &[Span]) -> Result<usize> {
        use Control::{Choose, EndChoose, EndLoop, Otherwise, While};
        match *ops {
            [FetchAgain { .. }, Literal { value: 1 }, Apply { primitive, .. }, ref rest @ ..] => {
                return self.increment(primitive, rest).map(|more| 3 + more);
            }
            [Op::Control(While), Op::Control(EndLoop), ..] if !self.starts_loop(spans[0]) => {
                return self.end_do_while().and(Ok(2));
            }
            [Op::Control(Choose | Otherwise | EndChoose), ..] => {
                return self.expression(ops, spans);
            }
            [Op::Control(control), ..] => self.control(control)?,
            [Op::For { enter: Le, again: Ne, step: AddWrap }, ..] => {
                self.start_for("SFU", "EFU")?
            }
            [Op::For { enter: Ge, again: Ne, step: SubWrap }, ..] => {
                self.start_for("SFD", "EFD")?
            }
            [Assign { count: 1 }, ..] => {
                let value = self.pop_value()?;
                self.assign(value)?;
            }
            [Assign { count }, ..] => self.assign_several(count as usize)?,
            // Locating a plain variable has no effect, so it may as well come first.
            [Op::Place { name }, Op::Store, ..] => {
                let value = self.pop_value()?;
                self.place(name)?;
                self.span = spans[1];
                return self.assign(value).and(Ok(2));
            }
            [Op::Initialize { name, ty } | Op::Constant { name, ty }, ..] => {
                let value = self.pop_value()?;
                self.variable(name, ty)?;
                self.place(name)?;
                self.assign(value)?;
            }
            _ => return self.expression(ops, spans),
        }
        Ok(1)
    }

    /// `&P; E; STO`. Under `$O+`, for a plain local, `E; STL n`.
    fn assign(&mut self, value: Fragment) -> Result {
        let code = match self.pop_place()? {
            (_, Some(n)) if self.is_tight() => tight(self.code().then(value), STL, n),
            (address, _) => self.code().then(address).then(value).op("STO"),
        };
        self.emit(code)
    }

    /// `&P; &Q; E; F; STON 2`
    fn assign_several(&mut self, count: usize) -> Result {
        let values = self.pop_values(count)?;
        let places = (0..count).map(|_| Ok(self.pop_place()?.0)).collect::<Result<Vec<_>>>()?;
        let operands = places.into_iter().rev().chain(values);
        self.emit(operands.fold(self.code(), Fragment::then).with("STON", count))
    }

    /// `&P; INC`, or `DEC`; for a character, `INCC` or `DECC`. Says how many of `rest` belong to it.
    fn increment(&mut self, step: Primitive, rest: &[Op]) -> Result<usize> {
        let [for_integer, for_character] = match step {
            AddWrap => ["INC", "INCC"],
            SubWrap => ["DEC", "DECC"],
            primitive => return Err(unknown(Apply { primitive, count: 2 })),
        };
        let (mnemonic, taken) = match rest {
            [Assign { count: 1 }, ..] => (for_integer, 1),
            [
                Literal { value: 0 },
                Literal { value: 255 },
                Apply { primitive: CheckRange, .. },
                Assign { count: 1 },
                ..,
            ] => (for_character, 4),
            _ => return Err(MISPLACED),
        };
        let (address, _) = self.pop_place()?;
        self.emit(self.code().then(address).op(mnemonic)).and(Ok(taken))
    }

    fn control(&mut self, control: Control) -> Result {
        let code = self.code();
        let code = match control {
            Control::Block | Control::EndBlock => return Ok(()),

            // `C; BZE f; S; BRN x; f: T; x:`
            Control::If => {
                let otherwise = self.labels.fresh();
                self.constructs.push(Construct::Branch(otherwise));
                code.then(self.pop_value()?).jump("BZE", otherwise)
            }
            Control::Else => {
                let (otherwise, end) = (self.close_branch()?, self.labels.fresh());
                self.constructs.push(Construct::Branch(end));
                code.jump("BRN", end).place([otherwise])
            }
            Control::EndIf => code.place([self.close_branch()?]),

            // `s: C; BZE x; S; BRN s; x:`
            Control::Loop => {
                let start = self.labels.fresh();
                self.constructs.push(Construct::Loop(start, self.span));
                self.exits.push(self.labels.fresh());
                code.place([start])
            }
            Control::While => code.then(self.pop_value()?).jump("BZE", self.exit()?),
            Control::Until => code.then(self.pop_value()?).op("NOT").jump("BZE", self.exit()?),
            Control::EndLoop => {
                let Some(Construct::Loop(start, _)) = self.constructs.pop() else {
                    return Err(MISPLACED);
                };
                code.jump("BRN", start).place(self.exits.pop())
            }
            Control::EndFor => {
                let Some(Construct::For(body, again)) = self.constructs.pop() else {
                    return Err(MISPLACED);
                };
                code.jump(again, body).place(self.exits.pop()).with("DSP", -3)
            }

            Control::Break => code.jump("BRN", self.exit()?),
            Control::Halt => code.op("HALT"),
            Control::Return => code.op("RETV"),
            // The result is local 0.
            Control::ReturnValue => {
                let value = self.pop_value()?;
                self.operands.push(Operand::Place(self.code().with("LDA", 0), Some(0)));
                self.assign(value)?;
                code.op("RET")
            }
            _ => return Err(unknown(control.into())),
        };
        self.emit(code)
    }

    /// Whether the open loop starts with this keyword. The `while` of a `do` comes later.
    fn starts_loop(&self, keyword: Span) -> bool {
        matches!(self.constructs.last(), Some(&Construct::Loop(_, first)) if first == keyword)
    }

    /// `s: S; C; NOT; BZE s; x:`
    fn end_do_while(&mut self) -> Result {
        let Some(Construct::Loop(start, _)) = self.constructs.pop() else { return Err(MISPLACED) };
        let test = self.code().then(self.pop_value()?).op("NOT").jump("BZE", start);
        let code = test.place(self.exits.pop());
        self.emit(code)
    }

    /// `&i; A; B; SFU x; b: S; EFU b; x: DSP -3`
    fn start_for(&mut self, enter: &'static str, again: &'static str) -> Result {
        let bounds = self.pop_values(2)?;
        let (counter, _) = self.pop_place()?;
        let (body, exit) = (self.labels.fresh(), self.labels.fresh());
        self.constructs.push(Construct::For(body, again));
        self.exits.push(exit);
        let heading = bounds.into_iter().fold(self.code().then(counter), Fragment::then);
        self.emit(heading.jump(enter, exit).place([body]))
    }

    fn close_branch(&mut self) -> Result<Label> {
        match self.constructs.pop() {
            Some(Construct::Branch(label)) => Ok(label),
            _ => Err(MISPLACED),
        }
    }

    fn exit(&self) -> Result<Label> {
        self.exits.last().copied().ok_or(MISPLACED)
    }
}
