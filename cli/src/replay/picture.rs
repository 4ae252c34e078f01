//! Sizes, tiles, and a frame's pixels cut to them.

use std::fs;
use std::path::Path;
use std::str::FromStr;

use anyhow::{Context, Result, ensure};
use image::codecs::png::PngEncoder;
use image::{DynamicImage, Rgba, RgbaImage, imageops};
use inkgl_core::player::LONGEST_SIDE;

fn pair(text: &str) -> Option<[u32; 2]> {
    let (first, second) = text.split_once(['x', 'X'])?;
    Some([first.parse().ok()?, second.parse().ok()?]).filter(|pair| !pair.contains(&0))
}

pub fn parse_size(text: &str) -> Result<[u32; 2], String> {
    let size = pair(text).ok_or("a size is written like 1280x720")?;
    let is_within = size.iter().all(|&side| side <= LONGEST_SIDE);
    is_within.then_some(size).ok_or(format!("the limit is {LONGEST_SIDE} pixels a side"))
}

#[derive(Clone, Copy)]
pub struct Tile {
    grid: [u32; 2],
    /// The tile's column and row.
    cell: [u32; 2],
}

impl FromStr for Tile {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let parts = text
            .split_once(':')
            .and_then(|(grid, index)| pair(grid).zip(index.parse::<u32>().ok()));
        let (grid @ [columns, rows], index) = parts.ok_or("a tile is written like 3x2:0")?;
        let last = u64::from(columns) * u64::from(rows) - 1;
        let tile = Self { grid, cell: [index % columns, index / columns] };
        (u64::from(index) <= last)
            .then_some(tile)
            .ok_or(format!("the tiles of {columns}x{rows} count from 0 to {last}"))
    }
}

impl Tile {
    /// The size of a whole picture whose tiles have this size.
    pub fn whole(self, tile: [u32; 2]) -> [u32; 2] {
        [0, 1].map(|axis| tile[axis].saturating_mul(self.grid[axis]).min(LONGEST_SIDE))
    }

    /// The tile's first pixel and length along one axis, in a picture that is `side` pixels long.
    fn span(self, axis: usize, side: u32) -> (u32, u32) {
        let edge =
            |index: u32| (u64::from(side) * u64::from(index) / u64::from(self.grid[axis])) as u32;
        (edge(self.cell[axis]), edge(self.cell[axis] + 1) - edge(self.cell[axis]))
    }
}

/// Centres what was drawn in a picture of size `whole`, and cuts out a tile.
pub fn centre_and_crop(
    drawn: RgbaImage,
    whole: [u32; 2],
    tile: Option<Tile>,
    bars: Rgba<u8>,
) -> Result<RgbaImage> {
    let tile = tile.unwrap_or(Tile { grid: [1, 1], cell: [0, 0] });
    let [(x, width), (y, height)] = [0, 1].map(|axis| tile.span(axis, whole[axis]));
    ensure!(
        width > 0 && height > 0,
        "a picture of {}x{} has fewer pixels than tiles",
        whole[0],
        whole[1]
    );
    if (width, height) == drawn.dimensions() && [width, height] == whole {
        return Ok(drawn);
    }
    let mut picture = RgbaImage::from_pixel(width, height, bars);
    let offset = |whole: u32, drawn: u32, start: u32| {
        (i64::from(whole) - i64::from(drawn)) / 2 - i64::from(start)
    };
    imageops::replace(
        &mut picture,
        &drawn,
        offset(whole[0], drawn.width(), x),
        offset(whole[1], drawn.height(), y),
    );
    Ok(picture)
}

pub fn save(picture: RgbaImage, path: &Path) -> Result<()> {
    let mut file = Vec::new();
    let has_alpha = picture.pixels().any(|it| it[3] < u8::MAX);
    let picture = DynamicImage::from(picture);
    let picture = if has_alpha { picture } else { picture.into_rgb8().into() };
    picture.write_with_encoder(PngEncoder::new(&mut file))?;
    fs::write(path, file).with_context(|| format!("cannot write {path:?}"))
}
