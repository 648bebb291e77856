//! The syntax tree as rows, a node before its children: once plain, and once decorated.

use super::offsets::Units;
use super::sheet::Sheet;
use crate::tree::Tree;
use crate::{Result, Subject};

pub fn sheets(subject: &Subject, units: &Units) -> Result<(Option<Sheet>, Option<Sheet>)> {
    let Some(mut tree) = Tree::of(subject)? else { return Ok((None, None)) };
    let plain = sheet(&tree, units);
    let is_decorated = tree.decorate(subject)?;
    Ok((Some(plain), is_decorated.then(|| sheet(&tree, units))))
}

fn sheet(tree: &Tree, units: &Units) -> Sheet {
    let mut sheet = Sheet::default();
    for visit in tree.walk() {
        let node = visit.node;
        let mut form = sheet.form("node", &node.text(), String::new());
        form.note = node.ty.clone();
        form.declared = node.declared.map(|span| units.offsets(span));
        sheet.add(units.offsets(node.span), visit.depth, form);
    }
    sheet
}
