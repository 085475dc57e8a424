//! Scenarios that run whole operations on real folders.
