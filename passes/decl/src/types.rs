//! From type syntax to types. The syntax is postfix, so a stack of types evaluates it.

use ir_formats::tables::{Entry, Shape};
use ir_formats::{Name, Result, Span, Spelling, Type};

use crate::names::Meaning;
use crate::{Analyzer, layout};

impl Analyzer<'_> {
    pub fn pop_type(&mut self) -> Result<Type> {
        self.latest_type = self.streams.pop(&mut self.types, "a type")?;
        Ok(self.latest_type)
    }

    /// Type ::= type-use
    pub fn use_type(&mut self, name: Name, span: Span) -> Result<()> {
        let Meaning::Type(ty) = self.meaning(name, span)? else {
            return Err(self.streams.malformed("this is no type"));
        };
        self.types.push(ty);
        Ok(())
    }

    /// Type ::= Type array-type
    pub fn array_type(&mut self, length: u32, span: Span) -> Result<()> {
        let element = self.pop_type()?;
        self.types.push(layout::array(&mut self.streams, length, element, span)?);
        Ok(())
    }

    /// Field ::= Type field-type
    pub fn field_type(&mut self, spelling: Spelling) -> Result<()> {
        let ty = self.pop_type()?;
        let fields = self.records.last_mut().ok_or_else(|| self.streams.lacks("`record-type`"))?;
        fields.push((spelling, ty));
        Ok(())
    }

    /// Type ::= record-type Field* end-record-type
    pub fn end_record_type(&mut self, span: Span) -> Result<()> {
        let fields = self.streams.pop(&mut self.records, "`record-type`")?;
        if fields.iter().any(|&(spelling, _)| spelling == Spelling::MISSING) {
            self.types.push(Type::POISON);
        } else {
            self.types.push(layout::record(&mut self.streams, &fields, span)?);
        }
        Ok(())
    }

    /// Declaration ::= Type type-definition
    pub fn type_definition(&mut self, name: Name, span: Span) -> Result<()> {
        let ty = self.pop_type()?;
        self.name_type(ty, name, span)
    }

    /// The first name of a type is entered in the tables, for messages and the debugger.
    pub fn name_type(&mut self, ty: Type, name: Name, span: Span) -> Result<()> {
        self.meanings[name.index()] = Meaning::Type(ty);
        let types = &self.streams.tables().types;
        if types.name(ty).is_some() || *types.shape(ty) == Shape::Basic {
            return Ok(());
        }
        self.streams.enter(Entry::TypeName { ty, name }, span)
    }
}
