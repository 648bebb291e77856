//! Pass 7: labels, tables and the error listing.
