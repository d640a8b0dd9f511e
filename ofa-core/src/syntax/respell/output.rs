//! The new text, and the way back to the old.

use std::ops::Range;

use ofa_format::nfa::{Toward, Wanted};

use super::reader::Place;
use crate::base::error::Error;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Around(Toward, Wanted),
    Atomic,
}

/// The start of a group that regex-syntax lacks.
#[derive(Clone, Debug)]
pub struct Opener {
    pub kind: Kind,
    /// Where it is in the new text.
    pub span: Range<usize>,
    /// What was written for it, and where in the pattern that or its fragment stands.
    #[cfg_attr(not(feature = "inspect"), allow(dead_code))]
    pub written: String,
    pub in_pattern: Range<usize>,
}

pub struct Respelt<'a> {
    pub text: String,
    /// In their order.
    pub openers: Vec<Opener>,
    /// The name of each group, from group 1 on.
    pub names: Vec<Option<String>>,
    /// Each `a+` of the pattern that has a `+` after it, which only repeats it.
    #[cfg_attr(not(feature = "inspect"), allow(dead_code))]
    pub repeated_repeats: Vec<Range<usize>>,
    /// Where each piece of the text starts, and what was written for it.
    pieces: Vec<(usize, Place<'a>)>,
    pattern: &'a str,
}

impl Kind {
    pub const ALL: [(&str, Self); 5] = [
        ("(?=", Self::Around(Toward::Ahead, Wanted::Match)),
        ("(?!", Self::Around(Toward::Ahead, Wanted::NoMatch)),
        ("(?<=", Self::Around(Toward::Behind, Wanted::Match)),
        ("(?<!", Self::Around(Toward::Behind, Wanted::NoMatch)),
        ("(?>", Self::Atomic),
    ];

    fn spelling(self) -> &'static str {
        Self::ALL.iter().find(|it| it.1 == self).expect("each kind is listed").0
    }
}

impl<'a> Respelt<'a> {
    pub(super) fn new(pattern: &'a str) -> Self {
        Self {
            text: String::new(),
            openers: Vec::new(),
            names: Vec::new(),
            repeated_repeats: Vec::new(),
            pieces: Vec::new(),
            pattern,
        }
    }

    pub(super) fn push(&mut self, place: Place<'a>, text: &str) {
        self.pieces.push((self.text.len(), place));
        self.text += text;
    }

    pub(super) fn copy(&mut self, place: Place<'a>) {
        let text = place.as_str();
        self.push(place, text);
    }

    pub(super) fn open(&mut self, place: Place<'a>, kind: Kind) {
        self.insert(self.text.len(), place, Some(kind));
    }

    /// Puts all from `start` on in a group, which is plain unless it has a kind.
    pub(super) fn wrap(&mut self, start: usize, place: Place<'a>, kind: Option<Kind>) {
        self.insert(start, place.clone(), kind);
        self.push(place, ")");
    }

    fn insert(&mut self, at: usize, place: Place<'a>, kind: Option<Kind>) {
        let text = kind.map_or("(?:", Kind::spelling);
        self.text.insert_str(at, text);
        let opener = self.openers.partition_point(|it| it.span.start < at);
        for Opener { span, .. } in &mut self.openers[opener..] {
            *span = span.start + text.len()..span.end + text.len();
        }
        if let Some(kind) = kind {
            let (written, in_pattern) = (place.as_str().to_owned(), place.in_pattern());
            self.openers
                .insert(opener, Opener { kind, span: at..at + text.len(), written, in_pattern });
        }
        let piece = self.pieces.partition_point(|it| it.0 < at);
        self.pieces[piece..].iter_mut().for_each(|it| it.0 += text.len());
        self.pieces.insert(piece, (at, place));
    }

    /// Takes back all from `len` on, which has no group.
    pub(super) fn truncate(&mut self, len: usize) {
        self.text.truncate(len);
        self.pieces.truncate(self.pieces.partition_point(|it| it.0 < len));
    }

    pub fn error_at(&self, opener: &Opener, fault: &str, help: &str) -> Error {
        self.blame(Error::at(&self.text, opener.span.clone(), fault, Some(help)))
    }

    /// Moves an error about the new text to what was written.
    pub fn blame(&self, error: Error) -> Error {
        let Some((span, fault, help)) = error.fault() else { return error };
        let Some(mut place) = self.place(span.start, span.len()) else {
            return Error::at(self.pattern, 0..0, fault, help);
        };
        if let Some(last) = self.place(span.end.saturating_sub(1).max(span.start), 1)
            && last.within == place.within
        {
            place.span.end = last.span.end.max(place.span.end);
        }
        place.error(fault, help)
    }

    /// What was written for up to `len` bytes of the piece at `at`.
    fn place(&self, at: usize, len: usize) -> Option<Place<'a>> {
        let (start, place) =
            self.pieces.get(self.pieces.partition_point(|it| it.0 <= at).checked_sub(1)?)?;
        let Range { start: first, end } = place.span;
        let first = end.min(first + at - start);
        let is_copy = self.text[*start..].starts_with(place.as_str());
        Some(if is_copy {
            Place { span: first..end.min(first + len), ..*place }
        } else {
            place.clone()
        })
    }
}
