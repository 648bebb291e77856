//! What only the other languages need: more kinds of declaration, and stricter scope rules.

pub mod pascal;
mod visibility;

use ir_formats::tables::Entry;
use ir_formats::tables::NameKind::{Constant, Type, Variable};
use ir_formats::{Result, Span};

use crate::scopes::Meaning;
use crate::{In, Out, Resolver};
use visibility::Reserved;
pub use visibility::{early_call, forbid_early_use, forbid_hiding, is_early_call};

#[derive(Default)]
pub struct Extensions {
    reserved: Reserved,
}

impl Extensions {
    /// As `Resolver::resolve`, for a record that Triangle does not have.
    pub fn resolve(&mut self, resolver: &mut Resolver, op: In, span: Span) -> Result<Option<Out>> {
        let resolved = match op {
            In::InitializedVariable { spelling } => {
                Out::InitializedVariable { name: resolver.declare(spelling, Variable, span)? }
            }
            In::ReadOnlyVariable { spelling } => {
                Out::ReadOnlyVariable { name: resolver.declare(spelling, Constant, span)? }
            }
            In::Manifest { spelling } => {
                Out::Manifest { name: resolver.declare(spelling, Constant, span)? }
            }
            In::DynamicArray { spelling } => {
                Out::DynamicArray { name: resolver.declare(spelling, Variable, span)? }
            }
            In::RecursiveType { spelling } => {
                Out::RecursiveType { name: resolver.declare(spelling, Type, span)? }
            }
            In::Enumerator { spelling } => {
                Out::Enumerator { name: resolver.declare(spelling, Constant, span)? }
            }
            In::ForConstant { spelling } => {
                Out::ForConstant { name: resolver.declare(spelling, Constant, span)? }
            }
            In::Reserve { spelling } => {
                Out::Variable { name: self.reserved.reserve(resolver, spelling, span)? }
            }
            _ => {
                self.directive(resolver, op, span)?;
                return Ok(None);
            }
        };
        Ok(Some(resolved))
    }

    /// The records that speak to this pass alone, and leave nothing in the program.
    fn directive(&mut self, resolver: &mut Resolver, op: In, span: Span) -> Result<()> {
        match op {
            In::Announce { spelling } => visibility::announce(&mut resolver.scopes, spelling, span),
            In::Reveal => self.reserved.reveal(resolver)?,
            In::ListScope => list_scope(resolver, span)?,
            _ => {
                let reason = format!("{} has no components and no `with`", resolver.rules.title);
                return Err(resolver.streams.malformed(reason));
            }
        }
        Ok(())
    }
}

/// Parva's pragma that shows the names of the innermost scope.
fn list_scope(resolver: &mut Resolver, span: Span) -> Result<()> {
    let tables = resolver.streams.tables();
    let mut text = format!("scope {}:\n", resolver.scopes.current().0);
    for (spelling, meaning) in resolver.scopes.local_meanings() {
        if let Meaning::Declared(name) = meaning {
            text += &format!("  {} {}\n", tables.name(name).kind, tables.spelling(spelling));
        }
    }
    resolver.streams.enter(Entry::Listing { text }, span)
}
