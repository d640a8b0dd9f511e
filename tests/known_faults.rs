//! Kinds of fault that other regex engines have shipped.
//!
//! Each pattern runs on the automata and on the NFA, and every method is compared with the oracle,
//! at every offset of a short input and again where the input is long enough for a vector scan.

use ofa_test_support::generate::Inputs;
use ofa_test_support::{Case, Checker, case};

/// A test from rows of `Text "pattern" => ["input", ..];`.
macro_rules! faults {
    ($name:ident: $($kind:ident $pattern:literal => [$($input:expr),+];)+) => {
        #[test]
        fn $name() {
            let mut checker = Checker::default();
            $(
                let cases = [case!($kind $pattern), case!($kind $pattern, budget = 1)];
                check(&mut checker, &cases, &[$(AsRef::<[u8]>::as_ref($input)),+]);
            )+
            checker.finish();
        }
    };
}

fn check(checker: &mut Checker, cases: &[Case], inputs: &[&[u8]]) {
    let padding = [b'~'; 150];
    let mut all = Inputs::new(&cases[0].spec()).short(3);
    for &input in inputs {
        all.extend([input.to_vec(), [&padding, input].concat(), [input, &padding, input].concat()]);
    }
    for case in cases {
        checker.check(case, &all);
    }
}

faults! { a_required_literal_is_not_joined_across_a_group_a_gap_or_a_repeat:
    Text "ab(c|)de" => ["abde", "abcde"];
    Text "a(b.c)d" => ["abxcd", "abcd"];
    Text "foo(?:bar)?baz" => ["foobaz", "foobarbaz", "foobabaz"];
    Text "x(?:ab)+y" => ["xababy", "xaby", "xy"];
    Text "a(?:bc){2,3}d" => ["abcbcbcd", "abcd", "abcbcbcbcd"];
    Text "(?:a[0-9]*b){2}c" => ["a1ba22bc", "ababc"];
    Text "ab{0}c|de*f" => ["abc ac", "df deef"];
}

faults! { an_inner_or_final_literal_does_not_hide_the_leftmost_match:
    Text r"\w.*?bb|b" => ["abb", "ab abb"];
    Text ".bb|b" => ["zabb"];
    Text ".abb|b" => ["zabb", "zzabbb"];
    Text r"(?:\d+:)?\d\d:\d\d" => ["102:12:39", "1:2:33:44"];
    Text "[a-z]+ing" => ["singing", "ing tingling"];
    Text "(?:[a-z]@[a-z]@@)?[a-z]@" => ["a@b@@c@", "a@b@"];
    Text r"(\w+)\s+Holmes\s+(\w+)" => ["a Holmes Holmes b", "Holmes Holmes Holmes"];
}

// Failed walks fill the first part of each input, so that a scan takes over and hands back.
faults! { a_scan_does_not_rest_while_a_match_is_under_way:
    Text "(?:AC|C)+[0-9]" => [&["A".repeat(700), "AC".repeat(3), "7".into()].concat().repeat(4)];
    Text "(?:ab|b)[0-9]c" => [&"a1cab1c".repeat(400), &"b1 b2 b3 b4 ab1c".repeat(200)];
}

faults! { a_failed_walk_skips_only_starts_that_fail_too:
    Text r"\w+@" => ["ab cd@", "é éa@@"];
    Text "[a-z]{4}" => ["abc abcd"];
    Text "abx|bc" => ["abc"];
    Text "aab" => ["aaab"];
    Text r"[a-z ]+!|\bb" => ["a b"];
}

faults! { the_earliest_end_need_not_belong_to_the_leftmost_match:
    Text "abcd|c" => ["abcd", "abc"];
    Text "a.*z|b" => ["abz", "ab\nz"];
    Text "abcde|bcd|c" => ["abcde", "abcdx", "abcx"];
    Text "(?:ab|b)c$|b" => ["abc", "abcc"];
}

faults! { a_lazy_repeat_is_not_greedy:
    Text "<(.+?)>" => ["<a><b>", "<>>"];
    Text "(a{2,4}?)(a*)" => ["aaaaa"];
    Text "(a??)(a*?)(b|$)" => ["aab", "aa"];
    Text "(?U)(a+)(a+?)" => ["aaaa"];
    Text ".*?x$" => ["axbx"];
}

faults! { a_loop_whose_body_can_be_empty_keeps_its_priorities:
    Text "(|a)*" => ["aaa"];
    Text "(|a)+" => ["aaa"];
    Text "(a|)*b" => ["aab", "b"];
    Text "(a*)*" => ["aab", "b"];
    Text "(a*?)+(a*)" => ["aaa"];
    Text "(?:(a?)|b){2,}" => ["abab", "ba"];
    Text r"(\b|a|(^))*b" => ["aab", " ab"];
    Text "(?:(a)|(b))*" => ["ab", "ba"];
}

