//! Results written to files.
