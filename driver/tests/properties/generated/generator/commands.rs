//! Commands. A block ends by writing its variables, so that no wrong store goes unseen.

use super::{Binding, Generator, Kind, binary, named, standard};
use crate::generated::tree::*;

impl Generator<'_> {
    pub(super) fn block(&mut self, most: usize) -> Command {
        self.scoped(|this, start| {
            let declarations = this.declarations(start, most);
            let own = this.scope[start..].to_vec();
            let mut commands = Vec::new();
            for Binding { name, kind } in &own {
                if let Kind::Var(ty) = kind
                    && !this.one_in(4)
                {
                    let whole = Place(name.clone(), Vec::new());
                    commands.push(Command::Assign(vec![whole], vec![this.expression(ty)]));
                }
            }
            commands.extend((0..=this.below(most)).map(|_| this.command()));
            for Binding { name, kind } in &own {
                if let Kind::Const(ty) | Kind::Var(ty) | Kind::Dynamic(ty) = kind {
                    write(name, ty, &[], &mut commands);
                }
            }
            Command::Let(declarations, Command::Sequence(commands).into())
        })
    }

    pub(super) fn commands_of_body(&mut self) -> Command {
        let mut commands: Vec<_> = (0..=self.below(3)).map(|_| self.command()).collect();
        if let Some(ty) = self.result.clone().filter(|_| !self.one_in(4)) {
            let at = self.below(commands.len() + 1);
            commands.insert(at, Command::Result(self.expression(&ty)));
        }
        Command::Sequence(commands)
    }

    pub(super) fn command(&mut self) -> Command {
        self.nested(5, 15, |this, form| {
            let command = match form {
                1..=3 => this.assignment(),
                4..=7 => this.call(None).map(|(lacking, call)| match lacking.is_empty() {
                    true => Command::Call(call),
                    false => Command::Let(lacking, Command::Call(call).into()),
                }),
                8 | 9 => {
                    let (test, yes) = (this.expression(&Type::Boolean), this.command());
                    let has_else = !(this.is_extended && this.one_in(2));
                    Some(Command::If(test, yes.into(), has_else.then(|| this.command().into())))
                }
                10 => Some(this.counted_loop()),
                11 => Some(this.block(4)),
                12 if this.is_extended => Some(this.for_loop()),
                13 if this.is_extended => {
                    this.result.clone().map(|ty| Command::Result(this.expression(&ty)))
                }
                12.. => {
                    Some(Command::Sequence((0..this.below(4)).map(|_| this.command()).collect()))
                }
                0 => None,
            };
            command.unwrap_or_else(|| {
                Command::Call(standard("putint", [this.expression(&Type::Integer)]))
            })
        })
    }

    fn assignment(&mut self) -> Option<Command> {
        let count = if self.is_extended && self.one_in(3) { 2 + self.below(2) } else { 1 };
        let pairs = (0..count).map(|_| {
            let ty = if self.one_in(2) { self.ty() } else { Type::Integer };
            Some((self.place(&ty, true)?, self.expression(&ty)))
        });
        let (places, values) = pairs.collect::<Option<_>>()?;
        Some(Command::Assign(places, values))
    }

    /// The body sees the counter as a constant, so the loop ends.
    fn counted_loop(&mut self) -> Command {
        self.scoped(|this, _| {
            let counter = this.fresh('k');
            this.bind(counter.clone(), Kind::Const(Type::Integer));
            let next = binary(named(&counter), "+", Expression::Integer(1));
            let count = Command::Assign(vec![Place(counter.clone(), Vec::new())], vec![next]);
            let body = Command::Sequence(vec![this.command(), this.command(), count]).into();
            let mut test = binary(named(&counter), "<", Expression::Integer(this.below(5) as i64));
            if this.one_in(2) {
                test = binary(test, "/\\", this.expression(&Type::Boolean));
            }
            let command = match this.below(if this.is_extended { 3 } else { 1 }) {
                0 => Command::While(test, body),
                1 => Command::Repeat(body, Expression::Not(test.into()), None),
                _ => Command::Repeat(body, test, Some(this.command().into())),
            };
            Command::Let(vec![Declaration::Var(counter, Type::Integer, None)], command.into())
        })
    }

    fn for_loop(&mut self) -> Command {
        let (first, last) = match self.below(8) {
            0..=4 => [2, 5].map(|bound| Expression::Integer(self.below(bound) as i64)).into(),
            5 => (binary(named("maxint"), "-", Expression::Integer(1)), named("maxint")),
            _ => (self.remainder(3), self.remainder(5)),
        };
        self.scoped(|this, start| {
            let name = this.name(start);
            let name = this.bind(name, Kind::Const(Type::Integer));
            Command::For(name, first, last, this.command().into())
        })
    }
}

/// Writes each simple part of a variable. `path` has the position of each selector so far, and
/// whether it is that of a field.
fn write(name: &str, ty: &Type, path: &[(usize, bool)], commands: &mut Vec<Command>) {
    let selectors = path.iter().map(|&(at, is_field)| match is_field {
        true => Selector::Field(at, FIELDS[at]),
        false => Selector::Index(Expression::Integer(at as i64)),
    });
    let value = Expression::Fetch(Place(name.to_owned(), selectors.collect()));
    let mut part = |ty, step| write(name, ty, &[path, &[step]].concat(), commands);
    let number = match ty {
        Type::Array(length, element) => {
            return (0..*length).for_each(|at| part(element, (at, false)));
        }
        Type::Record(fields) => {
            return fields.iter().enumerate().for_each(|(at, ty)| part(ty, (at, true)));
        }
        Type::Integer => value,
        Type::Boolean => {
            Expression::If([value, Expression::Integer(1), Expression::Integer(0)].into())
        }
        Type::Char => Expression::Call(standard("ord", [value])),
        Type::List => Expression::Call(standard("first", [value])),
    };
    commands.push(Command::Call(standard("putint", [number])));
    commands.push(Command::Call(standard("put", [Expression::Char(' ')])));
}
