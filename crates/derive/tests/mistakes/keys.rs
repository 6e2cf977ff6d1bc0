#[derive(dcbor::Serialize)]
struct Fields {
    #[dcbor(key = 1)]
    first: u8,
    #[dcbor(key = 1)]
    repeated: u8,
    forgotten: u8,
    #[serde(rename = "e\u{301}")]
    decomposed: u8,
    #[dcbor(key = "text")]
    #[serde(rename = "text")]
    text: u8,
}

#[derive(dcbor::Deserialize)]
enum Variants {
    #[dcbor(tag = 1)]
    First(u8),
    #[dcbor(tag = 1)]
    Repeated(u8),
    Forgotten,
    #[dcbor(key = 1, tag = 2)]
    Both,
    #[dcbor(other)]
    Empty,
}

#[derive(dcbor::Serialize)]
#[dcbor(variant_key = 1)]
enum Inline {
    #[dcbor(key = 1)]
    Variant {
        #[dcbor(key = 1)]
        field: u8,
    },
}

fn main() {}
