//! Gives the reason for the role of each draw that fixed function lets us rebuild.

use crate::scene::{
    Blend, Coverage, DirectDraw, DirectState, Draw, DrawPlan, Face, Label, Level, Role, Subject,
    TextureLinks, View,
};

pub fn label_in_view(view: &View, at: usize) -> Label {
    let draw = &view.draws[at];
    let links = TextureLinks::of(&view.draws, Face { draw: at as u32, triangle: 0 });
    let is_sky = view.surface_of(at).role == Role::Sky;
    let (role, reason) = match draw.role {
        _ if is_sky => (Role::Sky, "an unlit shell round the eye, or unlit under a layer of cloud"),
        Role::Surface | Role::CutOut if !draw.is_styled => {
            (Role::Overlay, "flat to the screen, with no perspective")
        }
        Role::Surface => (Role::Surface, surface_reason(draw, links)),
        Role::Effect => (Role::Effect, "a surface's triangles again, blended"),
        role => (role, usual_reason(role)),
    };
    // A program that draws its lightmaps first gives the base texture in a later pass.
    let base = links.base.and_then(|link| link.input(&view.draws).texture.id);
    let has_own = draw.subject.rule != Default::default() || !draw.role.is_solid();
    let texture = base.filter(|_| !has_own).or(draw.subject.texture);
    let coverage = match draw.role.is_solid() {
        true => Coverage::Replaces,
        false => coverage(draw.direct.as_deref()),
    };
    label(role, reason, draw.is_styled, Subject { texture, ..draw.subject }, coverage)
}

pub fn label_outside_view(draw: &DirectDraw) -> Label {
    let is_styled = draw.role != Role::Overlay && draw.plan != DrawPlan::Keep;
    let reason = match is_styled || draw.role == Role::Overlay {
        true => usual_reason(draw.role),
        false => "its picture has nothing 3D in it, or its look has no shading",
    };
    label(draw.role, reason, is_styled, draw.subject, coverage(Some(&draw.state)))
}

fn label(
    role: Role,
    reason: &'static str,
    is_styled: bool,
    subject: Subject,
    coverage: Coverage,
) -> Label {
    Label {
        role: role.name(),
        level: if is_styled { Level::Rebuilt } else { Level::None },
        reason: if subject.rule.role.is_some() { "a rule says so" } else { reason },
        subject,
        coverage,
    }
}

fn coverage(state: Option<&DirectState>) -> Coverage {
    if state.is_some_and(|it| it.blend == Blend::Opaque) {
        Coverage::Replaces
    } else {
        Coverage::Blends
    }
}

fn surface_reason(draw: &Draw, links: TextureLinks) -> &'static str {
    match draw.welded.as_ref().and_then(|mesh| mesh.baked) {
        _ if draw.material.is_none() => "opaque, with the colour that its texture units give",
        _ if links.light.is_some() => "opaque, and lit by a lightmap",
        _ if draw.lights.is_some() => "opaque, and lit by GL's lights",
        _ if draw.passes.has_added_light => "opaque, and lit by later passes",
        Some(_) => "opaque, and lit by its vertex colours",
        None => "opaque and unlit",
    }
}

fn usual_reason(role: Role) -> &'static str {
    match role {
        Role::Surface => "opaque",
        Role::CutOut => "its texels have holes",
        Role::LightPass { .. } => "a surface's triangles again, blended to multiply",
        Role::AddedLight => "a surface's triangles again, lit and blended to add",
        Role::Layer => "a surface's triangles again, blended by alpha",
        Role::Sheen => "a surface's triangles again, blended to brighten",
        Role::Depthless => "opaque and 3D, but writes no depth",
        Role::Effect => "blended, and lies on no surface",
        Role::Shadow => "a matrix has flattened it",
        Role::Line => "the program's own lines or points",
        Role::Mask => "plain black on a black clear colour",
        Role::Sky => "at the far plane, or unlit with no depth before the solids",
        Role::Background => "2D, and fills the viewport before the scene",
        Role::Overlay => "2D, or flat to the screen with no depth test",
        Role::Helper => "serves the program, and not the picture",
        Role::ShaderDrawn => "uses the program's own shaders",
    }
}
