//! The meaning of a tree, straight from the language's definition: environments and values, with
//! no frames, words or addresses.

use std::cell::RefCell;
use std::rc::Rc;

use super::tree::*;

/// A run that takes more commands and calls than this, or nests them deeper, is given up.
const FUEL: u32 = 5_000;
const DEPTH: u32 = 25;

/// The code of a failure.
type Result<T> = std::result::Result<T, &'static str>;
const GIVEN_UP: &str = "given up";

type Cell = Rc<RefCell<Value>>;

#[derive(Clone)]
enum Value {
    /// An integer, a truth value or a character.
    Scalar(i64),
    /// An array or a record.
    Parts(Vec<Value>),
    Reference(Option<Cell>),
}

impl PartialEq for Value {
    fn eq(&self, other: &Value) -> bool {
        match (self, other) {
            (Value::Scalar(one), Value::Scalar(other)) => one == other,
            (Value::Parts(one), Value::Parts(other)) => one == other,
            (Value::Reference(one), Value::Reference(other)) => {
                one.as_ref().map(Rc::as_ptr) == other.as_ref().map(Rc::as_ptr)
            }
            _ => panic!("the generator has compared values of two types"),
        }
    }
}

impl Value {
    fn zero(ty: &Type) -> Value {
        match ty {
            Type::Integer | Type::Boolean | Type::Char => Value::Scalar(0),
            Type::Array(length, element) => Value::Parts(vec![Value::zero(element); *length]),
            Type::Record(fields) => Value::Parts(fields.iter().map(Value::zero).collect()),
            Type::List => Value::Reference(None),
        }
    }

    fn scalar(&self) -> i64 {
        let Value::Scalar(scalar) = *self else { panic!("this is no scalar") };
        scalar
    }

    fn parts(&mut self) -> &mut Vec<Value> {
        let Value::Parts(parts) = self else { panic!("this has no parts") };
        parts
    }
}

/// A cell, and the way down to a part of its value. A constant is one that nothing assigns to.
#[derive(Clone)]
struct Variable(Cell, Vec<usize>);

impl Variable {
    fn new(value: Value) -> Variable {
        Variable(Rc::new(RefCell::new(value)), Vec::new())
    }

    fn with<T>(&self, action: impl FnOnce(&mut Value) -> T) -> T {
        let mut whole = self.0.borrow_mut();
        action(self.1.iter().fold(&mut *whole, |value, &at| &mut value.parts()[at]))
    }

    fn get(&self) -> Value {
        self.with(|value| value.clone())
    }

    fn set(&self, new: Value) {
        self.with(|value| *value = new);
    }
}

#[derive(Clone)]
enum Meaning<'t> {
    Variable(Variable),
    Closure(&'t Routine, Environment<'t>),
    Standard(&'t str),
}

impl Meaning<'_> {
    fn holding(value: Value) -> Self {
        Meaning::Variable(Variable::new(value))
    }

    fn variable(&self) -> &Variable {
        let Meaning::Variable(variable) = self else { panic!("this is a routine") };
        variable
    }
}

#[derive(Clone, Default)]
struct Environment<'t>(Option<Rc<(&'t str, Meaning<'t>, Environment<'t>)>>);

impl<'t> Environment<'t> {
    fn bind(self, name: &'t str, meaning: Meaning<'t>) -> Self {
        Environment(Some(Rc::new((name, meaning, self))))
    }

    fn find(&self, wanted: &'t str) -> Meaning<'t> {
        match self.0.as_deref() {
            Some((name, meaning, _)) if *name == wanted => meaning.clone(),
            Some((_, _, outer)) => outer.find(wanted),
            None => Meaning::Standard(wanted),
        }
    }
}

struct Evaluator<'i> {
    input: &'i str,
    output: String,
    maxint: i64,
    fuel: u32,
    depth: u32,
    /// What `result` has said in the latest call.
    result: Option<Value>,
}

/// The output, and `halted` or the code of the failure; or nothing, if the run is too long.
pub fn run(program: &Program, input: &str, maxint: i64) -> Option<(String, &'static str)> {
    let mut evaluator =
        Evaluator { input, output: String::new(), maxint, fuel: FUEL, depth: 0, result: None };
    let mut standard = Environment::default();
    for (name, value) in [("false", 0), ("true", 1), ("maxint", maxint)] {
        standard = standard.bind(name, Meaning::holding(Value::Scalar(value)));
    }
    let ending = evaluator.execute(&program.command, &standard).err().unwrap_or("halted");
    (ending != GIVEN_UP).then_some((evaluator.output, ending))
}

