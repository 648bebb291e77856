//! The warning for a simple variable that is read before anything can have assigned it.
//!
//! It watches the records that this pass writes, once, and in doubt stays silent. An assignment is
//! a *source* for a variable unless it can only be reached through a read of that variable, as in
//! `n := n + 1`. A read is suspect if no source can come before it: earlier in the text and not
//! in another branch, or later in a loop around both.
//!
//! What a routine does to the variables around it is held until the routine is first mentioned,
//! whether called or passed. Its reads could happen at any later time, so they are wrong only if
//! the variable has no source at all.

use std::ops::Range;

use ir_formats::codes::body::UNASSIGNED_VARIABLE;
use ir_formats::formats::Layout;
use ir_formats::tables::{Column, NameKind, Shape, Tables};
use ir_formats::{Diagnostic, Name, Record, Span, Type};

use super::flow::{Flow, Time};
use crate::{Out, Streams};

#[derive(Default)]
pub struct Unassigned {
    flow: Flow,
    /// By name: what is still worth watching.
    watched: Column<Watched>,
    variables: Vec<Variable>,
    /// The record before, if it was the place of a watched variable.
    place: Option<(u32, Span)>,
    /// The variables that wait for the value of an `assign` or the bounds of a `for`.
    targets: Vec<u32>,
    /// The open bodies. Their number is the *level* of a declaration.
    bodies: Vec<Body>,
    /// What the routines that have ended do.
    effects: Vec<Effect>,
    /// By name: where a routine's part of that is, until the routine is mentioned.
    unmentioned: Column<Range<u32>>,
}

#[derive(Clone, Copy, Default)]
enum Watched {
    #[default]
    No,
    /// An index into `variables`.
    Variable(u32),
    Routine {
        level: u32,
    },
}

struct Variable {
    name: Name,
    level: usize,
    declared: Time,
    assigned: Assigned,
    has_source: bool,
    /// The branch of a read. While that branch is open, all paths lead through the read.
    read_in: Option<Time>,
    suspect: Option<Suspect>,
    /// Its first read by a routine that has been mentioned.
    read_by_routine: Option<Span>,
}

#[derive(Clone, Copy, PartialEq)]
enum Assigned {
    Never,
    At(Time),
    /// By a routine, perhaps from any branch that is still to come.
    Anywhere,
}

#[derive(Clone, Copy)]
struct Suspect {
    span: Span,
    /// The outermost loop around the read that the variable outlives.
    in_loop: Option<Time>,
}

struct Body {
    routine: Name,
    is_entry: bool,
    /// What it, and the routines within it, do to the names declared beside it.
    effects: Vec<Effect>,
}

#[derive(Clone, Copy)]
enum Effect {
    Reads(u32, Span),
    Assigns(u32),
    Mentions(Name),
}

impl Unassigned {
    pub fn observe(&mut self, tables: &Tables, record: &Record<Out>) {
        if let Some((variable, span)) = self.place {
            self.place = None;
            match record.op {
                Out::Fetch { .. } => self.read(variable, span),
                Out::Store | Out::Address => self.assign(variable),
                _ => self.targets.push(variable),
            }
        }
        match record.op {
            Out::Place { name } => {
                if let Watched::Variable(variable) = self.watched[name.index()] {
                    self.place = Some((variable, record.span));
                }
            }
            Out::Assign { .. } => self.assign_targets(),
            Out::For { .. } | Out::ForConstant { .. } => {
                self.assign_targets();
                self.flow.open_counted_loop();
            }
            Out::Call { name, .. } | Out::Closure { name } => self.mention(name),
            Out::Control(control) => self.flow.follow(control),
            Out::Layout(layout) => self.declaration(tables, layout),
            _ => {}
        }
    }

    fn declaration(&mut self, tables: &Tables, layout: Layout) {
        match layout {
            Layout::Variable { name, ty } | Layout::Member { name, ty, .. }
                if tables.name(name).kind == NameKind::Variable && is_simple(tables, ty) =>
            {
                self.watched[name.index()] = Watched::Variable(self.variables.len() as u32);
                self.variables.push(Variable {
                    name,
                    level: self.bodies.len(),
                    declared: self.flow.tick(),
                    assigned: Assigned::Never,
                    has_source: false,
                    read_in: None,
                    suspect: None,
                    read_by_routine: None,
                });
            }
            Layout::Routine { name } => {
                self.watched[name.index()] = Watched::Routine { level: self.bodies.len() as u32 };
            }
            Layout::Body { name, entry, .. } => {
                self.bodies.push(Body { routine: name, is_entry: entry, effects: Vec::new() });
                self.flow.open_body();
            }
            // An initial statement is to its component what the main command is to a program.
            Layout::EndBody if self.flow.close_body() => {
                let Some(body) = self.bodies.pop() else { return };
                let start = self.effects.len() as u32;
                self.effects.extend(body.effects);
                self.unmentioned[body.routine.index()] = start..self.effects.len() as u32;
                if body.is_entry {
                    self.mention(body.routine);
                }
            }
            Layout::InitialBody { .. } => self.flow.open_initial_statement(),
            _ => {}
        }
    }

