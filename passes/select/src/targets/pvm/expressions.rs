//! The templates of places and values.

use ir_formats::Primitive::{self, *};
use ir_formats::formats::Control;
use ir_formats::formats::ir5::Op::{self, Apply, Literal};
use ir_formats::{Name, Span, StringIndex, Type};

use super::statements::Construct;
use super::{Pass, Result, Variable};
use crate::targets::fragment::{Fragment, Label};
use crate::targets::program::{MISPLACED, Refusal, lacks, unknown};

pub enum Operand {
    /// The code of its address, and its number if it is a plain local.
    Place(Fragment, Option<i32>),
    Value(Fragment),
    /// `A && B` or `A || B`: its jump, and the label that is still to be placed after it.
    Chain(Fragment, &'static str, Label),
}

impl Pass<'_> {
    /// Translates the first records, and says how many.
    pub(super) fn expression(&mut self, ops: &[Op], spans: &[Span]) -> Result<usize> {
        use Control::{Choose, EndChoose, Otherwise};
        match *ops {
            // `&x[E]` is `&x; LDV; E; LDXA`.
            [Literal { value: 1 }, Apply { primitive: Element, .. }, Op::Dereference, ..] => {
                self.span = spans[1];
                let element = self.operands_and("LDXA", 2)?;
                self.operands.push(Operand::Place(element, None));
                Ok(3)
            }
            [Literal { value: 1 }, Apply { primitive: NewArray, .. }, ..] => {
                self.span = spans[1];
                self.operator("ANEW", 1).and(Ok(2))
            }
            [
                Literal { value: 0 },
                Literal { value: 255 },
                Apply { primitive: CheckRange, .. },
                ..,
            ] => {
                self.span = spans[2];
                self.operator("I2C", 1).and(Ok(3))
            }
            [Literal { value }, Apply { primitive: PutString, .. }, ..] => {
                self.put_string(value).and(Ok(2))
            }
            [Apply { primitive: primitive @ (Max | Min), .. }, ..] => {
                let same =
                    ops.iter().zip(spans).take_while(|&it| it == (&ops[0], &spans[0])).count();
                self.extreme(if primitive == Max { "MAX" } else { "MIN" }, 1 + same).and(Ok(same))
            }

            // In `A || B` the 1 has the span of the operator; in `A && true` it has its own.
            [Op::Control(Choose), Literal { value: 1 }, Op::Control(Otherwise), ..]
                if spans[0] == spans[1] =>
            {
                self.left_operand("BTRUE").and(Ok(3))
            }
            [Op::Control(Choose), ..] => self.left_operand("BFALSE").and(Ok(1)),
            [Op::Control(Otherwise), Literal { value: 0 }, Op::Control(EndChoose), ..] => {
                self.right_operand("BFALSE").and(Ok(3))
            }
            [Op::Control(EndChoose), ..] => self.right_operand("BTRUE").and(Ok(1)),
            _ => self.one_record(ops[0]).and(Ok(1)),
        }
    }

    fn one_record(&mut self, op: Op) -> Result {
        let value = match op {
            Literal { value } => self.code().with("LDC", value),
            Op::Place { name } => return self.place(name),
            Op::Address => self.pop_place()?.0,
            Op::Fetch { ty } => {
                self.check_size(ty)?;
                match self.pop_place()? {
                    (_, Some(n)) if self.is_tight() => tight(self.code(), LDL, n),
                    (address, _) => self.code().then(address).op("LDV"),
                }
            }
            Op::Call { name, signature } => return self.call(name, signature),
            Apply { primitive: Id | Skip, .. } => return Ok(()),
            Apply { primitive, count } => match instruction(primitive) {
                Some(mnemonic) if primitive.gives() == 1 => self.operands_and(mnemonic, count)?,
                Some(mnemonic) => {
                    let command = self.operands_and(mnemonic, count)?;
                    return self.emit(command);
                }
                None => return Err(unknown(op)),
            },
            _ => return Err(unknown(op)),
        };
        self.operands.push(Operand::Value(value));
        Ok(())
    }

    /// `LDA n` or `LDGA n`
    pub(super) fn place(&mut self, name: Name) -> Result {
        let place = match self.variables.get(&name) {
            Some(&Variable::Global(n)) => Operand::Place(self.code().with("LDGA", n), None),
            Some(&Variable::Local(n)) => Operand::Place(self.code().with("LDA", n), Some(n)),
            Some(&Variable::Indirect(n)) => {
                Operand::Place(self.code().with("LDA", n).op("LDV"), None)
            }
            None => return Err(Refusal::Malformed("this name has not been declared as a place")),
        };
        self.operands.push(place);
        Ok(())
    }

    /// `A; B; op`
    fn operands_and(&mut self, mnemonic: &'static str, count: u32) -> Result<Fragment> {
        let operands = self.pop_values(count as usize)?;
        Ok(operands.into_iter().fold(self.code(), Fragment::then).op(mnemonic))
    }

    fn operator(&mut self, mnemonic: &'static str, count: u32) -> Result {
        let value = self.operands_and(mnemonic, count)?;
        self.operands.push(Operand::Value(value));
        Ok(())
    }

