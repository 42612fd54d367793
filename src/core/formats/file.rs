//! Finds files on disk and fetches their bytes, through gzip if they are packed.

use std::borrow::Cow;
use std::fs::{self, File};
use std::io::{ErrorKind, Read};
use std::path::{Path, PathBuf};

use super::error::{ReadError, Result};
use super::limits::{HEAD_BYTES, MAX_FILE_BYTES};
use super::{encoding, gzip};
use crate::progress::Progress;
use crate::progress::ext::ProgressExt;

/// How much of a file is read between two reports of progress.
const CHUNK_BYTES: u64 = 16 << 20;

/// The extension of `path` in lower case, or an empty string if it has none.
pub fn extension_of(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}

/// The name that a file would have when unpacked: `path` without its `.gz`, if it has one.
pub fn unpacked_name(path: &Path) -> PathBuf {
    if extension_of(path) == "gz" { path.with_extension("") } else { path.to_owned() }
}

/// Finds the file beside `path` that differs from it only in its extension, packed or not.
pub(super) fn find_sibling(path: &Path, extension: &str) -> Option<PathBuf> {
    let wanted = unpacked_name(path).with_extension(extension);
    find_referenced(path, Path::new(wanted.file_name()?))
}

/// As [`find_sibling`], for a file that is seldom there. It tries only three spellings, so that opening a mesh
/// does not always cost a search of its folder.
pub(super) fn find_companion(path: &Path, extension: &str) -> Option<PathBuf> {
    let name = unpacked_name(path);
    let spellings = [extension.to_owned(), format!("{extension}.gz"), extension.to_uppercase()];
    spellings.into_iter().map(|spelling| name.with_extension(spelling)).find(|path| path.is_file())
}

/// Finds the ordinary file that the file `referrer` means by `name`. The name may come from Windows, with its
/// backslashes and its indifference to case, and the file may have been packed since.
pub(super) fn find_referenced(referrer: &Path, name: &Path) -> Option<PathBuf> {
    if let Some(unpacked) = find_referenced_unpacked(referrer, name) {
        return Some(unpacked);
    }
    find_referenced_unpacked(referrer, &name.with_added_extension("gz"))
}

/// As [`find_referenced`], but without looking for a packed file.
pub(super) fn find_referenced_unpacked(referrer: &Path, name: &Path) -> Option<PathBuf> {
    let folder = referrer.parent()?;
    let exact = folder.join(name);
    if exact.is_file() {
        return Some(exact);
    }
    let with_slashes = name.to_string_lossy().replace('\\', "/");
    find_in_any_case(&folder.join(with_slashes))
}

/// Finds the ordinary file whose name differs from that of `wanted` at most in case. Of several, it takes
/// the one that sorts first.
fn find_in_any_case(wanted: &Path) -> Option<PathBuf> {
    // The parent of a bare name is empty, and cannot be listed without the dot.
    let folder = Path::new(".").join(wanted.parent()?);
    let wanted_name = wanted.file_name()?;
    let entries = fs::read_dir(folder).ok()?.flatten();
    entries
        .map(|entry| entry.file_name())
        .filter(|name| name.eq_ignore_ascii_case(wanted_name))
        .map(|name| wanted.with_file_name(name))
        .filter(|path| path.is_file())
        .min()
}

/// Reads and unpacks the start of an ordinary file. A pipe gives `None`, since it can be read only once.
pub(super) fn read_head(path: &Path) -> Option<Vec<u8>> {
    if !path.is_file() {
        return None;
    }
    let file = File::open(path).ok()?;
    let mut bytes = Vec::new();
    file.take(HEAD_BYTES as u64).read_to_end(&mut bytes).ok()?;
    Some(if gzip::is_packed(&bytes) { gzip::unpack_head(&bytes) } else { bytes })
}

/// Reads the bytes of a file, with its text [decoded](encoding::decode). An error names the file.
pub(super) fn read_text(path: &Path, progress: &Progress) -> Result<Vec<u8>> {
    let bytes = read_checked(path, progress, |_| Ok(())).map_err(|error| error.in_file(path))?;
    let decoded = encoding::decode_text(&bytes);
    let is_unchanged = matches!(decoded, Cow::Borrowed(text) if text.len() == bytes.len());
    Ok(if is_unchanged { bytes } else { decoded.into_owned() })
}

/// Reads and unpacks a file or a pipe. `check_head` sees its head first, so that a large file of the wrong
/// kind is refused before it is in memory.
pub(super) fn read_checked(
    path: &Path,
    progress: &Progress,
    check_head: impl Fn(&[u8]) -> Result<()>,
) -> Result<Vec<u8>> {
    let size = checked_size_of(path)?;
    let mut file = File::open(path)?;

    let mut bytes = Vec::with_capacity(HEAD_BYTES.min(size as usize));
    (&mut file).take(HEAD_BYTES as u64).read_to_end(&mut bytes)?;
    let is_packed = gzip::is_packed(&bytes);
    if !is_packed {
        check_head(&bytes)?;
    }

    let remaining = (size as usize).saturating_sub(bytes.len());
    if bytes.try_reserve_exact(remaining).is_err() {
        return Err(ReadError::new("there is not enough memory to hold the file"));
    }
    while (&mut file).take(CHUNK_BYTES).read_to_end(&mut bytes)? > 0 {
        // A pipe does not tell its size in advance.
        check_size(bytes.len() as u64)?;
        progress.report("loading the file", bytes.len() as f32 / size.max(1) as f32)?;
    }

    if is_packed { gzip::unpack(&bytes, progress, check_head) } else { Ok(bytes) }
}

/// The size of the file at `path`. It fails if the file is missing, is a folder or is too large.
fn checked_size_of(path: &Path) -> Result<u64> {
    let metadata = fs::metadata(path).map_err(|error| match error.kind() {
        ErrorKind::NotFound => ReadError::new("there is no such file"),
        _ => error.into(),
    })?;
    if metadata.is_dir() {
        return Err(ReadError::new("this is a folder; name a mesh file in it"));
    }
    check_size(metadata.len())?;
    Ok(metadata.len())
}

fn check_size(size: u64) -> Result<()> {
    if size > MAX_FILE_BYTES {
        let gibibytes = MAX_FILE_BYTES >> 30;
        return Err(ReadError::new(format!("the file is larger than the limit of {gibibytes} GiB")));
    }
    Ok(())
}
