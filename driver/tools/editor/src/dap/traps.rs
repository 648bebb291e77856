//! Breakpoints and watches. The editor sends the whole list of one kind whenever it changes.

use std::path::PathBuf;

use septet_debugger::{Breakpoint, Place, Refusal, Result, Watch};
use serde::Deserialize;
use serde_json::{Value, json};

use super::run::Run;

/// The numbers of those that are set, by their kind.
#[derive(Default)]
pub struct Traps {
    lines: Vec<usize>,
    routines: Vec<usize>,
    watches: Vec<usize>,
    /// The watches that the editor has asked about. It sets one by its index here.
    offered: Vec<Watch>,
}

#[derive(Deserialize)]
pub struct List {
    #[serde(default)]
    source: Source,
    #[serde(default)]
    breakpoints: Vec<Wanted>,
}

#[derive(Default, Deserialize)]
struct Source {
    path: Option<PathBuf>,
}

/// A breakpoint at a line or in a routine, or a watch.
#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase", default)]
struct Wanted {
    line: usize,
    name: String,
    data_id: String,
    condition: Option<String>,
}

impl Wanted {
    fn condition(&self) -> Option<&str> {
        self.condition.as_deref().filter(|text| !text.trim().is_empty())
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Watched {
    /// With a reference, the name of one of its variables; without, an expression.
    name: String,
    variables_reference: Option<usize>,
    frame_id: Option<usize>,
}

impl Run {
    pub fn set_breakpoints(&mut self, List { source, breakpoints }: List) -> Value {
        let is_ours = source.path.is_none_or(|path| {
            path == self.path || path.canonicalize().ok() == self.path.canonicalize().ok()
        });
        if !is_ours {
            let elsewhere = || Err(Refusal::new("this file is not the one that is running"));
            return verdicts(breakpoints.iter().map(|_| elsewhere()).collect());
        }
        self.replace(
            |traps| &mut traps.lines,
            &breakpoints,
            |run, wanted| {
                let line = wanted.line.saturating_add(1 - run.origin.line);
                run.add_breakpoint(Place::line(run.session.code(), line)?, wanted)
            },
        )
    }

    pub fn set_routine_breakpoints(&mut self, list: List) -> Value {
        self.replace(
            |traps| &mut traps.routines,
            &list.breakpoints,
            |run, wanted| {
                run.add_breakpoint(Place::named(run.session.code(), wanted.name.trim())?, wanted)
            },
        )
    }

    pub fn set_watches(&mut self, list: List) -> Value {
        self.replace(
            |traps| &mut traps.watches,
            &list.breakpoints,
            |run, wanted| {
                if wanted.condition().is_some() {
                    return Err(Refusal::new("a watch takes no condition"));
                }
                let watch =
                    wanted.data_id.parse().ok().and_then(|it: usize| run.traps.offered.get(it));
                let watch = watch.ok_or_else(|| Refusal::new("this watch is from another run"))?;
                Ok((run.session.add_watch(watch.clone()), None))
            },
        )
    }

    pub fn offer_watch(&mut self, watched: Watched) -> Value {
        let Watched { name, variables_reference, frame_id } = watched;
        let found = match variables_reference {
            Some(reference) => self.handles.path_of(reference, &name),
            None => self.frame_or_latest(frame_id).map(|frame| (frame, name)),
        };
        match found.and_then(|(frame, path)| Watch::new(self.session.machine(), &frame, &path)) {
            Ok(watch) => {
                let (id, description) = (self.traps.offered.len().to_string(), watch.to_string());
                self.traps.offered.push(watch);
                json!({"dataId": id, "description": description, "accessTypes": ["write"]})
            }
            Err(refusal) => json!({"dataId": null, "description": refusal.to_string()}),
        }
    }

    /// Deletes those of one kind, and adds the wanted ones.
    fn replace(
        &mut self,
        kind: fn(&mut Traps) -> &mut Vec<usize>,
        wanted: &[Wanted],
        add: fn(&mut Run, &Wanted) -> Result<Added>,
    ) -> Value {
        for number in std::mem::take(kind(&mut self.traps)) {
            self.session.delete(number).expect("it was added here");
        }
        let added = wanted.iter().map(|wanted| match self.no_debug {
            true => Err(Refusal::new("the program is run without debugging")),
            false => add(self, wanted),
        });
        let added: Vec<_> = added.collect();
        kind(&mut self.traps).extend(added.iter().flatten().map(|&(number, _)| number));
        verdicts(added)
    }

    fn add_breakpoint(&mut self, place: Place, wanted: &Wanted) -> Result<Added> {
        let code = self.session.code();
        let line = code.line(place.addresses[0]).map(|line| line - 1 + self.origin.line);
        let breakpoint = Breakpoint::new(code, place, wanted.condition())?;
        Ok((self.session.add_breakpoint(breakpoint), line))
    }
}

/// The number of a breakpoint or a watch, and the line at which it really is.
type Added = (usize, Option<usize>);

fn verdicts(added: Vec<Result<Added>>) -> Value {
    let verdict = |added| match added {
        Ok((number, Some(line))) => json!({"verified": true, "id": number, "line": line}),
        Ok((number, None)) => json!({"verified": true, "id": number}),
        Err(refusal) => json!({"verified": false, "message": Refusal::to_string(&refusal)}),
    };
    json!({"breakpoints": added.into_iter().map(verdict).collect::<Vec<_>>()})
}
