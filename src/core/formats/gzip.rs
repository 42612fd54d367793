//! Unpacks a file that was compressed whole.

use std::io::{self, ErrorKind, Read};

use flate2::bufread::{GzDecoder, MultiGzDecoder};

use super::error::{ReadError, Result};
use super::file::HEAD_BYTES;
use super::limits;
use crate::progress::Progress;
use crate::progress::ext::ProgressExt;

pub(super) fn is_packed(bytes: &[u8]) -> bool {
    bytes.starts_with(&[0x1F, 0x8B])
}

/// As much of the start as the start of the packed file gives.
pub(super) fn unpack_head(packed: &[u8]) -> Vec<u8> {
    let mut head = Vec::new();
    // What came before an error is kept, and reading the whole file will report it.
    MultiGzDecoder::new(packed).take(HEAD_BYTES as u64).read_to_end(&mut head).ok();
    head
}

/// `accept` sees the head, so that a large file of the wrong kind is refused before it is in memory.
pub(super) fn unpack(
    packed: &[u8],
    progress: &Progress,
    accept: impl Fn(&[u8]) -> Result<()>,
) -> Result<Vec<u8>> {
    let limit = limits::max_expanded_bytes(packed.len());
    let (mut rest, mut bytes) = (packed, Vec::new());
    // Members may follow each other. Tapes and some servers add zeros, which gzip itself passes over.
    while rest.iter().any(|&byte| byte != 0) {
        let mut member = GzDecoder::new(rest);
        loop {
            let before = bytes.len();
            if (&mut member).take(HEAD_BYTES as u64).read_to_end(&mut bytes).map_err(damaged)? == 0 {
                break;
            }
            if before < HEAD_BYTES && bytes.len() >= HEAD_BYTES {
                accept(&bytes)?;
            }
            if bytes.len() > limit {
                return Err(ReadError::new(format!(
                    "the gzip data expands past the limit of {limit} bytes for a file of this size; if it is a \
                     mesh, unpack it with `gunzip`"
                )));
            }
            progress
                .report("unpacking the file", 1.0 - member.get_ref().len() as f32 / packed.len() as f32)?;
        }
        rest = member.into_inner();
    }
    Ok(bytes)
}

fn damaged(error: io::Error) -> ReadError {
    ReadError::new(match error.kind() {
        ErrorKind::UnexpectedEof => "the gzip data is cut short".into(),
        _ => format!("the gzip data is damaged: {error}"),
    })
}
