//! The code in its machine's own notation, under the names of its routines.

use rustc_hash::FxHashMap;
use septet_compiler::machine::Code;
use serde::Serialize;

use super::check_length;
use super::forms::{Form, Forms, Kind};
use super::offsets::Units;
use super::sheet::Sheet;
use crate::Result;
use crate::machine::short_name;

#[derive(Serialize)]
pub struct Listing {
    machine: &'static str,
    sheet: Sheet,
    /// The addresses at which a line of the source begins to run, each with that line.
    starts: Vec<(u32, usize)>,
}

impl Listing {
    pub fn of(code: &dyn Code, forms: &mut Forms, units: &Units) -> Result<Listing> {
        let addresses = code.addresses();
        check_length(addresses.len(), "the code", "instructions")?;
        let (mut sheet, mut starts) = (Sheet::default(), Vec::new());
        let mut known = FxHashMap::default();
        for address in addresses {
            let Some(instruction) = code.instruction(address) else { continue };
            if code.routine_at(address).is_some_and(|routine| routine.code.start == address) {
                let form = Form::new(Kind::Heading, short_name(code, address));
                sheet.push([0, 0], 0, forms.add(form));
            }
            let form = known.entry((instruction.text, instruction.name));
            let form = form.or_insert_with_key(|(text, name)| {
                let meaning = forms.meaning(instruction.meaning);
                let note = name.as_deref().unwrap_or_default();
                forms.add(Form { meaning, note, ..Form::new(Kind::Instruction, text) })
            });
            let span = code.span(address).unwrap_or_default();
            sheet.push(units.offsets(span), 0, *form);
            sheet.addresses.push(address);
            if code.starts_line(address) {
                starts.extend(code.line(address).map(|line| (address, line)));
            }
        }
        Ok(Listing { machine: code.machine_name(), sheet, starts })
    }
}
