//! The line that declares the variables, in EPL's syntax without names for types.

use std::collections::HashSet;

use ir_formats::source::cut;
use septet_vm_common::{Field, Shape, TypeId, Types, error, quoted};

use crate::scanner::{Parsed, Scanner};

/// How deep types may nest.
const DEPTH: usize = 200;

/// `Declaration = ("in/out" | "var") Fields`, after its first word.
pub fn variables(scanner: &mut Scanner, types: &mut Types) -> Parsed<Vec<Field>> {
    let variables = fields(scanner, types, 0)?;
    scanner.expect_end()?;
    Ok(variables)
}

/// ```text
/// Fields = Names { ";" Names } [ ";" ]
/// Names  = name [ ":" Type ] { "," name [ ":" Type ] }
/// ```
///
/// A type also covers the names without one just before it. Those that are left are integers.
fn fields(scanner: &mut Scanner, types: &mut Types, depth: usize) -> Parsed<Vec<Field>> {
    let mut fields = Vec::new();
    let mut seen = HashSet::new();
    let mut untyped = 0;
    loop {
        if !scanner.next.is_name() {
            return Err(scanner.expected("a name"));
        }
        let name = scanner.advance();
        if !seen.insert(name.text) {
            let text = format!("{} is declared twice", quoted(name.text));
            return Err(Box::new(error("repeated-name", name.span, text)));
        }
        fields.push((name.text.to_owned(), TypeId::INTEGER));
        if scanner.accept(":") {
            let ty = type_denoter(scanner, types, depth + 1)?;
            for field in &mut fields[untyped..] {
                field.1 = ty;
            }
            untyped = fields.len();
        }
        if scanner.accept(",") {
            continue;
        }
        if !scanner.accept(";") || scanner.is_at_end() || scanner.next.text == "end" {
            return Ok(types.lay_out(fields));
        }
        untyped = fields.len();
    }
}

/// `Type = "int" | "bool" | "real" | "array" "[" Bound ".." Bound "]" "of" Type | "record" Fields "end"`
fn type_denoter(scanner: &mut Scanner, types: &mut Types, depth: usize) -> Parsed<TypeId> {
    if depth > DEPTH {
        let text = format!("types nest more than {DEPTH} deep");
        return Err(Box::new(error("too-deep", scanner.previous, text)));
    }
    if scanner.accept("array") {
        scanner.expect("[")?;
        let low = scanner.integer(-i32::MAX)?;
        scanner.expect("..")?;
        let high = scanner.integer(low)?;
        scanner.expect("]")?;
        scanner.expect("of")?;
        let element = type_denoter(scanner, types, depth + 1)?;
        let name = format!("array[{low}..{high}] of {}", cut(types.name(element), 60));
        Ok(types.add(name, Shape::Array { low, count: high.abs_diff(low) + 1, element }))
    } else if scanner.accept("record") {
        let fields = fields(scanner, types, depth)?;
        scanner.expect("end")?;
        Ok(types.add("record".to_owned(), Shape::Record { fields }))
    } else if scanner.accept("int") {
        Ok(TypeId::INTEGER)
    } else if scanner.accept("bool") {
        Ok(TypeId::BOOLEAN)
    } else if scanner.accept("real") {
        Ok(TypeId::REAL)
    } else {
        Err(scanner.expected("`int`, `bool`, `real`, `array` or `record`"))
    }
}
