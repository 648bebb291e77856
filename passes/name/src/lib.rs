//! Pass 3: scope rules.
