//! Expressions and places. What can fail is mostly kept safe, so that most runs get far.

use super::{Generator, Kind, binary, named, standard};
use crate::generated::tree::*;

/// One step from a value to a part of it.
#[derive(Clone, Copy)]
enum Step {
    Field(usize, &'static str),
    /// The length of the array.
    Element(usize),
}

impl Generator<'_> {
    pub(super) fn expression(&mut self, ty: &Type) -> Expression {
        self.nested(3, 13, |this, form| {
            let expression = match form {
                0 => None,
                1 | 2 => this.place(ty, false).map(Expression::Fetch),
                3..=5 => this.call(Some(ty)).map(|(lacking, call)| match lacking.is_empty() {
                    true => Expression::Call(call),
                    false => Expression::Let(lacking, Expression::Call(call).into()),
                }),
                6 => Some(Expression::If(
                    [&Type::Boolean, ty, ty].map(|it| this.expression(it)).into(),
                )),
                7 => Some(this.scoped(|this, start| {
                    Expression::Let(this.declarations(start, 2), this.expression(ty).into())
                })),
                8 if this.is_extended => {
                    Some(Expression::Yield(this.command().into(), this.expression(ty).into()))
                }
                _ => this.operation(ty),
            };
            expression.unwrap_or_else(|| this.literal(ty))
        })
    }

    fn literal(&mut self, ty: &Type) -> Expression {
        match ty {
            Type::Integer => match self.below(40) {
                39 => named("maxint"),
                38 => Expression::Integer(32_767 - self.below(2) as i64),
                34.. => Expression::Integer(-1 - self.below(9) as i64),
                26.. => Expression::Integer(self.below(200) as i64),
                small => Expression::Integer(small as i64 % 9),
            },
            Type::Boolean => named(["false", "true"][self.below(2)]),
            Type::Char => Expression::Char(['a', 'Z', '0', ' ', '\'', '!'][self.below(6)]),
            Type::Array(length, element) => {
                Expression::Array((0..*length).map(|_| self.expression(element)).collect())
            }
            Type::Record(fields) => {
                Expression::Record(fields.iter().map(|field| self.expression(field)).collect())
            }
            Type::List if self.below(4) == 0 => Expression::Call(standard("none", [])),
            Type::List => Expression::Call(standard(
                "cons",
                [&Type::Integer, ty].map(|it| self.expression(it)),
            )),
        }
    }

    fn operation(&mut self, result: &Type) -> Option<Expression> {
        let (operators, operand): (&[_], _) = match (result, self.below(5)) {
            (Type::Integer, _) => (&["+", "-", "+", "-", "*", "/", "//"], Type::Integer),
            (Type::Boolean, 0 | 1) => (&["<", "<=", ">", ">=", "=", "\\="], Type::Integer),
            (Type::Boolean, 2) => (&["=", "\\="], self.ty()),
            (Type::Boolean, 3) => (&["/\\", "\\/"], Type::Boolean),
            (Type::Boolean, _) => return Some(Expression::Not(self.expression(result).into())),
            _ => return None,
        };
        let (operator, left) = (operators[self.below(operators.len())], self.expression(&operand));
        let right = match operator {
            "/" | "//" if !self.one_in(5) => Expression::Integer(1 + self.below(9) as i64),
            _ => self.expression(&operand),
        };
        Some(binary(left, operator, right))
    }

    /// An integer between `-bound` and `bound`.
    pub(super) fn remainder(&mut self, bound: usize) -> Expression {
        binary(self.expression(&Type::Integer), "//", Expression::Integer(bound as i64))
    }

    fn index(&mut self, length: usize) -> Expression {
        let bound = || Expression::Integer(length as i64);
        match self.below(24) {
            23 => self.expression(&Type::Integer),
            12.. => binary(binary(self.remainder(length), "+", bound()), "//", bound()),
            at => Expression::Integer((at % length) as i64),
        }
    }

    /// A name, or a part of what it names, that has this type.
    pub(super) fn place(&mut self, wanted: &Type, is_variable: bool) -> Option<Place> {
        let links = if self.one_in(3) { 1 + self.below(2) } else { 0 };
        let mut ways = Vec::new();
        for binding in self.visible() {
            let (ty, least) = match &binding.kind {
                Kind::Const(ty) if !is_variable => (ty, 0),
                Kind::Var(ty) => (ty, 0),
                Kind::Dynamic(ty) => (ty, 1),
                _ => continue,
            };
            let paths = paths(ty, wanted, links).into_iter().filter(|path| path.len() >= least);
            ways.extend(paths.map(|path| (binding.name.clone(), path)));
        }
        let (name, path) = self.pick(ways)?;
        let selectors = path.into_iter().map(|step| match step {
            Step::Field(at, name) => Selector::Field(at, name),
            Step::Element(length) => Selector::Index(self.index(length)),
        });
        Some(Place(name, selectors.collect()))
    }
}

/// The ways from a value of one type to parts of another, through at most this many references.
fn paths(ty: &Type, wanted: &Type, links: usize) -> Vec<Vec<Step>> {
    let parts = match ty {
        Type::Array(length, element) => vec![(Step::Element(*length), &**element)],
        Type::Record(fields) => {
            fields.iter().enumerate().map(|(at, ty)| (Step::Field(at, FIELDS[at]), ty)).collect()
        }
        Type::List if links > 0 => {
            vec![(Step::Field(0, "head"), &Type::Integer), (Step::Field(1, "tail"), ty)]
        }
        _ => Vec::new(),
    };
    let links = links.saturating_sub(usize::from(*ty == Type::List));
    let longer = parts.into_iter().flat_map(|(step, part)| {
        paths(part, wanted, links).into_iter().map(move |rest| [vec![step], rest].concat())
    });
    (ty == wanted).then(Vec::new).into_iter().chain(longer).collect()
}
