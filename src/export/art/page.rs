//! A sheet of paper with a real size, and where a picture lies on it.

use std::fmt::{self, Display, Formatter};
use std::str::FromStr;

use glam::Vec2;

/// Each size's name, and its width and height in millimetres when it is upright.
const NAMED: [(&str, [f32; 2]); 9] = [
    ("A0", [841.0, 1189.0]),
    ("A1", [594.0, 841.0]),
    ("A2", [420.0, 594.0]),
    ("A3", [297.0, 420.0]),
    ("A4", [210.0, 297.0]),
    ("A5", [148.0, 210.0]),
    ("letter", [215.9, 279.4]),
    ("legal", [215.9, 355.6]),
    ("tabloid", [279.4, 431.8]),
];
/// The shortest and the longest side, in millimetres. A PDF page can be no longer.
const SIDES: std::ops::RangeInclusive<f32> = 10.0..=5000.0;
const USUAL_MARGIN: f32 = 10.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Page {
    /// In millimetres, as the margin is.
    size: Vec2,
    /// A page with a name is turned to suit the picture.
    name: Option<&'static str>,
    margin: Option<f32>,
}

/// Maps the window to a page, whose y axis points up too. The unit is a millimetre, or with no page a pixel.
#[derive(Clone, Copy)]
pub struct Placement {
    pub page: Vec2,
    pub origin: Vec2,
    pub scale: f32,
}

impl Page {
    pub fn with_margin(self, margin: f32) -> Result<Self, String> {
        let most = self.size.min_element() / 2.0;
        match (0.0..most).contains(&margin) {
            true => Ok(Self { margin: Some(margin), ..self }),
            false => Err(format!("the margin must be from 0 to under {most} mm on this page")),
        }
    }
}

impl Placement {
    /// The picture is as large as the margins allow, and in the middle.
    pub fn new(picture: Vec2, page: Option<Page>) -> Self {
        let Some(Page { size, name, margin }) = page else {
            return Self { page: picture, origin: Vec2::ZERO, scale: 1.0 };
        };
        let page =
            if name.is_some() && picture.x > picture.y { Vec2::new(size.y, size.x) } else { size };
        let margin = margin.unwrap_or(USUAL_MARGIN.min(page.min_element() / 10.0));
        let scale = ((page - 2.0 * margin) / picture).min_element();
        Self { page, origin: (page - picture * scale) / 2.0, scale }
    }
}

/// The text is a name or `WxHmm`, and may end in `+MARGIN`.
impl FromStr for Page {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        if let Some((page, margin)) = text.split_once('+') {
            return page.parse::<Self>()?.with_margin(margin.parse().unwrap_or(f32::NAN));
        }
        if let Some(&(name, size)) = NAMED.iter().find(|it| it.0.eq_ignore_ascii_case(text)) {
            return Ok(Self { size: size.into(), name: Some(name), margin: None });
        }
        let lower = text.to_lowercase();
        let sides = lower.strip_suffix("mm").and_then(|it| it.split_once('x'));
        let size =
            sides.and_then(|(width, height)| Some([width.parse().ok()?, height.parse().ok()?]));
        match size {
            Some(size) if size.iter().all(|it| SIDES.contains(it)) => {
                Ok(Self { size: size.into(), name: None, margin: None })
            }
            Some(_) => {
                Err(format!("a page's sides are from {} to {} mm", SIDES.start(), SIDES.end()))
            }
            None => Err(format!(
                "a page is {}, or a size such as 300x200mm",
                NAMED.map(|it| it.0).join(", ")
            )),
        }
    }
}

impl Display for Page {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match self.name {
            Some(name) => out.write_str(name)?,
            None => write!(out, "{}x{}mm", self.size.x, self.size.y)?,
        }
        self.margin.map_or(Ok(()), |margin| write!(out, "+{margin}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_named_page_turns_with_the_picture_and_a_given_size_does_not() {
        let place = |page: &str| Placement::new(Vec2::new(400.0, 200.0), page.parse().ok());
        let Placement { page, origin, scale } = place("a4");
        assert_eq!(
            (page.to_array(), origin.to_array(), scale * 400.0),
            ([297.0, 210.0], [10.0, 35.75], 277.0)
        );
        let Placement { page, origin, .. } = place("100x300mm+0");
        assert_eq!((page.to_array(), origin.to_array()), ([100.0, 300.0], [0.0, 125.0]));
    }

    #[test]
    fn a_page_reads_back_as_it_was_written_and_nonsense_is_refused() {
        for text in ["letter", "A3+12.5", "300.5x200mm"] {
            assert_eq!(text.parse::<Page>().unwrap().to_string(), text);
        }
        for text in ["", "A9", "300x200", "0x5mm", "nanxinfmm", "A4+105", "A4+-1", "A4+x"] {
            assert!(text.parse::<Page>().is_err(), "{text}");
        }
    }
}
