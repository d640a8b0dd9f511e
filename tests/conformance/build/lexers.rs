//! The source of generated lexers.

use std::fmt::Write;

use ofa_core::{Haystack, Settings};
use ofa_test_oracle::around::lexer::{Role, Rule, rules};

#[path = "members.rs"]
mod members;

/// For each: its seed, the rules that the derive would refuse, a function that lexes, and whether it has
/// a trie, passes blanks, and lacks fields.
pub fn all() -> impl Iterator<Item = String> {
    (0..100).filter_map(|seed| {
        let (mut rules, mut refused) = (rules(seed), Vec::new());
        while let Err(member) = compile(&rules) {
            rules.get(member).filter(|_| rules.len() > 1)?;
            rules.remove(member);
            refused.push(member);
        }
        let is_plain = seed >= 80;
        let (code, source) = (compile(&rules).ok()?, source(&rules, seed % 3 > 0, is_plain));
        let paths =
            [code.contains("const TRIE"), code.contains("{ run_while (bytes , at"), is_plain];
        rules
            .iter()
            .any(|rule| rule.role == Role::Token)
            .then(|| format!("({seed}, &{refused:?}, |text| {{ {source} }}, {paths:?})"))
    })
}

/// The generated code, or the number of the rule at fault.
fn compile(rules: &[Rule]) -> Result<String, usize> {
    let items =
        ofa_core::lexer_items(&members::members(rules), Haystack::Text, &Settings::default());
    items.map(|items| items.to_string()).map_err(|error| error.member())
}

fn source(rules: &[Rule], simd: bool, is_plain: bool) -> String {
    let (mut options, mut variants, mut arms) =
        (format!("simd = {simd}"), String::new(), String::new());
    for (index, Rule { pattern, groups, role, .. }) in rules.iter().enumerate() {
        // Dots alone could be meant as text.
        let pattern = format!("(?:{pattern})");
        if *role == Role::Skip {
            _ = write!(options, ", skip = {pattern:?}");
        } else if *role == Role::SkippedVariant {
            _ = write!(variants, "#[ofa({pattern:?}, skip)] V{index},");
            _ = write!(arms, "Ok(Token::V{index}) => unreachable!(),");
        } else if is_plain {
            _ = write!(variants, "#[ofa({pattern:?})] V{index},");
            _ = write!(arms, "Ok(Token::V{index}) => (Some({index}), span, Vec::new()),");
        } else {
            let (mut fields, mut bindings, mut values) =
                (String::new(), String::new(), String::new());
            for group in 1..=*groups {
                if rules[index].repeats_group(group) {
                    fields += "std::marker::PhantomData<()>,";
                    bindings += "_,";
                    values += "None,";
                } else {
                    fields += "Option<&'h str>,";
                    _ = write!(bindings, "g{group},");
                    _ = write!(values, "g{group},");
                }
            }
            _ = write!(variants, "#[ofa({pattern:?})] V{index}(#[ofa(whole)] &'h str, {fields}),");
            _ = write!(
                arms,
                "Ok(Token::V{index}(whole, {bindings})) => token(text, {index}, (span, whole), &[{values}]),"
            );
        }
    }
    let lifetime = if is_plain { "" } else { "<'h>" };
    format!(
        "#[derive(Lex)] #[ofa({options})] enum Token{lifetime} {{ {variants} }}
        let spans: Vec<_> = Token::lex(text).map(|it| it.1).collect();
        assert_eq!(spans_in_chunks::<Token>(text), spans);
        Token::lex(text).map(|(found, span)| match found {{ {arms} Err(_) => (None, span, Vec::new()) }}).collect()"
    )
}
