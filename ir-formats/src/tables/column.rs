//! What a pass remembers about each spelling, name or label.

use std::ops::{Index, IndexMut};

/// One more column of a table, private to a pass. A row that was never written holds the default.
#[derive(Debug, Default)]
pub struct Column<T> {
    rows: Vec<T>,
    unwritten: T,
}

impl<T> Index<usize> for Column<T> {
    type Output = T;

    #[inline]
    fn index(&self, row: usize) -> &T {
        self.rows.get(row).unwrap_or(&self.unwritten)
    }
}

impl<T: Default> IndexMut<usize> for Column<T> {
    #[inline]
    fn index_mut(&mut self, row: usize) -> &mut T {
        if row >= self.rows.len() {
            self.rows.resize_with(row + 1, T::default);
        }
        &mut self.rows[row]
    }
}
