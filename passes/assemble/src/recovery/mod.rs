//! What keeps one mistake from causing several messages.

mod doubts;

pub use doubts::Doubts;
