//! Checks a `bool` field that says whether its group took part.
//!
//! Such a field is `true` whatever the group's text is. That suits `(-v)?`, but not `(true|false)?`. So the
//! field is refused where the text could itself say no. The tests for that are heuristics.
//!
//! A *spelling* is a text that a group can take, with `Outline::OPEN` for each part that has too many texts
//! to list.

use ofa_core::Outline;

/// Texts that say no, and that a wide class such as `\w+` or `\d` can take.
const NEGATIVE_VALUES: [&str; 11] =
    ["false", "False", "FALSE", "no", "No", "NO", "off", "Off", "OFF", "0", "[ ]"];
/// What may stand between a name and its value.
const SEPARATORS: [&str; 6] = ["", ":", ": ", " ", ",", "\t"];

/// `Outline::can_take` only takes texts that are shorter than this.
const TEXT_LIMIT: usize = 64;

/// Why a `bool` would mislead.
struct Objection {
    /// The texts for which the field would be `true`, as a part of a message.
    texts: String,
    remedy: &'static str,
}

impl Objection {
    /// An objection to a group whose text is a value, which a function has to read.
    fn needs_function(texts: impl Into<String>) -> Self {
        let remedy =
            "for the value of the text, make it an `Option<bool>` and give a function as `with`";
        Self { texts: texts.into(), remedy }
    }
}

/// Checks a `bool` with these groups, which a match can lack. The error is the field's fault.
pub fn check(outline: &Outline, groups: &[usize]) -> Result<(), String> {
    let Some(Objection { texts, remedy }) = objection(outline, groups) else { return Ok(()) };
    Err(format!(
        "would say whether its group took part, and so be `true` for {texts}\n\
         help: {remedy}; for whether there is any, make it an `Option<String>`"
    ))
}

/// The first sign that the text of these groups could say no.
fn objection(outline: &Outline, groups: &[usize]) -> Option<Objection> {
    let can_take = |text: &str| {
        text.is_ascii()
            && text.len() < TEXT_LIMIT
            && groups.iter().any(|&group| outline.can_take(group, text))
    };
    let mut spellings: Vec<_> = groups.iter().flat_map(|&group| outline.spellings(group)).collect();
    spellings.dedup();

    if can_take("false") {
        let remedy =
            "for the value of the text, make it an `Option<bool>` or write `#[ofa(default)]` on it";
        return Some(Objection { texts: "the text `false`".to_owned(), remedy });
    }
    if let Some(text) = negative_text(can_take) {
        return Some(Objection::needs_function(format!("the text `{}`", text.escape_debug())));
    }
    if groups.iter().any(|&group| outline.is_sometimes_empty(group)) {
        let remedy = "make the group itself optional, as in `(-)?`, and not its contents";
        return Some(Objection { texts: "an empty text".to_owned(), remedy });
    }
    if spellings.iter().any(|it| it.contains(&format!("={}", Outline::OPEN))) {
        return Some(Objection::needs_function("any value after its `=`"));
    }
    let can_end_negatively =
        |&group: &usize| NEGATIVE_VALUES.iter().any(|no| outline.can_end_with(group, no));
    if spellings.iter().any(|it| names_a_value(it)) && groups.iter().any(can_end_negatively) {
        return Some(Objection::needs_function("any value after its name"));
    }
    if let [first, second, ..] = &spellings[..]
        && is_list_of_values(&spellings)
    {
        // The spellings are in lower case, which the group may not take.
        let shown = |text: &str| {
            let upper = text.to_uppercase();
            let text = if can_take(text) || !can_take(&upper) { text } else { &upper };
            text.escape_debug().to_string()
        };
        let texts = format!("`{}` as for `{}`", shown(first), shown(second));
        return Some(Objection::needs_function(texts));
    }
    if groups.iter().any(|&group| outline.has_part_for(group, "false"))
        || spellings.iter().any(|it| sets_a_negative_value(it))
    {
        return Some(Objection::needs_function("a text that has `false` or `=0` in it"));
    }
    None
}

/// A text that says no, alone or after a separator, if the groups can take one.
fn negative_text(can_take: impl Fn(&str) -> bool) -> Option<String> {
    // One letter is only an answer if the group takes the other answer too.
    if let Some([_, no]) =
        [["y", "n"], ["Y", "N"]].into_iter().find(|pair| pair.iter().all(|it| can_take(it)))
    {
        return Some(no.to_owned());
    }
    SEPARATORS.into_iter().find_map(|separator| {
        // After a separator, a longer number is mostly a port or a count.
        let is_count = !separator.is_empty() && can_take(&format!("{separator}10"));
        let values = NEGATIVE_VALUES.into_iter().filter(|&no| no != "0" || !is_count);
        values.map(|no| format!("{separator}{no}")).find(|text| can_take(text))
    })
}

/// Whether a spelling ends in a name and then an open part, as that of `--tls \w+` does.
fn names_a_value(spelling: &str) -> bool {
    let name = spelling.strip_suffix(Outline::OPEN).map(|name| name.trim_end_matches(':'));
    name.is_some_and(|name| name.ends_with(char::is_alphabetic))
}

/// Whether a spelling gives any name a value that says no, as one of `\w+=[01]` does.
fn sets_a_negative_value(spelling: &str) -> bool {
    let value = spelling.rsplit_once(['=', ':']).filter(|(name, _)| name.contains(Outline::OPEN));
    value.is_some_and(|(_, value)| NEGATIVE_VALUES.contains(&value.trim_matches(['"', ';', ','])))
}

/// Whether the spellings are a few fixed texts that each mean something else, unlike `-v` and `--verbose`.
fn is_list_of_values(spellings: &[String]) -> bool {
    // Two long options may be opposites, as `--with` and `--without` are.
    let are_synonyms = match spellings {
        [long, short] => are_one_option(short, long),
        _ => false,
    };
    !are_synonyms && !spellings.iter().any(|text| text.contains(Outline::OPEN))
}

/// Whether a short option and a long one mean the same.
///
/// The long one has to contain the letter of the short one. A long one that says no may be the opposite, as
/// in `-c|--no-color`. It only counts if the letter is the initial of its first word, and of no other.
fn are_one_option(short: &str, long: &str) -> bool {
    const NEGATIONS: [&str; 7] = ["no", "not", "non", "off", "false", "disable", "without"];
    let letter = short.strip_prefix('-').filter(|letter| letter.len() == 1);
    let Some((letter, name)) = letter.zip(long.strip_prefix("--")) else {
        return false;
    };
    let says_no = name.starts_with("no") || name.split('-').any(|word| NEGATIONS.contains(&word));
    let is_initial = name.starts_with(letter) && !name[1..].contains(&format!("-{letter}"));
    !name.contains(['=', ':']) && name.contains(letter) && (is_initial || !says_no)
}
