//! Statements.

use ir_formats::Span;
use ir_formats::formats::ir1::Symbol::*;
use ir_formats::formats::ir2::Op;
use ir_formats::formats::{Control, Direction, Phrase};

use super::expressions::{self, arguments, designator, expression};
use super::{mistakes, types};
use crate::extensions::output;
use crate::extensions::phrases::{condition, if_command, while_command};
use crate::keys::Keys;
use crate::parser::{List, Parser};
use crate::recovery::{guard, lints};
use crate::token::Kind;

const STARTERS: Keys = keys![Begin, If, Case, While, Repeat, Cycle, For, With, Init; Identifier];

/// What can follow a statement, and so shows that one is empty.
const FOLLOWERS: Keys = keys![Semicolon, End, Else, Until; EndOfFile];

const UP_TO_END: List = List { separator: Semicolon, starters: STARTERS, closers: keys![End] };

/// `compound = "begin" stat (";" stat)* "end"`
pub fn compound(p: &mut Parser, keys: Keys) {
    let begin = p.expect(Begin, keys | STARTERS | End);
    statements_to_end(p, begin, keys);
}

fn statements_to_end(p: &mut Parser, opener: Span, keys: Keys) {
    p.items(&UP_TO_END, Some(opener), keys.without(keys![Begin]), statement);
    p.close(opener, End, keys);
}

/// ```text
/// stat = [simple | compound | "if" expr "then" stat ["else" stat] | "while" expr "do" stat
///        | case | repeat | cycle | for | with | init]
/// ```
fn statement(p: &mut Parser, keys: Keys) {
    p.nested(|p| match p.symbol() {
        Some(Begin) => compound(p, keys),
        Some(If) => {
            if_command(p, keys, |p, keys| condition(p, Then, keys, expression), statement);
        }
        Some(Case) => case_statement(p, keys),
        Some(While) => {
            while_command(p, keys, |p, keys| condition(p, Do, keys, expression), statement)
        }
        Some(Repeat) => repeat_statement(p, keys),
        Some(Cycle) => cycle_statement(p, keys),
        Some(For) => for_statement(p, keys),
        Some(With) => with_statement(p, keys),
        Some(Init) => guard::command(p, |p| init_statement(p, keys)),
        Some(Var) => mistakes::late_variables(p, keys),
        _ if p.at(Kind::Identifier) => guard::command(p, |p| simple_statement(p, keys)),
        _ if p.at_any(FOLLOWERS) => {}
        _ => p.fail("a statement", keys),
    });
}

/// ```text
/// designator ":=" expr  =>  P target E assign
/// designator [args]     =>  P call-procedure argument* end-call
/// ```
fn simple_statement(p: &mut Parser, keys: Keys) {
    let first = p.span();
    designator(p, keys | Becomes);
    if p.at(Becomes) {
        p.emit_since(Phrase::Target, first);
        p.advance();
        expression(p, keys);
        p.emit_since(Phrase::Assign { count: 1 }, first);
    } else if p.at_any(FOLLOWERS | LeftParenthesis) {
        arguments(p, Phrase::CallProcedure, first, keys);
    } else {
        p.fail("`:=`, `(` or `;`", keys);
    }
}

/// `"init" designator [args] ("," designator [args])*` => `(P init argument* end-call)+`
fn init_statement(p: &mut Parser, keys: Keys) {
    loop {
        p.advance();
        let first = p.span();
        designator(p, keys | Comma);
        arguments(p, Phrase::Init, first, keys | Comma);
        if !p.at(Comma) {
            return;
        }
    }
}

/// `"case" expr "of" arm (";" arm)* "end"` => `E case arm+ end-case`
fn case_statement(p: &mut Parser, keys: Keys) {
    const ARMS: List = List { starters: types::CONSTANTS, ..UP_TO_END };
    let keyword = p.advance();
    condition(p, Of, keys | ARMS.starters, expression);
    p.emit(Control::Case, keyword);
    p.items(&ARMS, Some(keyword), keys, arm);
    p.close(keyword, End, keys);
    p.emit_since(Control::EndCase, keyword);
}

