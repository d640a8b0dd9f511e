//! Reads `#[ofa(...)]` on a variant.

use ofa_core::LibraryKind;
use proc_macro2::Ident;
use syn::Variant;

use super::attributes::{Trait, TypeSettings, WrittenPattern, second_pattern};
use super::entries;
use super::field_options::FieldOptions;
use super::types::is_phantom;
use crate::entry::{Entry, Form};
use crate::error::{Error, Result};
use crate::library::Library;
use crate::pattern::Pattern;

/// The options that only the enum can have, so that an error can say where they belong.
const OPTIONS_OF_THE_ENUM: [&str; 7] =
    ["crate", "error", "skip", "lookahead", "budget", "cache", "simd"];

/// The signs that stand beside two dots in the operators of programming languages.
const RANGE_SIGNS: &str = "=<>!";

/// The patterns of a variant. Only in a lexer can it have several, or none.
///
/// Their library is the enum's, with the variant's own definitions added.
pub fn patterns(variant: &Variant, settings: &TypeSettings) -> Result<Vec<WrittenPattern>> {
    let attributes = entries::by_attribute(&variant.attrs)?;
    let mut library = settings.library.clone();
    for entry in attributes.iter().flatten() {
        if let Form::Assignment(option, value) = &entry.form
            && let Some(kind) = LibraryKind::of_option(&option.to_string())
        {
            library = library.with(kind, option.span(), value)?;
        }
    }

    let mut patterns = Vec::new();
    for entries in &attributes {
        let first = patterns.len();
        for entry in entries {
            let Some(pattern) = pattern(entry, &library)? else { continue };
            if !patterns.is_empty() && settings.derived != Trait::Lex {
                return Err(second_pattern(entry));
            }
            patterns.push(pattern);
        }
        // `skip` and a field's options apply to the patterns in the same attribute.
        let beside = &mut patterns[first..];
        if let Some(skip) = entries.iter().find(|entry| is_skip(entry)) {
            check_skip(skip, variant, settings, beside.len())?;
            for pattern in &mut *beside {
                pattern.is_skipped = true;
            }
        }
        let for_field: Vec<_> = entries.iter().filter(|it| FieldOptions::is_option(it)).collect();
        if let Some(entry) = for_field.first() {
            check_field_option(entry, variant, beside.len())?;
            let options = FieldOptions::of(for_field)?;
            for pattern in beside {
                pattern.field_options = Some(options.clone());
            }
        }
    }
    if patterns.is_empty() && (settings.derived != Trait::Lex || !attributes.is_empty()) {
        let name = &variant.ident;
        let mut message =
            format!("variant `{name}` has no pattern; write `#[ofa(\"...\")]` above it");
        if variant.fields.len() == 1 {
            message += "\nhelp: a derive cannot see the pattern of another type; one that only tells this variant from the others will do, and its field then parses the match";
        }
        return Err(Error::new(name.span(), message));
    }
    Ok(patterns)
}

fn is_skip(entry: &Entry) -> bool {
    matches!(&entry.form, Form::Path(path) if path.name() == "skip")
}

/// The pattern that an entry gives, or `None` if the entry is an option.
fn pattern(entry: &Entry, library: &Library) -> Result<Option<WrittenPattern>> {
    match &entry.form {
        _ if is_skip(entry) || FieldOptions::is_option(entry) => Ok(None),
        Form::Assignment(option, value) if option == "token" => {
            WrittenPattern::token(value).map(Some)
        }
        Form::Assignment(option, _) if LibraryKind::of_option(&option.to_string()).is_some() => {
            Ok(None)
        }
        Form::Assignment(option, _) => Err(misplaced(option)),
        _ => {
            let pattern = Pattern::read(entry)?;
            check_dots(&pattern)?;
            check_operator(&pattern)?;
            Ok(Some(WrittenPattern::new(pattern, library.clone())))
        }
    }
}

/// The error for an option that a variant does not take.
fn misplaced(option: &Ident) -> Error {
    let message = if OPTIONS_OF_THE_ENUM.iter().any(|known| option == known) {
        format!("all variants are one pattern, so `{option}` goes on the enum")
    } else {
        format!(
            "unknown option `{option}`; a variant takes a pattern or `token = \"text\"`, `skip`, the options of its field, and `fragments` or `grok`"
        )
    };
    Error::new(option.span(), message)
}

/// Refuses a pattern that is only dots, or a range operator such as `..=`. Its author likely means literal
/// text.
fn check_dots(pattern: &Pattern) -> Result<()> {
    let Pattern { text, span, .. } = pattern;
    let signs = if text.contains("..") { RANGE_SIGNS } else { "" };
    if !text.contains('.') || !text.chars().all(|c| c == '.' || signs.contains(c)) {
        return Ok(());
    }
    let message = format!(
        "`{text}` could be meant as text, but as a pattern each dot takes any character\n\
         help: write `#[ofa(token = {text:?})]` for the text, or `(?:.)` for any character"
    );
    Err(Error::new(*span, message))
}

/// Refuses an operator of a programming language that is written as a pattern, without escapes. As a pattern
/// it is invalid, or matches what nobody means.
fn check_operator(pattern: &Pattern) -> Result<()> {
    const OPERATORS: &str =
        "^ ^= $ .= () [] {} /* (* <*> <+> <$> <|> <?> <^> ->* ./ ../ <? <?= ( [ { c++ C++ g++";
    let Pattern { text, span, .. } = pattern;
    let is_listed = OPERATORS.split(' ').any(|operator| operator == text);
    let is_signs = !text.is_empty() && text.chars().all(|c| "!%&*+-./:<=>?^|~".contains(c));
    let has_bare_repeat = text.starts_with(['*', '+', '?']) && !text.contains('|');
    let has_empty_branch = text.split('|').any(str::is_empty);
    if !is_listed && !(is_signs && (has_bare_repeat || has_empty_branch)) {
        return Ok(());
    }
    let message = format!(
        "`{text}` could be meant as text, but in a pattern its signs have a meaning\n\
         help: write `#[ofa(token = {text:?})]` for the text; if it is meant as a pattern, put it in `(?:...)`"
    );
    Err(Error::new(*span, message))
}

/// Checks that `skip` is allowed on this variant. `patterns` is the number of those in the same attribute.
fn check_skip(
    skip: &Entry,
    variant: &Variant,
    settings: &TypeSettings,
    patterns: usize,
) -> Result<()> {
    let message = if settings.derived != Trait::Lex {
        "`Parse` skips nothing, so it takes no `skip`, even beside `Lex`"
    } else if patterns == 0 {
        "write `skip` beside the pattern that it is for, as in `#[ofa(\" +\", skip)]`"
    } else if variant.fields.iter().any(|field| !is_phantom(&field.ty)) {
        "what is skipped fills no fields; give this pattern a variant that has none"
    } else {
        return Ok(());
    };
    Err(Error::new(skip.span, message))
}

/// Checks that a field's option is allowed on this variant. `patterns` is the number of those in the same
/// attribute.
fn check_field_option(option: &Entry, variant: &Variant, patterns: usize) -> Result<()> {
    let message = match variant.fields.iter().filter(|field| !is_phantom(&field.ty)).count() {
        0 => "this option is for a field, and the variant has none",
        1 if patterns > 0 => return Ok(()),
        1 => "write this option beside the pattern that it is for, or on the field",
        _ => "this option is for one field, and the variant has several; write it on that field",
    };
    Err(Error::new(option.span, message))
}
