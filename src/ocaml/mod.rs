//! OCaml's tokens and literals, for Pisa's `.ml` reader and for the grader.

mod cursor;
mod lexer;
mod literal;

pub use cursor::Cursor;
pub use lexer::{Kind, Lexer, Token, endless_comment, tokens};
pub use literal::{integer, quoted, unquote, unquoted, wrapped};
