//! Applies the fixes that are sure, as `driver check --fix` does.

use ir_formats::Fix;

use crate::{Compiler, Content, Input, Listing, Result};

/// A mistake may show only when another has been mended, but there must be an end.
const MOST_ROUNDS: usize = 50;

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Mended {
    /// The source, in the encoding and with the line ends that it had.
    pub input: Input,
    /// How many fixes have been applied.
    pub fixes: usize,
}

impl Compiler<'_> {
    /// Applies sure fixes until there are no more. Only a source has any.
    pub fn mend(&self, input: &Input) -> Result<Mended> {
        let mut mended = Mended { input: input.clone(), fixes: 0 };
        if !matches!(input.content, Content::Source(_)) {
            return Ok(mended);
        }
        for _ in 0..MOST_ROUNDS {
            let listing = self.compile(&mended.input)?.listing;
            let fixes = sure_fixes(&listing);
            match septet_lex::mend(&mended.input.bytes, &fixes) {
                Some(bytes) if bytes != mended.input.bytes => mended.input.bytes = bytes,
                _ => break,
            }
            mended.fixes += fixes.len();
        }
        Ok(mended)
    }
}

/// As many as can be applied together.
fn sure_fixes(listing: &Listing) -> Vec<Fix> {
    let firsts = listing.messages.iter().filter_map(|message| message.fixes.first());
    let sure: Vec<_> = firsts.filter(|fix| fix.is_sure).collect();
    let edits = ir_formats::fix::edits(&listing.source, sure.iter().copied());
    let is_applied = |fix: &&Fix| edits.iter().any(|&edit| std::ptr::eq(edit, fix.edits.as_ptr()));
    sure.iter().copied().filter(is_applied).cloned().collect()
}
