//! Streams that may be compressed with gzip.

use std::io::{self, BufRead, BufReader, Read};

use flate2::bufread::GzDecoder;

const MARK: &[u8] = b"\x1F\x8B";
/// A small archive can claim any size, so its content has a lower limit than a plain file.
pub const LARGEST_EXPANSION: u64 = 1 << 30;

pub fn is_gzip(start: &[u8]) -> bool {
    start.starts_with(MARK)
}

/// A stream's content, whether or not it is compressed.
pub fn gunzipped<'a>(stream: impl Read + 'a) -> io::Result<Box<dyn Read + 'a>> {
    let mut stream = BufReader::new(stream);
    Ok(match is_gzip(stream.fill_buf()?) {
        true => Box::new(Parts(Some(GzDecoder::new(stream)))),
        false => Box::new(stream),
    })
}

/// Reads to the end, within the limit.
pub fn expand(content: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    content.take(LARGEST_EXPANSION + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > LARGEST_EXPANSION { Err(too_large()) } else { Ok(bytes) }
}

pub fn too_large() -> io::Error {
    io::Error::other("it expands to more than the limit of 1 GiB; unpack it first")
}

/// The parts of a gzip file, one after another. Like `gzip` itself, it ignores what follows the last:
/// tapes and some uploads pad a file to a whole block.
struct Parts<R>(Option<GzDecoder<R>>);

impl<R: BufRead> Read for Parts<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(part) = &mut self.0 {
            let length = part.read(buffer)?;
            if length > 0 || buffer.is_empty() {
                return Ok(length);
            }
            // The buffer may end after the mark's first byte.
            let rest = part.get_mut().fill_buf()?;
            let has_another = is_gzip(rest) || rest == &MARK[..1];
            self.0 =
                self.0.take().filter(|_| has_another).map(|part| GzDecoder::new(part.into_inner()));
        }
        Ok(0)
    }
}
