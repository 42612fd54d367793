//! What can be measured on a dual.
