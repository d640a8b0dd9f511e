//! A `bool` says whether its group took part. That is refused where the group's text could say no.

use ofa_core::Outline;

/// The words for yes and for no.
const ANSWERS: [[&str; 2]; 7] = [
    ["True", "False"],
    ["Yes", "No"],
    ["On", "Off"],
    ["Up", "Down"],
    ["Enable", "Disable"],
    ["Allow", "Deny"],
    ["Some", "None"],
];

/// The signs for yes and for no, and one that a class of all such characters would take too.
const SIGNS: [[&str; 3]; 5] =
    [["y", "n", "q"], ["Y", "N", "Q"], ["t", "f", "q"], ["T", "F", "Q"], ["+", "-", "*"]];

/// What may stand between a name and its value.
const SEPARATORS: [&str; 8] = ["", "=", " = ", ":", ": ", " ", ",", "\t"];
/// After the others, a number is mostly a port or a count.
const BEFORE_A_BIT: [&str; 3] = ["", "=", " = "];

/// Checks a `bool` with these groups, which a match can lack. An error goes on from the field's name.
pub fn check(outline: &Outline, groups: &[usize]) -> Result<(), String> {
    let (text, remedy) = match groups.iter().find_map(|&group| denial(outline, group)).as_deref() {
        Some("false") if groups.iter().any(|&group| outline.can_take(group, "false")) => (
            "the text `false`".to_owned(),
            "for the value of the text, make it an `Option<bool>` or write `#[ofa(default)]` on it",
        ),
        Some(text) => (
            format!("the text `{}`", text.escape_debug()),
            "for the value of the text, make it an `Option<bool>` and give a function as `with`",
        ),
        None if groups.iter().any(|&group| outline.is_sometimes_empty(group)) => (
            "an empty text".to_owned(),
            "make the group itself optional, as in `(-)?`, and not its contents",
        ),
        None => return Ok(()),
    };
    Err(format!(
        "would say whether its group took part, and so be `true` for {text}\n\
         help: {remedy}; for whether there is any, make it an `Option<String>`"
    ))
}

/// A text that says no, if the group can take one.
fn denial(outline: &Outline, group: usize) -> Option<String> {
    let value = |separator: &str| {
        let with_separator = |text: &str| format!("{separator}{text}");
        let can_take = |text: &str| outline.can_take(group, &with_separator(text));
        let word = ANSWERS.iter().flat_map(|[_, no]| in_each_case(no)).find(|no| can_take(no));
        let is_bit = can_take("0") && (BEFORE_A_BIT.contains(&separator) || !can_take("10"));
        let is_sign =
            |[yes, no, other]: &&[&str; 3]| can_take(yes) && can_take(no) && !can_take(other);
        let sign = SIGNS.iter().find(is_sign).map(|[_, no, _]| *no).or(is_bit.then_some("0"));
        word.as_deref().or(sign).map(with_separator)
    };
    // Inside a longer text, a word is only an answer beside its opposite.
    let spelt = |word: &str| in_each_case(word).into_iter().find(|it| outline.spells(group, it));
    let answer = || ANSWERS.iter().find_map(|[yes, no]| spelt(yes).and(spelt(no)));
    SEPARATORS.into_iter().find_map(value).or_else(answer)
}

fn in_each_case(word: &str) -> [String; 3] {
    [word.to_lowercase(), word.to_owned(), word.to_uppercase()]
}
