//! Numbers that the language or the machine does not have.

use ir_formats::Machine;
use ir_formats::codes::lex::{LITERAL_TOO_LARGE, NO_REALS};

use super::title;
use crate::scanner::Scanner;

/// In a language without reals, rejects the number in hand if a fraction follows it.
pub fn rejects_fraction(scanner: &mut Scanner) -> bool {
    if !skip_fraction(scanner) {
        return false;
    }
    skip_exponent(scanner);
    let error = scanner.error(NO_REALS, format!("{} has no real numbers", title(scanner)));
    let help = "the only numbers are whole ones; count in a smaller unit, such as hundredths";
    scanner.reject(error.help(help));
    true
}

/// Fraction ::= "." Digit Digit*
pub fn skip_fraction(scanner: &mut Scanner) -> bool {
    scanner.peek(0) == Some(b'.') && skip_digits_after(scanner, 1)
}

/// Exponent ::= ("e" | "E") ["+" | "-"] Digit Digit*
pub fn skip_exponent(scanner: &mut Scanner) -> bool {
    let is_signed = matches!(scanner.peek(1), Some(b'+' | b'-'));
    matches!(scanner.peek(0), Some(b'e' | b'E'))
        && skip_digits_after(scanner, if is_signed { 2 } else { 1 })
}

/// Advances past a prefix of this length and the digits after it, if there are such digits.
fn skip_digits_after(scanner: &mut Scanner, prefix: usize) -> bool {
    let found = scanner.peek(prefix).is_some_and(|byte| byte.is_ascii_digit());
    if found {
        scanner.advance(prefix);
        scanner.advance_while(|byte| byte.is_ascii_digit());
    }
    found
}

pub fn integer_too_large(scanner: &mut Scanner) {
    let maxint = scanner.header.machine.maxint();
    let mut error = scanner
        .error(LITERAL_TOO_LARGE, "this integer is too large")
        .help(format!("the greatest integer is {maxint}"));
    if maxint < Machine::Standard.maxint() && scanner.lexeme().parse::<i32>().is_ok() {
        error = error.help("it fits the standard machine, which has 32-bit words");
    }
    // As an array's length or a bound, any value put in its place could cause a second message.
    scanner.reject(error);
}
