//! Reading the layout notation of a [`Form`](super::Form).

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Piece {
    Text(&'static str),
    /// The next child, and the level that it needs.
    Hole(u8),
    /// A place to break the line, and what stands there otherwise.
    Break(&'static str),
    Newline,
    /// By this many columns.
    Indent(u8),
    Group,
    /// The end of the innermost `Indent` or `Group`.
    Close,
}

pub fn pieces(mut layout: &'static str) -> impl Iterator<Item = Piece> {
    std::iter::from_fn(move || {
        let (piece, length) = first_piece(layout)?;
        layout = &layout[length..];
        Some(piece)
    })
}

#[inline]
fn first_piece(layout: &'static str) -> Option<(Piece, usize)> {
    Some(match layout.as_bytes() {
        [] => return None,
        [b'%', rest @ ..] => {
            let digits = rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
            let level = rest[..digits].iter().fold(0, |level, digit| level * 10 + (digit - b'0'));
            (Piece::Hole(level), 1 + digits)
        }
        [b'@', b' ', ..] => (Piece::Break(" "), 2),
        [b'@', b',', ..] => (Piece::Break(""), 2),
        [b'@', b';', ..] => (Piece::Newline, 2),
        [b'@', b'[', ..] => (Piece::Indent(2), 2),
        [b'@', b'|', ..] => (Piece::Indent(1), 2),
        [b'@', b'<', ..] => (Piece::Group, 2),
        [b'@', b']' | b'>', ..] => (Piece::Close, 2),
        [b'@', b'@' | b'%', ..] => (Piece::Text(&layout[1..2]), 2),
        [_, rest @ ..] => {
            let length = 1 + rest.iter().take_while(|byte| !matches!(byte, b'@' | b'%')).count();
            (Piece::Text(&layout[..length]), length)
        }
    })
}
