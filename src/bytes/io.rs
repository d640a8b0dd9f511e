//! Streams of matches over a reader and a writer.

use alloc::vec::Vec;
use core::fmt;
use core::ops::ControlFlow;
use std::io::{self, ErrorKind, Read, Write};

use ofa_runtime::search::stream::{Groups, Matches};

use super::api::public::{Captures, Regex, RegexSet, Replacer, SetReplacer};
use super::held::Held;
use super::match_stream::{MatchStream, SetMatchStream};
use crate::pattern::Pattern;

/// The most that is read at a time.
pub(super) const CHUNK: usize = 64 << 10;
/// A text this long is written from where it lies. Shorter ones are joined first, which saves calls.
const LONG_TEXT: usize = 8 << 10;

/// One call, which is repeated for as long as it is interrupted.
pub(super) fn retry<T>(mut call: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    loop {
        match call() {
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            result => return result,
        }
    }
}

impl<P: Pattern + ?Sized> Regex<P> {
    /// Writes what [`replace_all`](Self::replace_all) gives on all that `reader` has, and gives the number of
    /// replacements. Whatever is decided is written and flushed before each read.
    ///
    /// ```
    /// let mut output = Vec::new();
    /// let count = ofa::bytes::regex!(r"(\w+)=\d+").replace_stream(&b"pin=1234;"[..], &mut output, b"$1=?")?;
    /// assert_eq!((count, &output[..]), (1, &b"pin=?;"[..]));
    /// # Ok::<(), std::io::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`MatchReader::replace`], which also lets you set the limit, and go on after an error.
    pub fn replace_stream(
        &self,
        reader: impl Read,
        writer: impl Write,
        rep: impl Replacer,
    ) -> io::Result<u64> {
        self.match_stream().read_from(reader).replace(writer, rep)
    }

    /// Calls `on_match` with the offset and the groups of each match in all that `reader` has, until it breaks.
    /// All positions count from the start of the stream.
    ///
    /// # Errors
    ///
    /// As [`MatchReader::captures`].
    pub fn captures_stream(
        &self,
        reader: impl Read,
        on_match: impl FnMut(u64, &Captures<'_>) -> ControlFlow<()>,
    ) -> io::Result<()> {
        self.match_stream().read_from(reader).captures(on_match)
    }
}

impl RegexSet {
    /// As [`Regex::replace_stream`], for what [`replace_all`](Self::replace_all) gives.
    ///
    /// # Errors
    ///
    /// As [`MatchReader::replace`].
    pub fn replace_stream(
        &self,
        reader: impl Read,
        writer: impl Write,
        rep: impl SetReplacer,
    ) -> io::Result<u64> {
        self.match_stream().read_from(reader).replace(writer, rep)
    }

    /// As [`Regex::captures_stream`]. The index of the pattern follows the offset.
    ///
    /// # Errors
    ///
    /// As [`MatchReader::captures`].
    pub fn captures_stream(
        &self,
        reader: impl Read,
        on_match: impl FnMut(u64, usize, &Captures<'_>) -> ControlFlow<()>,
    ) -> io::Result<()> {
        self.match_stream().read_from(reader).captures(on_match)
    }
}

/// A [`MatchStream`] that takes its input from a reader. After an error or a break, the next call goes on where the last one stopped.
pub struct MatchReader<R> {
    stream: MatchStream,
    reader: R,
}

/// A [`MatchReader`] for a set.
pub struct SetMatchReader<R> {
    stream: SetMatchStream,
    reader: R,
}

macro_rules! match_readers {
    ($($reader:ident: $stream:ident),*) => {$(
        impl $stream {
            /// Takes the rest of the input from `reader`, and finishes at its end.
            pub fn read_from<R: Read>(self, reader: R) -> $reader<R> {
                $reader { stream: self, reader }
            }
        }

        impl<R> $reader<R> {
            /// The stream, which says what is decided and what is held.
            pub fn stream(&self) -> &$stream {
                &self.stream
            }

            /// Gives back the stream and the reader.
            pub fn into_parts(self) -> ($stream, R) {
                (self.stream, self.reader)
            }
        }

        impl<R> fmt::Debug for $reader<R> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_struct(stringify!($reader)).field("stream", &self.stream).finish_non_exhaustive()
            }
        }
    )*};
}

match_readers!(MatchReader: MatchStream, SetMatchReader: SetMatchStream);

