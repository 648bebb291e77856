//! `break`: pops what was pushed since the innermost loop began, and jumps to its exit.

use ir_formats::Result;

use super::OtherConstruct;
use crate::blocks::{Construct, OpenConstruct};
use crate::{Label, Pass};

/// Where a `break` goes, and the height of the stack there.
#[derive(Clone, Copy)]
pub struct Exit {
    label: Label,
    height: i64,
}

pub fn break_loop(pass: &mut Pass) -> Result<()> {
    let Some(exit) = find_exit(&mut pass.constructs) else {
        return Err(pass.streams.lacks("the start of a loop"));
    };
    let here = pass.code.height;
    pass.code.pop_to(exit.height, 0);
    pass.code.jump(exit.label);
    pass.code.height = here;
    Ok(())
}

/// The constructs on the way remember the answer, so that none is searched through twice.
fn find_exit(constructs: &mut [OpenConstruct]) -> Option<Exit> {
    for (depth, open) in constructs.iter().enumerate().rev() {
        let exit = match &open.construct {
            Construct::Body { .. } => return None,
            Construct::Loop { exit, .. } => Some(Exit { label: *exit, height: open.height }),
            Construct::Extension(OtherConstruct::For(for_loop)) => {
                Some(Exit { label: for_loop.exit, height: open.height })
            }
            _ => open.exit,
        };
        if exit.is_some() {
            for inner in &mut constructs[depth..] {
                inner.exit = exit;
            }
            return exit;
        }
    }
    None
}
