fn main() {
    let _ = ofa::ofa!("%{FOO:x=[0-9]+}", grok = "FOO a");
    let _ = ofa::ofa!("[%{FOO}]", grok = "FOO a");
    let _ = ofa::ofa!("%{FOO}", grok = "FOO");
    let _ = ofa::ofa!("(?s).", grok = "");
    let _ = ofa::ofa!(r"\xE9", grok = "");
    let _ = ofa::ofa!(r"\pL", grok = "");
    let _ = ofa::ofa!("(?~a)", grok = "");
}
