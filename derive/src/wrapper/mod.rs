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
//! The macros see only syntax. They name the *shape* of each argument and result, and `dslcp::__private::wrapper` converts
//! a value of that shape. Whatever they do not recognise is passed on as it is, with `Interned<K>` for `K`. A block with
//! `plain` takes the same path as one without, and recognises more shapes.
//!
//! Each file imports only those below it:
//!
//! | file | job |
//! |---|---|
//! | `block`, `declaration` | write the counterpart of an `impl` block, and of the struct |
//! | `traits` | writes the wrapper's collection traits |
//! | `body`, `signature` | write one method |
//! | `method`, `candidates` | decide what becomes of the parameters, the type parameters and the result |
//! | `argument` | decides how one argument is passed |
//! | `closure`, `arguments`, `results` | find the shape of a closure, of any other argument, and of a result |
//! | `parameter`, `builder` | find the wrappers among the parameters, and the methods that return `self` |
//! | `lifetimes` | decides how long an interned query must live |
//! | `shape` | the shapes that are made of others |
//! | `substitution` | puts `Interned<K>` for `K` |

mod argument;
mod arguments;
mod block;
mod body;
mod builder;
mod candidates;
mod closure;
mod declaration;
mod lifetimes;
mod method;
mod parameter;
mod results;
mod shape;
mod signature;
mod substitution;
mod traits;

pub use declaration::{Declaration, declare};
use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::parse::{ParseStream, Parser};
use syn::{Error, Ident, Item, Path, Result, Token, parse_quote};
pub use traits::Traits;

use self::block::Options;

/// Expands `#[keyed_methods(arguments)] item`. The item always stays, so that a mistake causes no other error.
pub fn keyed_methods(arguments: TokenStream, item: TokenStream) -> TokenStream {
    let expand = || {
        let options = parse_options.parse2(arguments)?;
        match syn::parse2(item.clone()) {
            Ok(Item::Impl(block)) => block::expand(&block, &options),
            Ok(_) => Err(Error::new(Span::call_site(), "`keyed_methods` goes on an `impl` block of the structure")),
            // The compiler reports the mistake in the item.
            Err(_) => Ok(TokenStream::new()),
        }
    };
    let methods = expand().unwrap_or_else(Error::into_compile_error);
    quote!(#item #methods)
}

fn parse_options(input: ParseStream) -> Result<Options> {
    let advise =
        |span: Span| Error::new(span, "expected `#[keyed_methods(Wrapper)]`, which may add `plain` and `crate = path`");
    let path = || input.call(Path::parse_mod_style).map_err(|error| advise(error.span()));
    let mut options = Options { wrapper: path()?, is_plain: false, dslcp: parse_quote!(::dslcp) };
    while input.parse::<Option<Token![,]>>()?.is_some() && !input.is_empty() {
        if input.peek(Token![crate]) && input.peek2(Token![=]) {
            input.parse::<Token![crate]>()?;
            input.parse::<Token![=]>()?;
            options.dslcp = path()?;
        } else if input.fork().parse::<Ident>().is_ok_and(|word| word == "plain") {
            input.parse::<Ident>()?;
            options.is_plain = true;
        } else {
            break;
        }
    }
    if input.is_empty() { Ok(options) } else { Err(advise(input.span())) }
}
