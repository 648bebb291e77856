//! The declarations of a block. They are visible in the whole of it, so they are held back and
//! written in this order: an `announce` for every name, the declarations, the procedures' bodies.

use ir_formats::formats::ir1::Symbol::*;
use ir_formats::formats::ir2::Op;
use ir_formats::formats::{Control, Ending, TypeSyntax};
use ir_formats::tables::Mode;
use ir_formats::{Record as Written, Span, Spelling};

use super::commands::{self, sequence};
use super::layout::Layout;
use super::types::{self, groups, type_denoter, type_of_group};
use crate::extensions::output;
use crate::extensions::pascal_family::{self as family, share_type};
use crate::keys::Keys;
use crate::parser::Parser;
use crate::recovery::{guard, report};
use crate::token::{Kind, Word};

pub const STARTERS: Keys = keys![Const, Type, Var, Proc];

pub const ORDER: &str =
    "a block has constants, types, variables, procedures and commands, in that order";

/// `("const" ...)* ("type" ...)* ("var" ...)* Proc*` => `announce* D* (body ... end-body)*`.
/// Gives the variables.
pub fn declarations(p: &mut Parser, layout: Layout, keys: Keys) -> Vec<Word> {
    let keys = keys | STARTERS;
    p.holding(|p, start| {
        let mut held = Vec::new();
        let mut latest = (0, p.span());
        while let Some(rank) = [Const, Type, Var, Proc].iter().position(|&word| p.at(word)) {
            if rank < latest.0 {
                family::misplaced_declaration(p, latest.1, ORDER);
            }
            if rank != latest.0 {
                latest = (rank, p.span());
            }
            let (first, inner) = (p.output.len(), layout.anchored(p));
            let body = p.at(Proc).then_some(p.span());
            p.nested(|p| match p.symbol() {
                Some(Const) => definitions(p, inner, keys, constants),
                Some(Type) => definitions(p, inner, keys, alias),
                Some(Var) => variable_part(p, inner, keys),
                _ => heading(p, keys),
            });
            held.extend(output::retract(p, first));
            if let Some(keyword) = body {
                p.nested(|p| procedure_body(p, keyword, inner, keys));
            }
        }
        let end_of_bodies = p.output.len();
        for Word { spelling, span } in held.iter().filter_map(declared) {
            p.emit(Op::Announce { spelling }, span);
        }
        let is_variable = |record: &&Written<Op>| matches!(record.op, Op::Variable { .. });
        let variables = held.iter().filter(is_variable).filter_map(declared).collect();
        output::emit_all(p, held);
        p.output.postpone(start, end_of_bodies);
        variables
    })
}

/// The name that a record declares in a block.
fn declared(&Written { op, span }: &Written<Op>) -> Option<Word> {
    match op {
        Op::Manifest { spelling }
        | Op::TypeDefinition { spelling }
        | Op::Variable { spelling }
        | Op::Routine { spelling }
        | Op::Unknown { spelling }
            if spelling != Spelling::MISSING =>
        {
            Some(Word { spelling, span })
        }
        _ => None,
    }
}

/// `("const" | "type") item (";" item)* ";"`
///
/// `name :=` may also start the first command, and then only the layout tells which it does.
fn definitions(p: &mut Parser, layout: Layout, keys: Keys, item: fn(&mut Parser, Keys)) {
    p.advance();
    loop {
        item(p, keys | Semicolon);
        p.expect(Semicolon, keys | commands::STARTERS);
        let next = p.peek(1).kind;
        let defines = next == Equal.into() || next == Becomes.into() && layout.goes_on(p);
        if !(p.at(Kind::Identifier) && defines) {
            return;
        }
    }
}

/// `Const ("," Const)*`, where `Const = name (":=" | "=") constant` => `static literal manifest`
fn constants(p: &mut Parser, keys: Keys) {
    loop {
        definition(p, keys | Comma, types::constant, |spelling| Op::Manifest { spelling });
        if !p.eat(Comma) {
            return;
        }
    }
}

