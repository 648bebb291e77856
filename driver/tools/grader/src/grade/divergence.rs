//! Finds the first record at which a student's stream means something other than ours.
//!
//! It serves the passes that have little choice in what they write: all but pass 6. Only the
//! program's records are compared, with what each index stands for in its place.

use std::collections::HashMap;

use ir_formats::declare::Table;
use ir_formats::stream::{Described, Value, View};
use ir_formats::tables::Tables;
use ir_formats::{Name, Span, Spelling, Stage, Type, text};

/// Records that do nothing, so a pass may write them or not.
const IDLE: [&str; 2] = ["apply id 1", "offset 0"];

pub struct Divergence {
    /// There is none where a stream has ended.
    pub ours: Option<Meaning>,
    pub theirs: Option<Meaning>,
}

pub struct Meaning {
    pub text: String,
    pub span: Span,
    /// How many records come before it, of any kind.
    pub position: usize,
}

pub fn find(ours: &[u8], theirs: &[u8]) -> Option<Divergence> {
    let (mut ours, mut theirs) = (meanings(ours)?.into_iter(), meanings(theirs)?.into_iter());
    loop {
        match (ours.next(), theirs.next()) {
            (None, None) => return None,
            (Some(one), Some(other)) if one.text == other.text => {}
            (ours, theirs) => return Some(Divergence { ours, theirs }),
        }
    }
}

fn meanings(mut stream: &[u8]) -> Option<Vec<Meaning>> {
    let mut view = View::open(&mut stream).ok()?;
    let (mut meanings, mut names) = (Vec::<Meaning>::new(), HashMap::new());
    for position in 0.. {
        let Some(record) = view.read_all().ok()? else { break };
        let is_for_debugger = view.stage() == Stage::Assemble && !record.op.is_instruction();
        if record.op.is_entry() || is_for_debugger {
            continue;
        }
        let text = meaning(&record.op, view.tables(), &mut names);
        if text == "end-if" {
            meanings.pop_if(|last| last.text == "else");
        }
        if !IDLE.contains(&text.as_str()) {
            meanings.push(Meaning { text, span: record.span, position });
        }
    }
    Some(meanings)
}

/// `names` has, for each identifier, the names that it has had so far.
fn meaning(op: &Described, tables: &Tables, names: &mut HashMap<String, Vec<i64>>) -> String {
    let alone = |arguments| text::line(&Described { operator: op.operator, arguments }, tables);
    let mut words = vec![alone(Vec::new())];
    for argument in &op.arguments {
        words.push(match *argument {
            Value::Index(Table::Spelling, index) => {
                tables.spelling(Spelling(index as u32)).to_owned()
            }
            Value::Index(Table::Type, index) => {
                format!("<{}>", tables.describe(Type(index as i32)))
            }
            Value::Index(Table::Name, index) => {
                let identifier = tables.spell(Name(index as u32));
                let namesakes = names.entry(identifier.to_owned()).or_default();
                if !namesakes.contains(&index) {
                    namesakes.push(index);
                }
                match namesakes.iter().take_while(|&&other| other != index).count() {
                    0 => identifier.to_owned(),
                    earlier => format!("{identifier}#{}", earlier + 1),
                }
            }
            _ => alone(vec![argument.clone()]).split_once(' ').unwrap_or_default().1.to_owned(),
        });
    }
    words.join(" ")
}
