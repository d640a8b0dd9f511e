//! Runs a stream of matches on a `Read`, and writes its replacements to a `Write`.
//!
//! A read goes straight into the stream's buffer. All that is decided is written and flushed before each
//! read, since that read may block.

use alloc::vec::Vec;
use core::fmt;
use core::ops::ControlFlow;
use std::io::{self, ErrorKind, Read, Write};

use ofa_runtime::search::stream::{Groups, Matches};

use super::api::public::{Captures, Regex, RegexSet, Replacer, SetReplacer};
use super::match_buffer::{MatchBuffer, Step};
use super::match_stream::{MatchStream, SetMatchStream};
use crate::pattern::Pattern;

/// The most bytes that are read at a time.
pub(super) const CHUNK: usize = 64 << 10;
/// Text of this length is written straight from the buffer. Shorter texts are joined first, which saves
/// calls.
const LONG_TEXT: usize = 8 << 10;

/// Repeats `call` for as long as it fails with `Interrupted`.
pub(super) fn retry<T>(mut call: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    loop {
        match call() {
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            result => return result,
        }
    }
}

impl<P: Pattern + ?Sized> Regex<P> {
    /// Copies `reader` to `writer` with every match replaced, and returns the number of replacements.
    ///
    /// The output is what [`replace_all`](Self::replace_all) gives on the whole input. Whatever is decided is
    /// written and flushed before each read.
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
    /// If the reader or the writer fails, or more than 16 MiB of input are undecided. To set another limit, or
    /// to go on after an error, use [`MatchReader::replace`].
    pub fn replace_stream(
        &self,
        reader: impl Read,
        writer: impl Write,
        rep: impl Replacer,
    ) -> io::Result<u64> {
        self.match_stream().read_from(reader).replace(writer, rep)
    }

    /// Calls `on_match` with the offset and the groups of each match in `reader`, until the callback breaks.
    ///
    /// All positions count from the start of the stream.
    ///
    /// # Errors
    ///
    /// If the reader fails, or more than 16 MiB of input are undecided. To set another limit, or to go on
    /// after an error, use [`MatchReader::captures`].
    pub fn captures_stream(
        &self,
        reader: impl Read,
        on_match: impl FnMut(u64, &Captures<'_>) -> ControlFlow<()>,
    ) -> io::Result<()> {
        self.match_stream().read_from(reader).captures(on_match)
    }
}

impl RegexSet {
    /// Copies `reader` to `writer` with every match of the set replaced, and returns the number of
    /// replacements.
    ///
    /// The output is what [`replace_all`](Self::replace_all) gives on the whole input. As in
    /// [`Regex::replace_stream`], whatever is decided is written and flushed before each read.
    ///
    /// # Errors
    ///
    /// If the reader or the writer fails, or more than 16 MiB of input are undecided.
    /// [`MatchReader::replace`] has the details.
    pub fn replace_stream(
        &self,
        reader: impl Read,
        writer: impl Write,
        rep: impl SetReplacer,
    ) -> io::Result<u64> {
        self.match_stream().read_from(reader).replace(writer, rep)
    }

