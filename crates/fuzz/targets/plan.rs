#![no_main]

libfuzzer_sys::fuzz_target!(|file: &[u8]| bondlp_fuzz::read_plan(file));
