//! What pass 7 reports.

codes! {}
