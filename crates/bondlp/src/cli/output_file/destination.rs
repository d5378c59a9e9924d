//! What an output's name stands for, and whether it may be written.

use std::fmt;
use std::fs::{self, File};
use std::path::{self, Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use same_file::Handle;

/// As many as Linux follows.
const MAX_SYMLINKS: usize = 40;

#[derive(PartialEq)]
pub(super) enum Destination {
    StandardOutput,
    StandardError,
    /// A pipe, a device or another open descriptor, which a rename would not reach.
    Stream(PathBuf),
    /// A regular file or a free name, by a path without symbolic links.
    File(PathBuf),
}

impl Destination {
    pub(super) fn of(path: Option<&Path>, inputs: &[&Path]) -> Result<Self> {
        let destination = path.map_or(Ok(Self::StandardOutput), Self::follow)?;
        let input_file = |input: &Path| match input == Path::new("-") {
            true => regular(Handle::stdin().ok()),
            false => regular_file_at(input),
        };
        if let Some(file) = destination.regular_file() {
            let is_input = inputs.iter().any(|input| input_file(input).as_ref() == Some(&file));
            ensure!(!is_input, "it is an input of this command; choose another name");
        }
        if let Self::File(path) = &destination
            && path.exists()
        {
            // A rename would replace even a file that is protected against writing.
            File::options().write(true).open(path)?;
        }
        Ok(destination)
    }

    /// Follows symbolic links one by one, since `/dev/stdout` may itself lead to a regular file.
    fn follow(path: &Path) -> Result<Self> {
        let names_folder = path.is_dir() || path.to_string_lossy().ends_with(path::is_separator);
        ensure!(!names_folder, "that is a folder; name a file in it");
        let mut path = path::absolute(path)?;
        for _ in 0..MAX_SYMLINKS {
            let (folder, name) = path.parent().zip(path.file_name()).context("that is no file")?;
            let is_missing = folder.try_exists().is_ok_and(|exists| !exists);
            ensure!(!is_missing, "there is no folder {}; make it first", folder.display());
            let folder =
                fs::canonicalize(folder).with_context(|| format!("folder {}", folder.display()))?;
            path = folder.join(name);
            if folder.ends_with("fd") && (folder.starts_with("/proc") || folder.starts_with("/dev"))
            {
                let is_ours = fs::canonicalize("/dev/fd").is_ok_and(|ours| ours == folder);
                return Ok(match path.file_name().and_then(|name| name.to_str()) {
                    Some("1") if is_ours => Self::StandardOutput,
                    Some("2") if is_ours => Self::StandardError,
                    _ => Self::Stream(path),
                });
            }
            match fs::read_link(&path) {
                Ok(target) => path = folder.join(target),
                Err(_) if path.exists() && !path.is_file() => return Ok(Self::Stream(path)),
                Err(_) => return Ok(Self::File(path)),
            }
        }
        bail!("its symbolic links go round in a circle")
    }

    /// Whether two outputs would spoil each other.
    pub(super) fn is_same(&self, other: &Self) -> bool {
        self == other && !matches!(self, Self::Stream(_))
            || self.regular_file().is_some_and(|file| other.regular_file() == Some(file))
    }

    fn regular_file(&self) -> Option<Handle> {
        match self {
            Self::StandardOutput => regular(Handle::stdout().ok()),
            Self::StandardError => regular(Handle::stderr().ok()),
            Self::Stream(path) | Self::File(path) => regular_file_at(path),
        }
    }
}

/// Only a regular file is opened: opening a pipe would wait for its other end.
fn regular_file_at(path: &Path) -> Option<Handle> {
    path.is_file().then(|| Handle::from_path(path).ok())?
}

fn regular(handle: Option<Handle>) -> Option<Handle> {
    handle.filter(|handle| handle.as_file().metadata().is_ok_and(|metadata| metadata.is_file()))
}

impl fmt::Display for Destination {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::StandardOutput => f.write_str("standard output"),
            Self::StandardError => f.write_str("standard error"),
            Self::Stream(path) | Self::File(path) => path.display().fmt(f),
        }
    }
}
