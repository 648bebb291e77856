//! What pass 5 reports.

codes! {}
