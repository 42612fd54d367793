//! Writes a file so that a failure leaves the old one whole.

use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf, is_separator};

/// The longest chain of symbolic links that is followed, which is the same as in Linux.
const MAX_LINKS: usize = 40;

const BUFFER_BYTES: usize = 1 << 16;

/// Unix's `EIO`, which has no [`ErrorKind`] of its own.
const INPUT_OUTPUT_ERROR: i32 = 5;

/// Lets `write` fill a temporary file beside `path`, which then takes its place. A link is followed, an
/// old file's permissions are kept, and a pipe or device is written directly. An error names the file.
pub fn write_atomically(
    path: impl AsRef<Path>,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let path = path.as_ref();
    replace(path, write).map_err(|error| io::Error::new(error.kind(), format!("{}: {error}", path.display())))
}

/// Fails if a file plainly cannot be written at `path`. Callers use it to find that out before any long work.
pub fn check_destination(path: &Path) -> io::Result<()> {
    if path.is_dir() || path.as_os_str().to_string_lossy().ends_with(is_separator) {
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
    if first == second {
        return true;
    }
    let Some(first) = canonical_path(first) else { return false };
    canonical_path(second) == Some(first)
}

/// The absolute path, without links, of a file that need not exist as long as its folder does.
fn canonical_path(path: &Path) -> Option<PathBuf> {
    let path = follow_links(path).ok()?;
    if let Ok(existing) = path.canonicalize() {
        return Some(existing);
    }
    let folder = folder_of(&path).canonicalize().ok()?;
    Some(folder.join(path.file_name()?))
}

fn replace(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    check_destination(path)?;
    let old = fs::metadata(path).ok();
    let is_pipe_or_device = old.as_ref().is_some_and(|old| !old.is_file());
    if is_pipe_or_device {
        let file = File::options().write(true).open(path)?;
        return write_buffered(&file, write);
    }

    let target = follow_links(path)?;
    // The file is created here, because one that `tempfile` creates can be read only by its owner.
    let temporary = tempfile::Builder::new()
        .prefix(".dualvol-")
        .make_in(folder_of(&target), |name| File::create_new(name))?;
    if let Some(old) = old {
        // Some file systems have no permissions to set, which is no reason to fail.
        temporary.as_file().set_permissions(old.permissions()).ok();
    }

    write_buffered(temporary.as_file(), write)?;
    ignore_unsupported_sync(temporary.as_file().sync_all())?;
    temporary.persist(target).map_err(|failure| failure.error)?;
    Ok(())
}

/// Passes on the result of a sync only if it says that the bytes did not arrive.
///
/// Some network shares cannot be asked to sync, and each says so with a different error. The file is whole
/// all the same, so such an error must not keep it from replacing the old one.
fn ignore_unsupported_sync(result: io::Result<()>) -> io::Result<()> {
    match result {
        Err(error) if means_data_loss(&error) => Err(error),
        _ => Ok(()),
    }
}

fn means_data_loss(error: &io::Error) -> bool {
    match error.kind() {
        ErrorKind::StorageFull | ErrorKind::QuotaExceeded | ErrorKind::StaleNetworkFileHandle => true,
        _ => cfg!(unix) && error.raw_os_error() == Some(INPUT_OUTPUT_ERROR),
    }
}

fn write_buffered(file: &File, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut buffered = BufWriter::with_capacity(BUFFER_BYTES, file);
    write(&mut buffered)?;
    buffered.flush()
}

/// Follows symbolic links to their end. Unlike `canonicalize`, it also follows a link to a file that does not
/// exist yet.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        let Ok(target) = fs::read_link(&path) else { return Ok(path) };
        path = folder_of(&path).join(target);
    }
    Err(io::Error::other("its symbolic links form a loop"))
}

/// The folder that `path` is in, which is `.` for a bare name.
fn folder_of(path: &Path) -> &Path {
    match path.parent() {
        Some(folder) if !folder.as_os_str().is_empty() => folder,
        _ => Path::new("."),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failure_leaves_the_old_file_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("result.txt");
        fs::write(&path, "old").unwrap();

        let result = write_atomically(&path, |out| {
            out.write_all(&[0; 2 * BUFFER_BYTES])?;
            Err(io::Error::other("disk full"))
        });

        assert!(result.unwrap_err().to_string().ends_with("result.txt: disk full"));
        assert_eq!(fs::read_to_string(&path).unwrap(), "old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[test]
    fn a_share_that_cannot_sync_takes_the_file_and_a_full_one_does_not() {
        for kind in [ErrorKind::Unsupported, ErrorKind::InvalidInput, ErrorKind::PermissionDenied] {
            assert!(ignore_unsupported_sync(Err(kind.into())).is_ok(), "{kind}");
        }
        assert!(ignore_unsupported_sync(Err(ErrorKind::StorageFull.into())).is_err());
    }

    #[cfg(unix)]
    #[test]
    fn links_are_followed_and_permissions_are_ordinary() {
        let folder = tempfile::tempdir().unwrap();
        let link = folder.path().join("link");
        let target = folder.path().join("target");
        let plain = folder.path().join("plain");
        std::os::unix::fs::symlink("target", &link).unwrap();
        assert!(is_same_file(&link, &target));
        assert!(!is_same_file(&link, &plain));

        write_atomically(&link, |out| out.write_all(b"new")).unwrap();
        fs::write(&plain, "").unwrap();

        assert!(link.is_symlink());
        assert_eq!(fs::read_to_string(&target).unwrap(), "new");
        assert_eq!(fs::metadata(target).unwrap().permissions(), fs::metadata(plain).unwrap().permissions());
    }
}
