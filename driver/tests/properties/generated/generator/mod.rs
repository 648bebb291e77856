//! Makes a well-typed program from a list of choices.
//!
//! Choice 0 is always the simplest, and is what a list gives once it has run out. So every list
//! makes a program, and shrinking the list shrinks the program.
//!
//! This file has scopes and declarations; [`commands`] and [`expressions`] have the rest.

mod commands;
mod expressions;

use super::tree::*;

/// How deep phrases nest.
const DEPTH: u32 = 7;

pub fn program(choices: &[u8], is_extended: bool) -> Program {
    let scope = standard_routines(is_extended);
    let mut generator = Generator { choices, is_extended, scope, names: 0, depth: 0, result: None };
    Program { is_extended, command: generator.block(8) }
}

struct Generator<'c> {
    choices: &'c [u8],
    is_extended: bool,
    /// The latest declaration last.
    scope: Vec<Binding>,
    names: u32,
    depth: u32,
    /// What `result` takes here, if it is allowed.
    result: Option<Type>,
}

#[derive(Clone)]
struct Binding {
    name: String,
    kind: Kind,
}

#[derive(Clone)]
enum Kind {
    Const(Type),
    Var(Type),
    Type(Type),
    /// An array of this type, unless its length has turned out otherwise. It can only be indexed.
    Dynamic(Type),
    Routine(Signature),
    /// Its first parameter says how much deeper it may go. In its body, that has this name.
    Recursive(Signature, Option<String>),
    /// It hides, but is not to be used.
    Reserved,
}

fn standard_routines(is_extended: bool) -> Vec<Binding> {
    use Formal::{Const, Var};
    use Type::{Boolean, Char, Integer, List};
    let mut routines = vec![
        ("putint", vec![Const(Integer)], None),
        ("put", vec![Const(Char)], None),
        ("puteol", vec![], None),
        ("getint", vec![Var(Integer)], None),
        ("get", vec![Var(Char)], None),
        ("geteol", vec![], None),
        ("eol", vec![], Some(Boolean)),
        ("eof", vec![], Some(Boolean)),
        ("ord", vec![Const(Char)], Some(Integer)),
        ("chr", vec![Const(Integer)], Some(Char)),
    ];
    if is_extended {
        routines.push(("cons", vec![Const(Integer), Const(List)], Some(List)));
        routines.push(("first", vec![Const(List)], Some(Integer)));
    }
    let bindings = routines.into_iter().map(|(name, formals, result)| Binding {
        name: name.to_owned(),
        kind: Kind::Routine(Signature { formals, result }),
    });
    bindings.collect()
}

