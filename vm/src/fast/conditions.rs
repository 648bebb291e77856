//! Gathers a conditional jump and the comparisons that it tests into operations that do both.
//!
//! `and` and `or` take both their operands. But a comparison cannot fail and changes nothing, so in
//! `(a < b) /\ (c < d)` nobody can tell if the second is left out once the first has decided.

use ir_formats::Primitive::{self, And, Eq, Or};
use septet_form::{Op, Operand, Place, Value, opposite};

use super::translate::Translator;

/// Of a longer chain only the end is taken apart, which keeps the time linear.
const LONGEST: usize = 16;

/// A comparison, `and` or `or`, with its operands.
type Test = (Primitive, Operand, Operand);

impl Translator<'_> {
    /// `JUMPIF(n) target`
    pub fn jump_if(&mut self, n: i32, target: u32) {
        // No test can fail, so each jump stands for the JUMPIF itself.
        let (address, when) = (self.stack.address, n != 0);
        let computed = self.stack.computed(0, 1).filter(|_| matches!(n, 0 | 1));
        let Some(test) = computed.and_then(as_test) else {
            let test = (Eq, self.stack.pop(), Operand::Constant(n));
            return self.jump(test, true, target);
        };
        self.pop_value(1);
        let (first, rest) = self.split(test);
        self.stack.address = address;

        // The answer that settles the whole chain leads to the target, or else past the last jump.
        let (decisive, mut pending) = (test.0 == Or, first);
        for next in rest.into_iter().rev() {
            self.skips = when != decisive;
            self.jump(pending, decisive, if self.skips { address + 1 } else { target });
            pending = next;
        }
        self.jump(pending, when, target);
    }

    fn jump(&mut self, (test, left, right): Test, when: bool, target: u32) {
        self.stack.settle_all();
        let step = target <= self.stack.address;
        self.stack.emit(Op::JumpIf { test, left, right, when, target, step });
    }

    /// Takes a chain of `and`, or of `or`, apart for as long as its operands are the operations that
    /// were written last. Gives the first test, and the others from the last backwards.
    fn split(&mut self, whole: Test) -> (Test, Vec<Test>) {
        let [left, right] = [0, 1].map(|above| Place::Slot(self.stack.height + above));
        let link = (whole.0, Operand::At(left), Operand::At(right));
        let (mut first, mut rest) = (whole, Vec::new());
        while matches!(whole.0, And | Or) && first == link {
            let Some(last) = self.take_back(right, &rest) else { break };
            rest.push(last);
            // What is not a test itself stays in its slot, where any word but 0 is true.
            let stays = (Primitive::Ne, Operand::At(left), Operand::Constant(0));
            first = self.take_back(left, &rest).unwrap_or(stays);
        }
        (first, rest)
    }

    /// Takes back the last operation if it is a test with its result here, which none of the
    /// `later` tests reads.
    fn take_back(&mut self, place: Place, later: &[Test]) -> Option<Test> {
        let Op::Assign { to, n: 1, value } = self.stack.lines.last()?.op else { return None };
        let is_read = later.iter().any(|&(_, a, b)| [a, b].contains(&Operand::At(place)));
        let test = as_test(value).filter(|_| to == place && !is_read && later.len() < LONGEST)?;
        self.stack.retract();
        Some(test)
    }
}

fn as_test(value: Value) -> Option<Test> {
    match value {
        Value::Binary(test, left, right)
            if opposite(test).is_some() || matches!(test, And | Or) =>
        {
            Some((test, left, right))
        }
        _ => None,
    }
}
