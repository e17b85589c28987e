//! Reads `#[string_keyed(...)]`.

use proc_macro2::{Span, TokenTree};
use quote::format_ident;
use syn::meta::ParseNestedMeta;
use syn::parse::{Parse, Parser};
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{DeriveInput, Error, Ident, Path, Result, Token, parenthesized, parse_quote, token};

use crate::wrapper::Traits;

/// The options that go with `wrapper`.
const FOR_WRAPPERS: [&str; 2] = ["traits", "global"];

const KNOWN: &str = "`wrapper = Name`, `traits`, `global`, `new = f`, `insert = f`, `get = f`, `remove = f`, `self_adjusting`, `keeps_removed`, \
                     `transparent`, `map = Name`, `set = Name` or `crate = path`";

pub struct Options {
    /// If there is one, no map is declared.
    pub wrapper: Option<Ident>,
    pub traits: Traits,
    pub global: bool,
    pub new: Option<Path>,
    pub insert: Option<Path>,
    pub get: Option<Path>,
    pub remove: Option<Path>,
    pub self_adjusting: bool,
    pub keeps_removed: bool,
    pub transparent: Option<Span>,
    /// The bundled trees take a hint with each insertion.
    pub hinted: bool,
    pub map: Ident,
    pub set: Ident,
    pub dslcp: Path,
}

/// All the options that are right, and the first mistake.
pub fn options(input: &DeriveInput) -> (Options, Option<Error>) {
    let mut options = Options {
        wrapper: None,
        traits: Traits::None,
        global: false,
        new: None,
        insert: None,
        get: None,
        remove: None,
        self_adjusting: false,
        keeps_removed: false,
        transparent: None,
        hinted: false,
        map: format_ident!("{}Map", input.ident),
        set: format_ident!("{}Set", input.ident),
        dslcp: parse_quote!(::dslcp),
    };
    let mut seen = Vec::new();
    let mut errors = Vec::new();
    for attribute in input.attrs.iter().filter(|attribute| attribute.path().is_ident("string_keyed")) {
        let parsed = attribute.parse_nested_meta(|option| {
            errors.extend(options.read(&option, &mut seen).err());
            // Later options may name the aliases or the crate, which the stand-in needs.
            while !option.input.is_empty() && !option.input.peek(Token![,]) {
                let extra: TokenTree = option.input.parse()?;
                errors.push(Error::new(extra.span(), "expected `,` or the end of the options"));
            }
            Ok(())
        });
        errors.extend(parsed.err());
    }
    for (name, span) in seen.iter().filter(|(name, _)| name != "wrapper" && name != "crate") {
        let advice = match (options.wrapper.is_some(), FOR_WRAPPERS.contains(&name.as_str())) {
            (true, false) => {
                format!("`{name}` is an option for a map, and a `wrapper` declares none; remove one of them")
            }
            (false, true) => format!("`{name}` is an option for a wrapper; add `wrapper = Name`, or remove it"),
            _ => continue,
        };
        errors.push(Error::new(*span, advice));
    }
    (options, errors.into_iter().next())
}

impl Options {
    fn read(&mut self, option: &ParseNestedMeta, seen: &mut Vec<(String, Span)>) -> Result<()> {
        let name = option.path.get_ident().map(Ident::to_string).unwrap_or_default();
        let mistake = |advice: String| Err(Error::new(option.path.span(), advice));
        if seen.iter().any(|(other, _)| *other == name) {
            return mistake(format!("`{name}` is given twice; remove one"));
        }
        match name.as_str() {
            "wrapper" => self.wrapper = Some(value(option, "wrapper = MyWrapper")?),
            "new" => self.new = Some(value(option, "new = with_defaults")?),
            "insert" => self.insert = Some(value(option, "insert = add")?),
            "get" => self.get = Some(value(option, "get = find")?),
            "remove" => self.remove = Some(value(option, "remove = delete")?),
            "map" => self.map = value(option, "map = MyMap")?,
            "set" => self.set = value(option, "set = MySet")?,
            "crate" => self.dslcp = value(option, "crate = my_dslcp")?,
            "traits" if option.input.peek(token::Paren) => self.traits = trait_names(option)?,
            "self_adjusting" | "keeps_removed" | "transparent" | "traits" | "global"
                if option.input.peek(Token![=]) =>
            {
                return mistake(format!("`{name}` takes no value; write it alone"));
            }
            "traits" => self.traits = Traits::All,
            "global" => self.global = true,
            "self_adjusting" => self.self_adjusting = true,
            "keeps_removed" => self.keeps_removed = true,
            "transparent" => self.transparent = Some(option.path.span()),
            "__hinted" => self.hinted = true,
            _ => return mistake(format!("unknown option `{name}`; write one of {KNOWN}")),
        }
        seen.push((name, option.path.span()));
        Ok(())
    }
}

fn value<T: Parse>(option: &ParseNestedMeta, example: &str) -> Result<T> {
    let advise = |span: Span| Error::new(span, format!("expected a name without quotes, as in `{example}`"));
    let input = option.value().map_err(|_| advise(option.path.span()))?;
    input.parse().map_err(|error| advise(error.span()))
}

fn trait_names(option: &ParseNestedMeta) -> Result<Traits> {
    let list;
    parenthesized!(list in option.input);
    let names = Punctuated::<Ident, Token![,]>::parse_terminated.parse2(list.parse()?);
    let advise =
        |error: Error| Error::new(error.span(), "expected bare names, as in `traits(IntoIterator, PartialEq)`");
    Traits::named(names.map_err(advise)?.into_iter().collect())
}
