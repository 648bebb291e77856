//! Reals, strings and sets: values of several words that are not built from parts.

use ir_formats::{Result, StringIndex};

use crate::{Out, Pass};

pub fn literals(pass: &mut Pass, words: &[i32]) {
    for &d in words {
        pass.code.emit(Out::Loadl { d });
    }
    pass.operands.push_value(words.len() as u32);
}

pub fn characters(pass: &mut Pass, string: StringIndex) {
    let text = pass.streams.tables().string(string);
    let words: Vec<i32> = text.chars().map(|character| character as i32).collect();
    literals(pass, &words);
}

/// Cuts a value to this size, or pads it with zeros.
pub fn resize(pass: &mut Pass, size: u32) -> Result<()> {
    let words = pass.pop_value()?;
    if words < size {
        pass.code.emit(Out::Push { d: size - words });
    } else if words > size {
        pass.code.emit(Out::Pop { n: 0, d: words - size });
    }
    pass.operands.push_value(size);
    Ok(())
}
