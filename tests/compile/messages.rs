//! What the compiler says to a wrong spec.
//!
//! After changing a message, run with `TRYBUILD=overwrite` and read the difference.

use std::fs;

#[test]
fn wrong_specs_are_refused() {
    trybuild::TestCases::new().compile_fail("fail/*.rs");
}

/// Every macro call in a failing case holds one mistake.
#[test]
fn one_mistake_gives_one_error() -> std::io::Result<()> {
    for entry in fs::read_dir("fail")? {
        let path = entry?.path();
        if path.extension().is_some_and(|extension| extension == "rs") {
            let (source, output) =
                (fs::read_to_string(&path)?, fs::read_to_string(path.with_extension("stderr"))?);
            let calls = ["optimize!", "naive!", "explain!"].map(|name| source.matches(name).count());
            let messages =
                output.lines().filter(|line| line.starts_with("error") || line.starts_with("warning"));
            assert_eq!(messages.count(), calls.iter().sum::<usize>(), "{}", path.display());
        }
    }
    Ok(())
}