impl<'t> Evaluator<'_> {
    fn execute(&mut self, command: &'t Command, scope: &Environment<'t>) -> Result<()> {
        self.fuel = self.fuel.checked_sub(1).ok_or(GIVEN_UP)?;
        match command {
            Command::Assign(places, values) => {
                let values = self.evaluate_all(values, scope)?;
                for (place, value) in places.iter().zip(values).rev() {
                    self.identify(place, scope)?.set(value);
                }
            }
            Command::Call(call) => drop(self.call(call, scope)?),
            Command::Sequence(all) => all.iter().try_for_each(|it| self.execute(it, scope))?,
            Command::Let(declarations, body) => {
                let inner = self.elaborate(declarations, scope)?;
                self.execute(body, &inner)?;
            }
            Command::If(test, yes, no) => {
                let branch = if self.holds(test, scope)? { Some(yes) } else { no.as_ref() };
                branch.map_or(Ok(()), |branch| self.execute(branch, scope))?;
            }
            Command::While(test, body) => {
                while self.holds(test, scope)? {
                    self.execute(body, scope)?;
                }
            }
            Command::Repeat(body, test, rest) => loop {
                self.execute(body, scope)?;
                match (self.holds(test, scope)?, rest) {
                    (true, None) | (false, Some(_)) => break,
                    (true, Some(rest)) => self.execute(rest, scope)?,
                    (false, None) => {}
                }
            },
            Command::For(name, first, last, body) => {
                for value in self.scalar(first, scope)?..=self.scalar(last, scope)? {
                    let counter = Meaning::holding(Value::Scalar(value));
                    self.execute(body, &scope.clone().bind(name, counter))?;
                }
            }
            Command::Result(value) => self.result = Some(self.evaluate(value, scope)?),
        }
        Ok(())
    }

