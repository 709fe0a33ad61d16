//! Builds the examples and runs them.

use std::collections::BTreeMap;
use std::fs;
use std::panic::Location;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::LazyLock;

/// Cargo builds no examples for `cargo test --test`, so they are asked for here.
static PROGRAMS: LazyLock<BTreeMap<String, PathBuf>> = LazyLock::new(|| {
    let profile = if cfg!(debug_assertions) { "dev" } else { "release" };
    let build = Command::new(env!("CARGO"))
        // With this test's dependencies in the build, Cargo reuses the examples that `cargo test` made.
        .args([
            "build",
            "--examples",
            "--test",
            "examples",
            "--message-format=json-render-diagnostics",
            "--profile",
            profile,
        ])
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .output()
        .unwrap();
    assert!(build.status.success(), "{}", String::from_utf8_lossy(&build.stderr));
    let executable = |message: &str| {
        let (escaped, _) = message.split_once(r#""executable":""#)?.1.split_once('"')?;
        let path = PathBuf::from(escaped.replace(r"\\", r"\"));
        let name = path.file_stem()?.to_str()?.into();
        path.parent()?.ends_with("examples").then_some((name, path))
    };
    String::from_utf8(build.stdout).unwrap().lines().filter_map(executable).collect()
});

pub fn names() -> impl Iterator<Item = &'static str> {
    PROGRAMS.keys().map(String::as_str)
}

/// An empty folder of the current test's own, in which programs run.
pub struct Folder(PathBuf);

impl Folder {
    #[track_caller]
    pub fn new() -> Self {
        let test = Location::caller().to_string().replace(|c: char| !c.is_alphanumeric(), "-");
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("examples").join(test);
        if path.exists() {
            fs::remove_dir_all(&path).unwrap();
        }
        fs::create_dir_all(&path).unwrap();
        Self(path)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> &Self {
        fs::write(self.0.join(name), bytes).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.join(name)).unwrap()
    }

    /// `line` is an example's name and its arguments.
    pub fn command(&self, line: &str) -> Command {
        let mut words = line.split_whitespace();
        let mut command = Command::new(&PROGRAMS[words.next().unwrap()]);
        command.args(words).current_dir(&self.0);
        command
    }

    /// The standard output of a run that must succeed.
    #[track_caller]
    pub fn output(&self, line: &str) -> String {
        self.output_and_notes(line).0
    }

    #[track_caller]
    pub fn output_and_notes(&self, line: &str) -> (String, String) {
        let Output { status, stdout, stderr } = self.command(line).output().unwrap();
        assert!(status.success(), "{line}: {}", String::from_utf8_lossy(&stderr));
        (String::from_utf8(stdout).unwrap(), String::from_utf8(stderr).unwrap())
    }

    #[track_caller]
    pub fn assert_prints(&self, line: &str, expected: &str) {
        let output = self.output(line);
        assert!(output.contains(expected), "{line} printed:\n{output}");
    }

    #[track_caller]
    pub fn assert_refuses(&self, line: &str, cause: &str) {
        let Output { status, stdout, stderr } = self.command(line).output().unwrap();
        let message = String::from_utf8(stderr).unwrap();
        assert_eq!(
            (status.code(), stdout.len(), message.lines().count()),
            (Some(1), 0, 1),
            "{line}: {message}"
        );
        assert!(message.starts_with("error: ") && message.contains(cause), "{line}: {message}");
    }
}
