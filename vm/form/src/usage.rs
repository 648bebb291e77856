//! What each operation reads and writes.

use ir_formats::Primitive;

use crate::addresses::Addresses;
use crate::{
    Area, Blocks, Effect, Exposed, Frame, Line, Location, Op, Operand, Piece, Place, Reach,
    RealOperand, Spot, Summary, Value, Variable, Words,
};

#[derive(Clone, Debug, Default)]
pub struct Usage {
    /// The variables that the operation names.
    pub read: Vec<Variable>,
    pub assigned: Vec<Variable>,
    /// What it may read and write in the store itself.
    pub observed: Vec<Reach>,
    pub changed: Vec<Reach>,
    /// The slots from here up hold nothing afterwards but the result.
    pub dead_from: Option<i64>,
    /// The height of the stack, if another engine or process goes on here, and may read any slot.
    pub left_at: Option<i64>,
    /// Where its location leads, if it loads or stores at one.
    pub spot: Option<Spot>,
    /// The routine that it calls, if that is known.
    pub callee: Option<u32>,
}

impl Usage {
    pub fn all_read(&self) -> impl Iterator<Item = Reach> {
        let named = self.read.iter().map(|variable| Reach::Words(variable.words()));
        named.chain(self.observed.iter().copied())
    }

    pub fn all_written(&self) -> impl Iterator<Item = Reach> {
        let named = self.assigned.iter().map(|variable| Reach::Words(variable.words()));
        named.chain(self.changed.iter().copied())
    }

    pub fn known_words(&self) -> impl Iterator<Item = Words> {
        self.all_read().chain(self.all_written()).filter_map(|reach| match reach {
            Reach::Words(words) if words.start < words.end => Some(words),
            _ => None,
        })
    }
}

pub fn of_each_line(
    piece: &Piece,
    blocks: &Blocks,
    has_reals: bool,
    callees: impl Fn(u32) -> Option<Summary>,
) -> Vec<Usage> {
    let mut addresses = Addresses::new(piece);
    let mut usages: Vec<Usage> = Vec::new();
    for (index, &line) in piece.lines.iter().enumerate() {
        let (frame, usage) = (piece.frame, Usage::default());
        let mut survey = Survey { frame, has_reals, addresses: &addresses, line, usage };
        survey.operation(&callees);
        let mut usage = survey.usage;
        // After a failure the plain engine repeats the whole instruction, with all its operands.
        if index > 0 && piece.lines[index - 1].address == line.address && may_fail(line.op) {
            usage.read.extend(&usages[index - 1].read);
        }

        let dead_from = usage.dead_from.unwrap_or(i64::MAX);
        let changed =
            |slot: Words| slot.start >= dead_from || usage.all_written().any(|it| it.touches(slot));
        match line.op {
            Op::Label { .. } if !blocks.merely_continues(&piece.lines, index, piece.start) => {
                addresses.forget(|_| true);
            }
            Op::Assign { to, value, .. } => addresses.assign(to, value, changed),
            _ => addresses.forget(changed),
        }
        usages.push(usage);
    }
    usages
}

fn may_fail(op: Op) -> bool {
    matches!(op, Op::Assign { .. } | Op::Store { .. } | Op::StoreBlock { .. })
}

/// Gathers the usage of one line.
struct Survey<'a> {
    frame: Frame,
    has_reals: bool,
    addresses: &'a Addresses,
    line: Line,
    usage: Usage,
}

