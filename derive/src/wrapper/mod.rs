//! The wrapper: `#[string_keyed(wrapper = Name)]` declares it, and `#[keyed_methods(Name)]` gives it methods.
//!
//! ```text
//!   struct SumTree<K, V>              struct Ledger<K, V> { SumTree<Interned<K>, V>, Interner<K> }
//!
//!   fn insert(&mut self, key: K)      fn insert(&mut self, key: K)      interns the key, and calls the structure
//!   fn get(&self, key: &K)            fn get(&self, key: &impl Query)   interns it for the length of the call
//!   fn split(self) -> (Self, Self)    fn split(self) -> (Self, Self)    wraps both results
//! ```
//!
//! The macros see only syntax. Whatever they do not recognise is passed on as it is, with `Interned<K>` for `K`.
//!
//! Each file imports only those below it:
//!
//! | file | job |
//! |---|---|
//! | `block`, `declaration` | write the counterpart of an `impl` block, and of the struct |
//! | `method` | writes one method |
//! | `queries` | decides which references can be interned for the length of a call |
//! | `parameter`, `shape`, `output` | find the wrappers and the keys in a parameter, and in a result |
//! | `substitution` | puts `Interned<K>` for `K` |

mod block;
mod declaration;
mod method;
mod output;
mod parameter;
mod queries;
mod shape;
mod substitution;

pub use declaration::declare;
use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::parse::{ParseStream, Parser};
use syn::{Error, Item, Path, Result, Token, parse_quote};

/// Expands `#[keyed_methods(arguments)] item`. The item always stays, so that a mistake causes no other error.
pub fn keyed_methods(arguments: TokenStream, item: TokenStream) -> TokenStream {
    let expand = || {
        let (wrapper, dslcp) = parse_arguments.parse2(arguments)?;
        match syn::parse2(item.clone()) {
            Ok(Item::Impl(block)) => block::expand(&block, &wrapper, &dslcp),
            Ok(_) => Err(Error::new(Span::call_site(), "`keyed_methods` goes on an `impl` block of the structure")),
            // The compiler reports the mistake in the item.
            Err(_) => Ok(TokenStream::new()),
        }
    };
    let methods = expand().unwrap_or_else(Error::into_compile_error);
    quote!(#item #methods)
}

/// The paths of the wrapper and of the `dslcp` crate.
fn parse_arguments(input: ParseStream) -> Result<(Path, Path)> {
    let advise = |span: Span| Error::new(span, "expected `#[keyed_methods(Wrapper)]` or `(Wrapper, crate = path)`");
    let wrapper = input.call(Path::parse_mod_style).map_err(|error| advise(error.span()))?;
    let mut dslcp = parse_quote!(::dslcp);
    if input.parse::<Option<Token![,]>>()?.is_some() && input.peek(Token![crate]) && input.peek2(Token![=]) {
        input.parse::<Token![crate]>()?;
        input.parse::<Token![=]>()?;
        dslcp = input.call(Path::parse_mod_style).map_err(|error| advise(error.span()))?;
        input.parse::<Option<Token![,]>>()?;
    }
    if input.is_empty() { Ok((wrapper, dslcp)) } else { Err(advise(input.span())) }
}
