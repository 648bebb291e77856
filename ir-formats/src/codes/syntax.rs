//! What pass 2 reports.

codes! {}
