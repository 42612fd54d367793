//! The bytes of a binary XML array: raw or base64, whole or in compressed blocks, behind a header.

use std::borrow::Cow;
use std::io::Read;

use base64::Engine;
use base64::engine::general_purpose::STANDARD_PAD_INDIFFERENT;
use rayon::prelude::*;

use crate::formats::error::{ReadError, Result, quoted};
use crate::formats::limits;
use crate::formats::scanner::{ByteOrder, is_blank};
use crate::formats::xml::Element;

/// Twice the dictionary of the strongest LZMA level.
const MAX_LZMA_MEMORY_KIB: u32 = 128 << 10;

/// A compressed array may be this much longer than twice what the mesh needs of it.
const SPARE_BYTES: usize = 64 << 10;

#[derive(Clone, Copy)]
enum Compressor {
    Zlib,
    Lz4,
    Lzma,
}

/// What the root tag says about every binary array.
pub(super) struct Decoder {
    pub byte_order: ByteOrder,
    header_width: usize,
    compressor: Option<String>,
    limit: usize,
    decoded: usize,
}

/// Bytes in a file, taken from the front.
pub(super) struct Stream<'a> {
    rest: &'a [u8],
    /// For base64, the bytes that were decoded and not yet taken.
    spare: Option<Vec<u8>>,
}

impl<'a> Stream<'a> {
    pub(super) fn new(rest: &'a [u8], is_base64: bool) -> Self {
        Self { rest, spare: is_base64.then(Vec::new) }
    }

    fn take(&mut self, length: usize) -> Result<Cow<'a, [u8]>> {
        let cut_short = || ReadError::new("an array ends before its header says").suspecting_cut();
        let Some(decoded) = &mut self.spare else {
            return self.rest.split_off(..length).map(Cow::Borrowed).ok_or_else(cut_short);
        };
        while decoded.len() < length {
            let symbols = next_symbols(&mut self.rest, (length - decoded.len()).div_ceil(3).min(1 << 14) * 4);
            if symbols.is_empty() {
                return Err(cut_short());
            }
            STANDARD_PAD_INDIFFERENT
                .decode_vec(&symbols, decoded)
                .map_err(|_| ReadError::new("an array's base64 is damaged").suspecting_cut())?;
        }
        let spare = decoded.split_off(length);
        Ok(Cow::Owned(std::mem::replace(decoded, spare)))
    }
}

/// Takes up to `wanted` symbols of base64, without the blanks between them. It stops after padding,
/// which stands in the middle where a writer has encoded header and data apart.
fn next_symbols<'a>(rest: &mut &'a [u8], wanted: usize) -> Cow<'a, [u8]> {
    let is_plain = |symbols: &&[u8]| {
        symbols.iter().fold(true, |all, &symbol| all & !is_blank(symbol) & !matches!(symbol, b'<' | b'='))
    };
    if let Some(symbols) = rest.get(..wanted).filter(is_plain) {
        *rest = &rest[wanted..];
        return Cow::Borrowed(symbols);
    }
    let mut symbols = Vec::with_capacity(wanted);
    while symbols.len() < wanted && rest.first() != Some(&b'<') {
        let Some(&symbol) = rest.split_off_first() else { break };
        if !is_blank(symbol) {
            symbols.push(symbol);
        }
        if symbol == b'=' && symbols.len().is_multiple_of(4) {
            break;
        }
    }
    Cow::Owned(symbols)
}

impl Decoder {
    pub(super) fn new(root: &Element, file_bytes: usize) -> Self {
        Self {
            byte_order: if root.has("byte_order", "BigEndian") { ByteOrder::Big } else { ByteOrder::Little },
            header_width: if root.attribute("header_type").is_some_and(|name| name.ends_with("64")) {
                8
            } else {
                4
            },
            compressor: root.attribute("compressor").filter(|name| !name.is_empty()).map(str::to_owned),
            limit: limits::max_expanded_bytes(file_bytes),
            decoded: 0,
        }
    }