impl Survey<'_> {
    fn operation(&mut self, callees: impl Fn(u32) -> Option<Summary>) {
        match self.line.op {
            Op::Label { entry, height } => {
                let is_seen = entry && self.frame.shared && self.frame.exposed != Exposed::Nothing;
                self.usage.left_at = is_seen.then_some(height.into());
                self.usage.dead_from = Some(height.into());
            }
            Op::Assign { to, n, value } => {
                self.value(value, n);
                self.write(Spot::Exact(self.frame.words(to, n)));
            }
            Op::Store { to, from } => {
                self.operand(from);
                self.store(to, 1);
            }
            Op::StoreBlock { to, from, n } => {
                self.block(from, n);
                self.store(to, n);
            }
            Op::Jump { .. } => {}
            Op::JumpIf { left, right, .. } => {
                self.operand(left);
                self.operand(right);
            }
            Op::Call { link, target, effect: Some(effect), height } => {
                self.operand(link);
                self.usage.callee = Some(target);
                self.call(callees(target), link, effect, height);
            }
            Op::CallClosure { closure, effect, height } => {
                let words = self.frame.words(closure, 2);
                self.usage.read.extend(words.variables(false).unwrap_or_default());
                let code = match closure {
                    Place::Slot(d) => self.addresses.constant(Place::Slot(d + 1)),
                    Place::Global(_) => None,
                };
                self.usage.callee = code.and_then(|address| address.try_into().ok());
                let summary = self.usage.callee.and_then(callees);
                self.call(summary, Operand::At(closure), effect, height - 2);
                // An object file does not say what the callee takes. If that is not what was
                // expected, the plain engine goes on here.
                self.usage.left_at = Some(height.into());
            }
            Op::Return { result, n: 1, .. } => self.operand(result),
            Op::Return { n, height, .. } => self.block(Place::Slot(height - n as i32), n),
            Op::Character { primitive, argument, height } => {
                self.usage.dead_from = Some(i64::from(height) - i64::from(primitive.takes()));
                self.operand(argument);
                if matches!(primitive, Primitive::Get | Primitive::GetByte) {
                    let spot = self.locate(Location::new(argument, 0), 1);
                    self.usage.changed.push(spot.reach());
                }
            }
            Op::Primitive { primitive, effect, height } => {
                let under = self.arguments(effect, height);
                let reach = reach_of(primitive, self.frame.anywhere(under));
                self.usage.observed.extend(reach);
                self.usage.changed.extend(reach);
            }
            Op::Call { effect: None, height, .. } => {
                self.usage.left_at = Some(height.into());
                self.usage.observed.push(self.frame.anywhere(height));
            }
            Op::Plain { height } => self.usage.left_at = Some(height.into()),
        }
    }

    fn value(&mut self, value: Value, n: u32) {
        match value {
            Value::Zeros => {}
            Value::Word(it) | Value::Unary(_, it) | Value::Within(it, ..) | Value::Float(it) => {
                self.operand(it);
            }
            Value::Binary(_, left, right) => {
                self.operand(left);
                self.operand(right);
            }
            Value::Block(from) => self.block(from, n),
            Value::Compare(_, left, right, n) => {
                self.block(left, n);
                self.block(right, n);
            }
            Value::UnaryReal(_, operand) => self.real(operand),
            Value::BinaryReal(_, left, right) => {
                self.real(left);
                self.real(right);
            }
            Value::Address(location) => self.parts(location),
            Value::Content(location) => {
                let spot = self.locate(location, n);
                self.read(spot);
            }
        }
    }

    /// The callee's frame starts at the slot `base`.
    fn call(&mut self, summary: Option<Summary>, link: Operand, effect: Effect, base: i32) {
        let under = self.arguments(effect, base);
        let anywhere = self.frame.anywhere(under);
        let seen_from_here = |reach| match reach {
            Reach::Words(words) => self.callee_words(words, link, base, under).unwrap_or(anywhere),
            Reach::Heap => Reach::Heap,
            Reach::Anywhere(_) => anywhere,
        };
        let Summary { observed, changed } =
            summary.unwrap_or(Summary { observed: vec![anywhere], changed: vec![anywhere] });
        let [observed, changed] =
            [observed, changed].map(|it| Vec::from_iter(it.into_iter().map(seen_from_here)));
        self.usage.observed.extend(observed);
        self.usage.changed.extend(changed);
    }

    /// Where the words are that a callee names so, while the stack is as high as `top`.
    fn callee_words(&self, words: Words, link: Operand, base: i32, top: i32) -> Option<Reach> {
        let start = match (words.area, link) {
            (Area::Globals, _) => Operand::Constant(0),
            (Area::Via(slot), _) => Operand::At(Place::Slot(base.checked_add(slot)?)),
            (Area::Outer(1), _) => link,
            (Area::Outer(links), Operand::Address(0)) if !self.frame.main => {
                Operand::Outer(links - 1)
            }
            (Area::Outer(links), Operand::Outer(own)) => Operand::Outer(own + links - 1),
            _ => return None,
        };
        let location = Location::new(start, words.start.try_into().ok()?);
        Some(self.addresses.spot(location, (words.end - words.start).try_into().ok()?, top).reach())
    }

    /// Notes that the arguments are taken, and gives the height of the stack under them.
    fn arguments(&mut self, effect: Effect, height: i32) -> i32 {
        let under = height - effect.takes as i32;
        self.usage.observed.push(Reach::Words(self.frame.words(Place::Slot(under), effect.takes)));
        self.usage.dead_from = Some(under.into());
        under
    }

    fn store(&mut self, to: Location, n: u32) {
        let spot = self.locate(to, n);
        self.write(spot);
    }

    fn locate(&mut self, location: Location, n: u32) -> Spot {
        self.parts(location);
        *self.usage.spot.insert(self.addresses.spot(location, n, self.line.top))
    }

    fn parts(&mut self, location: Location) {
        self.operand(location.base);
        if let Some(subscript) = location.subscript {
            self.operand(subscript.index);
        }
    }

    fn operand(&mut self, operand: Operand) {
        if let Operand::At(place) = operand {
            self.block(place, 1);
        }
    }

    fn real(&mut self, operand: RealOperand) {
        if let RealOperand::At(place) = operand {
            self.block(place, 2);
        }
    }

    fn block(&mut self, place: Place, n: u32) {
        self.read(Spot::Exact(self.frame.words(place, n)));
    }

    fn read(&mut self, spot: Spot) {
        match self.variables(spot) {
            Some(variables) => self.usage.read.extend(variables),
            None => self.usage.observed.push(spot.reach()),
        }
    }

    fn write(&mut self, spot: Spot) {
        match self.variables(spot) {
            Some(variables) => self.usage.assigned.extend(variables),
            None => self.usage.changed.push(spot.reach()),
        }
    }

    fn variables(&self, spot: Spot) -> Option<Vec<Variable>> {
        match spot {
            Spot::Exact(words) => words.variables(self.has_reals),
            Spot::Computed(..) => None,
        }
    }
}

/// What a primitive may read and write, beside its arguments and its result.
fn reach_of(primitive: Primitive, anywhere: Reach) -> Option<Reach> {
    use Primitive::*;
    match primitive {
        Geteol | SkipLine | Puteol | Putint | PutintLine | PutSpacedInteger | PutPaddedBoolean
        | PutString | CheckIndex | CheckBounds | CheckRange | Include | In | Union
        | Intersection | Difference | Subset | Superset | Attribute | Realtime => None,
        NewArray | NewDynamic | FreeArray => Some(Reach::Heap),
        _ => Some(anywhere),
    }
}
