//! Functions whose body is a command, and `return` without a value.
//!
//! A function that builds its result in a place has that as its first local. If it must set the
//! result, the word after it says whether it has.

use ir_formats::formats::Ending;
use ir_formats::formats::code::{LINK_WORDS, Register};
use ir_formats::{Primitive, Result};

use super::copy;
use crate::code::Code;
use crate::places::{Base, Location};
use crate::{Out, Pass};

const RESULT: i32 = LINK_WORDS as i32;

/// For each open routine, the place of its result if it has one.
#[derive(Default)]
pub struct Results {
    open: Vec<Option<ResultPlace>>,
}

#[derive(Clone, Copy)]
struct ResultPlace {
    /// The slot of the word that says whether the result has been set.
    flag: Option<i32>,
}

impl Results {
    fn innermost(&self) -> Option<ResultPlace> {
        self.open.last().copied().flatten()
    }
}

pub fn start_body(pass: &mut Pass, ending: Ending) {
    let mut place = None;
    if ending != Ending::Plain {
        let words = pass.routine.sizes.gives;
        let is_checked = ending == Ending::RequiredResult && pass.has_checks();
        pass.code.emit(Out::Push { d: words + u32::from(is_checked) });
        place = Some(ResultPlace { flag: is_checked.then(|| pass.code.slot_of_top(1)) });
    }
    pass.extensions.results.open.push(place);
}

pub fn result_place(pass: &mut Pass) -> Result<()> {
    let Some(ResultPlace { flag }) = pass.extensions.results.innermost() else {
        return Err(pass.streams.malformed("this routine has no place for a result"));
    };
    if let Some(flag) = flag {
        pass.code.emit(Out::Loadl { d: 1 });
        pass.code.emit(Out::Store { n: 1, d: flag, r: Register::LB });
    }
    pass.operands.push_place(Location::at(Base::Frame { level: pass.code.level }, RESULT));
    Ok(())
}

pub fn return_from_routine(pass: &mut Pass) -> Result<()> {
    if let Some(ResultPlace { flag }) = pass.extensions.results.innermost() {
        if let Some(flag) = flag {
            let is_set = pass.new_label();
            copy(&mut pass.code, 1, flag);
            pass.code.emit(Out::Jumpif { n: 1, label: is_set });
            fail_without_result(&mut pass.code);
            pass.code.define(is_set);
        }
        copy(&mut pass.code, pass.routine.sizes.gives, RESULT);
    } else if pass.routine.sizes.is_function {
        fail_without_result(&mut pass.code);
        return Ok(());
    }
    pass.leave()
}

/// Reaching the end of a function's body is a `return` without a value.
pub fn end_body(pass: &mut Pass) -> Result<()> {
    let has_result =
        pass.routine.sizes.is_function || pass.extensions.results.innermost().is_some();
    if has_result && !matches!(pass.code.last(), Some(Out::Return { .. })) {
        return_from_routine(pass)?;
    }
    pass.extensions.results.open.pop();
    Ok(())
}

fn fail_without_result(code: &mut Code) {
    code.primitive(Primitive::NoReturn);
    code.emit(Out::Halt);
}
