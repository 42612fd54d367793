//! Writes a file so that a failure leaves the old one whole.

use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

/// As many links as Linux follows.
const MAX_LINKS: usize = 40;

/// Lets `write` fill a temporary file beside `path`, which then takes its place. A link is followed, an
/// old file's permissions are kept, and a pipe or device is written directly. An error names the file.
pub fn write_atomically(
    path: impl AsRef<Path>,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let path = path.as_ref();
    replace(path, write).map_err(|error| io::Error::new(error.kind(), format!("{}: {error}", path.display())))
}

/// Says, before any long work, whether `path` is plainly not a place for a file.
pub fn check_destination(path: &Path) -> io::Result<()> {
    if path.is_dir() || path.as_os_str().to_string_lossy().ends_with(std::path::is_separator) {
        return Err(io::Error::new(ErrorKind::IsADirectory, "this is a folder; name a file"));
    }
    let folder = folder_of(path);
    if !folder.is_dir() {
        return Err(io::Error::new(ErrorKind::NotFound, format!("there is no folder {}", folder.display())));
    }
    if fs::metadata(path).is_ok_and(|old| old.permissions().readonly()) {
        return Err(io::Error::new(ErrorKind::PermissionDenied, "the file is read-only"));
    }
    Ok(())
}

/// Whether writing to one path would change what the other holds, whether or not they exist yet.
pub fn is_same_file(first: &Path, second: &Path) -> bool {
    let resolve = |path: &Path| {
        let path = follow_links(path).ok()?;
        path.canonicalize()
            .ok()
            .or_else(|| Some(folder_of(&path).canonicalize().ok()?.join(path.file_name()?)))
    };
    first == second || resolve(first).is_some_and(|first| Some(first) == resolve(second))
}

fn replace(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    check_destination(path)?;
    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return fill(&File::options().write(true).open(path)?, write);
    }
    let target = follow_links(path)?;
    // Opened by hand, because the crate's own files are private to their owner.
    let temporary = tempfile::Builder::new()
        .prefix(".dualvol-")
        .make_in(folder_of(&target), |name| File::create_new(name))?;
    if let Some(old) = old {
        // Some file systems have no permissions to set, which is no reason to fail.
        temporary.as_file().set_permissions(old.permissions()).ok();
    }
    fill(temporary.as_file(), write)?;
    unless_unsupported(temporary.as_file().sync_all())?;
    temporary.persist(target).map(drop).map_err(|failure| failure.error)
}

/// Some network shares cannot be asked to sync, and each says so in its own way. The file is whole all the same.
/// Only an error that says the bytes did not arrive must keep it from replacing the old one.
fn unless_unsupported(synced: io::Result<()>) -> io::Result<()> {
    const INPUT_OUTPUT_ERROR: i32 = 5;
    let is_loss = |error: &io::Error| {
        matches!(
            error.kind(),
            ErrorKind::StorageFull | ErrorKind::QuotaExceeded | ErrorKind::StaleNetworkFileHandle
        ) || (cfg!(unix) && error.raw_os_error() == Some(INPUT_OUTPUT_ERROR))
    };
    synced.or_else(|error| if is_loss(&error) { Err(error) } else { Ok(()) })
}

fn fill(file: &File, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut buffered = BufWriter::with_capacity(1 << 16, file);
    write(&mut buffered)?;
    buffered.flush()
}

/// Unlike `canonicalize`, this also follows a link to a file that does not exist yet.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        let Ok(target) = fs::read_link(&path) else { return Ok(path) };
        path = folder_of(&path).join(target);
    }
    Err(io::Error::other("its symbolic links form a loop"))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failure_leaves_the_old_file_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("result.txt");
        fs::write(&path, "old").unwrap();
        let failing =
            |out: &mut dyn Write| out.write_all(&[0; 1 << 17]).and(Err(io::Error::other("disk full")));
        assert!(write_atomically(&path, failing).unwrap_err().to_string().ends_with("result.txt: disk full"));
        assert_eq!(fs::read_to_string(&path).unwrap(), "old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[test]
    fn a_share_that_cannot_sync_takes_the_file_and_a_full_one_does_not() {
        for kind in [ErrorKind::Unsupported, ErrorKind::InvalidInput, ErrorKind::PermissionDenied] {
            assert!(unless_unsupported(Err(kind.into())).is_ok(), "{kind}");
        }
        assert!(unless_unsupported(Err(ErrorKind::StorageFull.into())).is_err());
    }

    #[cfg(unix)]
    #[test]
    fn links_are_followed_and_permissions_are_ordinary() {
        let folder = tempfile::tempdir().unwrap();
        let [link, target, plain] = ["link", "target", "plain"].map(|name| folder.path().join(name));
        std::os::unix::fs::symlink("target", &link).unwrap();
        assert!(is_same_file(&link, &target) && !is_same_file(&link, &plain));
        write_atomically(&link, |out| out.write_all(b"new")).unwrap();
        fs::write(&plain, "").unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::read_to_string(&target).unwrap(), "new");
        assert_eq!(fs::metadata(target).unwrap().permissions(), fs::metadata(plain).unwrap().permissions());
    }
}
