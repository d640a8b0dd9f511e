//! Reads a crate's sources into its modules and the paths that each mentions.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};

const ITEM_KEYWORDS: [&str; 8] =
    ["const", "enum", "fn", "static", "struct", "trait", "type", "union"];

/// The segments of a path. That of a module starts below the crate's root.
pub type Segments = Vec<String>;

/// Gives the text of a file, if there is one.
pub type Files<'a> = &'a dyn Fn(&Path) -> Option<String>;

#[derive(Default)]
pub struct Module {
    pub file: PathBuf,
    pub defined: BTreeSet<String>,
    pub imports: Vec<Import>,
    /// The paths in its code, outside `use`.
    pub mentions: BTreeSet<Segments>,
}

/// One leaf of a `use`.
pub struct Import {
    /// The name that it binds. A glob has none.
    pub name: Option<String>,
    pub path: Segments,
    pub is_public: bool,
}

#[derive(Default)]
pub struct Crate {
    pub modules: BTreeMap<Segments, Module>,
    /// The module that defines each `#[macro_export]` macro, which is named as if at the root.
    pub macros: BTreeMap<String, Segments>,
}

/// The module that is being read.
struct Place<'a> {
    files: Files<'a>,
    module: Segments,
    file: &'a Path,
    /// Where the files of its children are.
    folder: PathBuf,
}

/// What stands before an item's keyword.
#[derive(Default)]
struct Prelude {
    /// Each without its spaces.
    attributes: Vec<String>,
    is_public: bool,
}

impl Prelude {
    fn has(&self, attribute: &str) -> bool {
        self.attributes.iter().any(|own| own == attribute)
    }

    fn path(&self) -> Option<&str> {
        self.attributes.iter().find_map(|it| it.strip_prefix("path=\"")?.strip_suffix('"'))
    }
}

impl Crate {
    pub fn read(files: Files<'_>, root: &Path) -> Self {
        let mut read = Self::default();
        read.file(&Place {
            files,
            module: Vec::new(),
            file: root,
            folder: root.with_file_name(""),
        });
        read
    }

    fn file(&mut self, place: &Place<'_>) {
        let name = place.file.display();
        let text = (place.files)(place.file).unwrap_or_else(|| panic!("cannot read {name}"));
        self.code(place, text.parse().unwrap_or_else(|error| panic!("{name}: {error}")));
    }

    fn at(&mut self, place: &Place<'_>) -> &mut Module {
        let new = || Module { file: place.file.to_owned(), ..Module::default() };
        self.modules.entry(place.module.clone()).or_insert_with(new)
    }

    fn code(&mut self, place: &Place<'_>, tokens: TokenStream) {
        self.at(place);
        let tokens: Vec<_> = tokens.into_iter().collect();
        let mut rest = &tokens[..];
        while !rest.is_empty() {
            let prelude = prelude(&mut rest);
            rest = self.step(place, &prelude, rest);
        }
    }

