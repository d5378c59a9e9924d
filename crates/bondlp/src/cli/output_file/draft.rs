//! A file that takes its name only once it is whole.
//!
//! On Linux it has no name at all until then, so that even a kill leaves nothing behind. Elsewhere,
//! and on file systems without that feature, it is a hidden file beside its target.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use itertools::Itertools;
use tempfile::{NamedTempFile, TempPath};

pub(super) struct Draft {
    file: File,
    name: Option<TempPath>,
    target: PathBuf,
}

/// A [`Draft`] with all of its content.
pub(super) struct Finished(Draft);

impl Draft {
    /// The file gets the permissions of the one that it replaces, or else the usual ones.
    pub(super) fn begin(target: PathBuf) -> io::Result<Self> {
        let nameless = nameless::create(folder(&target));
        Self::begin_as(nameless, target)
    }

    fn begin_as(nameless: Option<File>, target: PathBuf) -> io::Result<Self> {
        let (file, name) = match nameless {
            Some(file) => (file, None),
            None => {
                let (file, name) = beside(&target, |path| File::create_new(path))?.into_parts();
                (file, Some(name))
            }
        };
        if let Ok(old) = fs::metadata(&target) {
            #[cfg(unix)]
            {
                use std::os::unix::fs::{MetadataExt, fchown};
                // Only root may give a file away, and only to their own groups may the others.
                let _ = fchown(&file, Some(old.uid()), Some(old.gid()))
                    .or_else(|_| fchown(&file, None, Some(old.gid())));
            }
            if file.metadata()?.permissions() != old.permissions() {
                file.set_permissions(old.permissions())?;
            }
        }
        Ok(Self { file, name, target })
    }

    pub(super) fn file(&mut self) -> &mut File {
        &mut self.file
    }

    pub(super) fn finish(self) -> io::Result<Finished> {
        if self.name.is_some() {
            // A network file system may own up to a full disk only now.
            self.file.sync_data()?;
        }
        Ok(Finished(self))
    }
}

/// Gives each file its name. If one cannot take it, those before it are taken back.
pub(super) fn publish(files: Vec<Finished>) -> Result<()> {
    let failure = |target: &Path| format!("cannot write {}", target.display());
    let named = files.into_iter().map(|Finished(Draft { file, name, target })| {
        let link = || {
            beside(&target, |path| nameless::link(&file, path)).map(NamedTempFile::into_temp_path)
        };
        anyhow::Ok((name.map_or_else(link, Ok).context(failure(&target))?, target))
    });
    let named: Vec<_> = named.try_collect()?;
    let count = named.len();
    let mut published = Vec::new();
    for (name, target) in named {
        let is_last = published.len() + 1 == count;
        let was_free = !target.exists();
        let old = (!is_last).then(|| beside(&target, |path| fs::hard_link(&target, path)));
        if let Err(error) = name.persist(&target) {
            published.into_iter().for_each(take_back);
            return Err(error.error).context(failure(&target));
        }
        published.push((target, was_free, old.and_then(Result::ok)));
    }
    Ok(())
}

/// The error that led here is the one to report, so any further one is dropped.
fn take_back((target, was_free, old): (PathBuf, bool, Option<NamedTempFile<()>>)) {
    if was_free {
        let _ = fs::remove_file(target);
    } else if let Some(old) = old {
        let _ = old.persist(target);
    }
}

fn folder(target: &Path) -> &Path {
    target.parent().unwrap_or(target)
}

/// Has `make` put a hidden file into the folder of `target`. It is removed when it is dropped.
fn beside<T>(
    target: &Path,
    make: impl FnMut(&Path) -> io::Result<T>,
) -> io::Result<NamedTempFile<T>> {
    tempfile::Builder::new().prefix(".bondlp-").suffix(".partial").make_in(folder(target), make)
}

#[cfg(target_os = "linux")]
mod nameless {
    use std::fs::File;
    use std::io;
    use std::os::fd::AsRawFd;
    use std::path::{Path, PathBuf};

    use rustix::fs::{AtFlags, CWD, Mode, OFlags};

    pub(super) fn create(folder: &Path) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        let file = File::from(rustix::fs::open(folder, flags, Mode::from(0o666)).ok()?);
        descriptor(&file).exists().then_some(file)
    }

    pub(super) fn link(file: &File, name: &Path) -> io::Result<()> {
        Ok(rustix::fs::linkat(CWD, descriptor(file), CWD, name, AtFlags::SYMLINK_FOLLOW)?)
    }

    fn descriptor(file: &File) -> PathBuf {
        format!("/proc/self/fd/{}", file.as_raw_fd()).into()
    }
}

#[cfg(not(target_os = "linux"))]
mod nameless {
    use std::fs::File;
    use std::io;
    use std::path::Path;

    pub(super) fn create(_folder: &Path) -> Option<File> {
        None
    }

    pub(super) fn link(_file: &File, _name: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    #[test]
    fn a_file_that_cannot_take_its_name_takes_the_others_back() {
        for nameless in [true, false] {
            let folder = tempfile::tempdir().unwrap();
            let path = |name| folder.path().join(name);
            let finished = |name| {
                let file = nameless::create(folder.path()).filter(|_| nameless);
                let mut draft = Draft::begin_as(file, path(name)).unwrap();
                draft.file().write_all(b"new").unwrap();
                draft.finish().unwrap()
            };
            fs::write(path("kept"), "old").unwrap();
            let files = ["kept", "free", "blocked"].map(finished);
            fs::create_dir(path("blocked")).unwrap();
            assert!(publish(files.into()).unwrap_err().to_string().ends_with("blocked"));
            assert_eq!(fs::read(path("kept")).unwrap(), b"old");
            assert_eq!(fs::read_dir(&folder).unwrap().count(), 2);

            publish(["kept", "free"].map(finished).into()).unwrap();
            assert_eq!(["kept", "free"].map(|name| fs::read(path(name)).unwrap()), [b"new"; 2]);
            assert_eq!(fs::read_dir(&folder).unwrap().count(), 3);
        }
    }
}
