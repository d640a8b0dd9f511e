//! The error messages for syntax that is not supported, is mistaken, or could mean two things.

/// A fault, and what to write instead.
#[derive(Clone, Copy)]
pub struct Refusal {
    pub fault: &'static str,
    pub help: &'static str,
}

// Not supported.

pub const BACK_REFERENCE: Refusal = Refusal {
    fault: "back-references are not supported",
    help: "capture both parts and compare them in Rust",
};
pub const RECURSION: Refusal = Refusal {
    fault: "recursion and calls of groups are not supported",
    help: "write the group out, or define it in `fragments` and write `%{name}`; for nesting without a limit, count in Rust",
};
pub const CONDITIONAL: Refusal = Refusal {
    fault: "conditionals are not supported",
    help: "write each case as a branch, with a look-around for its condition",
};
pub const BRANCH_RESET: Refusal = Refusal {
    fault: "branch resets are not supported",
    help: "write `(?:`, and give the groups of each branch the same names",
};
pub const ABSENT_GROUP: Refusal = Refusal {
    fault: "the absent operator is not supported",
    help: "for text that does not hold `x`, write `(?:(?!x).)*`",
};
pub const VERB: Refusal = Refusal {
    fault: "verbs such as `(*SKIP)` are not supported",
    help: "match what is to be skipped in a branch of its own, and capture the rest",
};
pub const OCTAL: Refusal = Refusal {
    fault: "octal escapes are not supported",
    help: r"write the code in hex, as in `\x00`",
};
pub const BACK_REFERENCE_OR_OCTAL: Refusal = Refusal {
    fault: "back-references and octal escapes are not supported",
    help: r"for a character, write its code in hex, as in `\x41`; for a group's text, capture both parts and compare them in Rust",
};
pub const CONTROL: Refusal = Refusal {
    fault: "escapes for control and meta characters are not supported",
    help: r"write the code in hex, as in `\x01`",
};
pub const KEEP: Refusal =
    Refusal { fault: r"`\K` is not supported", help: "capture what follows it" };
pub const LAST_END: Refusal = Refusal {
    fault: r"`\G` is not supported",
    help: "check in Rust that each match starts where the last one ended",
};
pub const QUOTE: Refusal =
    Refusal { fault: r"`\Q` is not supported", help: "put a backslash before each sign" };
pub const GRAPHEME: Refusal = Refusal {
    fault: r"`\X` is not supported",
    help: r"for a letter with its marks, write `\P{M}\p{M}*`",
};
pub const INLINE_DEFINITION: Refusal = Refusal {
    fault: "a definition inside a reference is not supported",
    help: "define the name on a line of the library, or write a group such as `(?<field>[0-9]+)`",
};

// Mistakes.

pub const MALFORMED_REFERENCE: Refusal = Refusal {
    fault: "this is no reference to a fragment",
    help: r"write `%{NAME}` or `%{NAME:field}`, or `%\{` for the text",
};
pub const NO_LIBRARY: Refusal = Refusal {
    fault: "this looks like a reference to a fragment, but there are no definitions",
    help: r"give them as `grok = include_str!(...)` or `fragments = ...`, or write `%\{` for the text",
};
pub const BARE_BRACE: Refusal = Refusal {
    fault: "this `{` opens no count",
    help: r"write `\{` for the character, or a count such as `{2}`, `{2,}` or `{2,4}`",
};
pub const UNCLOSED_OUTER_CLASS: Refusal = Refusal {
    fault: "unclosed character class: the `[` inside it opens another",
    help: r"write `\[` for the character, or close both classes",
};
pub const BRACKET_FIRST: Refusal = Refusal {
    fault: "unclosed character class: a `]` that comes first is a character",
    help: r"for JavaScript's `[^]` write `(?s:.)`, and for a pair of brackets `\[\]`",
};
pub const RANGE_OF_CLASS: Refusal = Refusal {
    fault: "a range cannot start or end with a class",
    help: r"for the character, write `\-`",
};
pub const SIGN_IN_NAME: Refusal = Refusal {
    fault: "invalid capture group character",
    help: "write letters, digits and `_`; for a pattern from Logstash, give `grok`",
};

// Read otherwise by other engines.

