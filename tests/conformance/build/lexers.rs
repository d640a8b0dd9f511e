//! The source of generated lexers.

use std::fmt::Write;

use ofa_core::{LexerMember, Settings};
use ofa_test_oracle::around::lexer::{Rule, rules};

/// For each: its seed, the rules that the derive would refuse, and a function that lexes.
pub fn all() -> impl Iterator<Item = String> {
    (0..70).filter_map(|seed| {
        let (mut rules, mut refused) = (rules(seed), Vec::new());
        while let Some(member) = fault(&rules) {
            rules.get(member).filter(|_| rules.len() > 1)?;
            rules.remove(member);
            refused.push(member);
        }
        (!rules[0].is_skipped).then(|| {
            format!("({seed}, &{refused:?}, |text| {{ {} }})", source(&rules, seed % 3 > 0))
        })
    })
}

fn fault(rules: &[Rule]) -> Option<usize> {
    let members = rules.iter().map(|rule| LexerMember {
        pattern: &rule.pattern,
        name: (!rule.is_skipped).then(String::new),
        needs_groups: rule.groups > 0,
    });
    Some(ofa_core::lexer_items(&members.collect::<Vec<_>>(), &Settings::default()).err()?.member())
}

fn source(rules: &[Rule], simd: bool) -> String {
    let (mut options, mut variants, mut arms) =
        (format!("simd = {simd}"), String::new(), String::new());
    for (index, Rule { pattern, groups, is_skipped, .. }) in rules.iter().enumerate() {
        if *is_skipped {
            _ = write!(options, ", skip = {pattern:?}");
        } else {
            let names =
                (0..*groups).map(|group| format!("g{group}")).collect::<Vec<_>>().join(", ");
            _ = write!(
                variants,
                "#[ofa({pattern:?})] V{index}(#[ofa(whole)] &'h str, {}),",
                "Option<&'h str>, ".repeat(*groups)
            );
            _ = write!(
                arms,
                "Ok(Token::V{index}(whole, {names})) => token(text, {index}, (span, whole), &[{names}]),"
            );
        }
    }
    format!(
        "#[derive(Lex)] #[ofa({options})] enum Token<'h> {{ {variants} }}
        Token::lex(text).map(|(found, span)| match found {{ {arms} Err(_) => (None, span, Vec::new()) }}).collect()"
    )
}
