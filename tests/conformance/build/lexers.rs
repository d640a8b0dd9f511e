//! The source of generated lexers.

use std::fmt::Write;

use ofa_core::{LexerMember, Settings};
use ofa_test_oracle::around::lexer::{Rule, rules};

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
        (!rules[0].is_skipped)
            .then(|| format!("({seed}, &{refused:?}, |text| {{ {source} }}, {paths:?})"))
    })
}

/// The generated code, or the number of the rule at fault.
fn compile(rules: &[Rule]) -> Result<String, usize> {
    let members = rules.iter().map(|rule| LexerMember {
        pattern: &rule.pattern,
        name: (!rule.is_skipped).then(String::new),
        needs_groups: rule.groups > 0,
    });
    let items = ofa_core::lexer_items(&members.collect::<Vec<_>>(), &Settings::default());
    items.map(|items| items.to_string()).map_err(|error| error.member())
}

fn source(rules: &[Rule], simd: bool, is_plain: bool) -> String {
    let (mut options, mut variants, mut arms) =
        (format!("simd = {simd}"), String::new(), String::new());
    for (index, Rule { pattern, groups, is_skipped, .. }) in rules.iter().enumerate() {
        if *is_skipped {
            _ = write!(options, ", skip = {pattern:?}");
        } else if is_plain {
            _ = write!(variants, "#[ofa({pattern:?})] V{index},");
            _ = write!(arms, "Ok(Token::V{index}) => (Some({index}), span, Vec::new()),");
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
    let lifetime = if is_plain { "" } else { "<'h>" };
    format!(
        "#[derive(Lex)] #[ofa({options})] enum Token{lifetime} {{ {variants} }}
        Token::lex(text).map(|(found, span)| match found {{ {arms} Err(_) => (None, span, Vec::new()) }}).collect()"
    )
}
