//! The other languages' modes of parameter, and what they forbid in a signature.

use ir_formats::codes::decl::{
    ACTIVE_PARAMETER, FUNCTION_PARAMETER, FUNCTION_RESULT, STRUCTURED_PARAMETER,
};
use ir_formats::formats::Access;
use ir_formats::tables::{Mode, Parameter, Shape};
use ir_formats::{Diagnostic, Result, Span, Type};

use super::reject;
use crate::{Analyzer, Streams};

/// What a routine may do with a parameter of this mode.
pub fn access(mode: Mode) -> Access {
    match mode {
        Mode::Value | Mode::Routine | Mode::In | Mode::Univ => Access::ReadOnly,
        Mode::Var | Mode::Copy | Mode::UnivVar => Access::ReadWrite,
        Mode::Out => Access::WriteOnly,
    }
}

/// The parameter as the language allows it. A Triangle parameter comes back as it is.
pub fn restrict_parameter(streams: &mut Streams, mode: Mode, ty: Type, span: Span) -> Parameter {
    let (tables, rules) = (streams.tables(), streams.rules());
    let error = if !rules.whole_values && *tables.types.shape(ty) != Shape::Basic {
        let message = format!("a parameter cannot have the type `{}`", tables.describe(ty));
        let help = format!("{} passes only simple values: pass an element or a field", rules.title);
        Diagnostic::new(STRUCTURED_PARAMETER, span, message).help(help)
    } else if tables.types.is_passive(ty) {
        return Parameter { mode, ty };
    } else if matches!(mode, Mode::Univ | Mode::UnivVar) {
        let message = "a `univ` parameter cannot hold a component or a queue";
        Diagnostic::new(ACTIVE_PARAMETER, span, message).help("remove the `univ`")
    } else {
        // What is active is never copied, so even a constant parameter refers to it.
        return Parameter { mode: if mode == Mode::Value { Mode::In } else { mode }, ty };
    };
    Parameter { mode, ty: reject(streams, error) }
}

/// Concurrent Pascal's functions change nothing through their parameters, and give one number.
pub fn restrict_function(analyzer: &mut Analyzer, result: Type, span: Span) -> Result<Type> {
    let parameters = analyzer.open_heading()?.parameters.clone();
    let streams = &mut analyzer.streams;
    for (name, Parameter { mode, ty }) in parameters {
        if matches!(mode, Mode::Var | Mode::UnivVar) && ty != Type::POISON {
            let span = streams.tables().name(name).span;
            let message = "a function cannot have a `var` parameter";
            let error = Diagnostic::new(FUNCTION_PARAMETER, span, message)
                .help("remove the `var`, or make the routine a procedure");
            streams.report(error);
        }
    }
    let tables = streams.tables();
    if matches!(result, Type::POISON | Type::REAL) || tables.types.range(result).is_some() {
        return Ok(result);
    }
    let message = format!("a function cannot return a value of type `{}`", tables.describe(result));
    let error = Diagnostic::new(FUNCTION_RESULT, span, message)
        .label("the result must be of an index type, or real")
        .help("make it a procedure with a `var` parameter");
    Ok(reject(streams, error))
}
