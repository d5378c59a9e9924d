//! Writing a file whole or not at all.

use std::io::{self, Write};
use std::path::Path;

use anyhow::{Context, Result, ensure};

/// Has `fill` write to `path`, or to standard output if there is none. `inputs` are never replaced.
pub(crate) fn write(
    path: Option<&Path>,
    inputs: &[&Path],
    fill: impl FnOnce(&mut dyn Write) -> Result<()>,
) -> Result<()> {
    let Some(path) = path else { return fill(&mut io::stdout().lock()) };
    ensure!(!inputs.contains(&path), "{} is the input; choose another name", path.display());
    let write = || {
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
        let mut file = tempfile::NamedTempFile::new_in(folder.unwrap_or(Path::new(".")))?;
        fill(&mut file)?;
        file.persist(path)?;
        anyhow::Ok(())
    };
    write().with_context(|| format!("cannot write {}", path.display()))
}
