//! The machine has no instructions for input and output. Its variables are read before the run
//! and printed after it, as EPL's are.

use septet_vm_common::{Result, Shape, Terminal, TypeId, Types};

use crate::machine::{Am, Program};

impl Am {
    pub fn read_variables(&mut self, program: &Program, terminal: &mut Terminal) -> Result {
        let mut values = Vec::new();
        for variable in program.variables.iter().filter(|_| program.reads) {
            values.push(match variable.ty {
                TypeId::REAL => terminal.word("a number", real)?,
                TypeId::BOOLEAN => {
                    terminal.word("`true` or `false`", |word| word.parse::<bool>().ok())?.into()
                }
                _ => terminal.integer()?.into(),
            });
        }
        for (address, value) in (self.first_address()..).zip(values) {
            self.store(address, value, 0)?;
        }
        Ok(())
    }

    pub fn print_variables(&self, program: &Program, terminal: &mut Terminal) -> Result {
        // A program that has dropped some of them fails before it prints any.
        if program.cells > 0 {
            self.load(self.first_address() + program.cells as i32 - 1, 0)?;
        }
        for variable in &program.variables {
            let address = self.first_address() + variable.offset as i32;
            self.print(&variable.name, variable.ty, address, &program.types, terminal)?;
        }
        Ok(())
    }

    /// One line for each simple part, such as `p[2].x = 1.5`. The assembler has bounded the depth.
    fn print(
        &self,
        path: &str,
        ty: TypeId,
        address: i32,
        types: &Types,
        terminal: &mut Terminal,
    ) -> Result {
        match *types.shape(ty) {
            Shape::Array { low, count, element } => {
                for index in 0..count {
                    let path = format!("{path}[{}]", i64::from(low) + i64::from(index));
                    let address = address + (index * types.size(element)) as i32;
                    self.print(&path, element, address, types, terminal)?;
                }
            }
            Shape::Record { ref fields } => {
                for field in fields {
                    let path = format!("{path}.{}", field.name);
                    self.print(&path, field.ty, address + field.offset as i32, types, terminal)?;
                }
            }
            _ => {
                let value = Types::show(ty, self.load(address, 0)?);
                terminal.write(format!("{path} = {value}\n").as_bytes())?;
            }
        }
        Ok(())
    }
}

/// `real = [sign] digits ["." digits [exponent]]`
fn real(word: &str) -> Option<f64> {
    let unsigned = word.strip_prefix(['+', '-']).unwrap_or(word);
    let is_number = crate::scanner::length_of_number(unsigned) == unsigned.len();
    word.parse().ok().filter(|real: &f64| is_number && real.is_finite())
}
