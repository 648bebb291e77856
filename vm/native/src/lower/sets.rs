//! The primitives on sets, each of which is four words in registers.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I32;
use cranelift_codegen::ir::{InstBuilder, Value};
use ir_formats::Primitive::{self, *};
use septet_form::Variable;

use super::Lowerer;
use super::numbers::Number;
use crate::context::Why;

const SET_WORDS: usize = 4;

type Set = [Value; SET_WORDS];

impl Lowerer<'_> {
    /// The arguments are in the slots from `under` up to `height`.
    pub fn on_sets(&mut self, primitive: Primitive, under: i64, height: i32) -> Vec<Number> {
        let answer = match primitive {
            Include => {
                let (set, member) = (self.set(under), self.member(under + 4, height));
                let bit = self.bit_of(member);
                let included = (0..).zip(set).map(|(index, word)| {
                    let with_it = self.code.ins().bor(word, bit);
                    let is_its_word = self.is_word_of(member, index);
                    Number::word(self.code.ins().select(is_its_word, with_it, word))
                });
                return included.collect();
            }
            In => {
                let (member, set) = (self.member(under, height), self.set(under + 1));
                let its_word = (1..).zip(&set[1..]).fold(set[0], |chosen, (index, &word)| {
                    let is_its_word = self.is_word_of(member, index);
                    self.code.ins().select(is_its_word, word, chosen)
                });
                let bit = self.bit_of(member);
                let found = self.code.ins().band(its_word, bit);
                self.code.ins().icmp_imm(IntCC::NotEqual, found, 0)
            }
            _ => {
                let (s, t) = (self.set(under), self.set(under + 4));
                let combined: Set = std::array::from_fn(|word| match primitive {
                    Union => self.code.ins().bor(s[word], t[word]),
                    Intersection => self.code.ins().band(s[word], t[word]),
                    Superset => self.code.ins().band_not(t[word], s[word]),
                    _ => self.code.ins().band_not(s[word], t[word]),
                });
                if !matches!(primitive, Subset | Superset) {
                    return combined.map(Number::word).into();
                }
                let left =
                    combined[1..].iter().fold(combined[0], |a, &b| self.code.ins().bor(a, b));
                self.code.ins().icmp_imm(IntCC::Equal, left, 0)
            }
        };
        vec![self.truth(answer)]
    }

    fn set(&mut self, slot: i64) -> Set {
        std::array::from_fn(|word| self.read(Variable::slot(slot + word as i64)).value)
    }

    /// The plain engine reports one that cannot be in a set.
    fn member(&mut self, slot: i64, height: i32) -> Value {
        let member = self.read(Variable::slot(slot));
        let exit = |it: &mut Self| it.aside(|it| it.leave_here(Why::Resume, height, &[]));
        self.bound(member, 0, 32 * SET_WORDS as i64 - 1, exit).value
    }

    fn is_word_of(&mut self, member: Value, index: i64) -> Value {
        let word = self.code.ins().ushr_imm(member, 5);
        self.code.ins().icmp_imm(IntCC::Equal, word, index)
    }

    fn bit_of(&mut self, member: Value) -> Value {
        // A shift of 32 bits takes its count modulo 32.
        let one = self.code.ins().iconst(I32, 1);
        let bit = self.code.ins().ishl(one, member);
        self.widen(bit).value
    }
}
