//! What each operation reads and writes, and what a whole routine does outside its frame.

use ir_formats::Primitive;

use crate::addresses::Addresses;
use crate::{
    Area, Blocks, Effect, Exposed, Frame, Line, Location, Op, Operand, Piece, Place, Reach,
    RealOperand, Spot, Value, Variable, Words,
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

/// What a call of a routine may read and write, other than in its own frame.
#[derive(Clone, Debug, Default)]
pub struct Summary {
    observed: Vec<Reach>,
    changed: Vec<Reach>,
}

/// A summary lists no more stretches of globals than this. Further ones are merged into the last.
const MOST_LISTED: usize = 16;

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

impl Summary {
    pub fn of(usages: &[Usage]) -> Summary {
        Summary {
            observed: outside(usages.iter().flat_map(Usage::all_read)),
            changed: outside(usages.iter().flat_map(Usage::all_written)),
        }
    }
}

fn outside(reaches: impl Iterator<Item = Reach>) -> Vec<Reach> {
    let (mut globals, mut heap) = (Vec::<Words>::new(), None);
    for reach in reaches {
        match reach {
            Reach::Words(Words { area: Area::Frame, .. }) => {}
            Reach::Words(words) if globals.iter().any(|known| known.contains(words)) => {}
            Reach::Words(words @ Words { area: Area::Globals, .. }) => {
                match globals.get_mut(MOST_LISTED) {
                    Some(last) => *last = last.hull(words),
                    None => globals.push(words),
                }
            }
            Reach::Heap => heap = Some(Reach::Heap),
            _ => return vec![Frame::default().anywhere(0)],
        }
    }
    globals.into_iter().map(Reach::Words).chain(heap).collect()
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
                self.call(callees(target), effect, height);
            }
            Op::CallClosure { closure, effect, height } => {
                let words = self.frame.words(closure, 2);
                self.usage.read.extend(words.variables(false).unwrap_or_default());
                let code = match closure {
                    Place::Slot(d) => self.addresses.constant(Place::Slot(d + 1)),
                    Place::Global(_) => None,
                };
                self.usage.callee = code.and_then(|address| address.try_into().ok());
                self.call(self.usage.callee.and_then(callees), effect, height - 2);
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

    fn call(&mut self, summary: Option<Summary>, effect: Effect, height: i32) {
        let (frame, under) = (self.frame, self.arguments(effect, height));
        let seen_from_here = |reaches: Option<&[Reach]>| {
            let unknown = [frame.anywhere(under)];
            Vec::from_iter(reaches.unwrap_or(&unknown).iter().map(|&reach| match reach {
                Reach::Words(words) => Reach::Words(Words { area: frame.globals(), ..words }),
                Reach::Heap => Reach::Heap,
                Reach::Anywhere(_) => frame.anywhere(under),
            }))
        };
        self.usage.observed.extend(seen_from_here(summary.as_ref().map(|it| &it.observed[..])));
        self.usage.changed.extend(seen_from_here(summary.as_ref().map(|it| &it.changed[..])));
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
