//! What pass 1 reports.

codes! {}
