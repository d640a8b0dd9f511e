//! Reads a text file, however it was saved, as UTF-8 with `\n` for line ends.

use std::io::Read;

use super::error::Error;

pub(super) const CHUNK: u64 = 64 << 10;

#[derive(Clone, Copy)]
enum Encoding {
    Utf8,
    Utf16(fn([u8; 2]) -> u16),
}

impl Encoding {
    /// The encoding that a file's first bytes declare, and the length of its byte-order mark.
    fn detect(start: &[u8]) -> Result<(Self, usize), &'static str> {
        match start {
            [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
                Err("it is UTF-32; save it as UTF-8")
            }
            [0x1F, 0x8B, ..] => {
                Err("it is compressed; pipe it in with `zcat`, and name the file `-`")
            }
            [0xEF, 0xBB, 0xBF, ..] => Ok((Self::Utf8, 3)),
            [0xFF, 0xFE, ..] => Ok((Self::Utf16(u16::from_le_bytes), 2)),
            [0xFE, 0xFF, ..] => Ok((Self::Utf16(u16::from_be_bytes), 2)),
            _ => Ok((Self::Utf8, 0)),
        }
    }

    /// Decodes up to a fault or a cut character, and says how many bytes that took.
    fn decode(self, bytes: &[u8]) -> (String, usize) {
        match self {
            Self::Utf8 => {
                let text = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
                (text.to_owned(), text.len())
            }
            Self::Utf16(unit) => {
                let units = bytes.as_chunks().0.iter().copied().map(unit);
                let text: String = char::decode_utf16(units).map_while(Result::ok).collect();
                let used = 2 * text.encode_utf16().count();
                (text, used)
            }
        }
    }

    fn salvage(self, bytes: &[u8]) -> String {
        match self {
            Self::Utf8 => {
                let mut text = String::with_capacity(bytes.len());
                for chunk in bytes.utf8_chunks() {
                    text += chunk.valid();
                    text.extend(chunk.invalid().escape_ascii().map(char::from));
                }
                text
            }
            Self::Utf16(unit) => {
                let units: Vec<_> = bytes.as_chunks().0.iter().copied().map(unit).collect();
                String::from_utf16_lossy(&units)
            }
        }
    }

    /// Nothing in a file says which code page it is in, so a guess could give wrong matches.
    fn fault(self) -> &'static str {
        match self {
            Self::Utf8 => "is not UTF-8; convert the file, as with `iconv -f latin1 -t utf-8`",
            Self::Utf16(_) => "is not valid UTF-16; the file is damaged or cut short",
        }
    }
}

/// The text of a file in chunks, which may end anywhere in a line.
pub struct Text<'a> {
    reader: Box<dyn Read + 'a>,
    encoding: Encoding,
    undecoded: Vec<u8>,
    /// Whether the last chunk may have ended inside a `\r\n`.
    after_cr: bool,
    at_line_start: bool,
    line: usize,
}

impl<'a> Text<'a> {
    pub(super) fn new(reader: impl Read + 'a) -> Result<Self, Error> {
        let (mut reader, mut undecoded) = (Box::new(reader), Vec::new());
        read_chunk(&mut reader, &mut undecoded)?;
        let (encoding, mark) =
            Encoding::detect(&undecoded).map_err(|problem| Error::Input(problem.into()))?;
        undecoded.drain(..mark);
        Ok(Self { reader, encoding, undecoded, after_cr: false, at_line_start: true, line: 1 })
    }

    /// All the text, for a file that is still worth reading if some of it is damaged. NUL bytes
    /// stay, and a byte that is not UTF-8 is written as servers log it, such as `\xE9`.
    #[allow(dead_code, reason = "not every example can do with damaged text")]
    pub fn salvage(mut self) -> Result<String, Error> {
        while read_chunk(&mut self.reader, &mut self.undecoded)? > 0 {}
        Ok(plain_line_ends(&self.encoding.salvage(&self.undecoded)))
    }

    fn next_chunk(&mut self) -> Result<Option<String>, Error> {
        // What is left of the last chunk is usually no more than a cut character.
        if self.undecoded.len() < 4 {
            read_chunk(&mut self.reader, &mut self.undecoded)?;
        }
        if self.undecoded.is_empty() {
            return Ok(None);
        }
        let (text, used) = self.encoding.decode(&self.undecoded);
        if used == 0 {
            return Err(Error::Input(format!("line {} {}", self.line, self.encoding.fault())));
        }
        if text.contains('\0') {
            let problem = "it has NUL bytes, so it is binary, or UTF-16 with no byte-order mark";
            return Err(Error::Input(format!("{problem}; save it as UTF-8")));
        }
        self.undecoded.drain(..used);

        let rest = text.strip_prefix('\n').filter(|_| self.after_cr).unwrap_or(&text);
        // Files that were joined keep their byte-order marks, each at the start of a line.
        let rest = if self.at_line_start { rest.trim_start_matches('\u{FEFF}') } else { rest };
        let chunk = plain_line_ends(rest);
        self.at_line_start = chunk.chars().next_back().map_or(self.at_line_start, |c| c == '\n');
        self.after_cr = text.ends_with('\r');
        self.line += chunk.matches('\n').count();
        Ok(Some(chunk))
    }
}

impl Iterator for Text<'_> {
    type Item = Result<String, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        self.next_chunk().transpose()
    }
}

fn plain_line_ends(text: &str) -> String {
    ofa::ofa!(r"\r\n?\x{FEFF}*|\n\x{FEFF}+").replace_all(text, "\n").into_owned()
}

fn read_chunk(reader: &mut dyn Read, bytes: &mut Vec<u8>) -> Result<usize, Error> {
    reader.take(CHUNK).read_to_end(bytes).map_err(|error| Error::Input(error.to_string()))
}
