//! The patterns, by the kernel that they are there to reach.

pub const PATTERNS: &[&str] = &[
    // One literal: a comparison for each probe.
    "@",
    "é",
    "benjamin",
    "GATTACAGATTACA",
    "a literal that has more bytes than a filter has probes",
    // Folded literals: one shuffle.
    "(?i)franklin",
    "(?i)köln",
    // Classes: two shuffles.
    "[#%&~§]",
    "([0-9]{4})-([0-9]{2})",
    "[A-Z][0-9a-f]{3}[!-/:-@]",
    "[a-q][^u-z]{5}[a-m]",
    r"\p{Greek}{3}",
    // Buckets: a few words at once.
    "benjamin|franklin",
    "Sherlock|Holmes|Watson|Irene|Adler",
    "(?i)select|insert|update|delete",
    "Шерлок|Холмс|Ватсон",
    // Many words: they share buckets, or are found by hashing.
    "January|February|March|April|June|July|August|September|October|November",
    "one|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve|thirteen|fourteen|fifteen",
    "(?:al|be|ga|de|ep|ze|th|io|ka)(?:pha|ta|mma|lta|silon|eta|ppa|mbda|cron)",
    // A filter on a part that does not come first.
    r"(?-u)(\w+)@(\w+)\.org",
    r"(?-u:\b)[a-z]+ing(?-u:\b)",
    "benj.*min",
    // Bit streams.
    "[a-z]{8}",
    "(?:a|b)*(?:abb)+",
    "[ACG]T+[AC]{2,4}G",
    // Long runs.
    r#"(?-u)"([^"]*)""#,
    "//([^\n]*)",
    "(?-u)key=([^&]+)(&*)",
    "(?-u)<([^>]{0,600})>[^<]{300}",
];

pub const SETS: &[&[&str]] = &[
    &["GAATTC", "GGATCC", "TT[AC]GA"],
    &["benjamin", "(?i)franklin", "[0-9]{4}-[0-9]{2}", "jam"],
    &["GET /admin", "password=[^&]+", r"\.\./", "(?i)union +select", "<script[^>]*>"],
    &["[a-z]{8}", "[ab]*abb", "Холмс"],
];
