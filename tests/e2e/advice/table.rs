//! The tables of cases, and SAP written on one line.

/// The fields of each line that is not blank or a comment.
pub fn rows<const N: usize>(table: &'static str) -> impl Iterator<Item = [&'static str; N]> {
    table.lines().filter(|line| !line.is_empty() && !line.starts_with('#')).map(|line| {
        let fields: Vec<&str> = line.split('¦').map(str::trim).collect();
        fields.try_into().unwrap_or_else(|_| panic!("this line has not {N} fields: {line}"))
    })
}

/// Sets `A: CLA B; HTR 0` in SAP's columns. A card that starts with `*` is left as it is.
pub fn in_columns(cards: &str) -> String {
    let card = |card: &str| match card.split_once(':') {
        _ if card.starts_with('*') => format!("{card}\n"),
        Some((label, rest)) => format!("{label:<7}{}\n", rest.trim()),
        None => format!("       {card}\n"),
    };
    cards.split(';').map(str::trim).map(card).collect()
}
