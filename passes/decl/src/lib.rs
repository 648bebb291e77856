//! Pass 4: types, sizes and signatures.
