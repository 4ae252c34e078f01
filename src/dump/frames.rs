//! A range of frames, as users write it.

use std::fmt;
use std::str::FromStr;

/// A range of frames. Both ends are included, and frames count from 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frames {
    pub first: u32,
    pub last: u32,
}

impl Frames {
    pub const ALL: Self = Self { first: 1, last: u32::MAX };

    pub fn only(frame: u32) -> Self {
        Self { first: frame, last: frame }
    }

    pub fn contains(self, frame: u32) -> bool {
        (self.first..=self.last).contains(&frame)
    }
}

impl Default for Frames {
    fn default() -> Self {
        Self::ALL
    }
}

impl FromStr for Frames {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let number = |part: &str, missing: Option<u32>| match (part.trim(), missing) {
            ("", Some(missing)) => Ok(missing),
            (digits, _) => match digits.parse() {
                Ok(0) => Err("frames count from 1".to_owned()),
                parsed => parsed.map_err(|_| {
                    format!("{text:?} is no frame or range, such as 7, 100-200 or 100-")
                }),
            },
        };
        let frames = match text.split_once('-') {
            Some((first, last)) => {
                Self { first: number(first, None)?, last: number(last, Some(u32::MAX))? }
            }
            None => Self::only(number(text, None)?),
        };
        (frames.first <= frames.last)
            .then_some(frames)
            .ok_or(format!("the range {text} ends before it starts"))
    }
}

impl fmt::Display for Frames {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self.last {
            u32::MAX => write!(out, "{}-", self.first),
            last if last == self.first => write!(out, "{last}"),
            last => write!(out, "{}-{last}", self.first),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranges_read_back_as_they_are_written() {
        for text in ["7", "100-200", "100-"] {
            assert_eq!(text.parse::<Frames>().unwrap().to_string(), text);
        }
        assert_eq!(" 3 - 4 ".parse(), Ok(Frames { first: 3, last: 4 }));
    }

    #[test]
    fn bad_ranges_are_refused_with_their_fault() {
        for (text, fault) in [
            ("0-5", "from 1"),
            ("9-3", "ends before"),
            ("-5", "no frame"),
            ("a", "no frame"),
            ("1-2-3", "no frame"),
        ] {
            assert!(text.parse::<Frames>().unwrap_err().contains(fault), "{text}");
        }
    }
}
