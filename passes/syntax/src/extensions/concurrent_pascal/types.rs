//! Types and constants. A broken one may write anything: its declaration takes it back.

use ir_formats::Spelling;
use ir_formats::formats::ir1::Symbol::*;
use ir_formats::formats::ir2::Op;
use ir_formats::formats::{Control, TypeSyntax};
use ir_formats::tables::ComponentKind;

use super::declarations::{self, declarations, signature};
use super::statements::compound;
use super::{Within, mistakes};
use crate::extensions::pascal_family::{self as family, names, share_type};
use crate::extensions::{output, tokens};
use crate::keys::Keys;
use crate::parser::{List, Parser};
use crate::token::{Kind, Word};

pub const LITERALS: Keys = keys![; Integer, Real, Character, StringLiteral, Invalid];
pub const CONSTANTS: Keys = LITERALS.with(keys![; Identifier]);
pub const COMPONENTS: Keys = keys![Class, Monitor, Process];
pub const STARTERS: Keys =
    keys![LeftParenthesis, Set, Array, Record].with(CONSTANTS).with(COMPONENTS);

/// `constant = id | integer | real | quoted`. Says whether it is a name.
pub fn constant(p: &mut Parser, keys: Keys) -> bool {
    if p.at_any(keys![Plus, Minus]) {
        mistakes::signed_constant(p);
    }
    let is_name = p.at(Kind::Identifier);
    if is_name {
        let name = p.identifier(keys);
        output::emit_use(p, name);
    } else if p.at_any(LITERALS) {
        tokens::literal(p);
    } else {
        p.fail("a constant", keys);
    }
    is_name
}

/// `constant` => `static constant`
pub fn static_constant(p: &mut Parser, keys: Keys) {
    p.emit(TypeSyntax::Static, p.span());
    constant(p, keys);
}

/// `type = id | subrange | enumeration | "set" "of" type | array | record | component`
pub fn type_denoter(p: &mut Parser, within: Within, keys: Keys) {
    let first = p.span();
    p.nested(|p| match p.kind() {
        Kind::Identifier if p.peek(1).kind != DotDot.into() => {
            let name = p.identifier(keys);
            output::emit_type_use(p, name);
        }
        Kind::Symbol(LeftParenthesis) => enumeration(p, within, keys),
        Kind::Symbol(Set) => {
            p.advance();
            p.expect(Of, keys | STARTERS);
            type_denoter(p, within, keys);
            p.emit_since(TypeSyntax::SetType, first);
        }
        Kind::Symbol(Array) => array(p, within, keys),
        Kind::Symbol(Record) => record(p, keys),
        _ if p.at_any(COMPONENTS) => drop(component(p, Spelling::MISSING, within, keys)),
        _ if p.at_any(CONSTANTS | Plus | Minus) => subrange(p, keys),
        _ => p.fail("a type", keys),
    });
}

/// `constant ".." constant` => `static constant static constant subrange-type`
fn subrange(p: &mut Parser, keys: Keys) {
    let first = p.span();
    static_constant(p, keys | DotDot);
    p.expect(DotDot, keys | CONSTANTS);
    static_constant(p, keys);
    p.emit_since(TypeSyntax::SubrangeType, first);
}

/// `"(" ids ")"` => `enumeration-type enumerator+ end-enumeration-type`
fn enumeration(p: &mut Parser, within: Within, keys: Keys) {
    const VALUES: List =
        List { separator: Comma, starters: keys![; Identifier], closers: keys![RightParenthesis] };
    if within == Within::Record {
        mistakes::enumeration_in_record(p);
    }
    let opener = p.advance();
    p.emit(TypeSyntax::EnumerationType, opener);
    p.items(&VALUES, Some(opener), keys, |p, keys| {
        let Word { spelling, span } = p.identifier(keys);
        p.emit(Op::Enumerator { spelling }, span);
    });
    p.close(opener, RightParenthesis, keys);
    p.emit_since(TypeSyntax::EndEnumerationType, opener);
}

/// `"array" "(." type ("," type)* ".)" "of" type` => `T^n T indexed-array-type^n`
fn array(p: &mut Parser, within: Within, keys: Keys) {
    const INDICES: List =
        List { separator: Comma, starters: STARTERS, closers: keys![RightDotBracket] };
    let keyword = p.advance();
    let opener = p.expect(LeftDotBracket, keys | STARTERS);
    let count = p.items(&INDICES, Some(opener), keys | Of, |p, keys| type_denoter(p, within, keys));
    p.close(opener, RightDotBracket, keys | Of);
    p.expect(Of, keys | STARTERS);
    type_denoter(p, within, keys);
    for _ in 0..count {
        p.emit_since(TypeSyntax::IndexedArrayType, keyword);
    }
}

/// `"record" ids ":" type (";" ids ":" type)* "end"`
/// => `block record-type (announce+ T field-type+)+ end-record-type end-block`
///
/// The block is the record's scope, in which the fields hide outer names.
fn record(p: &mut Parser, keys: Keys) {
    const FIELDS: List =
        List { separator: Semicolon, starters: keys![; Identifier], closers: keys![End] };
    let keyword = p.advance();
    p.emit(Control::Block, keyword);
    p.emit(TypeSyntax::RecordType, keyword);
    p.items(&FIELDS, Some(keyword), keys, |p, keys| {
        let fields = names(p, keys | Colon);
        for name in &fields {
            p.emit(Op::Announce { spelling: name.spelling }, name.span);
        }
        p.expect(Colon, keys | STARTERS);
        type_denoter(p, Within::Record, keys);
        share_type(p, &fields, family::field);
    });
    p.close(keyword, End, keys);
    p.emit_since(TypeSyntax::EndRecordType, keyword);
    p.emit_since(Control::EndBlock, keyword);
}

/// `("class" | "monitor" | "process") [params] [";"] ["+" integer] declarations compound`
/// => `S component D* initial-statement C* end-component`
///
/// Says whether all that can be seen of it from outside is sound.
pub fn component(p: &mut Parser, spelling: Spelling, within: Within, keys: Keys) -> bool {
    let doubts = p.recovery.doubts();
    if within != Within::Component {
        mistakes::misplaced_component(p, within);
    }
    let kind = match p.symbol() {
        Some(Class) => ComponentKind::Class,
        Some(Monitor) => ComponentKind::Monitor,
        _ => ComponentKind::Process,
    };
    let keyword = p.advance();
    signature(p, false, keys | declarations::STARTERS | Begin);
    let sound = !p.recovery.in_doubt(doubts);
    p.eat(Semicolon);
    if p.at(Plus) {
        stack_size(p, kind, keys);
    }
    p.emit(Op::Component { kind, spelling }, keyword);
    let entries_known = declarations(p, Within::Component, keys);
    p.emit(TypeSyntax::InitialStatement, p.span());
    compound(p, keys.without(keys![Semicolon]));
    p.emit_since(TypeSyntax::EndComponent, keyword);
    sound && entries_known
}

/// `"+" integer`. Every process has all the stack that it needs, so nothing is written.
fn stack_size(p: &mut Parser, kind: ComponentKind, keys: Keys) {
    if kind != ComponentKind::Process {
        mistakes::misplaced_stack_size(p, kind);
    }
    p.advance();
    match tokens::integer(p) {
        Some(_) => drop(p.advance()),
        None => p.fail("an integer", keys | declarations::STARTERS | Begin),
    }
}
