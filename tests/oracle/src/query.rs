//! Method calls and their results as plain data.

use std::fmt;
use std::ops::Range;

/// A method and its arguments, apart from the haystack. Most are named after the method.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "each variant is the method of the same name")]
pub enum Query {
    /// `captures_len`, `static_captures_len` and `capture_names`.
    Describe,
    IsMatch,
    IsMatchAt(usize),
    IsFullMatch,
    ShortestMatch,
    ShortestMatchAt(usize),
    Find,
    FindAt(usize),
    FindIter,
    /// `find_iter`: this many through `next`, and the rest through `fold`. Then its `count`.
    FindByFoldAfter(usize),
    Captures,
    CapturesAt(usize),
    CapturesIter,
    Split,
    SplitN(usize),
    Replace(&'static str),
    ReplaceAll(&'static str),
    ReplaceN(usize, &'static str),
    /// `end_positions`, through `next` alone.
    EndsByNext,
    /// `end_positions`: this many through `next`, and the rest through `fold`.
    EndsByFoldAfter(usize),
    /// `end_positions().count()`.
    EndCount,
    /// A stream that is fed chunks of these lengths, over and over.
    Stream(Vec<usize>),
    /// The same for a stream of matches, which gives what `CapturesIter` does.
    MatchStream(Vec<usize>),
    /// A set's `matches`.
    Matches,
    MatchesAt(usize),
    /// A set's `first` and `all_captures`. Each index is an item before its match, as in its other searches.
    First,
    AllCaptures,
    /// The first so many of `find_overlapping_iter`.
    Overlapping(usize),
    /// `captures_read_at`, into locations that another search has left.
    CapturesReadAt(usize),
}

impl Query {
    /// The offset at which the search starts.
    pub fn start(&self) -> usize {
        match *self {
            Self::IsMatchAt(start)
            | Self::ShortestMatchAt(start)
            | Self::FindAt(start)
            | Self::MatchesAt(start)
            | Self::CapturesReadAt(start)
            | Self::CapturesAt(start) => start,
            _ => 0,
        }
    }
}

/// A result: one item for a plain value, none for `None`, and any number for an iterator.
pub type Answer = Vec<Item>;

/// One value of an [`Answer`].
#[derive(Clone, PartialEq, Eq)]
pub enum Item {
    /// A yes or no.
    Flag(bool),
    /// A position, a count or an index.
    Number(usize),
    /// An end position and the index of the set's member that ends there.
    MemberEnd(usize, usize),
    /// The span of a match.
    Span(Range<usize>),
    /// The span of each group of a match.
    Groups(Vec<Option<Range<usize>>>),
    /// A piece of text.
    Text(Vec<u8>),
    /// The call panicked with this message.
    Panic(String),
}

impl Item {
    /// A piece of text or of bytes.
    pub fn text(text: &(impl AsRef<[u8]> + ?Sized)) -> Self {
        Self::Text(text.as_ref().to_vec())
    }
}

impl fmt::Debug for Item {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Flag(flag) => write!(f, "{flag}"),
            Self::Number(number) => write!(f, "{number}"),
            Self::MemberEnd(end, index) => write!(f, "({end}, {index})"),
            Self::Span(span) => write!(f, "{span:?}"),
            Self::Groups(groups) => write!(f, "{groups:?}"),
            Self::Text(text) => f.write_str(&quote(text)),
            Self::Panic(message) => write!(f, "panic: {message}"),
        }
    }
}

/// `text` as a Rust literal, cut short if it would flood the terminal.
pub fn quote(text: &[u8]) -> String {
    const SHOWN: usize = 600;
    if text.len() > SHOWN {
        return format!("{}.. ({} bytes)", quote(&text[..SHOWN]), text.len());
    }
    match str::from_utf8(text) {
        Ok(text) => format!("{text:?}"),
        Err(_) => format!("b\"{}\"", text.escape_ascii()),
    }
}

/// Answers a query with the method that `regex` and ofa both have under one name. It is a macro
/// because the four regex types share names and no trait.
#[macro_export]
macro_rules! answer_in_common {
    ($regex:expr, $query:expr, $haystack:expr, $Text:ty) => {{
        use $crate::{Item, Query};
        let (regex, haystack): (_, &$Text) = ($regex, $haystack);
        let template = <str as AsRef<$Text>>::as_ref;
        // An iterator that never ends must fail the test rather than exhaust memory.
        let most = haystack.len() + 4;
        let spans = |matches: Vec<_>| matches.into_iter().map(Item::Span).collect();
        let captures = match *$query {
            Query::Captures => Vec::from_iter(regex.captures(haystack)),
            Query::CapturesAt(start) => Vec::from_iter(regex.captures_at(haystack, start)),
            Query::CapturesIter => regex.captures_iter(haystack).take(most).collect(),
            _ => Vec::new(),
        };
        match *$query {
            Query::Describe => {
                let counts = [regex.captures_len()].into_iter().chain(regex.static_captures_len());
                let names = regex.capture_names().map(|name| Item::text(name.unwrap_or("")));
                counts.map(Item::Number).chain(names).collect()
            }
            Query::Find => spans(regex.find(haystack).iter().map(|m| m.range()).collect()),
            Query::FindAt(start) => {
                spans(regex.find_at(haystack, start).iter().map(|m| m.range()).collect())
            }
            Query::FindIter => {
                spans(regex.find_iter(haystack).take(most).map(|m| m.range()).collect())
            }
            Query::FindByFoldAfter(count) => {
                let mut matches = regex.find_iter(haystack);
                let mut found: Vec<_> =
                    matches.by_ref().take(count).map(|m| Item::Span(m.range())).collect();
                matches.for_each(|m| {
                    assert!(found.len() < most, "more matches than the input has room for");
                    found.push(Item::Span(m.range()));
                });
                found.push(Item::Number(regex.find_iter(haystack).count()));
                found
            }
            Query::Captures | Query::CapturesAt(_) | Query::CapturesIter => captures
                .iter()
                .map(|groups| Item::Groups(groups.iter().map(|m| Some(m?.range())).collect()))
                .collect(),
            Query::CapturesReadAt(start) => {
                let mut locations = regex.capture_locations();
                _ = regex.captures_read(&mut locations, haystack);
                let found = regex.captures_read_at(&mut locations, haystack, start);
                let groups = (0..locations.len()).map(|i| locations.get(i).map(|it| it.0..it.1));
                Vec::from_iter(found.map(|_| Item::Groups(groups.collect())))
            }
            Query::Split => regex.split(haystack).take(most).map(Item::text).collect(),
            Query::SplitN(n) => regex.splitn(haystack, n).take(most).map(Item::text).collect(),
            Query::Replace(with) => vec![Item::text(&*regex.replace(haystack, template(with)))],
            Query::ReplaceAll(with) => {
                vec![Item::text(&*regex.replace_all(haystack, template(with)))]
            }
            Query::ReplaceN(n, with) => {
                vec![Item::text(&*regex.replacen(haystack, n, template(with)))]
            }
            ref query => panic!("a regex cannot answer {query:?}"),
        }
    }};
}

/// The haystack of a text regex.
pub fn as_text(haystack: &[u8]) -> &str {
    str::from_utf8(haystack).expect("a text regex is given UTF-8")
}
