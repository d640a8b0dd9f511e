//! `grok` in each of the macros. The conformance tests compare the dialect with Oniguruma.

use ofa::{Lex, Parse};

macro_rules! grok {
    ($pattern:literal) => {
        ofa::ofa!(
            $pattern,
            grok = r"
                WORD       \b\w+\b
                POSINT     \b[1-9][0-9]*\b
                DATA       .*?
                GREEDYDATA .*
                LOGLEVEL   (ERROR|WARN)
                UNIXPATH   (/[[[:alnum:]]_.-]*)+
                SPACED     a b
                WORD"
        )
    };
}

fn found<'h>(regex: &ofa::Regex, text: &'h str) -> Option<&'h str> {
    regex.find(text).map(|found| found.as_str())
}

#[test]
fn a_dot_matches_a_line_end() {
    let entry = "ERROR boom\n  at main";
    assert_eq!(grok!("%{LOGLEVEL:l} %{GREEDYDATA:m}").groups(entry).unwrap().m, "boom\n  at main");
    assert_eq!(
        grok!("(?m)%{LOGLEVEL:l} %{GREEDYDATA:m}").groups(entry).unwrap().m,
        "boom\n  at main"
    );
    assert_eq!(grok!("(?-m)%{LOGLEVEL:l} %{GREEDYDATA:m}").groups(entry).unwrap().m, "boom");
}

#[test]
fn anchors_are_the_ends_of_a_line() {
    assert!(grok!("^%{WORD}$").find_iter("a\nb c\nd\n").map(|it| it.as_str()).eq(["a", "d"]));
    assert!(grok!("^").find_iter("a\n\n").map(|it| it.start()).eq([0, 2]));
}

#[test]
fn the_pattern_is_in_rubys_dialect_too() {
    assert_eq!(grok!(r"^\<%{POSINT:pri}\>").groups("<34>Mar").unwrap().pri, "34");
    assert_eq!(found(grok!(r"\h[\h_]\H"), "x g0_z"), Some("0_z"));
    assert_eq!(found(grok!(r"{\d{1, 2}a{,}"), "{1{1, 2}a{,}"), Some("{1{1, 2}a{,}"));
    assert_eq!(found(grok!(r"\xC3\xA9[\w-.]+[+--]"), "éa-.,"), Some("éa-.,"));
    assert_eq!(found(grok!("x(?i)b|c"), "C xC"), Some("xC"));
    assert_eq!(found(grok!("(?i)ß"), "SS"), Some("SS"));
    assert_eq!(found(grok!("(?x) %{SPACED} [ #]"), "a b ab#"), Some("ab#"));
}

#[test]
fn repeats_are_rubys() {
    assert_eq!(found(grok!("a++a"), "aaa"), None);
    assert_eq!(found(grok!("a{1,2}+"), "aaa"), Some("aaa"));
    assert_eq!(found(grok!("xa{2}?"), "xa"), Some("x"));
    assert_eq!(found(grok!("(?:a||b)*"), "ab"), Some("a"));
}

#[test]
fn posix_classes_are_unicode_and_perls_are_ascii() {
    assert_eq!(found(grok!("%{UNIXPATH}"), "/home/josé/x"), Some("/home/josé/x"));
    assert_eq!(found(grok!("user %{WORD}"), "user José"), None);
    assert_eq!(found(grok!(r"[\d\s]"), "٣\u{A0}"), None);
    assert_eq!(found(grok!(r"(?i)[\W]|\w"), "k"), Some("k"));
    assert_eq!(found(grok!(r"(?i)[\W]"), "ks"), None);
    assert_eq!(found(grok!(r"\p{Alnum}\p{^Digit}"), "é٣é-"), Some("٣é"));
}

#[test]
fn any_name_is_a_field() {
    assert_eq!(grok!(r"(?<X-Real-Host>\S+)").groups("a.b").unwrap().X_Real_Host, "a.b");
    assert!(grok!("(?<[a][b]>x)(?<@c>y)").capture_names().eq([None, Some("a.b"), Some("@c")]));
}

#[test]
fn a_name_gives_its_first_group_that_is_not_empty() {
    #[derive(Debug, PartialEq, Parse)]
    #[ofa("%{DATA:n},%{DATA:n},%{DATA:n};", grok = "DATA .*?")]
    struct Three<'h> {
        n: &'h str,
    }
    let three = grok!("%{DATA:n},%{DATA:n},%{DATA:n};");
    assert_eq!((three.groups(",b,c;").unwrap().n, three.groups(",,;").unwrap().n), ("b", ""));
    assert_eq!(&three.captures(",,c;").unwrap()["n"], "c");
    assert_eq!(three.replace(",b,c;", "$n"), "b");
    assert_eq!(Three::parse(",b,c;"), Ok(Three { n: "b" }));
}

