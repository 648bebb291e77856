//! Keeps variables in registers. Cranelift decides which registers; here they are just values.
//!
//! Every variable has its home in the store, and a register is a cache of that. A *dirty* one is newer
//! than its home. It is stored before anything may read the home, and forgotten before anything may
//! write there, so no two that are held overlap, and a dirty one has no alias that is held.

use cranelift_codegen::ir::types::{F64, I32, I64};
use cranelift_codegen::ir::{InstBuilder, MemFlags, Value};
use septet_form::{Area, Operand, Place, Reach, RealOperand, Usage, Variable, Words};

use super::Lowerer;
use super::numbers::Number;
use super::reals::Chain;

/// Beyond this many, the variable that has been held longest goes home.
const MOST_HELD: usize = 32;

#[derive(Clone, Copy)]
pub struct Held {
    pub variable: Variable,
    pub number: Number,
    pub dirty: bool,
}

/// What is in registers at one point of the code.
#[derive(Clone)]
pub struct State {
    pub held: Vec<Held>,
    /// One more than the steps that may still be taken.
    pub fuel: Value,
    /// How many of those steps are known to be there.
    pub assured: u32,
    pub chain: Option<Chain>,
}

impl State {
    pub fn new(fuel: Value) -> State {
        State { held: Vec::new(), fuel, assured: 0, chain: None }
    }

    pub fn find(&self, variable: Variable) -> Option<Held> {
        self.held.iter().find(|held| held.variable == variable).copied()
    }

    /// Notes that a value has been found to lie in a range.
    pub fn narrow(&mut self, value: Value, low: i64, high: i64) {
        for held in self.held.iter_mut().filter(|held| held.number.value == value) {
            held.number = held.number.narrowed(low, high);
        }
    }
}

impl Lowerer<'_> {
    pub fn operand(&mut self, operand: Operand) -> Number {
        match operand {
            Operand::Constant(constant) => self.constant(constant.into()),
            Operand::Address(d) => {
                let sum = self.add_constant(self.base(Area::Frame), d.into());
                self.wrap(sum)
            }
            Operand::Outer(links) => self.base(Area::Outer(links)),
            Operand::At(Place::Slot(d)) if self.has_base(Area::Via(d)) => self.base(Area::Via(d)),
            Operand::At(place) => self.read(self.variable(place, false)),
        }
    }

    pub fn real(&mut self, operand: RealOperand) -> Value {
        match operand {
            RealOperand::At(place) => self.read(self.variable(place, true)).value,
            RealOperand::Constant(words) => {
                self.code.ins().f64const(f64::from(ir_formats::arithmetic::Real(words)))
            }
        }
    }

    fn variable(&self, place: Place, real: bool) -> Variable {
        let Words { area, start, .. } = self.analysis().piece.frame.words(place, 1);
        Variable { area, offset: start, real }
    }

    pub fn read(&mut self, variable: Variable) -> Number {
        if let Some(held) = self.state.find(variable) {
            return held.number;
        } else if let Some(number) = self.convert(variable) {
            return number;
        }
        let words = variable.words();
        self.flush(|other| other.aliases(words));
        self.evict(|other| other.overlaps(words));
        let number = self.load_variable(variable);
        self.hold(Held { variable, number, dirty: false });
        number
    }

    /// Makes a real of two words that are held, or takes a word from a real that is.
    fn convert(&mut self, variable: Variable) -> Option<Number> {
        let find = |distance, real| {
            let other = Variable { offset: variable.offset + distance, real, ..variable };
            self.state.find(other).map(|held| held.number)
        };
        if variable.real {
            let (low, high) = (find(0, false)?, find(1, false)?);
            let bits = match (low.constant(), high.constant()) {
                (Some(low), Some(high)) => {
                    let real = f64::from_bits((high << 32 | low & 0xffff_ffff) as u64);
                    return Some(Number::word(self.code.ins().f64const(real)));
                }
                _ => {
                    let low = self.code.ins().band_imm(low.value, 0xffff_ffff);
                    let high = self.code.ins().ishl_imm(high.value, 32);
                    self.code.ins().bor(low, high)
                }
            };
            return Some(Number::word(self.code.ins().bitcast(F64, MemFlags::new(), bits)));
        }
        let (real, shift) = find(0, true).map(|it| (it, 0)).or(find(-1, true).map(|it| (it, 32)))?;
        let bits = self.code.ins().bitcast(I64, MemFlags::new(), real.value);
        let bits = self.code.ins().ushr_imm(bits, shift);
        let word = self.code.ins().ireduce(I32, bits);
        Some(self.widen(word))
    }

    pub fn write(&mut self, variable: Variable, number: Number) {
        let words = variable.words();
        self.state.held.retain(|held| !words.contains(held.variable.words()));
        self.evict(|other| other.overlaps(words) || other.aliases(words));
        self.hold(Held { variable, number, dirty: true });
    }

    fn hold(&mut self, held: Held) {
        if self.state.held.len() >= MOST_HELD {
            let oldest = self.state.held[0].variable.words();
            self.evict(|words| words == oldest);
        }
        self.state.held.push(held);
    }

    /// Stores those of the chosen variables that are dirty.
    pub fn flush(&mut self, chosen: impl Fn(Words) -> bool) {
        for index in 0..self.state.held.len() {
            let Held { variable, number, dirty } = self.state.held[index];
            if dirty && chosen(variable.words()) {
                self.store_variable(variable, number.value);
                self.state.held[index].dirty = false;
            }
        }
    }

    /// Sends the chosen variables home.
    pub fn evict(&mut self, chosen: impl Fn(Words) -> bool) {
        self.flush(&chosen);
        self.state.held.retain(|held| !chosen(held.variable.words()));
    }

    /// Before the store is read or written by something that does not look in registers.
    pub fn prepare(&mut self, usage: &Usage) {
        let touched = |reaches: &[Reach], words| reaches.iter().any(|reach| reach.touches(words));
        self.flush(|words| touched(&usage.observed, words));
        self.evict(|words| touched(&usage.changed, words));
    }

    /// Forgets the slots from this one up, without storing them.
    pub fn pop_to(&mut self, height: i64) {
        let popped = Words { area: Area::Frame, start: height, end: i64::MAX };
        self.state.held.retain(|held| !popped.contains(held.variable.words()));
        self.evict(|words| words.overlaps(popped));
    }

    /// Forgets the slots that are dead just before a line.
    pub fn forget_the_dead(&mut self, index: usize) {
        let liveness = &self.analysis().liveness;
        self.state.held.retain(|held| liveness.is_live(held.variable, index));
    }
}
