//! Generated rules as the compiler takes them. The build script and the tests share this.

use ofa_core::{LexerMember, LexerRole};

use super::{Role, Rule};

pub fn members(rules: &[Rule]) -> Vec<LexerMember<'_>> {
    let role = |rule: &Rule| match rule.role {
        Role::Token => LexerRole::Token {
            name: String::new(),
            needs_groups: rule.groups > 0,
            listed: Vec::new(),
        },
        Role::SkippedVariant => LexerRole::SkippedVariant(String::new()),
        Role::Skip => LexerRole::Skip,
    };
    rules
        .iter()
        .map(|it| LexerMember { pattern: &it.pattern, library: None, role: role(it) })
        .collect()
}
