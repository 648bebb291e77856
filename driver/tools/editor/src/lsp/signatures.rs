//! The heading of the routine whose arguments are being typed, with the present one marked.
//!
//! Such a call is nearly always unfinished, so it is found by its brackets among the tokens.

use ir_formats::Span;
use ir_formats::formats::ir1::Symbol::{self, *};
use ir_formats::tables::{Mode, Shape};
use lsp_types::{
    Documentation, ParameterInformation, ParameterLabel, SignatureHelp, SignatureHelpParams,
    SignatureInformation,
};

use super::View;
use super::outline::one_line;
use super::standard::{self, Call};
use crate::analysis::{self, Analysis, Index};

/// How many tokens back the start of a call is looked for.
const REACH: usize = 2000;

/// A call that is open at the cursor.
struct OpenCall {
    /// The number of the token before its bracket.
    routine: usize,
    /// The commas since the bracket or, in EPL, since the `;` before the reference arguments.
    commas: usize,
    is_after_semicolon: bool,
}

pub fn help(view: &View, params: SignatureHelpParams) -> Option<SignatureHelp> {
    let (analysis, index) = (&view.analysis, view.analysis.index()?);
    let offset = view.mapping.offset(params.text_document_position_params.position);
    let call = open_call(&analysis.text, index, offset)?;
    let token = &index.tokens[call.routine];
    let symbol = token.meaning.map(|id| &index.symbols[id]).filter(|it| it.declared.is_some());
    let (signature, active) = match symbol {
        Some(_) if index.is_declaration(token) => return None,
        Some(symbol) => declared(analysis, index, callee(index, call.routine, symbol)?, &call)?,
        None => built_in(index, token.span.text(&analysis.text), &call)?,
    };
    let active_parameter = Some(active as u32);
    Some(SignatureHelp { signatures: vec![signature], active_signature: Some(0), active_parameter })
}

fn open_call(text: &str, index: &Index, offset: u32) -> Option<OpenCall> {
    let (mut depth, mut commas, mut is_after_semicolon) = (0, 0, false);
    for number in (1..index.tokens_before(offset)).rev().take(REACH) {
        let token = &index.tokens[number];
        let ends_line = || Span::new(token.span.end, offset).text(text).contains('\n');
        match token.symbol() {
            Some(RightParenthesis | RightBracket | RightBrace | RightDotBracket) => depth += 1,
            Some(symbol) if opens(symbol) && depth > 0 => depth -= 1,
            _ if depth > 0 => {}
            Some(LeftParenthesis) if index.tokens[number - 1].spelling().is_some() => {
                return Some(OpenCall { routine: number - 1, commas, is_after_semicolon });
            }
            // The commas so far belong to something inside an argument.
            Some(symbol) if opens(symbol) => (commas, is_after_semicolon) = (0, false),
            Some(Comma) if !is_after_semicolon => commas += 1,
            Some(Semicolon) if !is_after_semicolon && !ends_line() => is_after_semicolon = true,
            Some(Semicolon | Becomes | Begin | End | Do) => return None,
            _ => {}
        }
    }
    None
}

fn opens(symbol: Symbol) -> bool {
    matches!(symbol, LeftParenthesis | LeftBracket | LeftBrace | LeftDotBracket)
}

/// A routine, or the initial statement of a component that `init` gives its arguments.
fn callee<'a>(
    index: &'a Index,
    token: usize,
    symbol: &'a analysis::Symbol,
) -> Option<&'a analysis::Symbol> {
    match index.place_ending_with(token).map(|ty| index.tables.types.shape(ty)) {
        Some(Shape::Component { initial, .. }) => Some(&index.symbols[initial.index()]),
        _ => Some(symbol).filter(|symbol| symbol.is_routine()),
    }
}

fn declared(
    analysis: &Analysis,
    index: &Index,
    routine: &analysis::Symbol,
    call: &OpenCall,
) -> Option<(SignatureInformation, usize)> {
    let up_to = |end| one_line(Span::new(routine.heading.start, end).text(&analysis.text));
    let parameters: Vec<_> = routine.parameters.iter().map(|&id| &index.symbols[id]).collect();
    let ranges = parameters.iter().enumerate().map(|(nth, parameter)| {
        // In `a, b: T` the declaration of `a` takes in that of `b`.
        let shares =
            parameters.get(nth + 1).is_some_and(|next| next.extent.start < parameter.extent.end);
        let own = parameter.declared.filter(|_| shares).unwrap_or(parameter.extent);
        let end = units(&up_to(own.end));
        [end.saturating_sub(units(&one_line(own.text(&analysis.text)))), end]
    });
    let signature = signature(up_to(routine.heading.end), ranges, None);
    let first = match call.is_after_semicolon {
        true => parameters.iter().position(|parameter| parameter.mode == Some(Mode::Var))?,
        false => 0,
    };
    Some((signature, first + call.commas))
}

fn built_in(index: &Index, name: &str, open: &OpenCall) -> Option<(SignatureInformation, usize)> {
    let meaning = index.language.rules().standard(name).filter(|_| !open.is_after_semicolon)?;
    let call = Call::of(meaning, &index.tables)?;
    let mut start = units(name) + units("(");
    let ranges = call.parameters.iter().map(|parameter| {
        let range = [start, start + units(parameter)];
        start = range[1] + units(", ");
        range
    });
    let takes_any_number = call.parameters.last().is_some_and(|last| last == "...");
    let last = if takes_any_number { call.parameters.len() - 1 } else { usize::MAX };
    Some((
        signature(call.heading(name), ranges, Some(standard::meaning(meaning))),
        open.commas.min(last),
    ))
}

fn signature(
    label: String,
    ranges: impl Iterator<Item = [u32; 2]>,
    meaning: Option<String>,
) -> SignatureInformation {
    let parameter = |range| ParameterInformation {
        label: ParameterLabel::LabelOffsets(range),
        documentation: None,
    };
    SignatureInformation {
        label,
        documentation: meaning.map(Documentation::String),
        parameters: Some(ranges.map(parameter).collect()),
        active_parameter: None,
    }
}

fn units(text: &str) -> u32 {
    text.encode_utf16().count() as u32
}