impl<R: Read> MatchReader<R> {
    /// Does what [`Regex::replace_stream`] does.
    ///
    /// # Errors
    ///
    /// Any error of the reader or the writer but `Interrupted`. Past the limit, there is one of the kind
    /// `InvalidData` that holds a [`LimitError`](super::LimitError). Unless the writer has failed, all before
    /// [`decided`](MatchStream::decided) has been written, and the next call can go on.
    pub fn replace(&mut self, writer: impl Write, mut rep: impl Replacer) -> io::Result<u64> {
        let fixed = rep.no_expansion().map(Vec::from);
        self.stream.0.replace(&mut self.reader, writer, fixed, |_, captures, output| {
            rep.replace_append(captures, output);
        })
    }

    /// Does what [`Regex::captures_stream`] does.
    ///
    /// # Errors
    ///
    /// Those of [`replace`](Self::replace) that need no writer.
    pub fn captures(
        &mut self,
        mut on_match: impl FnMut(u64, &Captures<'_>) -> ControlFlow<()>,
    ) -> io::Result<()> {
        self.stream.0.each_match(&mut self.reader, |offset, _, captures| on_match(offset, captures))
    }
}

impl<R: Read> SetMatchReader<R> {
    /// Does what [`RegexSet::replace_stream`] does.
    ///
    /// # Errors
    ///
    /// As [`MatchReader::replace`].
    pub fn replace(&mut self, writer: impl Write, mut rep: impl SetReplacer) -> io::Result<u64> {
        let fixed = rep.no_expansion().map(Vec::from);
        self.stream.0.replace(&mut self.reader, writer, fixed, |index, captures, output| {
            rep.replace_append(index, captures, output);
        })
    }

    /// Does what [`RegexSet::captures_stream`] does.
    ///
    /// # Errors
    ///
    /// As [`MatchReader::captures`].
    pub fn captures(
        &mut self,
        on_match: impl FnMut(u64, usize, &Captures<'_>) -> ControlFlow<()>,
    ) -> io::Result<()> {
        self.stream.0.each_match(&mut self.reader, on_match)
    }
}

impl<M: Matches> Held<M> {
    /// Takes one chunk, or finishes. It says whether the stream was still going.
    fn read(&mut self, reader: &mut impl Read) -> io::Result<bool> {
        if self.is_finished {
            return Ok(false);
        }
        self.check_limit().map_err(|error| io::Error::new(ErrorKind::InvalidData, error))?;
        let room = self.room(CHUNK);
        match retry(|| reader.read(room))? {
            0 => self.finish(),
            len => self.grow(len),
        }
        Ok(true)
    }

    /// Each match becomes the `fixed` text, or else what `append` adds.
    #[expect(clippy::needless_pass_by_value, reason = "the callers have no further use for it")]
    fn replace(
        &mut self,
        mut reader: impl Read,
        mut writer: impl Write,
        fixed: Option<Vec<u8>>,
        mut append: impl FnMut(usize, &Captures<'_>, &mut Vec<u8>),
    ) -> io::Result<u64> {
        let groups = if fixed.is_some() { Groups::Unwanted } else { Groups::Wanted };
        let mut output = Vec::new();
        let mut count = 0;
        loop {
            let (text, found) = self.advance(groups);
            let text = self.text(text);
            if text.len() >= LONG_TEXT || output.len() >= CHUNK {
                writer.write_all(&output)?;
                output.clear();
                writer.write_all(text)?;
            } else {
                output.extend_from_slice(text);
            }
            count += u64::from(found.is_some());
            match (found, &fixed) {
                (Some(_), Some(fixed)) => output.extend_from_slice(fixed),
                (Some(found), None) => append(found.index, &self.captures(found).1, &mut output),
                (None, _) => {
                    writer.write_all(&output)?;
                    output.clear();
                    retry(|| writer.flush())?;
                    if !self.read(&mut reader)? {
                        return Ok(count);
                    }
                }
            }
        }
    }

    fn each_match(
        &mut self,
        mut reader: impl Read,
        mut on_match: impl FnMut(u64, usize, &Captures<'_>) -> ControlFlow<()>,
    ) -> io::Result<()> {
        loop {
            let goes_on = match self.advance(Groups::Wanted).1 {
                Some(found) => {
                    let index = found.index;
                    let (offset, captures) = self.captures(found);
                    on_match(offset, index, &captures).is_continue()
                }
                None => self.read(&mut reader)?,
            };
            if !goes_on {
                return Ok(());
            }
        }
    }
}
