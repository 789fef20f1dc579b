#![no_main]

libfuzzer_sys::fuzz_target!(|input: &str| while_analyzer::fuzz_definitions(input));
