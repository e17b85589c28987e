//! Reading a text file of any encoding, and saying so wherever that takes a guess.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::path::Path;

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use unicode_normalization::UnicodeNormalization;

/// The encoding that an `--encoding` option names.
pub fn encoding(label: &str) -> Result<&'static Encoding, String> {
    Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or_else(|| "try utf-8, utf-16le, utf-16be, windows-1252, shift_jis, gbk, or another WHATWG label".into())
}

/// Opens a file, or standard input for `-`, as [`decoded`] does. Warnings go to standard error.
pub fn open(path: &Path, named: Option<&'static Encoding>) -> io::Result<impl BufRead + use<>> {
    let name = if path == "-" { "standard input".into() } else { path.display().to_string() };
    let failure = format!("cannot read {name}");
    let source = || -> io::Result<Box<dyn Read>> {
        Ok(if path == "-" { Box::new(io::stdin()) } else { Box::new(File::open(path)?) })
    };
    let warn = move |warning: String| note!("warning: {name} {warning}");
    source()
        .and_then(|source| decoded(source, named, warn))
        .map_err(|error| io::Error::other(format!("{failure}: {error}")))
}

/// Turns a text into UTF-8. Its encoding is that of its byte-order mark, or else the `named` one, or
/// else a guess. `warn` is called once at most: on a guess other than UTF-8, on binary data, or at a malformed byte.
/// Such bytes stay as they are in UTF-8, and are replaced in other encodings.
pub fn decoded(
    mut source: impl Read,
    named: Option<&'static Encoding>,
    warn: impl FnOnce(String),
) -> io::Result<impl BufRead> {
    let start = start_of(&mut source)?;
    if UTF_32_MARKS.iter().any(|mark| start.starts_with(mark)) {
        return Err(io::Error::other("it is UTF-32; convert it to UTF-8 first"));
    }
    let mark = Encoding::for_bom(&start);
    let known = mark.map(|(encoding, _)| encoding).or(named);
    let mut warn = Some(warn);
    let guess = known.is_none().then(|| unmarked_utf_16(&start)).flatten();
    if let Some(guess) = guess
        && let Some(warn) = warn.take()
    {
        warn(format!("is not UTF-8, and is read as {} on a guess; {ADVICE}", guess.name()));
    }
    // No encoding of text, other than UTF-16, has bytes below the bell.
    if known.is_none()
        && start.iter().any(|&byte| byte < 7)
        && let Some(warn) = warn.take()
    {
        warn("is not text, and is read as bytes".into());
    }
    let encoding = known.or(guess).unwrap_or(UTF_8);
    let source = Cursor::new(start[mark.map_or(0, |(_, len)| len)..].to_vec()).chain(source);
    let checked = Checked { source, decoder: encoding.new_decoder_without_bom_handling(), warn };
    let mut transcoder = DecodeReaderBytesBuilder::new();
    transcoder.encoding((encoding != UTF_8).then_some(encoding)).bom_sniffing(false);
    Ok(BufReader::new(transcoder.build(checked)))
}

/// Warns if `occurs` accepts another Unicode spelling of `query`, as one with a combining accent is of `é`.
pub fn warn_of_other_spellings(query: &[u8], occurs: impl Fn(&[u8]) -> bool) {
    let Ok(query) = str::from_utf8(query) else { return };
    for (spelling, name) in [(query.nfc().to_string(), "composed (NFC)"), (query.nfd().to_string(), "decomposed (NFD)")]
    {
        if spelling != query && occurs(spelling.as_bytes()) {
            note!("warning: {query} occurs in its {name} Unicode spelling, which has other bytes and does not match");
        }
    }
}

const ADVICE: &str = "name its encoding with, for example, `--encoding windows-1252`";

const UTF_32_MARKS: [&[u8]; 2] = [b"\xFF\xFE\0\0", b"\0\0\xFE\xFF"];

/// The first bytes that arrive. A pipe is waited on only while they may be part of a byte-order mark.
fn start_of(source: &mut impl Read) -> io::Result<Vec<u8>> {
    let marks = [UTF_32_MARKS[0], UTF_32_MARKS[1], b"\xEF\xBB\xBF", b"\xFE\xFF"];
    let (mut start, mut buffer) = (Vec::new(), [0; 8192]);
    while marks.iter().any(|mark| mark.len() > start.len() && mark.starts_with(&start)) {
        match source.read(&mut buffer)? {
            0 => break,
            len => start.extend(&buffer[..len]),
        }
    }
    Ok(start)
}

/// UTF-16 without a mark gives itself away by the zeros in the high bytes of its ASCII.
fn unmarked_utf_16(start: &[u8]) -> Option<&'static Encoding> {
    let (pairs, _) = start.as_chunks::<2>();
    let zeros = |side: usize| pairs.iter().filter(|pair| pair[side] == 0).count();
    let high = |side: usize| zeros(side) > pairs.len() / 2 && zeros(1 - side) <= pairs.len() / 16;
    [UTF_16BE, UTF_16LE].into_iter().zip(0..).find(|&(_, side)| high(side)).map(|(encoding, _)| encoding)
}

/// Passes bytes through, and warns at the first that its decoder rejects.
struct Checked<R, W> {
    source: R,
    decoder: Decoder,
    warn: Option<W>,
}

impl<R: Read, W: FnOnce(String)> Read for Checked<R, W> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.source.read(buffer)?;
        let mut rest = &buffer[..len];
        let last = len == 0 && !buffer.is_empty();
        while let Some(warn) = self.warn.take() {
            let (result, read, _) = self.decoder.decode_to_utf8_without_replacement(rest, &mut [0; 4096], last);
            match result {
                DecoderResult::Malformed(..) => {
                    warn(format!("is not {}, so queries may miss; {ADVICE}", self.decoder.encoding().name()));
                }
                DecoderResult::OutputFull => (rest, self.warn) = (&rest[read..], Some(warn)),
                DecoderResult::InputEmpty => {
                    // A decoder must not be used past the end.
                    self.warn = (!last).then_some(warn);
                    break;
                }
            }
        }
        Ok(len)
    }
}
