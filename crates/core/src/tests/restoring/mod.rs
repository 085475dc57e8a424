//! Getting versions back.

mod restores;