    /// Calls `on_match` with the offset, the index of the pattern and the groups of each match in `reader`,
    /// until the callback breaks.
    ///
    /// As in [`Regex::captures_stream`], all positions count from the start of the stream.
    ///
    /// # Errors
    ///
    /// If the reader fails, or more than 16 MiB of input are undecided. [`MatchReader::captures`] has the
    /// details.
    pub fn captures_stream(
        &self,
        reader: impl Read,
        on_match: impl FnMut(u64, usize, &Captures<'_>) -> ControlFlow<()>,
    ) -> io::Result<()> {
        self.match_stream().read_from(reader).captures(on_match)
    }
}

/// A [`MatchStream`] that takes its input from a reader.
///
/// After an error, or a callback that breaks, the next call goes on where the last one stopped.
pub struct MatchReader<R> {
    stream: MatchStream,
    reader: R,
}

/// A [`SetMatchStream`] that takes its input from a reader, as a [`MatchReader`] does for one regex.
pub struct SetMatchReader<R> {
    stream: SetMatchStream,
    reader: R,
}

/// Implements what the readers for a regex and for a set have in common.
macro_rules! match_readers {
    ($($reader:ident: $stream:ident),*) => {$(
        impl $stream {
            /// Makes the stream take the rest of its input from `reader`, and finish at the reader's end.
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
    /// Copies the input to `writer` with every match replaced, and returns the number of replacements.
    /// [`Regex::replace_stream`] is the short form.
    ///
    /// # Errors
    ///
    /// Any error of the reader or the writer but `Interrupted`. Past the stream's limit, the error has the
    /// kind `InvalidData` and holds a [`LimitError`](super::LimitError). Unless the writer has failed, all
    /// before [`decided`](MatchStream::decided) has been written, and the next call can go on.
    pub fn replace(&mut self, writer: impl Write, mut rep: impl Replacer) -> io::Result<u64> {
        let fixed = rep.no_expansion().map(Vec::from);
        self.stream.0.replace(&mut self.reader, writer, fixed, |_, captures, output| {
            rep.replace_append(captures, output);
        })
    }

    /// Calls `on_match` with the offset and the groups of each match, until the callback breaks.
    /// [`Regex::captures_stream`] is the short form.
    ///
    /// # Errors
    ///
    /// Any error of the reader but `Interrupted`. Past the stream's limit, the error holds a
    /// [`LimitError`](super::LimitError), as for [`replace`](Self::replace).
    pub fn captures(
        &mut self,
        mut on_match: impl FnMut(u64, &Captures<'_>) -> ControlFlow<()>,
    ) -> io::Result<()> {
        self.stream.0.each_match(&mut self.reader, |offset, _, captures| on_match(offset, captures))
    }
}

impl<R: Read> SetMatchReader<R> {
    /// Copies the input to `writer` with every match replaced, and returns the number of replacements.
    /// [`RegexSet::replace_stream`] is the short form.
    ///
    /// # Errors
    ///
    /// If the reader or the writer fails, or the stream is past its limit. [`MatchReader::replace`] has the
    /// details.
    pub fn replace(&mut self, writer: impl Write, mut rep: impl SetReplacer) -> io::Result<u64> {
        let fixed = rep.no_expansion().map(Vec::from);
        self.stream.0.replace(&mut self.reader, writer, fixed, |index, captures, output| {
            rep.replace_append(index, captures, output);
        })
    }

    /// Calls `on_match` with the offset, the index of the pattern and the groups of each match, until the
    /// callback breaks. [`RegexSet::captures_stream`] is the short form.
    ///
    /// # Errors
    ///
    /// If the reader fails, or the stream is past its limit. [`MatchReader::captures`] has the details.
    pub fn captures(
        &mut self,
        on_match: impl FnMut(u64, usize, &Captures<'_>) -> ControlFlow<()>,
    ) -> io::Result<()> {
        self.stream.0.each_match(&mut self.reader, on_match)
    }
}

impl<M: Matches> MatchBuffer<M> {
    /// Reads one chunk, or finishes the stream at the reader's end. Returns `false` if the stream was already
    /// finished, so that there is nothing new to give out.
    fn read(&mut self, reader: &mut impl Read) -> io::Result<bool> {
        if self.is_finished {
            return Ok(false);
        }
        self.check_limit().map_err(|error| io::Error::new(ErrorKind::InvalidData, error))?;
        let room = self.reserve(CHUNK);
        match retry(|| reader.read(room))? {
            0 => self.finish(),
            len => self.commit(len),
        }
        Ok(true)
    }

    /// Copies `reader` to `writer`, and returns the number of matches. Each match is replaced by the `fixed`
    /// text if there is one, and otherwise by what `append` adds to the output.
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
            let Step { text, found } = self.advance(groups);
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
                (Some(found), None) => append(found.index, &self.captures(found), &mut output),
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

    /// Calls `on_match` with the offset, the index of the pattern and the groups of each match, until it
    /// breaks.
    fn each_match(
        &mut self,
        mut reader: impl Read,
        mut on_match: impl FnMut(u64, usize, &Captures<'_>) -> ControlFlow<()>,
    ) -> io::Result<()> {
        loop {
            let goes_on = match self.advance(Groups::Wanted).found {
                Some(found) => {
                    let index = found.index;
                    let offset = self.offset(&found);
                    let captures = self.captures(found);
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