    fn read(&mut self, index: u32, span: Span) {
        let (flow, variable) = (&self.flow, &mut self.variables[index as usize]);
        if let Some(body) = self.bodies.get_mut(variable.level) {
            if !variable.has_source {
                body.effects.push(Effect::Reads(index, span));
            }
        } else if variable.may_be_assigned(flow) {
            return;
        } else if variable.suspect.is_none() {
            variable.suspect = Some(Suspect { span, in_loop: flow.loop_since(variable.declared) });
        }
        if !variable.follows_a_read(flow) {
            variable.read_in = Some(flow.branch());
        }
    }

    fn assign_targets(&mut self) {
        while let Some(variable) = self.targets.pop() {
            self.assign(variable);
        }
    }

    fn assign(&mut self, index: u32) {
        let variable = &mut self.variables[index as usize];
        let is_source = !variable.follows_a_read(&self.flow);
        variable.has_source |= is_source;
        if let Some(body) = self.bodies.get_mut(variable.level) {
            body.effects.push(Effect::Assigns(index));
        } else if is_source {
            variable.clear_within_loop(&self.flow);
            if !variable.may_be_assigned(&self.flow) {
                variable.assigned = Assigned::At(self.flow.tick());
            }
            if self.flow.branch() < variable.declared {
                // Every path from here on has assigned it, as is usual.
                self.watched[variable.name.index()] = Watched::No;
            }
        }
    }

    fn mention(&mut self, routine: Name) {
        let Watched::Routine { level } = self.watched[routine.index()] else { return };
        if let Some(body) = self.bodies.get_mut(level as usize) {
            return body.effects.push(Effect::Mentions(routine));
        }
        let mut routines = vec![routine];
        while let Some(routine) = routines.pop() {
            self.watched[routine.index()] = Watched::No;
            for at in std::mem::take(&mut self.unmentioned[routine.index()]) {
                match self.effects[at as usize] {
                    Effect::Reads(index, span) => {
                        self.variables[index as usize].read_by_routine.get_or_insert(span);
                    }
                    Effect::Assigns(index) => {
                        let variable = &mut self.variables[index as usize];
                        variable.clear_within_loop(&self.flow);
                        variable.assigned = Assigned::Anywhere;
                    }
                    Effect::Mentions(other) => routines.push(other),
                }
            }
        }
    }

    /// A program with errors gets no warning, since it may have lost an assignment to one.
    pub fn warn(self, streams: &mut Streams) {
        let more_rules = streams.header().language.more_rules();
        if more_rules.starting_values || streams.tables().errors() > 0 {
            return;
        }
        for variable in self.variables {
            let by_routine = variable.read_by_routine.filter(|_| !variable.has_source);
            let Some(span) = variable.suspect.map(|it| it.span).or(by_routine) else { continue };
            let (tables, language) = (streams.tables(), streams.rules().title);
            let text = tables.spell(variable.name);
            let message = format!("`{text}` is read before it has been given a value");
            let warning = Diagnostic::new(UNASSIGNED_VARIABLE, span, message)
                .label("Septet starts it at zero, but on another machine it may hold anything")
                .help(format!("assign it first: {language} gives a variable no starting value"));
            streams.report(tables.with_declaration(warning, variable.name));
        }
    }
}

impl Variable {
    fn may_be_assigned(&self, flow: &Flow) -> bool {
        match self.assigned {
            Assigned::Never => false,
            Assigned::At(time) => {
                let in_this_loop = flow.loop_since(self.declared).is_some_and(|start| start < time);
                in_this_loop || !flow.is_in_other_branch(time)
            }
            Assigned::Anywhere => true,
        }
    }

    fn follows_a_read(&self, flow: &Flow) -> bool {
        self.read_in.is_some_and(|branch| flow.is_open_branch(branch))
    }

    /// An assignment may come before a read of the same loop, in an earlier round.
    fn clear_within_loop(&mut self, flow: &Flow) {
        if let Some(Suspect { in_loop: Some(start), .. }) = self.suspect
            && flow.loop_since(self.declared) == Some(start)
        {
            self.suspect = None;
        }
    }
}

/// A reference is not simple: extended Triangle says that it starts as `nil`.
fn is_simple(tables: &Tables, ty: Type) -> bool {
    match tables.types.shape(ty) {
        Shape::Basic => ty != Type::QUEUE,
        shape => matches!(shape, Shape::Enumeration { .. } | Shape::Subrange { .. }),
    }
}
