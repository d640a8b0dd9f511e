//! One trait for the calls that are timed on ofa and on `regex`, for `&str` and for bytes.

use std::borrow::Cow;

use ofa_bench::tally::{Spans, passing};
use ofa_bench::{all_spans, match_spans};

pub(crate) trait Searcher {
    /// `is_match` on each line.
    fn test_each(&self, lines: &[String]) -> Spans;
    /// `captures` on each line.
    fn capture_each(&self, lines: &[String]) -> Spans;
    /// `find_iter`.
    fn spans(&self, text: &str) -> Spans;
    /// `captures_iter`.
    fn all_groups(&self, text: &str) -> Spans;
    /// `replace_all`.
    fn rewrite<'t>(&self, text: &'t str, template: &str) -> Cow<'t, [u8]>;
}

macro_rules! searcher {
    ($regex:ty, $view:path) => {
        impl Searcher for $regex {
            fn test_each(&self, lines: &[String]) -> Spans {
                passing(lines, |line| self.is_match($view(line)))
            }

            fn capture_each(&self, lines: &[String]) -> Spans {
                all_spans!(lines.iter().filter_map(|line| self.captures($view(line))))
            }

            fn spans(&self, text: &str) -> Spans {
                match_spans!(self, $view(text))
            }

            fn all_groups(&self, text: &str) -> Spans {
                all_spans!(self.captures_iter($view(text)))
            }

            fn rewrite<'t>(&self, text: &'t str, template: &str) -> Cow<'t, [u8]> {
                match self.replace_all($view(text), $view(template)) {
                    Cow::Borrowed(same) => Cow::Borrowed(same.as_ref()),
                    Cow::Owned(changed) => Cow::Owned(changed.into()),
                }
            }
        }
    };
}

searcher!(ofa::Regex, std::convert::identity::<&str>);
searcher!(ofa::bytes::Regex, str::as_bytes);
searcher!(regex::Regex, std::convert::identity::<&str>);
searcher!(regex::bytes::Regex, str::as_bytes);
