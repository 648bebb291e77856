//! From type syntax to types. The syntax is postfix, so a stack of types evaluates it.

use ir_formats::codes::decl::{BAD_SET_TYPE, BAD_SUBSCRIPT_TYPE};
use ir_formats::codes::too_large;
use ir_formats::formats::TypeSyntax;
use ir_formats::tables::{Entry, Shape};
use ir_formats::{Diagnostic, Name, Result, Span, Spelling, Type};

use crate::routines::Heading;
use crate::{Meaning, Out, Pass};

impl Pass<'_> {
    pub fn type_syntax(&mut self, syntax: TypeSyntax, span: Span) -> Result<()> {
        let ty = match syntax {
            TypeSyntax::ArrayType { length } => {
                let element = self.pop_type()?;
                self.streams.intern(Shape::array(length, element), span)?
            }
            TypeSyntax::EndRecordType => self.record_type(span)?,
            TypeSyntax::EndSignature => self.signature(span)?,
            TypeSyntax::MissingType => Type::POISON,
            TypeSyntax::StandardType { ty } => ty,
            TypeSyntax::SameType => self.state.latest_type,
            TypeSyntax::HeapArrayType => self.heap_array_type(span)?,
            TypeSyntax::IndexedArrayType => self.indexed_array_type(span)?,
            TypeSyntax::SetType => self.set_type(span)?,
            TypeSyntax::SubrangeType => self.subrange_type(span)?,
            TypeSyntax::EndEnumerationType => self.enumeration_type(span)?,
            TypeSyntax::EndComponent => self.end_component(span)?,
            _ => return self.part_of_type(syntax, span),
        };
        self.state.types.push(ty);
        Ok(())
    }

    /// The records that do not complete a type.
    fn part_of_type(&mut self, syntax: TypeSyntax, span: Span) -> Result<()> {
        match syntax {
            TypeSyntax::RecordType => self.state.records.push(Vec::new()),
            TypeSyntax::FieldType { spelling } => {
                let ty = self.pop_type()?;
                let fields = self.state.records.last_mut();
                fields.ok_or_else(|| self.streams.lacks("`record-type`"))?.push((spelling, ty));
            }
            TypeSyntax::Signature => self.state.signatures.push(Heading::default()),
            TypeSyntax::Returns => self.returns(span)?,
            TypeSyntax::EndRecursiveType => self.end_recursive_type(span)?,
            TypeSyntax::NewArray => {
                let ty = self.heap_array_type(span)?;
                self.streams.emit(Out::NewArray { ty }, span);
            }
            TypeSyntax::Static => self.static_constant()?,
            TypeSyntax::EnumerationType => self.state.enumerators.clear(),
            TypeSyntax::Mark { role } => self.state.role = Some(role),
            TypeSyntax::InitialStatement => self.initial_statement(span)?,
            _ => {}
        }
        Ok(())
    }

    pub fn pop_type(&mut self) -> Result<Type> {
        self.state.latest_type = self.streams.pop(&mut self.state.types, "a type")?;
        Ok(self.state.latest_type)
    }

    pub fn use_type(&mut self, name: Name, span: Span) -> Result<()> {
        let Meaning::Type(ty) = self.meaning(name, span)? else {
            return Err(self.streams.malformed("this is no type"));
        };
        self.state.types.push(ty);
        Ok(())
    }

    pub fn type_definition(&mut self, name: Name, span: Span) -> Result<()> {
        let ty = self.pop_type()?;
        self.name_type(ty, name, span)
    }

    fn name_type(&mut self, ty: Type, name: Name, span: Span) -> Result<()> {
        self.state.meanings[name.index()] = Meaning::Type(ty);
        if self.table().name(ty).is_some() || *self.table().shape(ty) == Shape::Basic {
            return Ok(());
        }
        self.streams.enter(Entry::TypeName { ty, name }, span)
    }

    fn record_type(&mut self, span: Span) -> Result<Type> {
        let fields = self.streams.pop(&mut self.state.records, "`record-type`")?;
        if fields.iter().any(|&(spelling, _)| spelling == Spelling::MISSING) {
            return Ok(Type::POISON);
        }
        self.streams.intern(self.table().record(fields), span)
    }

    pub fn recursive_type(&mut self, name: Name, span: Span) -> Result<()> {
        let reference = self.streams.intern(Shape::Reference, span)?;
        self.state.references.push((name, reference));
        self.name_type(reference, name, span)
    }

    fn end_recursive_type(&mut self, span: Span) -> Result<()> {
        let (name, reference) = self.streams.pop(&mut self.state.references, "`recursive-type`")?;
        match self.pop_type()? {
            Type::POISON => self.name_type(Type::POISON, name, span),
            record => self.streams.enter(Entry::Referent { reference, record }, span),
        }
    }

    fn heap_array_type(&mut self, span: Span) -> Result<Type> {
        let element = self.pop_type()?;
        self.streams.intern(Shape::HeapArray { element }, span)
    }

    fn indexed_array_type(&mut self, span: Span) -> Result<Type> {
        let (element, subscript) = (self.pop_type()?, self.pop_type()?);
        let error = match self.table().range(subscript) {
            _ if subscript == Type::POISON => return Ok(Type::POISON),
            Some(range) => {
                let (low, length) =
                    (*range.start(), u64::from(range.end().abs_diff(*range.start())) + 1);
                let most = self.streams.header().machine.maxint();
                if length <= most as u64 {
                    let shape = Shape::Array { length: length as u32, element, subscript, low };
                    return self.streams.intern(shape, span);
                }
                too_large("this type", length * u64::from(self.table().size(element)), most, span)
            }
            None => {
                let message = format!(
                    "an array cannot have subscripts of type `{}`",
                    self.describe(subscript)
                );
                Diagnostic::new(BAD_SUBSCRIPT_TYPE, span, message)
                    .help("use a range such as `1..10`, an enumeration, `char` or `boolean`")
            }
        };
        Ok(self.reject_type(error))
    }

    fn set_type(&mut self, span: Span) -> Result<Type> {
        let member = self.pop_type()?;
        let fits = self
            .table()
            .range(member)
            .is_some_and(|it| *it.start() >= 0 && *it.end() <= Type::LAST_MEMBER);
        if fits || member == Type::POISON {
            return self.streams.intern(Shape::Set { member }, span);
        }
        let message = format!("a set cannot have members of type `{}`", self.describe(member));
        let error = Diagnostic::new(BAD_SET_TYPE, span, message)
            .help("use an enumeration, `char`, or a range within `0..127`");
        Ok(self.reject_type(error))
    }

    pub fn reject_type(&mut self, error: Diagnostic) -> Type {
        self.streams.report(error);
        Type::POISON
    }
}
