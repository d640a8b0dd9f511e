//! A `bool` says whether its group took part. That is refused where the group's text could say no.

use ofa_core::Outline;

/// Texts that say no, and that an open class such as `\w+` or `\d` can take.
const DENIALS: [&str; 11] =
    ["false", "False", "FALSE", "no", "No", "NO", "off", "Off", "OFF", "0", "[ ]"];
/// What may stand between a name and its value.
const SEPARATORS: [&str; 6] = ["", ":", ": ", " ", ",", "\t"];

/// Checks a `bool` with these groups, which a match can lack. An error goes on from the field's name.
pub fn check(outline: &Outline, groups: &[usize]) -> Result<(), String> {
    const WITH: &str =
        "for the value of the text, make it an `Option<bool>` and give a function as `with`";
    let can_take = |text: &str| {
        text.is_ascii()
            && text.len() < 64
            && groups.iter().any(|&group| outline.can_take(group, text))
    };
    let mut spellings: Vec<_> = groups.iter().flat_map(|&group| outline.spellings(group)).collect();
    spellings.dedup();
    let (texts, remedy) = if can_take("false") {
        let remedy =
            "for the value of the text, make it an `Option<bool>` or write `#[ofa(default)]` on it";
        ("the text `false`".to_owned(), remedy)
    } else if let Some(text) = denial(can_take) {
        (format!("the text `{}`", text.escape_debug()), WITH)
    } else if groups.iter().any(|&group| outline.is_sometimes_empty(group)) {
        let remedy = "make the group itself optional, as in `(-)?`, and not its contents";
        ("an empty text".to_owned(), remedy)
    } else if spellings.iter().any(|it| it.contains(&format!("={}", Outline::OPEN))) {
        ("any value after its `=`".to_owned(), WITH)
    } else if spellings.iter().any(|it| names_a_value(it))
        && groups.iter().any(|&group| DENIALS.iter().any(|no| outline.can_end_with(group, no)))
    {
        ("any value after its name".to_owned(), WITH)
    } else if let [first, second, ..] = &spellings[..]
        && is_list_of_values(&spellings)
    {
        // The spellings are in small letters, which the group may not take.
        let shown = |text: &str| {
            if can_take(text) || !can_take(&text.to_uppercase()) {
                text.to_owned()
            } else {
                text.to_uppercase()
            }
        };
        (
            format!("`{}` as for `{}`", shown(first).escape_debug(), shown(second).escape_debug()),
            WITH,
        )
    } else if groups.iter().any(|&group| outline.has_part_for(group, "false"))
        || spellings.iter().any(|it| sets_a_denial(it))
    {
        ("a text that has `false` or `=0` in it".to_owned(), WITH)
    } else {
        return Ok(());
    };
    Err(format!(
        "would say whether its group took part, and so be `true` for {texts}\n\
         help: {remedy}; for whether there is any, make it an `Option<String>`"
    ))
}

/// A value that says no, if a group can take one.
fn denial(can_take: impl Fn(&str) -> bool) -> Option<String> {
    // One letter is only an answer if the group takes the other answer too.
    if let Some([_, no]) =
        [["y", "n"], ["Y", "N"]].into_iter().find(|pair| pair.iter().all(|it| can_take(it)))
    {
        return Some(no.to_owned());
    }
    SEPARATORS.into_iter().find_map(|separator| {
        // After a sign, a longer number is mostly a port or a count.
        let is_count = !separator.is_empty() && can_take(&format!("{separator}10"));
        let denials = DENIALS.into_iter().filter(|&no| no != "0" || !is_count);
        denials.map(|no| format!("{separator}{no}")).find(|text| can_take(text))
    })
}

/// Whether a spelling ends in a word and then an open part, as that of `--tls \w+` does.
fn names_a_value(spelling: &str) -> bool {
    let name = spelling.strip_suffix(Outline::OPEN).map(|name| name.trim_end_matches(':'));
    name.is_some_and(|name| name.ends_with(char::is_alphabetic))
}

/// Whether a spelling gives any name a value that says no, as one of `\w+=[01]` does.
fn sets_a_denial(spelling: &str) -> bool {
    let value = spelling.rsplit_once(['=', ':']).filter(|(name, _)| name.contains(Outline::OPEN));
    value.is_some_and(|(_, value)| DENIALS.contains(&value.trim_matches(['"', ';', ','])))
}

/// Whether these are a few texts that each mean something else, unlike `-v` and `--verbose`.
fn is_list_of_values(spellings: &[String]) -> bool {
    // Two long options may be opposites, as `--with` and `--without` are.
    let are_synonyms = match spellings {
        [long, short] => are_one_option(short, long),
        _ => false,
    };
    !are_synonyms && !spellings.iter().any(|text| text.contains(Outline::OPEN))
}

/// Whether a short option and a long one mean the same, for which the long one has to have the letter. One that says no may be the opposite, as in `-c|--no-color`,
/// unless the letter is the initial of its first word alone.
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
