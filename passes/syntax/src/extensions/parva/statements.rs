//! The statements of Parva, and the warnings about those that do nothing.

use ir_formats::codes::syntax::{EMPTY_STATEMENT, NO_EFFECT};
use ir_formats::formats::ir1::Pragma;
use ir_formats::formats::ir1::Symbol::{self, *};
use ir_formats::formats::{Control, Direction, Phrase, ir2::Op};
use ir_formats::{Diagnostic, Primitive, Span};

use super::expressions::{self, call, expression, place};
use super::{Locals, SCALARS, mistakes};
use crate::extensions::{output, phrases, tokens};
use crate::keys::Keys;
use crate::parser::{List, Parser};
use crate::recovery::{guard, lints, report};
use crate::token::Kind;

pub const STARTERS: Keys = SCALARS.with(keys![
    LeftBrace, Const, Semicolon, DoublePlus, DoubleMinus, If, While, Do, For, Break, Return, Halt,
    Stackdump, Read, ReadLine, Write, WriteLine; Identifier
]);

/// Those that are safe to resume at in the middle of another statement.
const KEYS: Keys = STARTERS.without(keys![DoublePlus, DoubleMinus; Identifier]);

/// Whether a statement is executable, and if not, what it is.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Effect {
    Executable,
    Declaration,
    LoneSemicolon,
    IdleBlock,
}

/// The `Block` of a function.
pub fn function_body(p: &mut Parser, locals: &mut Locals, keys: Keys) {
    warn_if_idle(p, "the body of this function", |p| block(p, locals, keys));
}

/// `Block = "{" { Stmt } "}"` => `block S* end-block`
fn block(p: &mut Parser, locals: &mut Locals, keys: Keys) -> Effect {
    let inner = keys | KEYS | RightBrace;
    let brace = p.expect(LeftBrace, inner | STARTERS);
    p.emit(Control::Block, brace);
    let mut effect = Effect::IdleBlock;
    while !p.at_any(keys![RightBrace, Void; EndOfFile]) && !at_function(p) {
        if !p.at_any(STARTERS) {
            p.fail("a statement or `}`", STARTERS | RightBrace | Void);
            continue;
        }
        let (first, warns) = (p.span(), tokens::pragma(p, Pragma::Warnings));
        match statement(p, locals, inner) {
            Effect::Executable => effect = Effect::Executable,
            Effect::Declaration => {}
            idle if warns => warn(p, idle, None, p.since(first)),
            _ => {}
        }
    }
    super::list_scope(p);
    p.close(brace, RightBrace, keys);
    p.emit_since(Control::EndBlock, brace);
    effect
}

/// Whether a function starts here, which shows that the one before lacks its `}`.
fn at_function(p: &Parser) -> bool {
    p.at_any(SCALARS) && p.peek(2).kind == LeftParenthesis.into()
}

/// `Stmt = Block | Consts | Vars | ";" | "if" ... | "while" ... | "do" ... | "for" ... | Simple ";"`
fn statement(p: &mut Parser, locals: &mut Locals, keys: Keys) -> Effect {
    let mut effect = Effect::Executable;
    p.nested(|p| match p.symbol() {
        Some(LeftBrace) => effect = block(p, locals, keys),
        Some(Const | Int | Bool | Char) => effect = declaration(p, locals, keys),
        Some(Semicolon) => {
            p.advance();
            effect = Effect::LoneSemicolon;
        }
        Some(If) => phrases::if_command(p, keys, condition, |p, keys| {
            warn_if_idle(p, "this branch", |p| statement(p, locals, keys));
        }),
        Some(While) => {
            phrases::while_command(p, keys, condition, |p, keys| loop_body(p, locals, keys));
        }
        Some(Do) => do_statement(p, locals, keys),
        Some(For) if p.peek(1).kind == LeftParenthesis.into() => {
            mistakes::for_as_in_c(p, keys, |p| loop_body(p, locals, keys));
        }
        Some(For) => for_statement(p, locals, keys),
        _ if p.at_any(STARTERS) => guard::command(p, |p| {
            simple_statement(p, keys | Semicolon);
            p.expect(Semicolon, keys | STARTERS);
        }),
        _ => p.fail("a statement", keys),
    });
    effect
}