/// `arm = constant ("," constant)* ":" stat` => `(E label)+ arm C end-arm`
fn arm(p: &mut Parser, keys: Keys) {
    let first = p.span();
    let sound = !mistakes::default_arm(p)
        && guard::if_sound(p, |p| {
            loop {
                let label = p.span();
                if types::constant(p, keys | Comma | Colon) {
                    p.emit(Phrase::Value, label);
                }
                p.emit(Phrase::Label, label);
                if !p.eat(Comma) {
                    break;
                }
            }
            p.expect(Colon, keys | STARTERS);
        });
    if !sound {
        p.emit(Phrase::Missing, first);
        p.emit(Phrase::Label, first);
    }
    p.emit(Control::Arm, first);
    statement(p, keys);
    p.emit_since(Control::EndArm, first);
}

/// `"repeat" stat (";" stat)* "until" expr` => `loop C* E until end-loop`
fn repeat_statement(p: &mut Parser, keys: Keys) {
    const UP_TO_UNTIL: List = List { closers: keys![Until], ..UP_TO_END };
    let keyword = p.advance();
    p.emit(Control::Loop, keyword);
    p.items(&UP_TO_UNTIL, Some(keyword), keys, statement);
    let until = p.span();
    guard::value(p, |p| {
        p.close(keyword, Until, keys | expressions::STARTERS);
        expression(p, keys);
    });
    p.emit(Control::Until, until);
    p.emit_since(Control::EndLoop, keyword);
}

/// `"cycle" stat (";" stat)* "end"` => `loop C* end-loop`
fn cycle_statement(p: &mut Parser, keys: Keys) {
    let keyword = p.advance();
    p.emit(Control::Loop, keyword);
    statements_to_end(p, keyword, keys);
    p.emit_since(Control::EndLoop, keyword);
}

/// `"for" id ":=" expr ("to" | "downto") expr "do" stat` => `use counter E from E for C end-for`
fn for_statement(p: &mut Parser, keys: Keys) {
    let keyword = p.advance();
    let sound = guard::if_sound(p, |p| {
        let counter = p.identifier(keys | Becomes | Do);
        output::emit_use(p, counter);
        p.emit(Phrase::Counter, counter.span);
        p.expect(Becomes, keys | expressions::STARTERS | Do);
        expression(p, keys | To | Downto | Do);
        p.emit_since(Phrase::From, counter.span);
        let direction = if p.eat(Downto) { Direction::Down } else { Direction::Up };
        if direction == Direction::Up {
            p.expect(To, keys | expressions::STARTERS | Do);
        }
        condition(p, Do, keys, expression);
        p.emit(Phrase::For { direction }, keyword);
    });
    lints::body(p, keyword, |p| statement(p, keys));
    if sound {
        p.emit_since(Control::EndFor, keyword);
    }
}

/// `"with" designator ("," designator)* "do" stat` => `(block P with)^n C end-block^n`
fn with_statement(p: &mut Parser, keys: Keys) {
    const OPENED: List =
        List { separator: Comma, starters: keys![; Identifier], closers: keys![Do] };
    p.holding(|p, start| {
        let doubts = p.recovery.doubts();
        let keyword = p.advance();
        let count = p.items(&OPENED, None, keys, |p, keys| {
            let first = p.span();
            p.emit(Control::Block, keyword);
            designator(p, keys);
            p.emit_since(Op::With, first);
        });
        p.expect(Do, keys | STARTERS);
        let sound = !p.recovery.in_doubt(doubts);
        statement(p, keys);
        for _ in 0..count {
            p.emit_since(Control::EndBlock, keyword);
        }
        // Without the heading there is no telling what the names in the body mean.
        if !sound {
            p.output.truncate(start);
        }
    });
}
