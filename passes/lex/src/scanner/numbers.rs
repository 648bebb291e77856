//! Integer and real literals.

use ir_formats::Machine;
use ir_formats::codes::lex::{LITERAL_TOO_LARGE, NO_REALS};
use ir_formats::formats::ir1::Op;

use super::Scanner;
use crate::lexicon::Reals;

impl Scanner<'_> {
    /// Integer-Literal ::= Digit Digit*
    #[inline(always)]
    pub(super) fn number(&mut self) {
        const TOO_LARGE: u64 = 1 << 32;
        let mut value = 0;
        while let Some(digit @ b'0'..=b'9') = self.peek(0) {
            value = TOO_LARGE.min(value * 10 + u64::from(digit - b'0'));
            self.advance(1);
        }
        if matches!(self.peek(0), Some(b'.' | b'e' | b'E')) && self.real_part() {
            self.real();
        } else if value > self.maxint as u64 {
            self.integer_too_large();
        } else {
            self.emit(Op::Integer { value: value as i32 });
        }
    }

    /// Advances past ["." digits] [("e" | "E") ["+" | "-"] digits], and says if there was any.
    fn real_part(&mut self) -> bool {
        let fraction = self.digits_after(&["."]);
        let may_scale = fraction || self.lexicon.reals == Reals::FractionOrExponent;
        let exponent = may_scale && self.digits_after(&["e", "e+", "e-", "E", "E+", "E-"]);
        fraction || exponent
    }

    /// Advances past one of the prefixes and the digits after it, if there are such digits.
    fn digits_after(&mut self, prefixes: &[&str]) -> bool {
        let mut rests = prefixes.iter().filter_map(|prefix| self.rest().strip_prefix(prefix));
        let digits = rests.find(|rest| rest.starts_with(|c: char| c.is_ascii_digit()));
        let Some(digits) = digits else { return false };
        self.at = self.text.len() - digits.len();
        self.advance_while(|byte| byte.is_ascii_digit());
        true
    }

    fn real(&mut self) {
        if self.lexicon.reals == Reals::Never {
            let error = self.error(NO_REALS, format!("{} has no real numbers", self.title));
            return self.reject(error.help("count in a smaller unit, such as hundredths"));
        }
        match self.lexeme().parse::<f64>() {
            Ok(value) if value.is_finite() => self.emit(Op::Real { value: value.into() }),
            _ => {
                let error = self.error(LITERAL_TOO_LARGE, "this real is too large");
                self.reject(error.help("the greatest real is about 1.797e308"));
            }
        }
    }

    #[cold]
    fn integer_too_large(&mut self) {
        let mut error = self
            .error(LITERAL_TOO_LARGE, "this integer is too large")
            .help(format!("the greatest integer is {}", self.maxint));
        if self.maxint < Machine::Standard.maxint() && self.lexeme().parse::<i32>().is_ok() {
            error = error.help("it fits the standard machine, which has 32-bit words");
        }
        // As an array's length or a bound, any value put in its place could cause a second message.
        self.reject(error);
    }
}
