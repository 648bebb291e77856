//! Makes random code that is well formed: every height is fixed, and every address that is
//! followed is that of a live variable. It mixes the shapes that compilers write in orders that
//! they would not, and may fail, recur or loop for ever.
//!
//! The routine at level k is nested in that at level k - 1; level 0 is the main program. Each
//! starts with the same number of variables, takes a pointer and two words, and gives k words.

use ir_formats::Primitive::{self, *};
use ir_formats::formats::code::{Instruction, Register};

const LEVELS: u32 = 4;
const VARIABLES: i32 = 12;
/// The words that a pointer parameter points at.
const POINTED: i32 = 6;

const HARMLESS: &[Primitive] = &[
    Id,
    Not,
    And,
    Or,
    Lt,
    Le,
    Ge,
    Gt,
    AddWrap,
    SubWrap,
    MultWrap,
    NegWrap,
    Power,
    Max,
    Min,
    Add,
    Sub,
    Succ,
    Pred,
    Neg,
    AddFull,
    SubFull,
    NegFull,
    Abs,
    Float,
    LtReal,
    LeReal,
    GeReal,
    GtReal,
    EqReal,
    NeReal,
    NegReal,
    AbsReal,
    Union,
    Subset,
    Eol,
    Eof,
    PutByte,
    PutSpacedInteger,
    Realtime,
];
const RISKY: &[Primitive] = &[
    Mult,
    MultFull,
    Div,
    Mod,
    DivWrap,
    DivFloor,
    DivFull,
    Rem,
    AddReal,
    SubReal,
    MultReal,
    DivReal,
    Trunc,
    Chr,
    Put,
    CheckNull,
    CheckComponent,
    CheckIndex,
    CheckRange,
    Include,
    Wait,
];

struct Generator {
    random: fastrand::Rng,
    code: Vec<Instruction>,
    level: u32,
    height: i32,
    /// The slots that hold an address which will be followed.
    guarded: Vec<i32>,
}

pub fn generate(seed: u64) -> Vec<Instruction> {
    let random = fastrand::Rng::with_seed(seed);
    let mut generator =
        Generator { random, code: Vec::new(), level: 0, height: 0, guarded: Vec::new() };
    let starts: Vec<i32> = (0..LEVELS).map(|level| generator.routine(level)).collect();
    // Until now a routine's address has been minus its level.
    for instruction in &mut generator.code {
        if let Instruction::Call { d, .. } | Instruction::Loada { d, r: Register::CB } = instruction
        {
            *d = starts[-*d as usize];
        }
    }
    generator.code
}

impl Generator {
    fn below(&mut self, limit: i32) -> i32 {
        self.random.i32(0..limit)
    }

    fn one_in(&mut self, count: i32) -> bool {
        self.below(count) == 0
    }

    fn emit(&mut self, instruction: Instruction, growth: i32) {
        self.code.push(instruction);
        self.height += growth;
    }

    fn literal(&mut self, d: i32) {
        self.emit(Instruction::Loadl { d }, 1);
    }

    fn primitive(&mut self, primitive: Primitive) {
        self.emit(
            Instruction::Primitive { primitive },
            primitive.gives() as i32 - primitive.takes() as i32,
        );
    }

    fn apply(&mut self, primitive: Primitive, literal: i32) {
        self.literal(literal);
        self.primitive(primitive);
    }

    fn pop(&mut self, n: i32, d: i32) {
        self.emit(Instruction::Pop { n: n as u32, d: d as u32 }, -d);
    }

    fn here(&self) -> i32 {
        self.code.len() as i32
    }

    fn land(&mut self, jump: i32) {
        let here = self.here();
        if let Instruction::Jump { d, .. } | Instruction::Jumpif { d, .. } =
            &mut self.code[jump as usize]
        {
            *d = here;
        }
    }

    fn routine(&mut self, level: u32) -> i32 {
        let (start, first) = (self.here(), first_variable(level));
        (self.level, self.height) = (level, first);
        self.words(VARIABLES, 0);
        for _ in 0..self.below(3) + 1 {
            self.phrases(0, 3);
        }
        for d in first..first + VARIABLES {
            self.emit(Instruction::Load { n: 1, d, r: Register::LB }, 1);
            self.primitive(PutSpacedInteger);
        }
        self.phrases(level as i32 % 3, 1);
        self.emit(
            if level == 0 { Instruction::Halt } else { Instruction::Return { n: level % 3, d: 3 } },
            0,
        );
        start
    }

    /// Any phrases, which leave n words in all.
    fn phrases(&mut self, n: i32, depth: i32) {
        let floor = self.height;
        for _ in 0..self.below(3 + 2 * depth) {
            self.phrase(floor, depth);
        }
        self.words(floor + n - self.height, 0);
        while self.height > floor + n && self.one_in(2) {
            self.primitive(PutSpacedInteger);
        }
        if self.height > floor + n {
            let kept = self.below(n + 1);
            self.pop(kept, self.height - floor - n);
        }
    }

