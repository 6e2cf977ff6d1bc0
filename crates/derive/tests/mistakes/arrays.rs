#[derive(dcbor::Serialize)]
#[dcbor(array)]
struct Array {
    #[dcbor(optional)]
    early: Option<u8>,
    #[dcbor(key = 1)]
    keyed: u8,
    #[serde(skip_serializing_if = "Option::is_none")]
    skipped: Option<u8>,
}

#[derive(dcbor::Serialize)]
struct Map {
    #[dcbor(key = 1, optional)]
    field: Option<u8>,
}

fn main() {}