    fn elaborate(
        &mut self,
        declarations: &'t [Declaration],
        outer: &Environment<'t>,
    ) -> Result<Environment<'t>> {
        declarations.iter().try_fold(outer.clone(), |scope, declaration| {
            let (name, value) = match declaration {
                Declaration::Type(..) => return Ok(scope),
                Declaration::Routine(routine) => {
                    return Ok(scope.clone().bind(&routine.name, Meaning::Closure(routine, scope)));
                }
                Declaration::Const(name, value) => (name, self.evaluate(value, &scope)?),
                Declaration::Var(name, ty, _) => (name, Value::zero(ty)),
                Declaration::DynamicArray(name, length, element) => {
                    let length = usize::try_from(self.scalar(length, &scope)?).or(Err("range"))?;
                    (name, Value::Parts(vec![Value::zero(element); length]))
                }
            };
            Ok(scope.bind(name, Meaning::holding(value)))
        })
    }

    fn evaluate(&mut self, expression: &'t Expression, scope: &Environment<'t>) -> Result<Value> {
        Ok(match expression {
            Expression::Integer(value) => Value::Scalar(*value),
            Expression::Char(character) => Value::Scalar(*character as i64),
            Expression::Fetch(place) => self.identify(place, scope)?.get(),
            Expression::Call(call) => self.call(call, scope)?.ok_or("no-return")?,
            Expression::Not(operand) => Value::Scalar(1 - self.scalar(operand, scope)?),
            Expression::Binary(left, operator, right) => {
                let (left, right) = (self.evaluate(left, scope)?, self.evaluate(right, scope)?);
                Value::Scalar(match *operator {
                    "=" => (left == right).into(),
                    "\\=" => (left != right).into(),
                    _ => self.apply(left.scalar(), operator, right.scalar())?,
                })
            }
            Expression::If(parts) => {
                let branch = if self.holds(&parts[0], scope)? { 1 } else { 2 };
                self.evaluate(&parts[branch], scope)?
            }
            Expression::Let(declarations, body) => {
                let inner = self.elaborate(declarations, scope)?;
                self.evaluate(body, &inner)?
            }
            Expression::Array(parts) | Expression::Record(parts) => {
                Value::Parts(self.evaluate_all(parts, scope)?)
            }
            Expression::Yield(command, value) => {
                self.execute(command, scope)?;
                self.evaluate(value, scope)?
            }
        })
    }

    fn evaluate_all(
        &mut self,
        all: &'t [Expression],
        scope: &Environment<'t>,
    ) -> Result<Vec<Value>> {
        all.iter().map(|expression| self.evaluate(expression, scope)).collect()
    }

    fn scalar(&mut self, expression: &'t Expression, scope: &Environment<'t>) -> Result<i64> {
        Ok(self.evaluate(expression, scope)?.scalar())
    }

    fn holds(&mut self, test: &'t Expression, scope: &Environment<'t>) -> Result<bool> {
        Ok(self.scalar(test, scope)? == 1)
    }

    fn apply(&self, left: i64, operator: &str, right: i64) -> Result<i64> {
        let result = match operator {
            "+" => left + right,
            "-" => left - right,
            "*" => left * right,
            "/" if right != 0 => left / right,
            "//" if right > 0 => left % right,
            "/" | "//" => return Err("zero-divide"),
            "<" => (left < right).into(),
            "<=" => (left <= right).into(),
            ">" => (left > right).into(),
            ">=" => (left >= right).into(),
            "/\\" => left & right,
            "\\/" => left | right,
            _ => panic!("there is no operator {operator}"),
        };
        if result.abs() > self.maxint { Err("overflow") } else { Ok(result) }
    }

    fn identify(&mut self, place: &'t Place, scope: &Environment<'t>) -> Result<Variable> {
        let mut variable = scope.find(&place.0).variable().clone();
        for selector in &place.1 {
            if let Value::Reference(cell) = variable.get() {
                variable = Variable(cell.ok_or("null")?, Vec::new());
            }
            let at = match selector {
                Selector::Field(at, _) => *at,
                Selector::Index(index) => {
                    let index = usize::try_from(self.scalar(index, scope)?).ok();
                    let length = variable.with(|array| array.parts().len());
                    index.filter(|&index| index < length).ok_or("index")?
                }
            };
            variable.1.push(at);
        }
        Ok(variable)
    }

    fn call(&mut self, call: &'t Call, scope: &Environment<'t>) -> Result<Option<Value>> {
        let arguments = call.1.iter().map(|actual| match actual {
            Actual::Const(value) => self.evaluate(value, scope).map(Meaning::holding),
            Actual::Var(place) => self.identify(place, scope).map(Meaning::Variable),
            Actual::Routine(_, name) => Ok(scope.find(name)),
        });
        let arguments = arguments.collect::<Result<Vec<_>>>()?;
        let (routine, mut inner) = match scope.find(&call.0) {
            Meaning::Standard(name) => return self.standard(name, &arguments),
            Meaning::Closure(routine, outer) => {
                (routine, outer.clone().bind(&routine.name, Meaning::Closure(routine, outer)))
            }
            Meaning::Variable(_) => panic!("this is no routine"),
        };
        for (name, argument) in routine.parameters.iter().zip(arguments) {
            inner = inner.bind(name, argument);
        }
        self.fuel = self.fuel.checked_sub(1).filter(|_| self.depth < DEPTH).ok_or(GIVEN_UP)?;
        self.depth += 1;
        let callers = self.result.take();
        match &routine.body {
            Body::Command(body) => self.execute(body, &inner)?,
            Body::Expression(body) => self.result = Some(self.evaluate(body, &inner)?),
        }
        self.depth -= 1;
        Ok(std::mem::replace(&mut self.result, callers))
    }

    fn standard(&mut self, name: &str, arguments: &[Meaning]) -> Result<Option<Value>> {
        let argument = |at: usize| arguments[at].variable();
        let character = || u32::try_from(argument(0).get().scalar()).ok().and_then(char::from_u32);
        let mut result = None;
        match name {
            "put" => self.output.extend(character()),
            "putint" => self.output += &argument(0).get().scalar().to_string(),
            "puteol" => self.output.push('\n'),
            "get" => {
                argument(0).set(Value::Scalar(self.input.bytes().next().ok_or("input")?.into()));
                self.input = &self.input[1..];
            }
            "getint" => {
                let text = self.input.trim_start();
                let (number, rest) = text.split_at(text.find(char::is_whitespace).unwrap_or(0));
                argument(0).set(Value::Scalar(number.parse().or(Err("input"))?));
                self.input = rest;
            }
            "geteol" => self.input = self.input.split_once('\n').ok_or("input")?.1,
            _ => {
                result = Some(match name {
                    "eol" => {
                        Value::Scalar(self.input.bytes().next().is_none_or(|it| it == b'\n').into())
                    }
                    "eof" => Value::Scalar(self.input.is_empty().into()),
                    "chr" => Value::Scalar(character().ok_or("range")? as i64),
                    "ord" => argument(0).get(),
                    "none" => Value::Reference(None),
                    "cons" => {
                        let record = Value::Parts(vec![argument(0).get(), argument(1).get()]);
                        Value::Reference(Some(Variable::new(record).0))
                    }
                    "first" => match argument(0).get() {
                        Value::Reference(Some(record)) => Variable(record, vec![0]).get(),
                        _ => Value::Scalar(0),
                    },
                    _ => panic!("there is no standard routine {name}"),
                });
            }
        }
        Ok(result)
    }
}
