//! What Concurrent Pascal forbids although Pascal, or its own grammar, suggests otherwise.
//!
//! Each function here is called where the mistake could be, and reports it.

use ir_formats::codes::syntax::concurrent_pascal::*;
use ir_formats::codes::syntax::{CHAINED_COMPARISON, FOREIGN_NOTATION, MISPLACED_DECLARATION};
use ir_formats::formats::ir1::Symbol::*;
use ir_formats::tables::ComponentKind;
use ir_formats::{Diagnostic, Fix, Span, Spelling};

use super::{Within, declarations, expressions, types};
use crate::extensions::pascal_family::{self as family, BECOMES_FOR_EQUAL, EQUAL_FOR_BECOMES};
use crate::keys::Keys;
use crate::parser::{List, Parser};
use crate::recovery::foreign::tables::concurrent_pascal::OTHER_VALUES;
use crate::recovery::repair::{Patch, spacing};
use crate::recovery::trial::Failure;
use crate::recovery::{Habit, report};
use crate::token::{Kind, Token, Word};

pub const ORDER: &str = "constants and types come first, then one `var` part, then the routines";

pub const HABITS: &[Habit] = &[
    EQUAL_FOR_BECOMES,
    BECOMES_FOR_EQUAL,
    Habit::of(":", Equal, "a constant or type is defined with `=`, as in `const n = 10`"),
    Habit::of("=", Colon, "a variable gets its type with `:`, and no first value"),
    Habit::of(",", Semicolon, "statements, fields and groups of parameters are separated by `;`"),
    Habit::of(";", Dot, "the program ends with `end.`"),
    Habit::of("proc", Procedure, "a procedure is declared with `procedure`"),
    Habit::of("func", Function, "a function is declared with `function`"),
    Habit::needless("packed", "no type is packed in Concurrent Pascal"),
];

/// `program name;` or `program name(input, output);` at the top, as standard Pascal has it.
pub fn program_heading(p: &mut Parser, failure: &Failure) -> Option<Patch> {
    let failure = failure.position;
    let window = p.input.window();
    let first = window.first().filter(|first| first.kind == Program.into())?;
    let end = window.iter().position(|token| token.kind == Semicolon.into())?;
    let is_typed = window[..end].iter().any(|token| token.kind == Colon.into());
    if is_typed || failure > end + 1 {
        return None;
    }
    let message = "a Concurrent Pascal program has no heading";
    let diagnostic = Diagnostic::new(FOREIGN_NOTATION, first.span.to(window[end].span), message)
        .help("remove it; `program` declares a sequential program that a process can call");
    let fix = spacing::remove(p, Fix::new(&diagnostic.report.help[0]), diagnostic.span);
    Some(Patch::new(0..end + 1, Vec::new(), diagnostic.fix(fix)))
}

/// `"text"` where an operand should be. Pass 1 has skipped it, as it is a comment.
pub fn string_as_comment(p: &mut Parser, failure: &Failure) -> Option<Patch> {
    let failure = failure.position;
    let (before, found) = (p.input.window()[failure.checked_sub(1)?], p.input.window()[failure]);
    let between = Span::new(before.span.end, found.span.start);
    let lacks_operand = keys![Becomes, LeftParenthesis, Comma, Equal, LessGreater]
        .contains(before.kind)
        && !expressions::STARTERS.contains(found.kind);
    let text = p.text(between);
    if !lacks_operand || !text.trim_start().starts_with('"') || text.trim_end().contains('\n') {
        return None;
    }
    let end = between.start + text.trim_end().len() as u32;
    let span = Span::new(end - text.trim().len() as u32, end);
    let diagnostic = Diagnostic::new(FOREIGN_NOTATION, span, "text in double quotes is a comment")
        .help("characters and strings stand in single quotes: `'...'`");
    let operand = Token { span, ..found.changed_to(Kind::Invalid).reported() };
    Some(Patch::new(failure..failure, vec![operand], diagnostic))
}

/// `var i: integer := 0`. The value is skipped.
pub fn initial_value(p: &mut Parser, keys: Keys) {
    report::mistake(
        p,
        Diagnostic::new(
            FOREIGN_NOTATION,
            p.span(),
            "a variable cannot be given a first value here",
        )
        .help("assign it after `begin`"),
    );
    p.advance();
    p.holding(|p, start| {
        expressions::expression(p, keys);
        p.output.truncate(start);
    });
}

/// `var i: integer` among statements. The variables are declared all the same.
pub fn late_variables(p: &mut Parser, keys: Keys) {
    report::mistake(
        p,
        Diagnostic::new(
            MISPLACED_DECLARATION,
            p.span(),
            "a declaration cannot stand among statements",
        )
        .help("move it in front of the `begin` of its routine or component"),
    );
    p.advance();
    let names = family::names(p, keys | Colon);
    family::unknown(p, &names);
    report::skip_to(p, keys);
}