impl Generator<'_> {
    fn below(&mut self, bound: usize) -> usize {
        self.choices.split_off_first().map_or(0, |&choice| usize::from(choice) % bound)
    }

    fn one_in(&mut self, times: usize) -> bool {
        self.below(times) == times - 1
    }

    /// The later of the options, which are the nearer declarations, are the likelier.
    fn pick<T>(&mut self, mut options: Vec<T>) -> Option<T> {
        let last = options.len().checked_sub(1)?;
        Some(options.swap_remove(last - self.below(last + 1).min(self.below(last + 1))))
    }

    /// Makes a phrase of one of `forms` kinds. The deeper it is, the likelier it is to be one of
    /// the first `simple`, which have no phrases within them.
    fn nested<T>(
        &mut self,
        simple: usize,
        forms: usize,
        make: impl FnOnce(&mut Self, usize) -> T,
    ) -> T {
        let is_simple = self.below(DEPTH as usize + 1) < self.depth as usize;
        let form = self.below(if is_simple { simple } else { forms });
        self.depth += 1;
        let phrase = make(self, form);
        self.depth -= 1;
        phrase
    }

    /// What `make` declares is in scope only within it.
    fn scoped<T>(&mut self, make: impl FnOnce(&mut Self, usize) -> T) -> T {
        let start = self.scope.len();
        let phrase = make(self, start);
        self.scope.truncate(start);
        phrase
    }

    fn visible(&self) -> impl Iterator<Item = &Binding> {
        let is_hidden =
            |at: usize, name: &str| self.scope[at + 1..].iter().any(|it| it.name == name);
        self.scope
            .iter()
            .enumerate()
            .filter(move |(at, it)| !is_hidden(*at, &it.name))
            .map(|(_, it)| it)
    }

    /// A name that nothing has had. Only those that start with `x` are ever hidden.
    fn fresh(&mut self, letter: char) -> String {
        self.names += 1;
        format!("{letter}{}", self.names)
    }

    /// A name for the scope that starts at `start`, which may hide one from further out.
    fn name(&mut self, start: usize) -> String {
        let (outer, own) = self.scope.split_at(start);
        let is_free =
            |name: &String| name.starts_with('x') && own.iter().all(|it| it.name != *name);
        let outer = outer.iter().map(|it| it.name.clone()).filter(is_free).collect();
        self.one_in(5).then(|| self.pick(outer)).flatten().unwrap_or_else(|| self.fresh('x'))
    }

    fn bind(&mut self, name: String, kind: Kind) -> String {
        self.scope.push(Binding { name: name.clone(), kind });
        name
    }

    /// Often one that is in use already, so that whole values can be passed about.
    fn ty(&mut self) -> Type {
        let known = self.visible().filter_map(|it| match &it.kind {
            Kind::Const(ty) | Kind::Var(ty) | Kind::Type(ty) => Some(ty.clone()),
            _ => None,
        });
        let known = known.collect();
        self.one_in(2).then(|| self.pick(known)).flatten().unwrap_or_else(|| self.new_type(2))
    }

    fn new_type(&mut self, depth: u32) -> Type {
        match self.below(if depth == 0 { 6 } else { 9 }) {
            3 => Type::Boolean,
            4 => Type::Char,
            5 if self.is_extended => Type::List,
            6 | 7 => Type::Array(1 + self.below(4), Box::new(self.new_type(depth - 1))),
            8 => Type::Record((0..=self.below(3)).map(|_| self.new_type(depth - 1)).collect()),
            _ => Type::Integer,
        }
    }

    fn signature(&mut self, depth: u32) -> Signature {
        let formal = |this: &mut Self| match this.below(if depth == 0 { 4 } else { 5 }) {
            0 | 1 => Formal::Const(this.ty()),
            2 | 3 => Formal::Var(this.ty()),
            _ => {
                let known = this.routines(|_| true);
                let known = this.one_in(2).then(|| this.pick(known)).flatten();
                Formal::Routine(known.map_or_else(|| this.signature(depth - 1), |(_, it)| it))
            }
        };
        let formals = (0..self.below(4)).map(|_| formal(self)).collect();
        Signature { formals, result: self.one_in(2).then(|| self.ty()) }
    }

    /// Those that can be passed as arguments.
    fn routines(&self, suits: impl Fn(&Signature) -> bool) -> Vec<(String, Signature)> {
        let routines = self.visible().filter_map(|it| match &it.kind {
            Kind::Routine(signature) if suits(signature) => {
                Some((it.name.clone(), signature.clone()))
            }
            _ => None,
        });
        routines.collect()
    }

    fn declarations(&mut self, start: usize, most: usize) -> Vec<Declaration> {
        (0..=self.below(most)).map(|_| self.declaration(start)).collect()
    }

    fn declaration(&mut self, start: usize) -> Declaration {
        let (name, ty) = (self.name(start), self.ty());
        self.nested(3, 10, |this, form| match form {
            2 => Declaration::Type(this.bind(name, Kind::Type(ty.clone())), ty),
            3 | 4 => {
                let value = this.expression(&ty);
                Declaration::Const(this.bind(name, Kind::Const(ty)), value)
            }
            5 if this.is_extended => {
                let (length, element) = (1 + this.below(4), this.new_type(1));
                let value = match this.one_in(8) {
                    true => this.remainder(length),
                    false => Expression::Integer(length as i64),
                };
                let kind = Kind::Dynamic(Type::Array(length, Box::new(element.clone())));
                Declaration::DynamicArray(this.bind(name, kind), value, element)
            }
            5.. => {
                let signature = this.signature(2);
                let is_recursive = this.one_in(3);
                this.routine(name, signature, is_recursive)
            }
            _ => {
                let alias =
                    this.visible().find(|it| matches!(&it.kind, Kind::Type(named) if *named == ty));
                let alias = alias.map(|it| it.name.clone());
                Declaration::Var(this.bind(name, Kind::Var(ty.clone())), ty, alias)
            }
        })
    }

    fn routine(
        &mut self,
        name: String,
        mut signature: Signature,
        is_recursive: bool,
    ) -> Declaration {
        let measure = is_recursive.then(|| self.fresh('d'));
        if is_recursive {
            signature.formals.insert(0, Formal::Const(Type::Integer));
        }
        // In its own body the name is taken, but only the recursive branch may call it.
        let own = self.scope.len();
        self.bind(name.clone(), Kind::Reserved);
        let (parameters, body) = self.scoped(|this, start| {
            let parameters = signature.formals.iter().enumerate().map(|(at, formal)| {
                let name = measure.clone().filter(|_| at == 0).unwrap_or_else(|| this.name(start));
                this.bind(
                    name,
                    match formal.clone() {
                        Formal::Const(ty) => Kind::Const(ty),
                        Formal::Var(ty) => Kind::Var(ty),
                        Formal::Routine(signature) => Kind::Routine(signature),
                    },
                )
            });
            (parameters.collect(), this.body(own, &signature, measure.clone()))
        });
        self.scope[own].kind = match is_recursive {
            true => Kind::Recursive(signature.clone(), None),
            false => Kind::Routine(signature.clone()),
        };
        Declaration::Routine(Routine { name, signature, parameters, body })
    }

    /// A recursive body is `if measure <= 0 then base else step`. The routine is `scope[own]`.
    fn body(&mut self, own: usize, signature: &Signature, measure: Option<String>) -> Body {
        let has_commands = signature.result.is_none() || self.is_extended && self.one_in(2);
        let result = signature.result.clone().filter(|_| has_commands);
        let outer = std::mem::replace(&mut self.result, result);
        let branch = |this: &mut Self| match &signature.result {
            Some(ty) if !has_commands => Body::Expression(this.expression(ty)),
            _ => Body::Command(this.commands_of_body()),
        };
        let mut body = branch(self);
        if let Some(measure) = measure {
            self.scope[own].kind = Kind::Recursive(signature.clone(), Some(measure.clone()));
            let test = binary(named(&measure), "<=", Expression::Integer(0));
            body = match (body, branch(self)) {
                (Body::Command(base), Body::Command(step)) => {
                    Body::Command(Command::If(test, base.into(), Some(step.into())))
                }
                (Body::Expression(base), Body::Expression(step)) => {
                    Body::Expression(Expression::If([test, base, step].into()))
                }
                _ => unreachable!("both branches are of one kind"),
            };
        }
        self.result = outer;
        body
    }

    /// A call of a routine with this result, and declarations of the arguments that were lacking.
    fn call(&mut self, result: Option<&Type>) -> Option<(Vec<Declaration>, Call)> {
        let callable = self.visible().filter_map(|Binding { name, kind }| match kind {
            Kind::Routine(signature) => Some((name.clone(), signature.clone(), None)),
            Kind::Recursive(signature, measure) => {
                let first = match measure {
                    Some(measure) => binary(named(measure), "-", Expression::Integer(1)),
                    None => Expression::Integer(2),
                };
                Some((name.clone(), signature.clone(), Some(first)))
            }
            _ => None,
        });
        let callable = callable.filter(|(_, signature, _)| signature.result.as_ref() == result);
        let (name, signature, mut first) = self.pick(callable.collect())?;
        let mut lacking = Vec::new();
        let actuals = self.scoped(|this, _| {
            let actuals = signature.formals.iter().map(|formal| match first.take() {
                Some(measure) => Actual::Const(measure),
                None => this.actual(formal, &mut lacking),
            });
            actuals.collect()
        });
        Some((lacking, Call(name, actuals)))
    }

    fn actual(&mut self, formal: &Formal, lacking: &mut Vec<Declaration>) -> Actual {
        match formal {
            Formal::Const(ty) => Actual::Const(self.expression(ty)),
            Formal::Var(ty) => Actual::Var(self.place(ty, true).unwrap_or_else(|| {
                let name = self.fresh('v');
                lacking.push(Declaration::Var(name.clone(), ty.clone(), None));
                Place(self.bind(name, Kind::Var(ty.clone())), Vec::new())
            })),
            Formal::Routine(wanted) => {
                let known = self.pick(self.routines(|signature| signature == wanted));
                let name = known.map(|(name, _)| name).unwrap_or_else(|| {
                    let name = self.fresh('f');
                    lacking.push(self.routine(name.clone(), wanted.clone(), false));
                    name
                });
                Actual::Routine(wanted.keyword(), name)
            }
        }
    }
}

fn named(name: &str) -> Expression {
    Expression::Fetch(Place(name.to_owned(), Vec::new()))
}

fn binary(left: Expression, operator: &'static str, right: Expression) -> Expression {
    Expression::Binary(left.into(), operator, right.into())
}

fn standard(name: &str, arguments: impl IntoIterator<Item = Expression>) -> Call {
    Call(name.to_owned(), arguments.into_iter().map(Actual::Const).collect())
}
