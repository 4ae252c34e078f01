//! Each way in which OpenGL 1.x colours a surface is either styled or left untouched.

use crate::harness::*;

fn assert_colored_cube(name: &str, variant: &str) {
    cartoon(name, variant).assert_cartoon_colored_cube();
}

mod texgen {
    use super::*;

    test_variants!(
        texgen,
        assert_inked_over_own_colors,
        [object_linear, eye_linear, sphere_map, texture_matrix]
    );
}

mod fog {
    use super::*;

    test_variants!(fog_modes, assert_inked_over_own_colors, [linear, exp, exp2, coordinate]);
}

mod combiners {
    use super::*;

    test_variants!(
        combiners,
        assert_inked_over_own_colors,
        [replace, modulate, decal, blend, add, add_signed]
    );
    test_variants!(
        combiners,
        assert_inked_over_own_colors,
        [subtract, interpolate, dot3, inverted_operand, added_on_unit_1]
    );
}

mod lighting {
    use super::*;

    #[test]
    fn two_sided() {
        cartoon("two_sided", "default").assert_cartoon_cube();
    }

    /// The bare picture tells how much light each point gets.
    fn assert_tones_follow_the_light(name: &str, variant: &str) {
        let (picture, original) = (cartoon(name, variant), bare(name, variant));
        let light = |point| f32::from(original.at(point)[0]) / f32::from(layout::GREY[0]);
        let tone = |point| Tone::for_light(light(point), Tone::THRESHOLDS);
        for expected in [Tone::Shadow, Tone::Highlight] {
            // A tile away from a border, where lighting by vertex and by pixel may differ.
            let is_well_inside = |&point: &Vec2| {
                Rect::new(-5, -5, 10, 10).pixels().all(|step| tone(point + step) == expected)
            };
            let pixels = Rect::new(90, 90, 140, 140).pixels().filter(is_well_inside);
            picture.assert_color(pixels, expected.of(layout::GREY));
        }
    }

    test_variants!(
        local_lights,
        assert_tones_follow_the_light,
        [spot_cutoff, spot_exponent, attenuation]
    );
}

mod materials {
    use super::*;

    test_variants!(
        materials,
        assert_colored_cube,
        [color_material, color_tracks_specular, color_kept_after_tracking]
    );
    test_variants!(
        materials,
        assert_colored_cube,
        [between_blocks, inside_begin, inside_begin_in_list]
    );

    #[test]
    fn gl_itself_draws_every_variant_alike() {
        let reference = bare("materials", "color_material");
        for name in ["materials", "flat_shading"] {
            variants(name).iter().for_each(|variant| bare(name, variant).assert_alike(&reference));
        }
    }
}

mod flat_shading {
    use super::*;

    test_variants!(
        flat_shading,
        assert_colored_cube,
        [quads, polygon, triangles, fan, triangle_strip, quad_strip]
    );
}

mod attribute_stacks {
    use super::*;

    test_variants!(
        attribute_stacks,
        styled_cube,
        [all, groups, in_list, unsaved_state_stays, overflow, client]
    );
}
