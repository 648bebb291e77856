//! What there is to know about an identifier: its declaration and type, and where it is stored.

use ir_formats::formats::code::Register;
use ir_formats::source::cut;
use ir_formats::tables::Mode;
use ir_formats::{Span, Type};
use lsp_types::{Hover, HoverContents, HoverParams, MarkupContent, MarkupKind};
use septet_compiler::language_name;

use super::{View, standard};
use crate::analysis::{Address, Analysis, Id, Index, Kind, Symbol};

/// How much of a declaration is shown.
const LINES: usize = 12;
const WIDTH: usize = 160;

pub fn hover(view: &View, params: HoverParams) -> Option<Hover> {
    let (analysis, index) = (&view.analysis, view.analysis.index()?);
    let offset = view.mapping.offset(params.text_document_position_params.position);
    let token = &index.tokens[index.identifier_at(offset)?];
    let (code, facts) = match token.meaning.filter(|&id| index.symbols[id].declared.is_some()) {
        Some(id) => {
            let facts = [what(analysis, index, id), storage(analysis, index, id, token.span.start)];
            (excerpt(&analysis.text, index.symbols[id].heading), facts.join("\n\n"))
        }
        None => {
            let name = token.span.text(&analysis.text);
            let meaning = index.language.rules().standard(name)?;
            let facts = format!("A standard {}. {}", meaning.kind(), standard::meaning(meaning));
            (standard::heading(name, meaning, &index.tables), facts)
        }
    };
    // The fence is longer than any that a comment in the declaration might hold.
    let fence = "`".repeat(code.matches('`').count().max(2) + 1);
    let language = language_name(index.language).trim_end_matches("-extended");
    let value = format!("{fence}{language}\n{code}\n{fence}\n\n{}", facts.trim_end());
    let contents = HoverContents::Markup(MarkupContent { kind: MarkupKind::Markdown, value });
    Some(Hover { contents, range: Some(view.mapping.range(token.span)) })
}

/// The text of a span, moved left by the indentation of its first line.
fn excerpt(text: &str, span: Span) -> String {
    let first_line = text[..span.within(text).start].rsplit('\n').next().unwrap_or_default();
    let indentation = &first_line[..first_line.len() - first_line.trim_start().len()];
    let mut lines = span.text(text).lines().map(|it| it.strip_prefix(indentation).unwrap_or(it));
    let mut shown: Vec<_> = lines.by_ref().take(LINES).map(|line| cut(line, WIDTH)).collect();
    shown.extend(lines.next().map(|_| "...".into()));
    shown.join("\n")
}

/// `A variable of type Integer, declared at line 3.`
fn what(analysis: &Analysis, index: &Index, id: Id) -> String {
    let symbol = &index.symbols[id];
    let line = analysis.line_of(symbol.declared.unwrap_or_default().start);
    let noun = match (symbol.kind, symbol.mode) {
        (Kind::Unknown, _) => return format!("Its declaration at line {line} is broken."),
        (_, Some(Mode::Var | Mode::UnivVar)) => "variable parameter",
        (_, Some(Mode::Routine)) => "routine parameter",
        (Kind::Parameter, _) => "parameter",
        (Kind::Constant, _) => "constant",
        (Kind::Variable | Kind::Opened, _) => "variable",
        (Kind::Procedure, _) => "procedure",
        (Kind::Function, _) => "function",
        (Kind::Type, _) => "type",
        (Kind::Field, _) => "field",
    };
    let ty = symbol.ty.filter(|_| !symbol.is_routine() && symbol.kind != Kind::Type);
    let ty = ty.map_or(String::new(), |ty| format!(" of type `{}`", index.tables.describe(ty)));
    format!("A {noun}{ty}, declared at line {line}.")
}

/// Size, level and address, with the address as code at this offset would write it.
fn storage(analysis: &Analysis, index: &Index, id: Id, offset: u32) -> String {
    let symbol @ &Symbol { kind, ty: Some(ty), .. } = &index.symbols[id] else {
        return String::new();
    };
    let (types, addresses) = (&index.tables.types, analysis.addresses());
    let size = format!("Size: {}.", words(types.size(ty).into()));
    let Some(name) = index.name(id) else {
        let offset = symbol.offset.unwrap_or_default();
        return format!("{size} Offset in its record: {offset}.");
    };
    if matches!(kind, Kind::Procedure | Kind::Function) {
        let level =
            addresses.levels.get(&name).map(|level| format!(" Its frame has level {level}."));
        return format!(
            "Arguments: {}.{}",
            words(types.argument_words(ty)),
            level.unwrap_or_default()
        );
    }
    if let Some(&address) = addresses.stored.get(&name) {
        let routine = index.routine_at(offset).and_then(|routine| index.name(routine));
        let here = routine.and_then(|routine| addresses.levels.get(&routine));
        return format!("{size} {}", place(address, here.copied().unwrap_or(0)));
    }
    match addresses.values.get(&name).map(Vec::as_slice) {
        Some(&[value]) if types.range(ty).is_some() || ty == Type::CHARACTER => {
            let value = index.tables.describe_value(ty, value);
            format!("{size} Value: `` {value} ``, known before the run, so it takes no storage.")
        }
        Some(_) => format!("{size} Its value is known before the run, so it takes no storage."),
        None => size,
    }
}

fn place(Address { level, offset, indirect }: Address, here: u32) -> String {
    let register = match level {
        0 => Register::SB,
        _ => Register::frame(here.saturating_sub(level)),
    };
    let holds = if indirect { ", which holds the address of the value" } else { "" };
    format!("Level: {level}. Address on TAM, from here: `{offset}[{register}]`{holds}.")
}

fn words(count: u64) -> String {
    format!("{count} word{}", if count == 1 { "" } else { "s" })
}
