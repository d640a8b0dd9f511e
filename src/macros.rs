//! The macros that users call.
//!
//! Each is a `macro_rules!` front for a procedural macro. It passes `$crate` on, so that the generated code
//! finds this crate under any name. The `__ofa_bytes*` macros are exported again by `bytes`, under their
//! short names.

/// Compiles a pattern for `&str` into a [`&'static Regex`](crate::Regex).
///
/// The pattern has the syntax of the `regex` crate, and may also use look-around and atomic groups. A pattern
/// that is invalid, or could mean two things, is a compile error.
///
/// Write the pattern as a string literal, as `include_str!("file")`, or as a `concat!` of those, other
/// literals and `stringify!`.
///
/// ```
/// use ofa::{Regex, ofa};
///
/// static WORD: &Regex = ofa!(r"\w+");
///
/// assert_eq!(WORD.find_iter("two words").count(), 2);
/// assert!(ofa!("benj.*min", lookahead = 4, simd = false).is_match("benjamin"));
/// ```
///
/// Options follow the pattern. Only `fragments` and `grok` change what matches.
///
/// | Option | Meaning |
/// |---|---|
/// | `fragments = "..."` | Defines a name and a pattern on each line. Use one as `%{NAME}` or `%{NAME:field}` |
/// | `grok = "..."` | Defines names by a grok library from Logstash. The pattern is then read as grok too |
/// | `lookahead = N` | Each state looks at most `N` bytes ahead, from 1 to 64. Without it, ofa chooses for each state |
/// | `budget = N` | The most states in one automaton. A search that needs more runs on slower engines |
/// | `cache = N` | The lazy DFA gets `N` bytes of static memory to itself, in place of a shared cache |
/// | `simd = false` | Runs the scalar automaton alone, with no vector code in front of it |
#[macro_export]
macro_rules! ofa {
    ($($arguments:tt)*) => { $crate::__private::compile!(($crate) text $($arguments)*) };
}

/// Compiles patterns for `&str` into a [`&'static RegexSet`](crate::RegexSet).
///
/// In place of a pattern, `lines = include_str!("file")` adds one pattern for each line of the file that is
/// not blank or a comment. The options of [`ofa!`](crate::ofa) may follow the patterns.
///
/// ```
/// static RULES: &ofa::RegexSet = ofa::set!["GET /admin", r"\bpassword="];
///
/// assert!(RULES.matches("GET /?password=x").iter().eq([1]));
/// ```
#[macro_export]
macro_rules! set {
    ($($arguments:tt)*) => { $crate::__private::compile_set!(($crate) text $($arguments)*) };
}

/// Compiles a pattern for `&[u8]` into a [`&'static Regex`](crate::bytes::Regex).
///
/// The pattern and the options are written as for [`ofa!`](crate::ofa).
#[doc(hidden)]
#[macro_export]
macro_rules! __ofa_bytes {
    ($($arguments:tt)*) => { $crate::__private::compile!(($crate) bytes $($arguments)*) };
}

/// Compiles patterns for `&[u8]` into a [`&'static RegexSet`](crate::bytes::RegexSet).
///
/// The patterns and the options are written as for [`set!`](crate::set).
#[doc(hidden)]
#[macro_export]
macro_rules! __ofa_bytes_set {
    ($($arguments:tt)*) => { $crate::__private::compile_set!(($crate) bytes $($arguments)*) };
}

/// Compiles a pattern for `&str` into a plain [`&'static Regex`](crate::Regex), as the macro of the `regex`
/// crate does.
///
/// The arguments are those of [`ofa!`](crate::ofa). But every call of `regex!` has the same type, so several
/// fit the arms of an `if` or the entries of a table. Only [`groups`](crate::Regex::groups) and `groups_iter`
/// need `ofa!`.
///
/// ```
/// use ofa::regex;
///
/// let kinds = [("number", regex!(r"^\d+$")), ("word", regex!(r"^\w+$"))];
///
/// assert_eq!(kinds.iter().find(|kind| kind.1.is_match("a1")).unwrap().0, "word");
/// ```
#[macro_export]
macro_rules! regex {
    ($($arguments:tt)*) => {{
        const REGEX: &$crate::Regex = $crate::__private::compile!(($crate) text $($arguments)*);
        REGEX
    }};
}

/// Compiles a pattern for `&[u8]` into a plain [`&'static Regex`](crate::bytes::Regex).
///
/// The arguments are those of [`bytes::ofa!`](crate::bytes::ofa), but every call has the same type. See
/// [`regex!`](crate::regex) for an example.
#[doc(hidden)]
#[macro_export]
macro_rules! __ofa_bytes_regex {
    ($($arguments:tt)*) => {{
        const REGEX: &$crate::bytes::Regex =
            $crate::__private::compile!(($crate) bytes $($arguments)*);
        REGEX
    }};
}

/// Tests whether a pattern matches somewhere in a `&str`, even in a `const` or a `const fn`.
///
/// The macro expands to the table of one DFA, and to nothing else. The options `budget`, and `fragments` or
/// `grok`, may follow the text. For long input at run time, [`regex!`](crate::regex) is faster.
///
/// ```
/// const fn sku(text: &'static str) -> &'static str {
///     assert!(ofa::is_match!(r"^[A-Z]{3}-[0-9]{4}$", text));
///     text
/// }
///
/// const DEFAULT: &str = sku("ABC-1234"); // A typo here is a compile error.
/// ```
#[macro_export]
macro_rules! is_match {
    // A literal is matched as `tt`, so that it keeps its own span for errors.
    ($pattern:tt, $text:expr $(, $($options:tt)*)?) => {
        $crate::__private::check!(($crate) text $pattern $(, $($options)*)?).is_match($crate::__private::str::as_bytes($text))
    };
    ($pattern:expr, $text:expr $(, $($options:tt)*)?) => {
        $crate::__private::check!(($crate) text $pattern $(, $($options)*)?).is_match($crate::__private::str::as_bytes($text))
    };
}

/// Tests whether a pattern matches somewhere in a `&[u8]`, even in a `const` or a `const fn`.
///
/// See [`is_match!`](crate::is_match) for the options and an example.
#[doc(hidden)]
#[macro_export]
macro_rules! __ofa_bytes_is_match {
    // A literal is matched as `tt`, so that it keeps its own span for errors.
    ($pattern:tt, $bytes:expr $(, $($options:tt)*)?) => {
        $crate::__private::check!(($crate) bytes $pattern $(, $($options)*)?).is_match($bytes)
    };
    ($pattern:expr, $bytes:expr $(, $($options:tt)*)?) => {
        $crate::__private::check!(($crate) bytes $pattern $(, $($options)*)?).is_match($bytes)
    };
}
