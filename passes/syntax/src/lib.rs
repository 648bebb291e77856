//! Pass 2: tokens to postfix.
