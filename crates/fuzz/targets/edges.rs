#![no_main]

use bondlp_graph::read::Format;

libfuzzer_sys::fuzz_target!(|file: &[u8]| bondlp_fuzz::read_graphs(file, Some(Format::Edges)));
