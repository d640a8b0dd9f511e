//! The macros that users call. Each passes `$crate` on, so the crate may have any name.

/// Compiles a pattern for `&str` into a [`&'static Regex`](crate::Regex).
///
/// The pattern has the syntax of the `regex` crate, with look-around and atomic groups, and one that is bad or
/// could mean two things is a compile error. It is a string literal, `include_str!("file")`, or `concat!` of those, other literals and
/// `stringify!`.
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
/// Options follow the pattern. Only the first two change a result.
///
/// | Option | Meaning |
/// |---|---|
/// | `fragments = "..."` | A name and a pattern on each line, for which `%{NAME}` and `%{NAME:field}` stand |
/// | `grok = "..."` | The same for a library from Logstash. The pattern too then means what it does there |
/// | `lookahead = N` | Each state looks at most `N` bytes ahead, from 1 to 64. Without it, ofa chooses for each state |
/// | `budget = N` | Most states in one automaton. A search that needs more runs on slower engines |
/// | `cache = N` | Those engines get `N` bytes of static memory to themselves, in place of a shared cache |
/// | `simd = false` | The scalar machine alone, with no vector code in front |
#[macro_export]
macro_rules! ofa {
    ($($arguments:tt)*) => { $crate::__private::compile!(($crate) text $($arguments)*) };
}

/// Compiles patterns for `&str` into a [`&'static RegexSet`](crate::RegexSet).
///
/// `lines = include_str!("file")` stands for a pattern from each line that is not blank or a comment. The
/// options of [`ofa!`](crate::ofa) may follow the patterns.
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
/// It takes what [`ofa!`](crate::ofa) takes.
#[doc(hidden)]
#[macro_export]
macro_rules! __ofa_bytes {
    ($($arguments:tt)*) => { $crate::__private::compile!(($crate) bytes $($arguments)*) };
}

/// Compiles patterns for `&[u8]` into a [`&'static RegexSet`](crate::bytes::RegexSet).
///
/// It takes what [`set!`](crate::set) takes.
#[doc(hidden)]
#[macro_export]
macro_rules! __ofa_bytes_set {
    ($($arguments:tt)*) => { $crate::__private::compile_set!(($crate) bytes $($arguments)*) };
}

/// As [`ofa!`](crate::ofa), but gives a plain [`&'static Regex`](crate::Regex), as the macro of
/// the `regex` crate does.
///
/// All its calls have one type, so they fit the arms of an `if` or the entries of a table. Only
/// [`groups`](crate::Regex::groups) and `groups_iter` need `ofa!`.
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

/// As [`bytes::ofa!`](crate::bytes::ofa), but gives a plain [`&'static Regex`](crate::bytes::Regex).
///
/// See [`regex!`](crate::regex).
#[doc(hidden)]
#[macro_export]
macro_rules! __ofa_bytes_regex {
    ($($arguments:tt)*) => {{
        const REGEX: &$crate::bytes::Regex =
            $crate::__private::compile!(($crate) bytes $($arguments)*);
        REGEX
    }};
}

/// Whether a pattern matches somewhere in a `&str`. It also works in a `const` and in a `const fn`.
///
/// It expands to the table of one DFA, and to nothing else. `budget`, and `fragments` or `grok`, may follow the text.
/// For long input at run time, [`regex!`](crate::regex) is faster.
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
    // As one token, a literal keeps its own place for errors.
    ($pattern:tt, $text:expr $(, $($options:tt)*)?) => {
        $crate::__private::check!(($crate) text $pattern $(, $($options)*)?).is_match($crate::__private::str::as_bytes($text))
    };
    ($pattern:expr, $text:expr $(, $($options:tt)*)?) => {
        $crate::__private::check!(($crate) text $pattern $(, $($options)*)?).is_match($crate::__private::str::as_bytes($text))
    };
}

/// Whether a pattern matches somewhere in a `&[u8]`. It also works in a `const` and in a `const fn`.
///
/// See [`is_match!`](crate::is_match).
#[doc(hidden)]
#[macro_export]
macro_rules! __ofa_bytes_is_match {
    // As one token, a literal keeps its own place for errors.
    ($pattern:tt, $bytes:expr $(, $($options:tt)*)?) => {
        $crate::__private::check!(($crate) bytes $pattern $(, $($options)*)?).is_match($bytes)
    };
    ($pattern:expr, $bytes:expr $(, $($options:tt)*)?) => {
        $crate::__private::check!(($crate) bytes $pattern $(, $($options)*)?).is_match($bytes)
    };
}
