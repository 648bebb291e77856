//! Pass 5: type checking.