    /// `A; B; MAX; C; MAX`
    fn extreme(&mut self, mnemonic: &'static str, count: usize) -> Result {
        let mut code = self.code();
        for (index, operand) in self.pop_values(count)?.into_iter().enumerate() {
            code = if index == 0 { code.then(operand) } else { code.then(operand).op(mnemonic) };
        }
        self.operands.push(Operand::Value(code));
        Ok(())
    }

    /// `A && B && C` is `A; BFALSE x; B; BFALSE x; C; x:`. For `||` the jump is `BTRUE`.
    fn left_operand(&mut self, jump: &'static str) -> Result {
        let (left, exit) = match self.operands.pop() {
            Some(Operand::Chain(code, same, exit)) if same == jump => (code, exit),
            operand => (value_of(operand)?, self.labels.fresh()),
        };
        self.operands.push(Operand::Chain(self.code().then(left).jump(jump, exit), jump, exit));
        self.constructs.push(Construct::Lazy(jump));
        Ok(())
    }

    fn right_operand(&mut self, jump: &'static str) -> Result {
        if !matches!(self.constructs.pop(), Some(Construct::Lazy(same)) if same == jump) {
            return Err(MISPLACED);
        }
        let right = self.pop_value()?;
        let Some(Operand::Chain(left, ..)) = self.operands.last_mut() else {
            return Err(MISPLACED);
        };
        left.append(right);
        Ok(())
    }

    /// `FHDR; arguments; CALL f`
    fn call(&mut self, name: Name, signature: Type) -> Result {
        let (parameters, result) = self.tables.types.signature(signature).ok_or(MISPLACED)?;
        if self.variables.contains_key(&name) {
            return lacks("a routine as an argument");
        }
        let arguments = self.pop_values(parameters.len())?;
        let call = arguments.into_iter().fold(self.code().op("FHDR"), Fragment::then);
        let call = call.jump("CALL", Label::Routine(name));
        if result == Type::VOID {
            return self.emit(call);
        }
        self.operands.push(Operand::Value(call));
        Ok(())
    }

    /// `PRNS "text"`
    fn put_string(&mut self, index: i32) -> Result {
        if !self.tables.has(ir_formats::declare::Table::String, index.into()) {
            return Err(Refusal::Malformed("the string table has no such entry"));
        }
        let mut text = String::new();
        for character in self.tables.string(StringIndex(index as u32)).chars() {
            match character {
                '\u{8}' => text += "\\b",
                '\u{c}' => text += "\\f",
                '\t' | '\n' | '\r' | '\\' | '"' | '\'' => text.extend(character.escape_default()),
                _ => text.push(character),
            }
        }
        self.emit(self.code().with("PRNS", format!("\"{text}\"")))
    }

    pub(super) fn pop_value(&mut self) -> Result<Fragment> {
        value_of(self.operands.pop())
    }

    /// In the order of their records.
    pub(super) fn pop_values(&mut self, count: usize) -> Result<Vec<Fragment>> {
        let mut values = (0..count).map(|_| self.pop_value()).collect::<Result<Vec<_>>>()?;
        values.reverse();
        Ok(values)
    }

    pub(super) fn pop_place(&mut self) -> Result<(Fragment, Option<i32>)> {
        match self.operands.pop() {
            Some(Operand::Place(address, local)) => Ok((address, local)),
            _ => Err(Refusal::Malformed("this record needs a place before it")),
        }
    }
}

fn value_of(operand: Option<Operand>) -> Result<Fragment> {
    match operand {
        Some(Operand::Value(code)) => Ok(code),
        Some(Operand::Chain(code, _, exit)) => Ok(code.place([exit])),
        _ => Err(Refusal::Malformed("this record needs a value before it")),
    }
}

/// The instructions of `$O+`, each with its forms of one word.
const LDL: [&str; 5] = ["LDL_0", "LDL_1", "LDL_2", "LDL_3", "LDL"];
pub const STL: [&str; 5] = ["STL_0", "STL_1", "STL_2", "STL_3", "STL"];

pub fn tight(code: Fragment, [short @ .., long]: [&'static str; 5], n: i32) -> Fragment {
    match short.get(n as usize) {
        Some(short) => code.op(short),
        None => code.with(long, n),
    }
}

/// The instruction that does just what a primitive does.
fn instruction(primitive: Primitive) -> Option<&'static str> {
    Some(match primitive {
        AddWrap => "ADD",
        SubWrap => "SUB",
        Mult => "MUL",
        DivWrap => "DIV",
        Rem => "REM",
        NegWrap => "NEG",
        Eq => "CEQ",
        Ne => "CNE",
        Lt => "CLT",
        Le => "CLE",
        Gt => "CGT",
        Ge => "CGE",
        And => "AND",
        Or => "OR",
        Not => "NOT",
        GetWordInteger => "INPI",
        GetWordAnswer => "INPB",
        GetByte => "INPC",
        SkipLine => "INPL",
        PutSpacedInteger => "PRNI",
        PutPaddedBoolean => "PRNB",
        PutByte => "PRNC",
        Puteol => "PRNL",
        DumpStack => "STACK",
        _ => return None,
    })
}
