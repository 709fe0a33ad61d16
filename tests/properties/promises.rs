//! Promises, true and false.