/// `Consts | Vars`
fn declaration(p: &mut Parser, locals: &mut Locals, keys: Keys) -> Effect {
    if p.at(Const) {
        super::constants(p, keys | STARTERS);
    } else {
        let doubts = p.recovery.doubts();
        let ty = super::written_type(p, keys);
        super::variables(p, ty, doubts, Some(locals), keys | STARTERS);
    }
    Effect::Declaration
}

/// `"(" Expr ")"`
fn condition(p: &mut Parser, keys: Keys) {
    if p.at(LeftParenthesis) {
        p.advance();
        phrases::condition(p, RightParenthesis, keys, expression);
    } else {
        mistakes::bare_condition(p, keys);
    }
}

fn loop_body(p: &mut Parser, locals: &mut Locals, keys: Keys) {
    warn_if_idle(p, "the body of this loop", |p| statement(p, locals, keys));
}

/// `"do" Stmt "while" "(" Expr ")" ";"` => `loop S E while end-loop`
fn do_statement(p: &mut Parser, locals: &mut Locals, keys: Keys) {
    let keyword = p.advance();
    p.emit(Control::Loop, keyword);
    loop_body(p, locals, keys);
    let test = p.close(keyword, While, keys | STARTERS | LeftParenthesis);
    condition(p, keys);
    p.emit(Control::While, test);
    p.emit_since(Control::EndLoop, keyword);
    p.expect(Semicolon, keys | STARTERS);
}

/// `"for" name "=" Expr ( "to" | "downto" ) Expr Stmt` => `use counter E E for S end-for`
fn for_statement(p: &mut Parser, locals: &mut Locals, keys: Keys) {
    let keyword = p.span();
    let mut direction = Direction::Up;
    let sound = guard::if_sound(p, |p| {
        p.advance();
        let counter = p.identifier(keys | Equal | To | Downto);
        output::emit_use(p, counter);
        p.emit(Phrase::Counter, counter.span);
        p.expect(Equal, keys | expressions::STARTERS | To | Downto);
        expression(p, keys | To | Downto);
        if p.eat(Downto) {
            direction = Direction::Down;
        } else {
            p.expect(To, keys | expressions::STARTERS);
        }
        expression(p, keys);
    });
    // Under a broken heading the body is still that of a loop, where `break` is allowed.
    p.emit(if sound { Phrase::For { direction }.into() } else { Op::from(Control::Loop) }, keyword);
    lints::body(p, keyword, |p| loop_body(p, locals, keys));
    p.emit_since(if sound { Control::EndFor } else { Control::EndLoop }, keyword);
}

/// The statements that hold no other, without their `;`.
fn simple_statement(p: &mut Parser, keys: Keys) {
    let first = p.span();
    let Some(word) = p.symbol() else {
        return match p.peek(1).kind {
            Kind::Symbol(LeftParenthesis) => call(p, Phrase::CallProcedure, keys),
            _ => assignment(p, keys),
        };
    };
    let is_debugging = tokens::pragma(p, Pragma::Debugging);
    p.advance();
    match word {
        DoublePlus | DoubleMinus => {
            place(p, keys);
            p.emit_since(step(word), first);
        }
        Return if p.at(Semicolon) => p.emit(Control::Return, first),
        Return => {
            expression(p, keys);
            p.emit_since(Control::ReturnValue, first);
        }
        Break => p.emit(Control::Break, first),
        Halt => p.emit(Control::Halt, first),
        Stackdump if is_debugging => perform(p, Primitive::DumpStack, first),
        Stackdump => {}
        _ => transfer(p, word, first, keys),
    }
}

