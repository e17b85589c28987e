//! An enum is one symbol. Its digits are those of its variant, and then of that variant's fields.
//!
//! The derive asks nothing of an enum: its `Ord` may be written by hand, and a field need not be a
//! key. So the digits are a guess, and a field without any makes the whole enum opaque.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{DataEnum, DeriveInput, Expr, Ident, Path};

use crate::syntax::attributes::representation;

const INTEGERS: [&str; 12] = ["u8", "u16", "u32", "u64", "u128", "usize", "i8", "i16", "i32", "i64", "i128", "isize"];

/// The hidden methods of an enum. One without variants keeps the defaults.
pub fn items(dslcp: &Path, input: &DeriveInput, data: &DataEnum) -> TokenStream {
    if data.variants.is_empty() {
        return TokenStream::new();
    }
    let private = quote!(#dslcp::__private);
    let types = data.variants.iter().flat_map(|variant| &variant.fields).map(|field| &field.ty);
    let arms = data.variants.iter().zip(discriminants(input, data)).map(|(variant, discriminant)| {
        let name = &variant.ident;
        let members = variant.fields.members();
        let values: Vec<Ident> = (0..variant.fields.len()).map(|index| format_ident!("__field{index}")).collect();
        let types = variant.fields.iter().map(|field| &field.ty);
        quote! {
            Self::#name { #(#members: #values),* } => {
                #dslcp::LexKey::__encode(&#discriminant, __out, false);
                #(#private::MaybeKey::<#types>::encode(#values, __out);)*
            }
        }
    });
    quote! {
        #[inline]
        fn __form(__depth: ::core::primitive::u32) -> #private::Form {
            use #private::{NoKey as _};
            let __form = if __depth == 0 { #private::Form::Symbols } else { #private::Form::Guessed };
            let __form = __form #(.and(|| #private::MaybeKey::<#types>::form(__depth - 1)))*;
            if __form.has_digits() { __form } else { #private::Form::Opaque }
        }

        #[inline]
        fn __encode<__S: #private::Encoder>(&self, __out: &mut __S, _: ::core::primitive::bool) {
            use #private::{NoKey as _};
            let __opened = #private::Encoder::open(__out);
            match self { #(#arms)* }
            #private::Encoder::close(__out, __opened);
        }
    }
}

/// For each variant, an integer that sorts as its discriminant does.
fn discriminants(input: &DeriveInput, data: &DataEnum) -> Vec<TokenStream> {
    if data.variants.iter().all(|variant| variant.discriminant.is_none()) {
        // The literal is a `u8` if all variants fit in one, and otherwise a `u32`.
        let number = |index: u32| match u8::try_from(index) {
            Ok(index) if data.variants.len() <= 256 => quote!(#index),
            _ => quote!(#index),
        };
        return (0..data.variants.len() as u32).map(number).collect();
    }
    let integer = discriminant_type(input);
    let mut base = None::<&Expr>;
    let mut offset = 0u32;
    let mut all = Vec::new();
    for variant in &data.variants {
        if let Some((_, value)) = &variant.discriminant {
            base = Some(value);
            offset = 0;
        }
        let start = base.map_or(quote!(0), |base| quote!(#base));
        all.push(quote!(const { ::core::primitive::#integer::wrapping_add(#start, #offset as _) }));
        offset += 1;
    }
    all
}

fn discriminant_type(input: &DeriveInput) -> Ident {
    let integer = representation(&input.attrs).into_iter().find(|word| INTEGERS.iter().any(|name| word == name));
    integer.unwrap_or_else(|| format_ident!("isize"))
}