    /// An array's bytes, of which the mesh has no use for more than `most`.
    pub(super) fn decode<'a>(&mut self, mut stream: Stream<'a>, most: usize) -> Result<Cow<'a, [u8]>> {
        let Some(compressor) = self.compressor()? else {
            let length = self.header(&mut stream, 1)?[0];
            let bytes = stream.take(length)?;
            return self.spend(length).map(|()| bytes);
        };
        let header = self.header(&mut stream, 3)?;
        let (blocks, block_size) = (header[0], header[1]);
        if blocks == 0 {
            return Ok(Cow::default());
        }
        let last_size = if header[2] == 0 { block_size } else { header[2] };
        let length = (blocks - 1).saturating_mul(block_size).saturating_add(last_size);
        self.spend(length)?;
        if length > most.saturating_mul(2).saturating_add(SPARE_BYTES)
            || last_size > block_size
            || block_size == 0
        {
            return Err(ReadError::new(format!(
                "a compressed array claims to expand to {length} bytes, where the mesh's counts set a limit of {most} \
                 and a little to spare"
            )));
        }
        let sizes = self.header(&mut stream, blocks)?;
        let packed = stream.take(sizes.iter().copied().fold(0, usize::saturating_add))?;
        let mut rest = &packed[..];
        let packed_blocks: Vec<&[u8]> = sizes.iter().filter_map(|&size| rest.split_off(..size)).collect();
        let mut bytes = vec![0; length];
        bytes
            .par_chunks_mut(block_size)
            .zip(packed_blocks)
            .try_for_each(|(out, block)| compressor.expand(block, out))?;
        Ok(Cow::Owned(bytes))
    }

    fn compressor(&self) -> Result<Option<Compressor>> {
        let Some(name) = &self.compressor else { return Ok(None) };
        match name.to_ascii_lowercase().as_str() {
            "vtkzlibdatacompressor" => Ok(Some(Compressor::Zlib)),
            "vtklz4datacompressor" => Ok(Some(Compressor::Lz4)),
            "vtklzmadatacompressor" => Ok(Some(Compressor::Lzma)),
            _ => Err(ReadError::new(format!(
                "the compressor {} is not zlib, LZ4 or LZMA",
                quoted(name.as_bytes())
            ))),
        }
    }

    fn header(&self, stream: &mut Stream, count: usize) -> Result<Vec<usize>> {
        let bytes = stream.take(count.saturating_mul(self.header_width))?;
        let size = |bytes| usize::try_from(self.byte_order.bits(bytes)).unwrap_or(usize::MAX);
        Ok(bytes.chunks(self.header_width).map(size).collect())
    }

    /// Counted over the whole file, since many arrays can point at the same data.
    fn spend(&mut self, length: usize) -> Result<()> {
        self.decoded = self.decoded.saturating_add(length);
        if self.decoded > self.limit {
            return Err(ReadError::new(format!(
                "the arrays expand to {} bytes, past the limit of {} for a file of this size",
                self.decoded, self.limit
            )));
        }
        Ok(())
    }
}

impl Compressor {
    /// Fills `out` exactly, and stops there however much more the block holds.
    fn expand(self, block: &[u8], out: &mut [u8]) -> Result<()> {
        let mut fill =
            |reader: &mut dyn Read| reader.read_exact(out).and_then(|()| reader.read(&mut [0])).ok();
        let surplus = match self {
            Self::Zlib => fill(&mut flate2::bufread::ZlibDecoder::new(block)),
            Self::Lzma => fill(&mut lzma_rust2::XzReader::new_mem_limit(block, false, MAX_LZMA_MEMORY_KIB)),
            Self::Lz4 => lz4_flex::block::decompress_into(block, out).ok().map(|length| out.len() - length),
        };
        if surplus != Some(0) {
            return Err(ReadError::new(format!(
                "a compressed block is damaged, or expands past the limit of {} bytes that its header states",
                out.len()
            )));
        }
        Ok(())
    }
}
