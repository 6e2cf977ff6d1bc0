#[derive(dcbor::Serialize)]
#[serde(untagged)]
enum Untagged {
    #[dcbor(tag = 1)]
    Variant(u8),
}

#[derive(dcbor::Deserialize)]
#[serde(deny_unknown_fields)]
struct Rest {
    #[dcbor(rest)]
    rest: dcbor::Map,
    #[dcbor(key = 1, bytes)]
    #[serde(with = "dcbor::bytes")]
    twice: Vec<u8>,
}

#[derive(dcbor::Serialize)]
#[dcbor(map)]
struct Unknown;

fn main() {}
