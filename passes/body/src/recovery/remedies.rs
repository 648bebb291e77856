//! What to do about a value of the wrong type. Most such values come from a habit that is right
//! in another language: a number as a condition, a character as a number, one routine for all
//! output. A fix is offered only where it gives the very type that is needed.

use ir_formats::formats::Binary;
use ir_formats::languages::{Generic, Gives, Overload, Standard};
use ir_formats::tables::{Mode, Scope, Shape};
use ir_formats::{Fix, Language, Message, Name, Span, Type};

use super::{Purpose, Wording};
use crate::operands::{Form, Operand};

impl Wording<'_> {
    /// Adds the advice for a value that does not have the expected type.
    pub fn remedy(
        &self,
        mut error: Message,
        value: &Operand,
        expected: Type,
        purpose: Purpose,
    ) -> Message {
        if !self.is_worth_a_search() || value.is_poison() {
            return error;
        }
        let found = self.types.class(value.ty);
        error = self.other_routine(error, value, purpose);
        if (found, expected) == (Type::INTEGER, Type::BOOLEAN) {
            return self.truth_value(error, value, purpose);
        }
        let advice = self.advice(found, expected);
        if let Some(advice) = advice.as_deref().or_else(|| self.habit(value, expected, purpose)) {
            error = error.help(advice);
        }
        match self.conversion(&[value], expected) {
            Some(fix) if self.stands_alone(value, purpose) => error.fix(fix),
            _ => error,
        }
    }

    /// The rule of this language that the writer of such a value seems not to know.
    fn habit(&self, value: &Operand, expected: Type, purpose: Purpose) -> Option<&'static str> {
        let is_enumerated = matches!(self.types.shape(value.ty), Shape::Enumeration { .. });
        let follows_or = self.before(value.span).ends_with("||");
        Some(match purpose {
            Purpose::Assignment(..)
                if self.language == Language::Epl && expected == Type::INTEGER =>
            {
                "a variable is an `int` unless it is declared with another type, as in `var x: real`"
            }
            Purpose::Argument(routine, _) if is_enumerated && self.standard(routine).is_some() => {
                "a value of an enumeration is neither a number nor a character; tell them apart by `case`"
            }
            Purpose::Argument(routine, _)
                if value.ty == Type::BOOLEAN && self.tables.spell(routine) == "ord" =>
            {
                "a truth value has no code; choose a number by an `if`"
            }
            Purpose::Condition if self.types.referent(value.ty).is_some() => {
                "a reference is not a truth value; compare it with `nil`"
            }
            Purpose::Condition if follows_or && matches!(value.form, Form::Known(..)) => {
                "each side of `||` is a whole comparison, as in `c == 'a' || c == 'e'`"
            }
            _ => return None,
        })
    }

    /// Whether mending this value mends its whole phrase. Of an aggregate, only the first part
    /// that is wrong is reported.
    fn stands_alone(&self, value: &Operand, purpose: Purpose) -> bool {
        let comma_follows = self.after(value.span).starts_with(',');
        match purpose {
            Purpose::Like(..) | Purpose::Bound => false,
            Purpose::Argument(..) => {
                !comma_follows || !self.before(value.span).ends_with(['[', '~', '='])
            }
            _ => !comma_follows,
        }
    }

    fn truth_value(&self, error: Message, number: &Operand, purpose: Purpose) -> Message {
        if let Form::Known(Name::NONE, value @ (0 | 1)) = number.form {
            let word = if value == 1 { "true" } else { "false" };
            let error = error.help("a number is not a truth value; write `true` or `false`");
            if !self.stands_alone(number, purpose) || self.is_redeclared(word) {
                return error;
            }
            return error.fix(Fix::new(format!("write `{word}`")).replace(number.span, word));
        }
        let not_equal = self.rules.binary.iter().find(|it| it.0 == Binary::NotEqual);
        let (Purpose::Condition, Some(&Overload(_, symbol, ..))) = (purpose, not_equal) else {
            return error;
        };
        let text = number.span.text(self.source);
        // After a conditional or a block, the comparison would apply only to its last part.
        if self.quote(number.span) == "this" || text.contains('?') || has_keyword(text) {
            return error.help("a number is not a truth value; compare it with 0");
        }
        let help = format!("a number is not a truth value; compare it, as in `{text} {symbol} 0`");
        let fix = Fix::new("compare it with 0").insert(number.span.end, format!(" {symbol} 0"));
        error.help(help).fix(fix)
    }

    /// Where one standard routine has been called for its sibling, as `put` for `putint`.
    pub fn other_routine(&self, error: Message, argument: &Operand, purpose: Purpose) -> Message {
        let Purpose::Argument(routine, 1) = purpose else { return error };
        let called = self.tables.spell(routine);
        let Some(Standard::Routine(&[(mode, _)], Type::VOID, _)) = self.standard(routine) else {
            return error;
        };
        let sibling = self.rules.standard.iter().find(|(name, meaning)| {
            name.get(..3) == called.get(..3)
                && matches!(meaning, Standard::Routine(it, ..) if **it == [(mode, argument.ty)])
        });
        let Some(&(sibling, _)) = sibling else {
            if argument.ty == Type::BOOLEAN && called.starts_with("put") {
                return error
                    .help("no routine writes a truth value; choose what to write by an `if`");
            }
            return error;
        };
        let found = self.show_type(argument.ty);
        let error = error.help(format!("the routine for {found} is `{sibling}`"));
        let before = self.before(argument.span);
        let before = before.strip_suffix("var").unwrap_or(before);
        let before = before.trim_end_matches(|it: char| it == '(' || it.is_whitespace());
        match before.strip_suffix(called) {
            Some(rest) if !self.is_redeclared(sibling) => {
                let name = Span::new(rest.len() as u32, before.len() as u32);
                error.fix(Fix::new(format!("call `{sibling}`")).replace(name, sibling))
            }
            _ => error,
        }
    }

    /// Puts these values, which have one type, through the language's conversion to another.
    pub fn conversion(&self, values: &[&Operand], to: Type) -> Option<Fix> {
        let from = self.types.class(values.first()?.ty);
        let converter = self.converter(from, self.types.class(to))?;
        let mut fix = Fix::new(format!("convert with `{converter}`"));
        for value in values {
            fix = fix.insert(value.span.start, format!("{converter}(")).insert(value.span.end, ")");
        }
        Some(fix)
    }

    /// The standard function or the cast that turns one type into another.
    fn converter(&self, from: Type, to: Type) -> Option<&'static str> {
        self.rules.notation.conversions.iter().find(|it| (it.0, it.1) == (from, to))?;
        let function = self.rules.standard.iter().find(|(_, meaning)| match *meaning {
            Standard::Routine(parameters, result, _) => {
                parameters == [(Mode::Value, from)] && result == to
            }
            Standard::Generic(Generic::Chr) => to == Type::CHARACTER,
            _ => false,
        });
        let cast = self.rules.unary.iter().find(|it| matches!(it.4, Gives::Character(_)));
        match function {
            Some(&(name, _)) => Some(name).filter(|name| !self.is_redeclared(name)),
            None => cast.map(|cast| cast.1),
        }
    }

    pub fn standard(&self, name: Name) -> Option<Standard> {
        let is_standard = self.tables.name(name).scope == Scope::STANDARD;
        self.rules.standard(self.tables.spell(name)).filter(|_| is_standard)
    }

    /// Whether the program has so far given a standard name a meaning of its own, in any scope.
    fn is_redeclared(&self, word: &str) -> bool {
        self.tables.names().any(|name| {
            self.tables.name(name).scope != Scope::STANDARD
                && self.tables.spell(name).eq_ignore_ascii_case(word)
        })
    }
}

fn has_keyword(text: &str) -> bool {
    text.split(|it: char| !it.is_alphanumeric()).any(|word| matches!(word, "if" | "let" | "begin"))
}
