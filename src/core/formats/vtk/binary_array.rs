//! Unpacks the bytes of a binary XML array.
//!
//! An array begins with a header of unsigned integers. Without compression, that is just the number of bytes.
//! With compression, it is the number of blocks, the size of a block, the size of the last block, and then
//! the compressed size of each block.

use std::borrow::Cow;
use std::io::Read;

use flate2::bufread::ZlibDecoder;
use lzma_rust2::XzReader;
use rayon::prelude::*;

use super::byte_stream::ByteStream;
use crate::formats::error::{ReadError, Result, quoted};
use crate::formats::limits;
use crate::formats::scanner::ByteOrder;
use crate::formats::xml::XmlElement;

/// The memory that LZMA may use, which is twice the dictionary of its strongest level.
const MAX_LZMA_MEMORY_KIB: u32 = 128 << 10;

/// A compressed array may expand to twice what the mesh needs of it, plus this much.
const SPARE_BYTES: usize = 64 << 10;

/// Unpacks the binary arrays of one file, as its root tag describes them, and limits their total size.
pub(super) struct BinaryDecoder {
    pub byte_order: ByteOrder,
    /// The size in bytes of each integer of a header.
    header_width: usize,
    /// The compressor as the file names it. An unknown one is an error only once an array needs it.
    compressor_name: Option<String>,
    max_total_bytes: usize,
    total_bytes: usize,
}

impl BinaryDecoder {
    pub(super) fn new(root: &XmlElement, file_bytes: usize) -> Self {
        let is_big_endian = root.has_attribute_value("byte_order", "BigEndian");
        let has_wide_headers = root.attribute("header_type").is_some_and(|name| name.ends_with("64"));
        Self {
            byte_order: if is_big_endian { ByteOrder::Big } else { ByteOrder::Little },
            header_width: if has_wide_headers { 8 } else { 4 },
            compressor_name: root.attribute("compressor").filter(|name| !name.is_empty()).map(str::to_owned),
            max_total_bytes: limits::max_expanded_bytes(file_bytes),
            total_bytes: 0,
        }
    }

    /// Unpacks the array at the front of `stream`. The mesh has no use for more than `needed_bytes` of it.
    pub(super) fn decode<'a>(
        &mut self,
        mut stream: ByteStream<'a>,
        needed_bytes: usize,
    ) -> Result<Cow<'a, [u8]>> {
        if let Some(name) = &self.compressor_name {
            let compressor = Compressor::named(name)?;
            return Ok(Cow::Owned(self.decompress(&mut stream, compressor, needed_bytes)?));
        }
        let length = self.read_header(&mut stream, 1)?[0];
        let bytes = stream.take(length)?;
        self.add_to_total(length)?;
        Ok(bytes)
    }

    fn decompress(
        &mut self,
        stream: &mut ByteStream,
        compressor: Compressor,
        needed_bytes: usize,
    ) -> Result<Vec<u8>> {
        let header = self.read_header(stream, 3)?;
        let block_count = header[0];
        let block_size = header[1];
        // A last block that is full has the size 0.
        let last_block_size = if header[2] == 0 { block_size } else { header[2] };
        if block_count == 0 {
            return Ok(Vec::new());
        }

        let length = (block_count - 1).saturating_mul(block_size).saturating_add(last_block_size);
        self.add_to_total(length)?;
        let max_length = needed_bytes.saturating_mul(2).saturating_add(SPARE_BYTES);
        if length > max_length || last_block_size > block_size || block_size == 0 {
            return Err(ReadError::new(format!(
                "a compressed array claims to expand to {length} bytes, where the mesh's counts set a \
                 limit of {needed_bytes} and a little to spare"
            )));
        }

        let packed_sizes = self.read_header(stream, block_count)?;
        let packed = stream.take(packed_sizes.iter().copied().fold(0, usize::saturating_add))?;
        let mut rest = &packed[..];
        let packed_blocks: Vec<&[u8]> =
            packed_sizes.iter().filter_map(|&size| rest.split_off(..size)).collect();

        let mut bytes = vec![0; length];
        bytes
            .par_chunks_mut(block_size)
            .zip(packed_blocks)
            .try_for_each(|(out, block)| compressor.expand(block, out))?;
        Ok(bytes)
    }

    /// Reads the next `count` integers of a header.
    fn read_header(&self, stream: &mut ByteStream, count: usize) -> Result<Vec<usize>> {
        let bytes = stream.take(count.saturating_mul(self.header_width))?;
        let integers = bytes.chunks(self.header_width).map(|chunk| self.byte_order.bits(chunk));
        Ok(integers.map(|integer| usize::try_from(integer).unwrap_or(usize::MAX)).collect())
    }

    /// Counts an array's bytes against the limit. That is for the whole file, since many arrays can point at
    /// the same data.
    fn add_to_total(&mut self, length: usize) -> Result<()> {
        self.total_bytes = self.total_bytes.saturating_add(length);
        if self.total_bytes > self.max_total_bytes {
            return Err(ReadError::new(format!(
                "the arrays expand to {} bytes, past the limit of {} for a file of this size",
                self.total_bytes, self.max_total_bytes
            )));
        }
        Ok(())
    }
}

#[derive(Clone, Copy)]
enum Compressor {
    Zlib,
    Lz4,
    Lzma,
}

impl Compressor {
    fn named(name: &str) -> Result<Self> {
        match name.to_ascii_lowercase().as_str() {
            "vtkzlibdatacompressor" => Ok(Self::Zlib),
            "vtklz4datacompressor" => Ok(Self::Lz4),
            "vtklzmadatacompressor" => Ok(Self::Lzma),
            _ => {
                let name = quoted(name.as_bytes());
                Err(ReadError::new(format!("the compressor {name} is not zlib, LZ4 or LZMA")))
            }
        }
    }

    /// Expands a `block` that must fill `out` exactly. It stops there, however much more the block holds.
    fn expand(self, block: &[u8], out: &mut [u8]) -> Result<()> {
        let fits = match self {
            Self::Zlib => fills_exactly(ZlibDecoder::new(block), out),
            Self::Lzma => fills_exactly(XzReader::new_mem_limit(block, false, MAX_LZMA_MEMORY_KIB), out),
            Self::Lz4 => lz4_flex::block::decompress_into(block, out).is_ok_and(|length| length == out.len()),
        };
        if !fits {
            return Err(ReadError::new(format!(
                "a compressed block is damaged, or expands past the limit of {} bytes that its header states",
                out.len()
            )));
        }
        Ok(())
    }
}

/// Fills `out` from `reader`, and tells whether that worked and left the reader at its end.
fn fills_exactly(mut reader: impl Read, out: &mut [u8]) -> bool {
    reader.read_exact(out).is_ok() && matches!(reader.read(&mut [0]), Ok(0))
}