    fn words(&mut self, n: i32, depth: i32) {
        let top = self.height + n;
        while self.height < top {
            let n = 1 + if self.one_in(3) { self.below(top - self.height) } else { 0 };
            let has_variables = self.height >= first_variable(self.level) + VARIABLES;
            match self.below(8) {
                0 if depth > 0 => self.phrases(n, depth - 1),
                1 => self.emit(Instruction::Push { d: n as u32 }, n),
                2..=5 if has_variables => {
                    let (d, r) = self.variable(n);
                    self.emit(Instruction::Load { n: n as u32, d, r }, n);
                }
                _ => {
                    let extremes = [i32::MAX, i32::MIN, -i32::MAX, 65536, 0x4000_0000, -7];
                    let extreme = self.random.choice(extremes).filter(|_| self.one_in(40));
                    let d = extreme.unwrap_or_else(|| self.below(9) - 1);
                    self.literal(d);
                }
            }
        }
    }

    /// Some n words of a frame that is in scope. In this frame they may be temporaries.
    fn variable(&mut self, n: i32) -> (i32, Register) {
        let first = first_variable(self.level);
        let d = first + self.below(self.height - first - n + 1);
        if self.one_in(2) && !self.guarded.iter().any(|slot| (d..d + n).contains(slot)) {
            return (d, Register::LB);
        } else if self.level > 0 && n <= 2 && self.one_in(5) {
            return (-2, Register::LB);
        }
        let level = self.random.u32(0..=self.level);
        let r = if level == 0 { Register::SB } else { Register::frame(self.level - level) };
        (first_variable(level) + self.below(VARIABLES - n + 1), r)
    }

    /// One phrase, which may take the words above `floor`.
    fn phrase(&mut self, floor: i32, depth: i32) {
        let n = if self.one_in(4) { 2 } else { 1 };
        let needs = |this: &mut Self, count: i32| this.words(floor + count - this.height, depth);
        match self.below(if depth > 0 { 16 } else { 11 }) {
            0 | 1 => self.words(n, depth),
            2..=4 => {
                let choices = if self.one_in(6) { RISKY } else { HARMLESS };
                let primitive = *self.random.choice(choices).unwrap();
                needs(self, primitive.takes() as i32);
                self.primitive(primitive);
            }
            5 => {
                needs(self, 2 * n);
                let comparison = self.random.choice([Eq, Ne, Order]).unwrap();
                self.apply(comparison, n);
                self.height -= 2 * n;
            }
            6 => {
                needs(self, n);
                self.height -= n;
                let (d, r) = self.variable(n);
                self.emit(Instruction::Store { n: n as u32, d, r }, 0);
            }
            7 => {
                self.address(n, 0, depth);
                self.emit(Instruction::Loadi { n: n as u32 }, n - 1);
            }
            8 => {
                needs(self, n);
                self.address(n, n, depth);
                self.emit(Instruction::Storei { n: n as u32 }, -n - 1);
            }
            9 => {
                let d = self.height;
                self.guarded_address(n, depth);
                self.words(n, depth);
                self.emit(Instruction::Load { n: 1, d, r: Register::LB }, 1);
                self.emit(Instruction::Storei { n: n as u32 }, -n - 1);
                self.guarded.pop();
                self.pop(0, 1);
            }
            10 if self.one_in(3) => {
                self.address(1, 0, depth);
                self.primitive(Get);
            }
            10 => {
                needs(self, 1);
                let primitive =
                    self.random.choice([Div, Mod, Rem, DivWrap, DivFloor, DivFull]).unwrap();
                let bits = self.below(31);
                let divisor = 1 + self.below(1 << bits);
                self.apply(primitive, divisor);
            }
            11 | 12 => {
                needs(self, 1);
                self.chain(depth - 1);
                self.choice(depth - 1);
            }
            13 if self.one_in(2) => self.while_loop(depth - 1),
            13 => self.for_loop(depth - 1),
            _ => self.call(depth - 1),
        }
    }

    fn guarded_address(&mut self, n: i32, depth: i32) {
        self.address(n, 0, depth);
        self.guarded.push(self.height - 1);
    }

    /// Pushes the address of n words, which lie under the top `spared`.
    fn address(&mut self, n: i32, spared: i32, depth: i32) {
        let through_pointer = self.level > 0 && self.one_in(3);
        let (rows, columns) = (self.below(3), self.below(3));
        let fits = rows.max(1) * columns.max(1) * n < POINTED;
        let (rows, columns) = if fits { (rows, columns * rows.min(1)) } else { (0, 0) };
        let offset = self.below(2) * i32::from(fits);
        self.height -= spared;
        let (d, r) = self.variable(rows.max(1) * columns.max(1) * n + offset);
        self.height += spared;
        let base = |this: &mut Self| match through_pointer {
            true => this.emit(Instruction::Load { n: 1, d: -3, r: Register::LB }, 1),
            false => this.emit(Instruction::Loada { d, r }, 1),
        };
        let base_first = rows == 0 || self.one_in(4);
        let guarded = self.guarded.len();
        if base_first {
            base(self);
        }
        for (length, size) in [(rows, columns.max(1) * n), (columns, n)] {
            if length > 0 {
                self.guarded.push(self.height - 1);
                self.subscript(length, size, depth);
                if base_first || self.guarded.len() > guarded + 1 {
                    self.primitive(Add);
                }
            }
        }
        self.guarded.truncate(guarded);
        if !base_first {
            base(self);
            self.primitive(Add);
        }
        if offset > 0 {
            self.apply(Add, offset);
        }
    }

