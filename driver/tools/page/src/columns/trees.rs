//! The syntax tree as rows, a node before its children: once plain, and once decorated.

use rustc_hash::FxHashMap;

use super::forms::{Form, Forms, Kind};
use super::offsets::Units;
use super::sheet::Sheet;
use crate::tree::{Tree, Visit};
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
    let (mut sheet, mut known) = (Sheet::default(), FxHashMap::default());
    for Visit { node, depth, .. } in tree.walk() {
        let form = known.entry((node.label, &node.detail, &node.ty, node.declared));
        let form = form.or_insert_with(|| {
            let declared = node.declared.map(|span| units.offsets(span));
            forms.add(Form { note: &node.ty, declared, ..Form::new(Kind::Node, &node.text()) })
        });
        sheet.push(units.offsets(node.span), depth, *form);
    }
    sheet
}
