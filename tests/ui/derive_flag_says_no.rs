use ofa::Parse;

#[derive(Parse)]
#[ofa(r"debug(?<on>=true|=false)?")]
struct WithSign {
    on: bool,
}

#[derive(Parse)]
#[ofa(r"debug(?<on> on| off)?")]
struct WithSpace {
    on: bool,
}

#[derive(Parse)]
#[ofa(r"x(?<on>=\w+)?")]
struct AnyWord {
    on: bool,
}

#[derive(Parse)]
#[ofa(r"x(?:=(?<on>\d))?")]
struct Digit {
    on: bool,
}

#[derive(Parse)]
#[ofa(r"x(?:=(?<on>ENABLED|DISABLED))?")]
struct Capitals {
    on: bool,
}

#[derive(Parse)]
#[ofa(r"x(?:=(?<on>\d+))?")]
struct Number {
    on: bool,
}

#[derive(Parse)]
#[ofa(r"run(?<on> debug=(?:on|off) )?")]
struct Inside {
    on: bool,
}

#[derive(Parse)]
#[ofa(r"(?<on>[+-])?\d")]
struct Sign {
    on: bool,
}

#[derive(Parse)]
#[ofa(r"(?<on>debug=[01])?")]
struct Bit {
    on: bool,
}

#[derive(Parse)]
#[ofa(r"(?<on>OK|FAIL)?")]
struct Words {
    on: bool,
}

#[derive(Parse)]
#[ofa(r"(?<on>--(?:no-)?color)?")]
struct Negated {
    on: bool,
}

#[derive(Parse)]
#[ofa(r"(?<tls>--enable-tls|--disable-tls)?(?<mode> --mode \w+)?(?<debug> debug: \w+)?")]
struct Opposites {
    tls: bool,
    mode: bool,
    debug: bool,
}

#[derive(Parse)]
#[ofa(r"(\w+)([=:])(\w+)")]
struct Separated(String, String);

#[derive(Parse)]
#[ofa(r"(\w+)(\W+)(\w+)")]
struct Spaced(String, String);

#[derive(Parse)]
#[ofa(r"(\d+)\.(\d+)\.(\d+)")]
struct Marked(std::marker::PhantomData<u8>, u32);

#[derive(Parse)]
enum Operators {
    #[ofa("<|>")]
    Choice,
    #[ofa("c++")]
    Language,
}

#[derive(ofa::Parse)]
enum Within {
    #[ofa(r#"a( debug="\w+")?"#)]
    Quoted(bool),
    #[ofa(r"b( \w+=(?:true|false))?")]
    AnyName(bool),
    #[ofa(r"c( \w+=[01])?")]
    Digit(bool),
    #[ofa("d( -c| --no-color)?")]
    Opposite(bool),
    #[ofa("e( -n| --no-number)?")]
    SameInitial(bool),
}

#[derive(ofa::Parse)]
#[ofa(r"(\w+)([=:](\w+))?")]
struct Wrapped(String, Option<String>);

#[derive(Parse)]
#[ofa("x(?: tls=(?<tls>[A-Z]))?")]
struct AnyLetter {
    tls: bool,
}

fn main() {}
