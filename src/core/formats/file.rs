//! Fetches the bytes of a file, through gzip if it is packed.

use std::borrow::Cow;
use std::fs::{self, File};
use std::io::{ErrorKind, Read};
use std::path::{Path, PathBuf};

use super::error::{ReadError, Result};
use super::limits::MAX_FILE_BYTES;
use super::{encoding, gzip};
use crate::progress::Progress;
use crate::progress::ext::ProgressExt;

/// A format is told from this much of a file.
pub(super) const HEAD_BYTES: usize = 1 << 20;

const CHUNK_BYTES: u64 = 16 << 20;

/// In lower case, and empty if there is none.
pub fn extension_of(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}

/// The name that a file would have unpacked.
pub fn unpacked_name(path: &Path) -> PathBuf {
    if extension_of(path) == "gz" { path.with_extension("") } else { path.to_owned() }
}

/// The file beside `path` that differs in its extension, packed or not.
pub(super) fn sibling(path: &Path, extension: &str) -> Option<PathBuf> {
    referred_to(path, Path::new(unpacked_name(path).with_extension(extension).file_name()?))
}

/// As [`sibling`], for a file that is seldom there. It spares every mesh a search of its folder.
pub(super) fn companion(path: &Path, extension: &str) -> Option<PathBuf> {
    let name = unpacked_name(path);
    let spellings = [extension.to_owned(), format!("{extension}.gz"), extension.to_uppercase()];
    spellings.into_iter().map(|extension| name.with_extension(extension)).find(|path| path.is_file())
}

/// The start of an ordinary file. A pipe has none to spare, since it can be read only once.
pub(super) fn head(path: &Path) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    let file = path.is_file().then(|| File::open(path))?.ok()?;
    file.take(HEAD_BYTES as u64).read_to_end(&mut bytes).ok()?;
    Some(if gzip::is_packed(&bytes) { gzip::unpack_head(&bytes) } else { bytes })
}

/// The ordinary file that `referrer` means by `name`. The name may come from Windows, with its
/// backslashes and its indifference to case, and the file may have been packed since.
pub(super) fn referred_to(referrer: &Path, name: &Path) -> Option<PathBuf> {
    find_beside(referrer, name).or_else(|| find_beside(referrer, &name.with_added_extension("gz")))
}

/// As [`referred_to`], but never the packed file.
pub(super) fn find_beside(referrer: &Path, name: &Path) -> Option<PathBuf> {
    let folder = referrer.parent()?;
    let exact = folder.join(name);
    if exact.is_file() {
        return Some(exact);
    }
    let wanted = folder.join(name.to_string_lossy().replace('\\', "/"));
    let names =
        fs::read_dir(Path::new(".").join(wanted.parent()?)).ok()?.flatten().map(|entry| entry.file_name());
    let alike = names.filter(|other| wanted.file_name().is_some_and(|name| name.eq_ignore_ascii_case(other)));
    alike.map(|name| wanted.with_file_name(name)).filter(|path| path.is_file()).min()
}

/// The bytes of a file, with its text [decoded](encoding::decode). An error names the file.
pub(super) fn read_text(path: &Path, progress: &Progress) -> Result<Vec<u8>> {
    let bytes = read_if(path, progress, |_| Ok(())).map_err(|error| error.in_file(path))?;
    let decoded = encoding::decode(&bytes);
    let is_unchanged = matches!(decoded, Cow::Borrowed(text) if text.len() == bytes.len());
    Ok(if is_unchanged { bytes } else { decoded.into_owned() })
}

/// Reads a file or a pipe. `accept` sees its head, so that a large file of the wrong kind is
/// refused before it is in memory.
pub(super) fn read_if(
    path: &Path,
    progress: &Progress,
    accept: impl Fn(&[u8]) -> Result<()>,
) -> Result<Vec<u8>> {
    let metadata = fs::metadata(path).map_err(|error| match error.kind() {
        ErrorKind::NotFound => ReadError::new("there is no such file"),
        _ => error.into(),
    })?;
    if metadata.is_dir() {
        return Err(ReadError::new("this is a folder; name a mesh file in it"));
    }
    check_size(metadata.len())?;
    let mut file = File::open(path)?;
    let mut bytes = Vec::with_capacity(HEAD_BYTES.min(metadata.len() as usize));
    (&mut file).take(HEAD_BYTES as u64).read_to_end(&mut bytes)?;
    let is_packed = gzip::is_packed(&bytes);
    if !is_packed {
        accept(&bytes)?;
    }
    bytes
        .try_reserve_exact((metadata.len() as usize).saturating_sub(bytes.len()))
        .map_err(|_| ReadError::new("there is not enough memory to hold the file"))?;
    while (&mut file).take(CHUNK_BYTES).read_to_end(&mut bytes)? > 0 {
        check_size(bytes.len() as u64)?;
        progress.report("loading the file", bytes.len() as f32 / metadata.len().max(1) as f32)?;
    }
    if is_packed { gzip::unpack(&bytes, progress, accept) } else { Ok(bytes) }
}

fn check_size(size: u64) -> Result<()> {
    if size > MAX_FILE_BYTES {
        return Err(ReadError::new(format!(
            "the file is larger than the limit of {} GiB",
            MAX_FILE_BYTES >> 30
        )));
    }
    Ok(())
}
