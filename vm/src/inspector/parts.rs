//! Values by their types: what one is, and where its fields and elements lie.

use ir_formats::Type;
use ir_formats::arithmetic::Real;
use ir_formats::tables::Shape;
use septet_vm_interface::{Held, Parts, Value, Variable};

use super::View;
use crate::Member;

impl<'a> View<'a> {
    pub fn value(self, ty: Type, held: Held) -> Value {
        let types = &self.code.program.tables.types;
        let words = self.words(&held);
        let mut value = Value::new(self.code.type_name(ty), self.tam.show(words, ty), (ty.0, held));
        let Some(words) = words.get(..types.size(ty) as usize) else { return value };
        if let Held::At(address) = held {
            value.words = u32::try_from(address).ok().map(|at| at..at + words.len() as u32);
        }
        match *words {
            [word] if types.range(ty).is_some() => value.ordinal = Some(word.into()),
            [low, high] if ty == Type::REAL => value.real = Some(Real([low, high]).into()),
            [word @ (1..)] if is_pointer(types.shape(ty)) => value.points_to = Some(word as u32),
            _ => {}
        }
        value.parts = self.parts(ty, value.points_to);
        value
    }

    fn parts(self, ty: Type, points_to: Option<u32>) -> Parts {
        let program = &self.code.program;
        let types = &program.tables.types;
        match (types.shape(ty), points_to) {
            (&Shape::Array { length, low, .. }, _) => {
                Parts::Elements { low: low.into(), count: length }
            }
            (Shape::Record { fields }, _) => Parts::Fields { count: fields.len() as u32 },
            (Shape::Component { .. }, _) => Parts::Fields { count: self.members(ty).len() as u32 },
            (Shape::Reference, Some(_)) => {
                types.referent(ty).map_or(Parts::None, |record| self.parts(record, None))
            }
            (Shape::HeapArray { .. } | Shape::DynamicArray { .. }, Some(array)) => {
                let count = self.word(array.into()).and_then(|length| length.try_into().ok());
                Parts::Elements { low: 0, count: count.unwrap_or(0) }
            }
            (shape, None) if is_pointer(shape) => {
                Parts::Null(program.header.language.rules().notation.null)
            }
            _ => Parts::None,
        }
    }

    pub fn part(self, whole: &Value, index: u32) -> Option<Variable> {
        let tables = &self.code.program.tables;
        if index >= whole.parts.count() {
            return None;
        }
        let ty = Type(whole.key.0);
        let ty = tables.types.referent(ty).unwrap_or(ty);
        let start = whole.points_to.map_or(whole.key.1, |block| Held::At(block.into()));
        let at = |element| i64::from(index) * i64::from(tables.types.size(element));
        let (name, ty, offset) = match *tables.types.shape(ty) {
            Shape::Record { ref fields } => {
                let field = fields[index as usize];
                (tables.spelling(field.spelling).to_owned(), field.ty, field.offset.into())
            }
            Shape::Array { element, subscript, low, .. } => {
                let subscript = self.tam.show(&[low + index as i32], subscript);
                (format!("[{subscript}]"), element, at(element))
            }
            Shape::HeapArray { element } | Shape::DynamicArray { element } => {
                (format!("[{index}]"), element, 1 + at(element))
            }
            _ => return self.member(start, ty, index),
        };
        let held = match start {
            Held::At(address) => Held::At(address.saturating_add(offset)),
            Held::Constant { index, offset: before } => {
                Held::Constant { index, offset: before.saturating_add(offset as usize) }
            }
            _ => start,
        };
        Some(Variable::new(name, self.value(ty, held)))
    }

    fn members(self, component: Type) -> &'a [usize] {
        self.code.index().members.get(&component).map_or(&[], Vec::as_slice)
    }

    /// A parameter or variable of a component.
    fn member(self, component: Held, ty: Type, index: u32) -> Option<Variable> {
        let Held::At(component) = component else { return None };
        let member = &self.code.program.members[*self.members(ty).get(index as usize)?];
        let address = self.member_address(component, member);
        let mut value = self.value(member.ty, Held::At(address.unwrap_or(-1)));
        if address.is_none() {
            "(no value before `init`)".clone_into(&mut value.text);
        }
        let mut variable = Variable::new(self.code.spell(member.name), value);
        variable.refers_to = address.filter(|_| member.indirect);
        Some(variable)
    }

    /// A parameter that is itself a component has none until `init` gives it one.
    pub fn member_address(self, component: i64, member: &Member) -> Option<i64> {
        let address = component + i64::from(member.offset);
        if !member.indirect {
            return Some(address);
        }
        self.word(address).filter(|&link| link > 0).map(|link| link - 1)
    }

    /// What the function that holds this address has just left on the stack.
    pub fn result(self, address: u32) -> Option<Value> {
        let program = &self.code.program;
        let (_, ty) = program.tables.types.signature(program.routine_at(address)?.signature)?;
        let start = self.tam.st.checked_sub(program.tables.types.size(ty) as usize)?;
        (ty != Type::VOID).then(|| self.value(ty, Held::At(start as i64)))
    }

    /// The words from the start of a value on.
    fn words<'w>(self, held: &'w Held) -> &'w [i32]
    where
        'a: 'w,
    {
        let words = match *held {
            Held::At(address) => {
                usize::try_from(address).ok().and_then(|start| self.tam.data().get(start..))
            }
            Held::Constant { index, offset } => {
                self.code.program.constants.get(index).and_then(|it| it.words.get(offset..))
            }
            Held::Word(ref word) => Some(std::slice::from_ref(word)),
            _ => None,
        };
        words.unwrap_or_default()
    }
}

pub fn is_pointer(shape: &Shape) -> bool {
    matches!(shape, Shape::Reference | Shape::HeapArray { .. } | Shape::DynamicArray { .. })
}