pub const HEX_OR_BLANK: Refusal = Refusal {
    fault: r"`\h` is a blank in PCRE2, and a hex digit in fancy-regex and Ruby",
    help: r"write `[\t\p{Zs}]` for a blank, or `[0-9A-Fa-f]` for a hex digit",
};
pub const NOT_HEX_OR_BLANK: Refusal = Refusal {
    fault: r"`\H` is anything but a blank in PCRE2, and anything but a hex digit in fancy-regex and Ruby",
    help: r"write `[^\t\p{Zs}]` for the first, or `[^0-9A-Fa-f]` for the second",
};
pub const EDGE_OR_ANGLE: Refusal = Refusal {
    fault: "this is the edge of a word in regex, which does not take this pattern, and a character in PCRE2",
    help: r"drop the backslash for the character, or write `\b{start}` or `\b{end}` for the edge",
};
pub const TAB_OR_LINE_END: Refusal = Refusal {
    fault: r"`\v` is a vertical tab in regex, which does not take this pattern, and any line end in PCRE2",
    help: r"write `\x0B` for the tab, or `[\n\x0B\f\r\x{85}\x{2028}\x{2029}]` for a line end",
};
pub const OPERATOR_OR_MEMBERS: Refusal = Refusal {
    fault: "this joins two classes in regex, which does not take this pattern, and is two characters in PCRE2",
    help: "put a class in brackets on each side to join them, or a backslash before each character",
};
pub const END_IN_PYTHON: Refusal = Refusal {
    fault: r"`\Z` is the very end in Python, whose `(?P<` this pattern has, and may stand before a last line end in PCRE2",
    help: r"write `\z` for Python's meaning, or `(?=\n?\z)` for PCRE2's",
};
pub const UNKNOWN_POSIX_CLASS: Refusal = Refusal {
    fault: "there is no POSIX class of this name",
    help: r"write one such as `[:alpha:]` or `[:digit:]`, or `\[:` for those characters",
};
pub const NO_BOUNDS: Refusal = Refusal {
    fault: "`{,}` is text in PCRE2, and a repeat in fancy-regex",
    help: r"write `\{,}` for the text, or `*` for the repeat",
};
pub const SPACE_IN_COUNT: Refusal = Refusal {
    fault: "with a space in it, this is a count in regex, and text in fancy-regex and in PCRE2 before 10.43",
    help: r"remove the space for the count, or write `\{` for the text",
};
pub const SPACE_IN_CLASS: Refusal = Refusal {
    fault: "under `(?x)`, white space in a class is ignored by regex, and a member in PCRE2 and fancy-regex",
    help: r"remove it, or write an escape such as `\x20` for the member",
};
pub const HASH_IN_CLASS: Refusal = Refusal {
    fault: "under `(?x)`, a `#` in a class starts a comment in regex, and is a member in PCRE2 and fancy-regex",
    help: r"write `\#` for the member, or move the comment out of the class",
};
pub const UNUSUAL_SPACE: Refusal = Refusal {
    fault: "under `(?x)`, this space is ignored by regex, and a character in PCRE2 and fancy-regex",
    help: r"remove it, or write an escape such as `\x{A0}` for the character",
};
pub const DISTANT_LAZY_SIGN: Refusal = Refusal {
    fault: "after a space, this `?` makes the repeat optional in regex, and lazy in PCRE2 and fancy-regex",
    help: "remove the space for a lazy repeat, or write `(?:...)?` for an optional one",
};
pub const LAZY_AND_POSSESSIVE: Refusal = Refusal {
    fault: "after a lazy repeat, this `+` repeats it in regex, and makes it possessive in fancy-regex",
    help: "write `(?>...)` around the repeat to make it possessive, or `(?:...)+` to repeat it",
};
pub const CRLF_OR_RECURSION: Refusal = Refusal {
    fault: "recursion is not supported, and `(?R)` here would be the flag for CRLF",
    help: "for the flag, write `(?R:...)` or put it first; for nesting without a limit, count in Rust",
};

// In a fragment, which could have been written for grok.

/// A second line of help, for an error that `grok` in place of `fragments` would avoid.
pub const OR_GROK: &str = "for a library from Logstash, give `grok` in place of `fragments`";

pub const MULTI_LINE_IN_FRAGMENT: Refusal = Refusal {
    fault: "in a fragment, the flag `m` could be for `^` and `$` as in regex, or for `.` as in grok",
    help: r"write `(?<![^\n])` and `(?![^\n])` for the ends of a line, or `(?s)` to let `.` match a line end",
};
pub const ANGLE_IN_FRAGMENT: Refusal = Refusal {
    fault: "in a fragment, this could be the edge of a word as in regex, or a character as in grok",
    help: r"write `\b{start}` and `\b{end}` for the edges, or `<` and `>` for the characters",
};

// In grok's dialect.

pub const RUBY_FLAG: Refusal = Refusal {
    fault: "this flag is not supported with `grok`",
    help: "the flags are `i`, `x` and `m`; Logstash starts with `m` on, which lets `.` match a line end",
};
pub const HIDDEN_REFERENCE: Refusal = Refusal {
    fault: "a reference cannot stand inside a class or after a backslash",
    help: r"write `\[` for a bracket around a reference, or `%\{` for the text",
};
pub const RUBY_HEX: Refusal = Refusal {
    fault: r"with `grok`, each `\x` is a byte of one or two hex digits, and the bytes must be UTF-8",
    help: r"for a character, write `\u00E9` or `\u{1F600}`",
};
pub const RUBY_CODE_POINT: Refusal = Refusal {
    fault: "this is not the code of one character",
    help: r"write each character as in `\u00E9` or `\u{1F600}`",
};
pub const RUBY_PROPERTY: Refusal = Refusal {
    fault: r"with `grok`, the name of a property stands in braces",
    help: r"write `\p{L}` for the class, or drop the backslash for the letter",
};
