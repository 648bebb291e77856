//! The processes, monitors and classes of Concurrent Pascal, whose variables are on no stack.
//!
//! The static link of a component's routine points at the component, so it is drawn with the frames.

use std::collections::{BTreeMap, HashMap};

use ir_formats::Span;
use septet_vm::{Member, Program};

use crate::inspect::Activation;

/// A component type.
pub struct Component<'a> {
    /// That of the routine which `init` calls, whose name is the type's.
    pub address: u32,
    pub members: Vec<&'a Member>,
}

pub struct Components<'a> {
    program: &'a Program,
    /// Each with the extent of its declaration.
    types: Vec<(Span, Component<'a>)>,
}

impl<'a> Components<'a> {
    pub fn new(program: &'a Program) -> Self {
        let mut by_scope = HashMap::<_, Vec<_>>::new();
        for member in &program.members {
            by_scope.entry(program.tables.name(member.name).scope).or_default().push(member);
        }
        let types = program.scopes.iter().filter_map(|scope| {
            let members = by_scope.remove(&scope.scope)?;
            let initial = program.routines.iter().find(|routine| routine.span == scope.span)?;
            Some((scope.span, Component { address: initial.code.start, members }))
        });
        Components { program, types: types.collect() }
    }

    /// The components that these activations work on, by their data addresses.
    pub fn used_by(&self, activations: &[Activation]) -> BTreeMap<u32, &Component<'a>> {
        let used = activations.iter().filter_map(|activation| {
            let routine = self.program.routine_at(activation.address)?;
            let (_, component) = self.types.iter().find(|(extent, component)| {
                extent.contains(routine.span)
                    && routine.level.checked_sub(1) == Some(component.members[0].level)
            })?;
            Some((u32::try_from(activation.links?.static_link).ok()?, component))
        });
        used.collect()
    }
}