    fn subscript(&mut self, length: i32, size: i32, depth: i32) {
        let (low, checked) = (self.below(2) * -3, !self.one_in(6));
        if checked && self.one_in(2) {
            let index = low + self.below(length) + i32::from(self.one_in(30));
            self.literal(index);
        } else {
            self.words(1, depth);
            if !checked || !self.one_in(20) {
                self.apply(Max, 0);
                self.apply(Rem, length);
            }
            let add = self.random.choice([Add, AddFull, AddWrap]).unwrap();
            self.apply(add, low * i32::from(checked));
        }
        if checked && low == 0 {
            self.apply(CheckIndex, length);
        } else if checked {
            self.literal(low);
            self.apply(CheckBounds, low + length - 1);
        }
        if size > 1 {
            self.apply(Mult, size);
        }
    }

    /// Joins some comparisons, or none, to the word on top.
    fn chain(&mut self, depth: i32) {
        for _ in 0..self.below(6) - 2 {
            self.words(2, depth);
            for choices in [&[Lt, Le, Ge, Gt, And, Or][..], &[And, Or]] {
                let primitive = *self.random.choice(choices).unwrap();
                self.primitive(primitive);
            }
        }
    }

    fn choice(&mut self, depth: i32) {
        let (n, words, test) = (self.below(5) % 3, self.below(2), self.here());
        self.emit(Instruction::Jumpif { n, d: 0, r: Register::CB }, -1);
        self.phrases(words, depth);
        let skip = self.here();
        self.emit(Instruction::Jump { d: 0, r: Register::CB }, -words);
        self.land(test);
        self.phrases(words, depth);
        self.land(skip);
    }

    fn while_loop(&mut self, depth: i32) {
        let (counter, start) = (self.variable(1), self.here());
        let (add, test, limit) =
            self.random.choice([(Add, Lt, 4), (AddWrap, Le, 5), (SubFull, Gt, -3)]).unwrap();
        self.emit(Instruction::Jump { d: 0, r: Register::CB }, 0);
        self.phrases(0, depth);
        self.advance(counter, add, start);
        self.emit(Instruction::Load { n: 1, d: counter.0, r: counter.1 }, 1);
        self.apply(test, limit);
        self.chain(0);
        self.emit(Instruction::Jumpif { n: 1, d: start + 1, r: Register::CB }, -1);
    }

    fn for_loop(&mut self, depth: i32) {
        let (counter, start) = (self.variable(1), self.here());
        let (add, limit) = self.random.choice([(Add, 7), (AddWrap, 8), (Sub, -2)]).unwrap();
        self.emit(Instruction::Jump { d: 0, r: Register::CB }, 0);
        self.advance(counter, add, start);
        self.phrases(0, depth);
        self.emit(Instruction::Load { n: 1, d: counter.0, r: counter.1 }, 1);
        self.literal(limit);
        self.apply(Ne, 1);
        self.emit(Instruction::Jumpif { n: 1, d: start + 1, r: Register::CB }, -3);
    }

    /// Steps a counter. The jump that starts the loop skips this.
    fn advance(&mut self, (d, r): (i32, Register), add: Primitive, start: i32) {
        self.emit(Instruction::Load { n: 1, d, r }, 1);
        self.apply(add, 1);
        self.emit(Instruction::Store { n: 1, d, r }, -1);
        self.land(start);
    }

    fn call(&mut self, depth: i32) {
        let level =
            if self.one_in(12) { self.random.u32(1..=self.level.max(1)) } else { self.level + 1 };
        if level == LEVELS {
            return;
        }
        let link = if level == 1 { Register::SB } else { Register::frame(self.level + 1 - level) };
        let (d, gives) = (-(level as i32), level % 3);
        let as_process = self.level == 0 && self.one_in(4);
        match as_process {
            true => self.emit(Instruction::Loada { d: 0, r: Register::SB }, 1),
            false => self.address(POINTED, 0, depth),
        }
        self.guarded.push(self.height - 1);
        self.words(2, depth);
        self.guarded.pop();
        if !as_process && self.one_in(2) {
            return self.emit(Instruction::Call { n: link, d, r: Register::CB }, gives as i32 - 3);
        }
        self.emit(Instruction::Loada { d: 0, r: link }, 1);
        self.emit(Instruction::Loada { d, r: Register::CB }, 1);
        if as_process {
            self.literal(150);
            self.apply(Start, 3);
            self.height -= 3;
        } else {
            self.emit(Instruction::Calli { takes: 3, gives }, gives as i32 - 5);
        }
    }
}

fn first_variable(level: u32) -> i32 {
    if level == 0 { 0 } else { 3 }
}