faults! { no_empty_match_or_start_lies_inside_a_character:
    Text "" => ["é☃💩"];
    Text "a*|é" => ["éa☃"];
    Text r"(?-u:\B)" => ["aéb", "a💩"];
    Text r"(?-u:\B)|(?s:.)+" => ["0💩"];
    Text r"(?-u:\b{start-half})" => ["é☃a"];
    Text r"\B|." => ["é☃я"];
    Bytes r"\B|\b" => ["é☃", b"a\xC3", b"\xFFa"];
    Bytes ".?" => ["é☃", b"\xE2\x98a"];
}

faults! { one_step_may_pass_more_tags_than_the_pattern_has:
    Text "(a?){3}(b)" => ["b", "ab"];
    Text r"(a|(?<!xy)){3}(?:\b)*(b)" => ["b", "ab"];
    Bytes r"(a|(?<!éy)){3}(?:\b)*(é)?" => ["é", "aé"];
}

faults! { groups_in_bytes_may_start_inside_a_character:
    Bytes "(?<!é)(a)*" => ["☃", "aé☃a"];
    Bytes r"(a)|\b{end-half}" => ["٣", "a٣a"];
}

faults! { an_assertion_sees_before_the_start_and_into_the_previous_match:
    Text "^a" => ["aaa"];
    Text "(?m)^.|$" => ["a\nb\n", "\n\n"];
    Text r"(?m)^a\n" => ["a\na\naa\n"];
    Text "(?mR)^|$" => ["a\r\nb", "\r\r\n\n"];
    Text r"(?mR)\r$|^\n" => ["\r\n", "\r\r\n\n"];
    Text r"\b\w" => ["ab éя c"];
    Text r"\Ba" => ["aaa éa"];
    Text r"\b{end}.|\b{start}" => ["a é-b"];
    Bytes r"\b\w+\b" => [b"\xFFab\xFF", b"\xC3a\xC3", b"a\xA9b", b"\xC3\xA9\xA9b"];
}

faults! { case_folding_may_change_the_length_in_bytes:
    Text "(?i)kelvins" => ["\u{212A}elvinſ", "KELVINS"];
    Text "(?i)ask|ⱥ" => ["Aſ\u{212A}", "Ⱥⱥ"];
    Text "(?i)straße" => ["STRAẞE", "strasse"];
    Text "(?i)[k-s]{4}$" => ["\u{212A}ſ\u{212A}ſ", "kſsK"];
    Bytes "(?i)σσ" => ["Σς", "ςσΣ"];
    Bytes "(?i-u)ks" => ["\u{212A}s", "KS"];
}

faults! { case_folding_does_not_leak_through_a_shared_prefix:
    Text "(?i:a)b|ac" => ["Ac", "Ab", "ac"];
    Text "abc|(?i:ab)d" => ["ABc", "ABd"];
    Text "a(?i)b|c" => ["Ab aB C"];
    Text "[Aa]x|A.y" => ["a-y", "A-y"];
}

faults! { an_empty_class_matches_nothing:
    Text "[a&&b]" => ["ab"];
    Text r"a[^\s\S]*b" => ["ab", "a b"];
    Text r"([^\s\S])?(b)|(c)\P{any}" => ["cb"];
    Text "(a[a&&b]){0}(b)" => ["ab"];
    Bytes r"(?-u)x[^\x00-\xFF]+|y" => [b"x\xFFy"];
}

faults! { lengths_do_not_overflow:
    Text "a{255}b|c{256}d|e{257}" => [&"a".repeat(256), &"c".repeat(257), &"e".repeat(300)];
    Text "^(?:a{16}){17}$" => [&"a".repeat(272), &"a".repeat(16)];
    Text "(?:(?:(?:){4294967295}){4294967295}){4294967295}a" => ["a"];
    Text "(?:(?:^){65536}){65536}a" => ["aa"];
    Text "(?:a{4294967295}){0}b" => ["ab"];
    Bytes "💩{65}" => [&"💩".repeat(66), &"💩".repeat(64)];
}

// A machine that only knows ends forgets an optional prefix, so it cannot tell where a match starts.
faults! { an_optional_prefix_is_kept_after_failed_tries:
    Text r"(?:https?://)?www\." => ["https://a.org and then https://ab.org and then https://www.b.org"];
    Text "(?:abc)*x" => ["abcabcabcabcababca abcabcaaabcabcabcx"];
    Text "task|ask" => [&format!("tas tas tas {}task", " ".repeat(23))];
}
