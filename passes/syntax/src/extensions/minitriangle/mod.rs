//! The grammar of MiniTriangle: its commands here, and the rest in the files beside this one.

mod declarations;
mod expressions;

use ir_formats::Spelling;
use ir_formats::formats::ir1::Symbol::{self, *};
use ir_formats::formats::{Control, Phrase};

use crate::extensions::{output, phrases};
use crate::keys::Keys;
use crate::parser::{List, Parser};
use crate::recovery::foreign::tables;
use crate::recovery::foreign::tables::minitriangle::LOGIC;
use crate::recovery::triangle::FAMILY_HABITS;
use crate::recovery::{Grammar, Habit, guard, mistakes, report};
use crate::token::Kind;
use expressions::{arguments, expression};

pub const GRAMMAR: Grammar = Grammar {
    program,
    symbols: keys![
        Begin,
        Const,
        Do,
        Else,
        Elsif,
        End,
        Fun,
        If,
        In,
        Let,
        Out,
        Proc,
        Repeat,
        Then,
        Until,
        Var,
        While,
        Dot,
        Colon,
        Semicolon,
        Comma,
        Becomes,
        Equal,
        Question,
        LeftParenthesis,
        RightParenthesis,
        LeftBracket,
        RightBracket,
        LeftBrace,
        RightBrace,
        Caret,
        Star,
        Slash,
        Plus,
        Minus,
        DoubleAmpersand,
        DoubleBar,
        Bang,
        Less,
        LessEqual,
        DoubleEqual,
        BangEqual,
        GreaterEqual,
        Greater
    ],
    habits: &[FAMILY_HABITS, HABITS],
    table: &tables::minitriangle::TABLE,
    patches: &[],
};

const DEFINING: &str = "a constant, a function or a field is given its value with `=`";
const UNEQUAL: &str = "\"not equal\" is written `!=`";
const REMAINDER: &str = "there is no operator for the remainder; write `a - a / b * b`";
const FUNCTION: &str = "a function is declared with `fun`";

const HABITS: &[Habit] = &[
    Habit::of("=", Becomes, "a variable is given its value with `:=`"),
    Habit::of("=", DoubleEqual, "a comparison is written with `==`"),
    Habit::of("==", Becomes, "an assignment is written with `:=`; `==` compares"),
    Habit::of(":=", Equal, DEFINING),
    Habit::of(":=", DoubleEqual, "a comparison is written with `==`; `:=` assigns"),
    Habit::of("~", Equal, DEFINING),
    Habit::of("<>", BangEqual, UNEQUAL),
    Habit::of("/=", BangEqual, UNEQUAL),
    Habit::of("\\=", BangEqual, UNEQUAL),
    Habit::of("&", DoubleAmpersand, LOGIC),
    Habit::of("/\\", DoubleAmpersand, LOGIC),
    Habit::of("and", DoubleAmpersand, LOGIC),
    Habit::of("|", DoubleBar, LOGIC),
    Habit::of("\\/", DoubleBar, LOGIC),
    Habit::of("or", DoubleBar, LOGIC),
    Habit::of("not", Bang, LOGIC),
    Habit::of("**", Caret, "a power is written `^`"),
    Habit::like("%", Slash, REMAINDER),
    Habit::like("mod", Slash, REMAINDER),
    Habit::of("function", Fun, FUNCTION),
    Habit::of("func", Fun, FUNCTION),
    Habit::of("elif", Elsif, "\"else if\" is written `elsif`"),
    Habit::of("elseif", Elsif, "\"else if\" is written `elsif`"),
    Habit::of("\\", Bang, LOGIC),
    Habit::needless("~", "the body of a procedure follows its heading directly"),
    Habit::needless("=", "the body of a procedure follows its heading directly"),
];

const STARTERS: Keys = keys![If, While, Repeat, Let, Begin; Identifier];

/// `program = command`
fn program(p: &mut Parser) {
    command(p, keys![]);
    if p.at(Semicolon) && STARTERS.contains(p.peek(1).kind) {
        guard::if_sound(p, |p| more_commands(p, "the end of the file", "a program is", keys![]));
    }
    report::rest_of_file(p, STARTERS, |p| command(p, keys![Semicolon]));
}

