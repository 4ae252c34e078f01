//! Keeps a message short, however long the input that it quotes.

/// The most characters in a word or a quotation, and in a whole message.
const LONGEST_PART: usize = 200;
const LONGEST_MESSAGE: usize = 1500;
/// How much is kept of each end of a part that is too long.
const KEPT_OF_PART: usize = 40;

/// The message, with the middle left out of each overlong word or quotation.
pub fn shorten(message: &str) -> String {
    let (mut rest, mut short) = (message, String::new());
    while !rest.is_empty() {
        let part;
        (part, rest) = rest.split_at(part_length(rest));
        short += &without_middle(part, LONGEST_PART, KEPT_OF_PART);
    }
    without_middle(&short, LONGEST_MESSAGE, LONGEST_PART)
}

/// The length of the quotation that `text` starts with, or else of its first word and one space.
fn part_length(text: &str) -> usize {
    let quote = text.chars().next().filter(|first| matches!(first, '"' | '`'));
    let mut is_escaped = false;
    let closes = |letter| {
        let closes = Some(letter) == quote && !is_escaped;
        is_escaped = letter == '\\' && !is_escaped;
        closes
    };
    let quotation = quote.and_then(|_| text[1..].find(closes)).map(|end| end + 2);
    quotation.or_else(|| text.find([' ', '\n']).map(|end| end + 1)).unwrap_or(text.len())
}

fn without_middle(text: &str, longest: usize, kept: usize) -> String {
    let count = text.chars().count();
    if count <= longest {
        return text.into();
    }
    text.chars().take(kept).chain("...".chars()).chain(text.chars().skip(count - kept)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_cause_outlasts_a_huge_word_or_quotation() {
        for input in ["é".repeat(9999), format!("{:?}", "a \" b".repeat(9999))] {
            let short = shorten(&format!("line 3: {input} is no number"));
            assert!(short.starts_with("line 3: ") && short.ends_with(" is no number"), "{short}");
            assert!(short.chars().count() < 110, "{short}");
        }
        assert!(shorten(&"a ".repeat(9999)).len() < 500);
    }

    #[test]
    fn an_ordinary_message_is_kept_whole() {
        let message = "cannot read \"a b.toml\": use `inkgl run`, or \"unclosed";
        assert_eq!(shorten(message), message);
    }
}