fn step(sign: Symbol) -> Phrase {
    if sign == DoublePlus { Phrase::Increment } else { Phrase::Decrement }
}

fn perform(p: &mut Parser, primitive: Primitive, first: Span) {
    p.emit_since(Phrase::Perform { primitive }, first);
}

/// `Place { "," Place } "=" Expr { "," Expr }` => `(V target)+ E+ assign`, or `Place ( "++" | "--" )`
fn assignment(p: &mut Parser, keys: Keys) {
    let first = p.span();
    let (mut places, mut values) = (0, 0);
    while places == 0 || p.eat(Comma) {
        let target = p.span();
        place(p, keys | Comma | Equal);
        if let (0, Some(sign @ (DoublePlus | DoubleMinus))) = (places, p.symbol()) {
            p.advance();
            return p.emit_since(step(sign), first);
        }
        p.emit_since(Phrase::Target, target);
        places += 1;
    }
    mistakes::compound_assignment(p, first);
    p.expect(Equal, keys | expressions::STARTERS);
    while values == 0 || p.eat(Comma) {
        expression(p, keys | Comma);
        values += 1;
    }
    if values != places {
        report::mistake(p, phrases::unequal_counts(places, values, p.since(first)));
    }
    p.emit_since(Phrase::Assign { count: places as u32 }, first);
}

/// The list after `read`, `readLine`, `write` or `writeLine`
/// => `(write-string | V read | E write)* [perform]`
fn transfer(p: &mut Parser, word: Symbol, first: Span, keys: Keys) {
    const ITEMS: List = List {
        separator: Comma,
        starters: expressions::STARTERS.with(keys![; StringLiteral]),
        closers: keys![RightParenthesis],
    };
    let item = |p: &mut Parser, keys| {
        let first = p.span();
        if let Some(string) = tokens::string(p) {
            p.advance();
            p.emit(Phrase::WriteString { string }, first);
        } else if matches!(word, Read | ReadLine) {
            place(p, keys);
            p.emit_since(Phrase::Read, first);
        } else {
            expression(p, keys);
            p.emit_since(Phrase::Write, first);
        }
    };
    if matches!(word, Read | Write) {
        let parenthesis = p.expect(LeftParenthesis, keys | ITEMS.starters);
        p.items(&ITEMS, Some(parenthesis), keys, item);
        p.close(parenthesis, RightParenthesis, keys);
    } else {
        phrases::parenthesized(p, &ITEMS, keys, item);
        perform(p, if word == ReadLine { Primitive::SkipLine } else { Primitive::Puteol }, first);
    }
}

/// Parses a statement that is there to be executed, and warns if it cannot be.
fn warn_if_idle(p: &mut Parser, role: &str, statement: impl FnOnce(&mut Parser) -> Effect) {
    let (first, warns) = (p.span(), tokens::pragma(p, Pragma::Warnings));
    let effect = statement(p);
    if warns && effect != Effect::Executable {
        warn(p, effect, Some(role), p.since(first));
    }
}

/// After an error there is no telling whether a statement is idle or has been lost.
fn warn(p: &mut Parser, effect: Effect, role: Option<&str>, span: Span) {
    if report::has_errors(p) {
        return;
    }
    report::remark(p, |_| match (effect, role) {
        (Effect::LoneSemicolon, None) => {
            Diagnostic::new(EMPTY_STATEMENT, span, "this `;` is an empty statement")
                .help("remove it")
        }
        (Effect::LoneSemicolon, Some(role)) => {
            Diagnostic::new(EMPTY_STATEMENT, span, format!("{role} is an empty statement"))
                .help("if the next statement was meant, remove this `;`")
        }
        _ => Diagnostic::new(
            NO_EFFECT,
            span,
            format!("{} does nothing", role.unwrap_or("this block")),
        )
        .label("holds no executable statement"),
    });
}
