//! The syntax tree as rows, a node before its children: once plain, and once decorated.

use super::offsets::Units;
use super::sheet::{Form, Forms, Sheet};
use crate::tree::Tree;
use crate::{Result, Subject};

pub fn sheets(
    subject: &Subject,
    forms: &mut Forms,
    units: &Units,
) -> Result<(Option<Sheet>, Option<Sheet>)> {
    let Some(mut tree) = Tree::of(subject)? else { return Ok((None, None)) };
    let plain = sheet(&tree, forms, units);
    let is_decorated = tree.decorate(subject)?;
    Ok((Some(plain), is_decorated.then(|| sheet(&tree, forms, units))))
}

fn sheet(tree: &Tree, forms: &mut Forms, units: &Units) -> Sheet {
    let mut sheet = Sheet::default();
    for visit in tree.walk() {
        let node = visit.node;
        let mut form = Form::new("node", node.text());
        form.note = node.ty.clone();
        form.declared = node.declared.map(|span| units.offsets(span));
        sheet.push(units.offsets(node.span), visit.depth, forms.number(form));
    }
    sheet
}
