#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Version(u32);

#[derive(PartialEq, Eq, PartialOrd, Ord, dslcp::LexKey)]
struct Package {
    name: String,
    version: Version,
}

fn main() {}
