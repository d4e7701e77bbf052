//! Feeds the parsers and the grader's readers. An input's first line is a file extension.

#![no_main]

use std::sync::LazyLock;

static SCRATCH: LazyLock<tempfile::TempDir> =
    LazyLock::new(|| tempfile::tempdir().expect("a scratch folder can be made"));

libfuzzer_sys::fuzz_target!(|input: &[u8]| denota::fuzzing::read(input, SCRATCH.path()));