    /// Reads one declaration, path or group, and returns the tokens after it.
    fn step<'t>(
        &mut self,
        place: &Place<'_>,
        prelude: &Prelude,
        tokens: &'t [TokenTree],
    ) -> &'t [TokenTree] {
        use TokenTree::{Group, Ident};
        match tokens {
            [Ident(word), Ident(name), body, rest @ ..] if word == "mod" => {
                if !prelude.has("cfg(test)") {
                    self.child(place, prelude, &name.to_string(), body);
                }
                rest
            }
            [Ident(word), rest @ ..] if word == "use" && !is_mark(rest.first(), '<') => {
                let end = rest.iter().position(|it| is_mark(Some(it), ';')).unwrap_or(rest.len());
                if !prelude.has("cfg(test)") {
                    use_tree(&rest[..end], Vec::new(), prelude, &mut self.at(place).imports);
                }
                &rest[end..]
            }
            // The bodies of these two become part of another crate.
            [Ident(word), _, Ident(name), _, rest @ ..]
                if word == "macro_rules" && prelude.has("macro_export") =>
            {
                self.macros.insert(name.to_string(), place.module.clone());
                rest
            }
            [Ident(word), bang, _, rest @ ..]
                if word.to_string().starts_with("quote") && is_mark(Some(bang), '!') =>
            {
                rest
            }
            [Ident(word), Ident(name), rest @ ..]
                if ITEM_KEYWORDS.iter().any(|it| word == it) && name != "fn" && name != "crate" =>
            {
                self.at(place).defined.insert(name.to_string());
                if is_separator(rest) { &tokens[1..] } else { rest }
            }
            // A field or a method, unless the dot is the second of a range's.
            [dot, second, rest @ ..] if is_mark(Some(dot), '.') => match second {
                Group(_) => &tokens[1..],
                _ => rest,
            },
            [Ident(_), ..] => {
                let (mut rest, mut path) = (tokens, Vec::new());
                segments(&mut rest, &mut path);
                self.at(place).mentions.insert(path);
                rest
            }
            [Group(group), rest @ ..] => {
                self.code(place, group.stream());
                rest
            }
            [_, rest @ ..] => rest,
            [] => tokens,
        }
    }

    fn child(&mut self, parent: &Place<'_>, prelude: &Prelude, name: &str, body: &TokenTree) {
        let (files, folder) = (parent.files, parent.folder.join(name));
        let module = [&parent.module[..], &[name.to_owned()]].concat();
        if let TokenTree::Group(body) = body {
            self.code(&Place { files, module, file: parent.file, folder }, body.stream());
        } else if let Some(path) = prelude.path() {
            let file = &parent.file.with_file_name(path);
            self.file(&Place { files, module, file, folder: file.with_file_name("") });
        } else {
            let flat = folder.with_extension("rs");
            let file = &if files(&flat).is_some() { flat } else { folder.join("mod.rs") };
            self.file(&Place { files, module, file, folder });
        }
    }
}

/// Consumes attributes, which doc comments are too, and a visibility.
fn prelude(tokens: &mut &[TokenTree]) -> Prelude {
    let mut prelude = Prelude::default();
    loop {
        *tokens = match *tokens {
            [hash, TokenTree::Group(attribute), rest @ ..] if is_mark(Some(hash), '#') => {
                prelude.attributes.push(attribute.stream().to_string().replace(' ', ""));
                rest
            }
            [TokenTree::Ident(word), rest @ ..] if word == "pub" => {
                prelude.is_public = true;
                match rest {
                    [TokenTree::Group(scope), rest @ ..]
                        if scope.delimiter() == Delimiter::Parenthesis =>
                    {
                        rest
                    }
                    _ => rest,
                }
            }
            _ => return prelude,
        };
    }
}

fn use_tree(
    mut tokens: &[TokenTree],
    mut path: Segments,
    prelude: &Prelude,
    out: &mut Vec<Import>,
) {
    if is_mark(tokens.first(), '$') {
        tokens = &tokens[1..];
    }
    segments(&mut tokens, &mut path);
    if path.len() > 1 && path.last().is_some_and(|last| last == "self") {
        path.pop();
    }
    let name = match tokens {
        [TokenTree::Group(group)] => {
            let inside: Vec<_> = group.stream().into_iter().collect();
            for tree in inside.split(|it| is_mark(Some(it), ',')).filter(|tree| !tree.is_empty()) {
                use_tree(tree, path.clone(), prelude, out);
            }
            return;
        }
        [] => path.last().cloned(),
        [TokenTree::Ident(_as), alias] => Some(alias.to_string()),
        [star] if is_mark(Some(star), '*') => None,
        // Another crate's, or a macro's variable.
        _ => return,
    };
    out.push(Import { name, path, is_public: prelude.is_public });
}

/// Consumes names with `::` between them.
fn segments(tokens: &mut &[TokenTree], path: &mut Segments) {
    while let [TokenTree::Ident(name), rest @ ..] = *tokens {
        path.push(name.to_string());
        if !is_separator(rest) {
            *tokens = rest;
            return;
        }
        *tokens = &rest[2..];
    }
}

fn is_separator(tokens: &[TokenTree]) -> bool {
    let joined = matches!(tokens, [TokenTree::Punct(it), ..] if it.spacing() == Spacing::Joint);
    joined && is_mark(tokens.first(), ':') && is_mark(tokens.get(1), ':')
}

fn is_mark(token: Option<&TokenTree>, mark: char) -> bool {
    matches!(token, Some(TokenTree::Punct(punct)) if punct.as_char() == mark)
}
