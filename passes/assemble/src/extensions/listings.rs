//! What Parva's pragmas ask to have shown: the names of scopes, and the code.

use ir_formats::stream::View;
use ir_formats::tables::Entry;
use ir_formats::{Output, Result, text};

#[derive(Default)]
pub struct Listings {
    pub text: String,
    lists_code: bool,
}

impl Listings {
    pub fn note(&mut self, entry: &Entry) {
        match entry {
            Entry::Listing { text } => self.text.extend([text.trim_end(), "\n"]),
            Entry::ListCode => self.lists_code = true,
            _ => {}
        }
    }

    /// Has the code written to `output`, and lists it if a pragma has asked for that.
    pub fn watch(
        &mut self,
        output: Output,
        write: impl FnOnce(Output) -> Result<()>,
    ) -> Result<()> {
        if !self.lists_code {
            return write(output);
        }
        let mut code = Vec::new();
        write(&mut code)?;
        self.list_instructions(&code)?;
        output.write_all(&code)?;
        Ok(output.flush()?)
    }

    fn list_instructions(&mut self, mut code: &[u8]) -> Result<()> {
        let mut view = View::open(&mut code)?;
        let mut address = 0;
        while let Some(record) = view.read()?
            && record.op.is_instruction()
        {
            self.text += &format!("{address:6}  {}\n", text::line(&record.op, view.tables()));
            address += 1;
        }
        Ok(())
    }
}
