//! The grammar of Parva: the program and its declarations here, and the rest beside this file.

mod expressions;
mod mistakes;
mod statements;

use ir_formats::codes::syntax::NO_MAIN;
use ir_formats::formats::ir1::Pragma;
use ir_formats::formats::ir1::Symbol::*;
use ir_formats::formats::ir2::Op;
use ir_formats::formats::{Control, Ending, Phrase, TypeSyntax};
use ir_formats::tables::{Entry, Mode};
use ir_formats::{Diagnostic, Record, Span};

use crate::extensions::{output, phrases, tokens};
use crate::keys::Keys;
use crate::parser::{List, Parser};
use crate::recovery::foreign::{tables, typedef};
use crate::recovery::{Doubts, Grammar, guard, report};
use crate::token::{Kind, Word};
use expressions::expression;

pub const GRAMMAR: Grammar = Grammar {
    program,
    symbols: keys![
        Bool,
        Break,
        Char,
        Const,
        Do,
        Downto,
        Else,
        Elsif,
        False,
        For,
        Halt,
        If,
        Int,
        New,
        Null,
        Read,
        ReadLine,
        Return,
        Stackdump,
        To,
        True,
        Void,
        While,
        Write,
        WriteLine,
        LeftParenthesis,
        RightParenthesis,
        LeftBrace,
        RightBrace,
        LeftBracket,
        RightBracket,
        Brackets,
        Comma,
        Semicolon,
        Equal,
        DoublePlus,
        DoubleMinus,
        DoubleEqual,
        BangEqual,
        Less,
        LessEqual,
        Greater,
        GreaterEqual,
        Plus,
        Minus,
        Star,
        Slash,
        Percent,
        Bang,
        DoubleAmpersand,
        DoubleBar
    ],
    habits: &[mistakes::HABITS],
    table: &tables::parva::TABLE,
    patches: &[typedef::patch],
};

const SCALARS: Keys = keys![Int, Bool, Char];

/// The records that make room for a function's variables: `T reserve` for each.
type Locals = Vec<Record<Op>>;

/// A function, as far as the choice of the one to start at needs to know it.
struct Function {
    name: Word,
    can_start: bool,
}

/// A type as it was written. All the variables of one declaration share it.
#[derive(Clone, Copy)]
struct WrittenType {
    scalar: Record<Op>,
    array: Option<Record<Op>>,
}

impl WrittenType {
    fn records(self) -> impl Iterator<Item = Record<Op>> {
        [self.scalar].into_iter().chain(self.array)
    }
}

/// `Program = { Consts | Vars | Function }` => `block D* use call-procedure end-call end-block`
fn program(p: &mut Parser) {
    let keys = SCALARS | Const | Void;
    let first = p.span();
    p.emit(Control::Block, first);
    let mut functions = Vec::new();
    while !p.at(Kind::EndOfFile) {
        p.nested(|p| match p.symbol() {
            Some(Const) => constants(p, keys),
            _ if p.at_any(keys) => functions.extend(variables_or_function(p, keys)),
            _ => p.fail("a declaration", keys),
        });
    }
    start(p, &functions);
    if tokens::pragma(p, Pragma::Listing) {
        report::enter(p, Entry::ListCode, p.span());
    }
    list_scope(p);
    p.emit_since(Control::EndBlock, first);
}

/// Calls the first `main` in any letter case, or else the only function.
fn start(p: &mut Parser, functions: &[Function]) {
    let is_main = |function: &&Function| {
        p.streams.tables().spelling(function.name.spelling).eq_ignore_ascii_case("main")
    };
    let only = functions.first().filter(|_| functions.len() == 1);
    let mut choices = functions.iter().filter(is_main).chain(only);
    let first_choice = choices.clone().next();
    if let Some(&Function { name, .. }) = choices.find(|function| function.can_start) {
        output::emit_use(p, name);
        p.emit(Phrase::CallProcedure, name.span);
        p.emit(Phrase::EndCall, name.span);
    } else if !report::has_errors(p) {
        report::remark(p, |p| {
            let place = first_choice.map_or(p.span(), |near| near.name.span);
            let diagnostic = Diagnostic::new(NO_MAIN, place, "the program has no `void main()`")
                .help("it starts at a `void` function without parameters that is named `main`");
            match first_choice {
                Some(_) => diagnostic.label("this has a result or parameters"),
                None => diagnostic,
            }
        });
    }
}

/// Under `$D+`, asks for the names of the block that is about to end.
fn list_scope(p: &mut Parser) {
    if tokens::pragma(p, Pragma::Debugging) {
        p.emit(Op::ListScope, p.span());
    }
}

/// `Consts = "const" name "=" Literal { "," name "=" Literal } ";"` => `(static L manifest)+`
fn constants(p: &mut Parser, keys: Keys) {
    let inner = keys | Comma | Semicolon;
    loop {
        guard::declaration(p, inner | Equal, |p, name| {
            p.expect(Equal, inner | expressions::LITERALS);
            p.emit(TypeSyntax::Static, p.span());
            expressions::literal(p, inner);
            p.emit(Op::Manifest { spelling: name.spelling }, name.span);
        });
        if !p.at(Comma) {
            break;
        }
    }
    p.expect(Semicolon, keys);
}

