//! Feeds one of the parsers or of the grader's readers, which `READER` names by a file extension.

#![no_main]

use std::sync::LazyLock;

static READER: LazyLock<String> =
    LazyLock::new(|| std::env::var("READER").expect("READER is a file extension, such as oz"));
static SCRATCH: LazyLock<tempfile::TempDir> =
    LazyLock::new(|| tempfile::tempdir().expect("a scratch folder can be made"));

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    denota::fuzzing::read(&READER, input, SCRATCH.path());
});
