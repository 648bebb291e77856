//! Takes a short routine in line: its lines are lowered within its caller's function.
//!
//! It still has its own frame in the store, and its own exits. So if it stops, it leaves just what a
//! function of its own would have left.

use std::mem::replace;

use cranelift_codegen::ir::Block;
use septet_form::{Area, Op, Operand, Variable};

use super::calls::{Call, Convention};
use super::numbers::Number;
use super::registers::{Held, State};
use super::{Activation, Lowerer, Source};

/// A routine is taken in line if it has no loop and no more lines than this, is no more calls away
/// than this, and the function has taken in no more routines than this.
const MOST_LINES_IN_LINE: usize = 40;
const MOST_DEPTH_IN_LINE: u32 = 2;
const MOST_ROUTINES_IN_LINE: usize = 12;

/// Where a routine that is in line goes when it returns.
pub struct Sequel {
    /// Its parameters are the fuel and the result.
    block: Block,
    /// What is true of those at every return so far.
    assured: u32,
    results: Option<Vec<Number>>,
}

impl<'a> Lowerer<'a> {
    pub fn suits_being_in_line(&self, callee: &Source, call: Call) -> bool {
        let lb = self.base(Area::Frame);
        callee.analysis.piece.lines.len() <= MOST_LINES_IN_LINE
            && callee.plan.is_empty()
            && self.now.depth < MOST_DEPTH_IN_LINE
            && self.inlined.len() < MOST_ROUTINES_IN_LINE
            && lb.least + call.base + callee.room().1 <= self.store_size()
            && callee.is_fit()
    }

    pub fn in_line(&mut self, call: Call, callee: &'a Source) -> Vec<Number> {
        let arguments = call.arguments();
        self.flush(|words| words.overlaps(arguments) && !arguments.contains(words));
        let state = State { held: self.held_for(call, callee), ..self.state.clone() };
        let stopped = self.hand_over(call);

        // The root's check of its room covers this frame too.
        let (shift, above) = (self.now.shift + call.base, callee.room().1);
        self.above = self.above.max(shift + above);
        self.inlined.push(callee.analysis.piece.start);
        let lb = self.add_constant(self.base(Area::Frame), call.base);
        let lb = lb.narrowed(0, self.store_size() - above);
        let block = self.new_block(1 + Convention::of(call.effect).results as usize);
        let sequel = Some(Sequel { block, assured: state.assured, results: None });
        let (depth, activation) = (self.now.depth + 1, Activation::new(callee, stopped));
        let activation = Activation { shift, depth, sequel, ..activation };
        let caller = (replace(&mut self.now, activation), replace(&mut self.state, state));
        self.activate(lb);
        let refusal = self.count_call(call.link);
        self.find_areas(call.link, refusal);
        self.body();

        let Sequel { assured, results, .. } = self.now.sequel.take().expect("it was put there");
        (self.now, self.state) = caller;
        let mut values = self.begin(block);
        (self.state.fuel, self.state.assured) = (values.remove(0), assured);
        let results = results.unwrap_or_else(|| values.iter().copied().map(Number::word).collect());
        results.into_iter().zip(values).map(|(known, value)| Number { value, ..known }).collect()
    }

    pub fn return_in_line(&mut self, mut sequel: Sequel, mut results: Vec<Number>) {
        let mut values = vec![self.state.fuel];
        values.extend(results.iter().map(|result| result.value));
        self.end_with_jump(sequel.block, &values);
        for (result, earlier) in results.iter_mut().zip(sequel.results.iter().flatten()) {
            *result = result.either(*earlier);
        }
        (sequel.assured, sequel.results) = (sequel.assured.min(self.state.assured), Some(results));
        self.now.sequel = Some(sequel);
    }

    /// What the caller holds, under the callee's names: copies of the globals and outer variables
    /// that it reads, and its arguments.
    fn held_for(&self, call: Call, callee: &Source) -> Vec<Held> {
        let (frame, arguments) = (self.analysis().piece.frame, call.arguments());
        let outer = match (self.line().op, call.link.constant()) {
            (_, Some(address)) => Some((frame.globals(), address)),
            (Op::Call { link: Operand::Address(d), .. }, _) => Some((Area::Frame, d.into())),
            (Op::Call { link: Operand::Outer(links), .. }, _) => Some((Area::Outer(links), 0)),
            _ => None,
        };
        let mut held: Vec<Held> = Vec::new();
        for &variable in callee.analysis.usages.iter().flat_map(|usage| &usage.read) {
            let origin = match variable.area {
                Area::Globals => Some((frame.globals(), 0)),
                Area::Outer(1) => outer,
                _ => None,
            };
            if let Some((area, start)) = origin
                && let own = (Variable { area, offset: start + variable.offset, ..variable })
                && let Some(Held { number, .. }) = self.state.find(own)
                && (area != Area::Frame || own.words().end <= arguments.start)
                && !held.iter().any(|it| it.variable == variable)
            {
                held.push(Held { variable, number, dirty: false });
            }
        }
        for &own in self.state.held.iter().filter(|it| arguments.contains(it.variable.words())) {
            let variable = Variable { offset: own.variable.offset - call.base, ..own.variable };
            held.push(Held { variable, ..own });
        }
        held
    }
}