/// `command = place ":=" expr | place "(" exprs ")" | "if" ... | "while" ... | "repeat" ...
/// | "let" ... | "begin" command (";" command)* "end"`
fn command(p: &mut Parser, keys: Keys) {
    p.nested(|p| match p.symbol() {
        Some(If) => phrases::if_command(p, keys, |p, keys| condition(p, Then, keys), command),
        Some(While) => phrases::while_command(p, keys, |p, keys| condition(p, Do, keys), command),
        Some(Repeat) => repeat_command(p, keys),
        Some(Let) => let_command(p, keys),
        Some(Begin) => phrases::begin_command(p, STARTERS, keys, command),
        _ if p.at(Kind::Identifier) => guard::command(p, |p| simple_command(p, keys)),
        _ => p.fail("a command", keys),
    });
}

fn condition(p: &mut Parser, word: Symbol, keys: Keys) {
    phrases::condition(p, word, keys | STARTERS.without(keys![; Identifier]), expression);
}

/// `place ":=" expr` => `E V store`, or `place "(" exprs ")"`
fn simple_command(p: &mut Parser, keys: Keys) {
    if keys![Semicolon, End, Else, Elsif, Until, In; EndOfFile].contains(p.peek(1).kind) {
        return mistakes::call_without_parentheses(p);
    }
    let first = p.span();
    p.holding(|p, target| {
        phrases::place(p, keys | Becomes, expression);
        if p.at(LeftParenthesis) {
            arguments(p, Phrase::CallProcedure, first, keys);
        } else {
            phrases::assigned_value(p, first, target, keys | expressions::STARTERS, |p| {
                expression(p, keys);
            });
        }
    });
}

/// `"repeat" command "until" expr` => `loop C E until end-loop`
fn repeat_command(p: &mut Parser, keys: Keys) {
    let keyword = p.advance();
    p.emit(Control::Loop, keyword);
    command(p, keys | Until);
    if p.at(Semicolon) && !matches!(p.peek(1).kind, Kind::Symbol(Until)) {
        more_commands(p, "`until`", "`repeat` takes", keys | Until);
    }
    let test = p.close(keyword, Until, keys | expressions::STARTERS);
    expression(p, keys);
    p.emit(Control::Until, test);
    p.emit_since(Control::EndLoop, keyword);
}

/// `; command` where the grammar has room for only one.
fn more_commands(p: &mut Parser, wanted: &str, subject: &str, keys: Keys) {
    let help = format!("{subject} one command; group several by `begin` and `end`");
    report::mistake(p, report::unexpected(p, wanted, p.peek(0)).help(help));
    while p.eat(Semicolon) {
        command(p, keys | Semicolon);
    }
}

/// `"let" decl (";" decl)* "in" command` => `block D+ (body ... end-body)* C end-block`
///
/// The bodies of routines see the whole block, so they wait until its last declaration.
fn let_command(p: &mut Parser, keys: Keys) {
    const DECLARATIONS: List =
        List { separator: Semicolon, starters: declarations::STARTERS, closers: keys![In] };
    let keyword = p.advance();
    p.emit(Control::Block, keyword);
    p.holding(|p, _| {
        let mut bodies = Vec::new();
        p.items(&DECLARATIONS, None, keys | DECLARATIONS.starters | Begin, |p, keys| {
            bodies.extend(declarations::declaration(p, keys));
        });
        output::put_back(p, bodies);
    });
    p.expect(In, keys | STARTERS);
    command(p, keys);
    p.emit_since(Control::EndBlock, keyword);
}

/// `"{" [field ("," field)*] "}"`, with the fields in the order of their names, since their order
/// in the text means nothing. `field` gives the name, if it met one. Gives the number of fields.
fn sorted_fields(
    p: &mut Parser,
    keys: Keys,
    field: impl Fn(&mut Parser, Keys) -> Option<Spelling>,
) -> u32 {
    const FIELDS: List =
        List { separator: Comma, starters: keys![; Identifier], closers: keys![RightBrace] };
    let brace = p.advance();
    p.holding(|p, _| {
        let mut fields = Vec::new();
        if !p.at(RightBrace) {
            p.items(&FIELDS, Some(brace), keys, |p, keys| {
                let (name, records) = output::set_aside(p, |p| field(p, keys));
                fields.extend(name.map(|name| (name, records)));
            });
        }
        p.close(brace, RightBrace, keys);
        fields.sort_by_key(|field| p.streams.tables().spelling(field.0));
        output::put_back(p, fields.iter().map(|field| field.1));
        fields.len() as u32
    })
}
