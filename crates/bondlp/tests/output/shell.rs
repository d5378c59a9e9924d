//! A folder of its own in which to run shell commands, with `bondlp` on the path.

use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::{env, fs};

use serde_json::Value;
use tempfile::TempDir;

/// A square with a diagonal. Its heaviest bond weighs 9 and cuts x1, x3 and x5.
pub(crate) const SQUARE: &str = "a b 3\nb c -1\nc d 4\nd a 1\na c 2\n";

pub(crate) fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

pub(crate) struct Shell(TempDir);

impl Shell {
    /// The folder holds `graph` as the file `g`.
    pub(crate) fn with_graph(graph: &str) -> Self {
        let shell = Self(tempfile::tempdir().unwrap());
        shell.write("g", graph);
        shell
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, content: &str) {
        fs::write(self.path(name), content).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// The names in the folder, sorted.
    pub(crate) fn files(&self) -> Vec<String> {
        let entries = fs::read_dir(&self.0).unwrap().map(Result::unwrap);
        let mut names: Vec<_> = entries.map(|e| e.file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    pub(crate) fn command(&self, script: &str) -> Command {
        let ours = Path::new(env!("CARGO_BIN_EXE_bondlp")).parent().unwrap();
        let path = format!("{}:{}", ours.display(), env::var("PATH").unwrap());
        let mut command = Command::new("bash");
        command.args(["-eo", "pipefail", "-c", script]).current_dir(&self.0).env("PATH", path);
        command
    }

    /// The standard output of a script that must succeed.
    #[track_caller]
    pub(crate) fn run(&self, script: &str) -> String {
        let Output { status, stdout, stderr } = self.command(script).output().unwrap();
        assert!(status.success(), "{script}\n{}", String::from_utf8_lossy(&stderr));
        String::from_utf8_lossy(&stdout).into_owned()
    }

    #[track_caller]
    pub(crate) fn json(&self, script: &str) -> Value {
        serde_json::from_str(&self.run(script)).unwrap()
    }

    /// Checks that a script ends with this exit code, and with an error that has these words.
    #[track_caller]
    pub(crate) fn refuses(&self, script: &str, code: i32, words: &str) {
        let output = self.command(script).output().unwrap();
        let error = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.code() == Some(code) && error.contains(words),
            "{script}\n{output:?}"
        );
    }
}
