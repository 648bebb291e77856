//! Pass 6: code selection.