/// `Alias = name (":=" | "=") Type` => `T type-definition`
fn alias(p: &mut Parser, keys: Keys) {
    definition(p, keys, type_denoter, |spelling| Op::TypeDefinition { spelling });
}

fn definition(p: &mut Parser, keys: Keys, meaning: fn(&mut Parser, Keys), op: fn(Spelling) -> Op) {
    let doubts = p.recovery.doubts();
    let name = p.identifier(keys | Becomes | Equal);
    guard::declare(p, name, doubts, |p| {
        if !p.eat(Becomes) {
            p.expect(Equal, keys | types::CONSTANTS | types::STARTERS);
        }
        meaning(p, keys);
        p.emit(op(name.spelling), name.span);
    });
}

/// `"var" Names (";" Names)* ";"`
fn variable_part(p: &mut Parser, layout: Layout, keys: Keys) {
    p.advance();
    loop {
        variables(p, keys | Semicolon);
        p.expect(Semicolon, keys | commands::STARTERS);
        match (p.kind(), p.peek(1).kind) {
            (Kind::Identifier, Kind::Symbol(Comma | Colon)) => {}
            (Kind::Identifier, Kind::Symbol(Semicolon)) if layout.goes_on(p) => lone_variable(p),
            _ => return,
        }
    }
}

/// `var a: real; b;`, where by the grammar `b` starts the first command.
fn lone_variable(p: &mut Parser) {
    let name = p.excerpt(p.span());
    let help = format!("after a `;`, a variable that stands alone needs its type: `{name}: int`");
    report::mistake(p, report::unexpected(p, "`:` or `,`", p.peek(1)).help(help));
}

/// `Names` => `(T variable)+`. Gives those whose declaration is sound.
pub fn variables(p: &mut Parser, keys: Keys) -> Vec<Word> {
    let mut variables = Vec::new();
    groups(p, keys, |p, names, doubts| {
        p.holding(|p, start| {
            let colon = p.peek(0);
            type_of_group(p, keys);
            if p.recovery.in_doubt(doubts) {
                p.output.truncate(start);
                // A `:` that a repair has guessed may as well be a `,` with one more name after it.
                if colon.trust.doubtful && colon.kind == Colon.into() {
                    guard::declare_unknown(
                        p,
                        Word { spelling: Spelling::MISSING, span: colon.span },
                    );
                }
                return family::unknown(p, names);
            }
            share_type(p, names, family::variable);
            variables.extend(names);
        });
    });
    variables
}

/// `"proc" name ["(" [Names] [";"] ["var" Names] ")"] ";"`
/// => `signature (T parameter)* end-signature routine`
fn heading(p: &mut Parser, keys: Keys) {
    let doubts = p.recovery.doubts();
    p.advance();
    let name = p.identifier(keys | LeftParenthesis | Semicolon);
    let first = p.span();
    p.emit(TypeSyntax::Signature, first);
    if p.eat(LeftParenthesis) {
        let inside = keys | Semicolon | RightParenthesis;
        if p.at(Kind::Identifier) {
            parameters(p, Mode::Copy, inside);
        }
        p.eat(Semicolon);
        if p.eat(Var) {
            parameters(p, Mode::Var, inside);
        }
        p.close(first, RightParenthesis, keys | Semicolon);
    }
    p.emit_since(TypeSyntax::EndSignature, first);
    guard::declare_routine(p, name, doubts);
    p.expect(Semicolon, keys | commands::STARTERS);
}

fn parameters(p: &mut Parser, mode: Mode, keys: Keys) {
    groups(p, keys, |p, names, doubts| {
        family::parameters(p, names, doubts, |p| {
            type_of_group(p, keys);
            mode
        });
    });
}

/// `Block` => `body block D* C+ end-block end-body`
fn procedure_body(p: &mut Parser, keyword: Span, layout: Layout, keys: Keys) {
    p.emit(Op::Body { ending: Ending::Plain }, keyword);
    let first = p.span();
    p.emit(Control::Block, first);
    declarations(p, layout, keys);
    sequence(p, layout, keys);
    p.emit_since(Control::EndBlock, first);
    p.emit_since(Op::EndBody, keyword);
}