#[test]
fn plain_brackets_capture_but_for_a_look_around() {
    assert_eq!(grok!("(a)%{LOGLEVEL}(b)").captures_len(), 3);
    assert!(grok!("(a)%{LOGLEVEL:l}(?=(b))").capture_names().eq([None, None, Some("l")]));
}

#[test]
fn every_macro_takes_it() {
    #[derive(Debug, PartialEq, Lex)]
    #[ofa(skip = r"\<.*?\>", grok = r"HEX \h+")]
    enum Token {
        #[ofa("%{HEX}")]
        Hex(#[ofa(radix = 16)] u8),
        #[ofa(token = "%{")]
        Sign,
    }
    #[derive(Debug, PartialEq, Parse)]
    enum Either {
        #[ofa(r"\w")]
        Unicode,
        #[ofa("%{ALL}", grok = "ALL .*")]
        Lines,
    }
    const { assert!(ofa::is_match!("^%{HEX}$", "x\nff\ny", grok = r"HEX \h+")) };
    assert!(ofa::set![r"\w", "a.b", grok = ""].matches("é a\nb").iter().eq([0, 1]));
    assert!(!ofa::bytes::regex!(r"\w", grok = "").is_match("é".as_bytes()));
    assert!(Token::lex("ff<\n>%{").map(|it| it.0.unwrap()).eq([Token::Hex(255), Token::Sign]));
    assert_eq!(["é", "é\n"].map(Either::parse), [Ok(Either::Unicode), Ok(Either::Lines)]);
}

#[test]
fn a_word_ends_where_it_does_in_ruby() {
    let word = ofa::regex!(r"\b\w+\b", grok = "");
    assert!(!word.is_match("10m²"));
    assert_eq!(word.find("ab\u{200D}").map(|found| found.as_str()), Some("ab"));
    assert!(ofa::regex!(r"m\B", grok = "").is_match("10m²"));
}

#[test]
fn in_any_case_one_character_stands_for_several_letters() {
    let words = ofa::regex!("(?i)^(?:strasse|office|sss|a[s]s|bss+|cs(?:s))$", grok = "");
    for text in ["STRAẞE", "straße", "Strasse", "oﬃce", "oﬀice", "ofﬁce", "sß", "ßs"] {
        assert!(words.is_match(text), "{text}");
    }
    for text in ["ßß", "aß", "bß", "cß"] {
        assert!(!words.is_match(text), "{text}");
    }
    assert!(ofa::regex!("(?i)^gru[ß]$", grok = "").is_match("GRUSS"));
    assert!(!ofa::regex!("(?i)^gru[^ß]$", grok = "").is_match("GRUSS"));
    assert!(!ofa::regex!("strasse", grok = "").is_match("straße"));
    assert!(!ofa::regex!("(?i)strasse").is_match("straße"));
}

#[test]
fn a_nested_field_is_found_by_the_name_that_was_written() {
    let regex = grok!("%{POSINT:[source][port]} %{WORD:[user]}");
    let found = regex.captures("80 bo").unwrap();
    assert_eq!(
        [&found["[source][port]"], &found["source.port"], &found["[user]"]],
        ["80", "80", "bo"]
    );
    assert!(found.name("[source]").is_none());
    assert_eq!(regex.replace("80 bo", "<${[source][port]}>"), "<80>");
}

#[test]
fn a_field_may_stand_in_a_look_ahead() {
    let line = ofa::ofa!(
        "%{PAM}",
        grok = "PAM %{WORD:program}: (?=%{REST:message})%{WORD:module}\\(\nWORD \\w+\nREST .*"
    );
    let found = line.groups("sshd: pam_unix(session): opened").unwrap();
    assert_eq!((found.module, found.message), ("pam_unix", "pam_unix(session): opened"));
}

#[test]
fn a_list_drops_the_empty_groups_of_a_name_but_no_repetition() {
    #[derive(Parse)]
    #[ofa("%{W:words},%{W:words}", grok = r"W \w*")]
    struct Grok {
        words: Vec<String>,
    }
    #[derive(Parse)]
    #[ofa("(?:%{W:words},)+", grok = r"W \w*")]
    struct Repeated {
        words: Vec<String>,
    }
    assert_eq!(Grok::parse(",y").unwrap().words, ["y"]);
    assert_eq!(Repeated::parse(",y,").unwrap().words, ["", "y"]);
}
