//! What each language has in the place of the constructs in the catalogue, and its own rows.

mod common;
pub mod concurrent_pascal;
pub mod epl;
pub mod minitriangle;
pub mod parva;
pub mod triangle;
