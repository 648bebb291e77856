//! Pass 1: characters to tokens.