/// `else` or `otherwise` for the last arm of a `case`. Says whether one is here, and skips it.
pub fn default_arm(p: &mut Parser) -> bool {
    let is_otherwise = || {
        p.peek(1).kind != Colon.into()
            && p.peek(1).kind != Comma.into()
            && is_word(p, 0, "otherwise")
    };
    let found = p.at(Else) || is_otherwise();
    if found {
        report::mistake(
            p,
            Diagnostic::new(FOREIGN_NOTATION, p.span(), "a `case` has no arm for all other values")
                .help(OTHER_VALUES),
        );
        p.advance();
    }
    found
}

/// `forward` for the body of a routine. It is skipped.
pub fn forward(p: &mut Parser) {
    report::mistake(
        p,
        Diagnostic::new(FOREIGN_NOTATION, p.span(), "a routine cannot be declared `forward`")
            .help("there is no recursion, so each routine can stand before those that call it"),
    );
    p.advance();
}

/// Whether the token at this distance is an identifier with this text.
pub fn is_word(p: &Parser, distance: usize, word: &str) -> bool {
    let token = p.peek(distance);
    token.kind == Kind::Identifier && p.text(token.span).eq_ignore_ascii_case(word)
}

/// `"(" item (separator item)* ")"`, which may not be empty.
pub fn bracketed(p: &mut Parser, list: &List, keys: Keys, item: impl FnMut(&mut Parser, Keys)) {
    let opener = p.advance();
    if p.at(RightParenthesis) {
        let message = "these parentheses are empty";
        report::mistake(
            p,
            Diagnostic::new(FOREIGN_NOTATION, opener.to(p.span()), message)
                .help("without parameters, a heading or a call has no parentheses"),
        );
    } else {
        p.items(list, Some(opener), keys, item);
    }
    p.close(opener, RightParenthesis, keys);
}

/// A routine inside another. It is parsed, but only its name is declared.
pub fn nested_routine(p: &mut Parser, keys: Keys) {
    report::mistake(
        p,
        Diagnostic::new(NESTED_ROUTINE, p.span(), "a routine cannot be declared inside another")
            .help("move it in front of the routine that uses it"),
    );
    let name = p.peek(if p.peek(1).kind == Entry.into() { 2 } else { 1 });
    p.holding(|p, start| {
        declarations::routine(p, keys);
        p.output.truncate(start);
    });
    if name.kind == Kind::Identifier {
        family::unknown(p, &[Word { spelling: Spelling(name.value), span: name.span }]);
    }
}

pub fn misplaced_component(p: &mut Parser, within: Within) {
    let outer = if within == Within::Record { "record" } else { "routine" };
    let kind = p.excerpt(p.span()).to_lowercase();
    let message = format!("a {kind} type cannot be defined inside a {outer}");
    report::mistake(
        p,
        Diagnostic::new(MISPLACED_COMPONENT, p.span(), message)
            .help(format!("define it in a `type` part outside the {outer}, and use its name here")),
    );
}

pub fn enumeration_in_record(p: &mut Parser) {
    let message = "an enumeration cannot be defined inside a record";
    report::mistake(
        p,
        Diagnostic::new(MISPLACED_ENUMERATION, p.span(), message)
            .help("define it as a type of its own before the record, and use its name here"),
    );
}

pub fn misplaced_stack_size(p: &mut Parser, kind: ComponentKind) {
    report::mistake(
        p,
        Diagnostic::new(MISPLACED_STACK_SIZE, p.span(), "only a process can ask for extra stack")
            .help(format!("remove it: a {kind} runs on the stack of the process that calls it")),
    );
}

/// `const low = -1`. The sign is skipped.
pub fn signed_constant(p: &mut Parser) {
    report::mistake(
        p,
        Diagnostic::new(MISPLACED_SIGN, p.span(), "a constant cannot have a sign")
            .help("a sign stands only in an expression: define `one = 1`, and there write `-one`"),
    );
    p.advance();
}

/// `a * -b`.
pub fn sign_after_operator(p: &mut Parser) {
    report::mistake(
        p,
        Diagnostic::new(MISPLACED_SIGN, p.span(), "a sign cannot follow an operator")
            .help("put the signed operand in parentheses, as in `a * (-b)`"),
    );
}

/// `a < b and c < d`, which is read as `a < (b and c) < d`.
pub fn chained_comparison(p: &mut Parser, earlier: Span) {
    report::mistake(
        p,
        Diagnostic::new(CHAINED_COMPARISON, p.span(), "comparisons cannot be chained")
            .related(earlier, "the first comparison")
            .help("`and` and `or` bind tighter than comparisons: write `(a < b) and (b < c)`"),
    );
}

/// Anything but a name as the type of a parameter or a result.
pub fn unnamed_type(p: &mut Parser, keys: Keys) {
    if !p.at_any(keys![Array, Set, Record]) && p.peek(1).kind != DotDot.into() {
        return p.fail("the name of a type", keys);
    }
    let diagnostic = report::unexpected(p, "the name of a type", p.peek(0));
    report::mistake(p, diagnostic.help("define the type in a `type` part, and use its name here"));
    types::type_denoter(p, Within::Routine, keys);
}