/// `Vars | Function`, which begin alike.
fn variables_or_function(p: &mut Parser, keys: Keys) -> Option<Function> {
    let (first, doubts) = (p.span(), p.recovery.doubts());
    let ty = (!p.eat(Void)).then(|| written_type(p, keys));
    match ty {
        Some(ty) if p.peek(1).kind != LeftParenthesis.into() => {
            variables(p, ty, doubts, None, keys);
            None
        }
        result => Some(function(p, first, result, doubts, keys)),
    }
}

/// `Vars = Type name [ "=" Expr ] { "," name [ "=" Expr ] } ";"`, after the type.
///
/// A global is `T variable` or `T E initialized-variable`. A local has its room from the start of
/// its function, and is `reveal` or `E reveal use store`.
fn variables(
    p: &mut Parser,
    ty: WrittenType,
    doubts: Doubts,
    mut locals: Option<&mut Locals>,
    keys: Keys,
) {
    let inner = keys | Comma | Semicolon;
    loop {
        let name @ Word { spelling, span } = p.identifier(inner | Equal);
        guard::declare(p, name, doubts, |p| {
            mistakes::array_after_name(p, name, inner);
            if locals.is_none() {
                output::emit_all(p, ty.records());
            }
            let has_value = p.eat(Equal);
            if has_value {
                expression(p, inner);
            }
            match (&locals, has_value) {
                (None, false) => p.emit(Op::Variable { spelling }, span),
                (None, true) => p.emit(Op::InitializedVariable { spelling }, span),
                (Some(_), false) => p.emit(Op::Reveal, span),
                (Some(_), true) => {
                    p.emit(Op::Reveal, span);
                    output::emit_use(p, name);
                    p.emit_since(Phrase::Store, span);
                }
            }
        });
        if let Some(locals) = locals.as_mut().filter(|_| !p.recovery.in_doubt(doubts)) {
            locals.extend(ty.records().chain([Record { op: Op::Reserve { spelling }, span }]));
        }
        if !p.eat(Comma) {
            break;
        }
    }
    p.expect(Semicolon, keys);
}

/// `Function = ( "void" | Type ) name "(" [ Type name { "," Type name } ] ")" Block`, after the
/// type => `S routine body (T reserve)* Block end-body`
fn function(
    p: &mut Parser,
    first: Span,
    result: Option<WrittenType>,
    doubts: Doubts,
    keys: Keys,
) -> Function {
    const PARAMETERS: List =
        List { separator: Comma, starters: SCALARS, closers: keys![RightParenthesis] };
    let name = p.identifier(keys | LeftParenthesis | LeftBrace);
    let signature = p.span();
    let mut can_start = result.is_none();
    p.emit(TypeSyntax::Signature, signature);
    phrases::parenthesized(p, &PARAMETERS, keys | LeftBrace, |p, keys| {
        let doubts = p.recovery.doubts();
        let ty = written_type(p, keys | keys![; Identifier]);
        let name = p.identifier(keys);
        guard::parameter(p, name, Mode::Copy, doubts, |p| output::emit_all(p, ty.records()));
        can_start = false;
    });
    if let Some(result) = result {
        match p.recovery.in_doubt(doubts) {
            true => p.emit(TypeSyntax::MissingType, first),
            false => output::emit_all(p, result.records()),
        }
        p.emit(TypeSyntax::Returns, first);
    }
    p.emit_since(TypeSyntax::EndSignature, signature);
    guard::declare_routine(p, name, doubts);

    p.emit(Op::Body { ending: Ending::Plain }, name.span);
    p.holding(|p, start| {
        let mut locals = Locals::new();
        statements::function_body(p, &mut locals, keys);
        let end = p.output.len();
        output::emit_all(p, locals);
        p.output.postpone(start, end);
    });
    p.emit_since(Op::EndBody, first);
    Function { name, can_start }
}

/// `Type = Scalar [ "[]" ]` => `standard-type [heap-array-type]`
fn written_type(p: &mut Parser, keys: Keys) -> WrittenType {
    let scalar = scalar(p, keys);
    let is_array = p.eat(Brackets) || mistakes::parted_brackets(p);
    let array = Record { op: TypeSyntax::HeapArrayType.into(), span: p.since(scalar.span) };
    WrittenType { scalar, array: is_array.then_some(array) }
}

/// `Scalar = "int" | "bool" | "char"`
fn scalar(p: &mut Parser, keys: Keys) -> Record<Op> {
    let span = p.span();
    let ty = match p.symbol() {
        Some(Int) => ir_formats::Type::INTEGER,
        Some(Bool) => ir_formats::Type::BOOLEAN,
        Some(Char) => ir_formats::Type::CHARACTER,
        _ => {
            p.fail("`int`, `bool` or `char`", keys);
            return Record { op: TypeSyntax::MissingType.into(), span };
        }
    };
    Record { op: TypeSyntax::StandardType { ty }.into(), span: p.advance() }
}
