#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| sheaf_core::fuzzing::ultra(bytes));
