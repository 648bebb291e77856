//! What pass 6 reports.

codes! {}
