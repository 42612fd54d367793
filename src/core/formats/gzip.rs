//! Unpacks a file that was compressed whole with gzip.

use std::io::{self, ErrorKind, Read};

use flate2::bufread::{GzDecoder, MultiGzDecoder};

use super::error::{ReadError, Result};
use super::limits::{self, HEAD_BYTES};
use crate::progress::Progress;
use crate::progress::ext::ProgressExt;

const SIGNATURE: &[u8] = b"\x1F\x8B";

pub(super) fn is_packed(bytes: &[u8]) -> bool {
    bytes.starts_with(SIGNATURE)
}

/// Unpacks as much of a file's head as `packed`, the start of the packed file, gives.
pub(super) fn unpack_head(packed: &[u8]) -> Vec<u8> {
    let mut head = Vec::new();
    // The bytes before an error are kept. The error is reported when the whole file is read.
    MultiGzDecoder::new(packed).take(HEAD_BYTES as u64).read_to_end(&mut head).ok();
    head
}

/// Unpacks a whole file. `check_head` sees the head as soon as it is unpacked, so that a large file of the
/// wrong kind is refused before it is in memory.
pub(super) fn unpack(
    packed: &[u8],
    progress: &Progress,
    check_head: impl Fn(&[u8]) -> Result<()>,
) -> Result<Vec<u8>> {
    let limit = limits::max_expanded_bytes(packed.len());
    let mut bytes = Vec::new();
    let mut rest = packed;

    // A gzip file is a series of members. Tapes and some servers pad it with zeros, which gzip itself
    // ignores.
    while rest.iter().any(|&byte| byte != 0) {
        let mut member = GzDecoder::new(rest);
        loop {
            let had_whole_head = bytes.len() >= HEAD_BYTES;
            let added =
                (&mut member).take(HEAD_BYTES as u64).read_to_end(&mut bytes).map_err(damage_error)?;
            if added == 0 {
                break;
            }
            if !had_whole_head && bytes.len() >= HEAD_BYTES {
                check_head(&bytes)?;
            }
            if bytes.len() > limit {
                return Err(too_large_error(limit));
            }
            let fraction_left = member.get_ref().len() as f32 / packed.len() as f32;
            progress.report("unpacking the file", 1.0 - fraction_left)?;
        }
        rest = member.into_inner();
    }
    Ok(bytes)
}

fn too_large_error(limit: usize) -> ReadError {
    ReadError::new(format!(
        "the gzip data expands past the limit of {limit} bytes for a file of this size; if it is a \
         mesh, unpack it with `gunzip`"
    ))
}

fn damage_error(error: io::Error) -> ReadError {
    match error.kind() {
        ErrorKind::UnexpectedEof => ReadError::new("the gzip data is cut short"),
        _ => ReadError::new(format!("the gzip data is damaged: {error}")),
    }
}
