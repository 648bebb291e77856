//! What pass 3 reports.

codes! {}
