use super::*;

fn complaint(name: &str, settings: &str) -> String {
    let (_, errors) = Style::parse(name, settings);
    assert_eq!(errors.len(), 1, "{errors:?}");
    errors[0].to_string()
}

#[test]
fn settings_apply_in_order() {
    let (style, errors) =
        Style::parse("", " ridge.width=3, ridge.color = red,,ridge.width=4,backdrop.color=none");
    assert_eq!(errors, []);
    assert_eq!(style.mode, Mode::Paint);
    assert_eq!(style.ridge, Pen { width: 4.0, color: Vec3::X });
    assert_eq!(style.backdrop, None);
}

#[test]
fn errors_name_the_mistake_and_the_nearest_valid_choice() {
    for (name, settings, mistake, nearest) in [
        ("cartooon", "", "cartooon", "cartoon"),
        ("Original", "", "Original", "original"),
        ("toon", "", "toon", "cartoon"),
        ("", "silouette.width=2", "silouette.width", "silhouette.width"),
        ("", "ridge.colour=red", "ridge.colour", "ridge.color"),
        ("", "exposure=2", "exposure", "tone.exposure"),
        ("", "silhouette.units=pixel", "pixel", "pixels"),
        ("", "ridge.color=blak", "blak", "black"),
        ("", "backdrop.color=non", "non", "none"),
        ("", "ridge.angle=200", "200", "180"),
        ("", "ridge.width=-1", "-1", "0"),
        ("", "ridge.width=3px", "3px", "3"),
    ] {
        let message = complaint(name, settings);
        assert!(message.contains(&format!("{mistake:?}")), "{message}");
        assert!(message.ends_with(&format!("(nearest valid: {nearest:?})")), "{message}");
    }
}

#[test]
fn values_with_no_near_neighbour_say_what_the_key_takes() {
    for settings in ["ridge.width=wide", "ridge.width=NaN", "ridge.width=inf", "ridge.width"] {
        assert!(complaint("", settings).ends_with("a number from 0 to 64"), "{settings}");
    }
    assert!(complaint("", "ridge.color=#12").ends_with("#rrggbb or a CSS colour name"));
}

#[test]
fn a_bad_setting_leaves_the_others_in_force() {
    let (style, errors) = Style::parse("cartoon", "ridge.width=x,valley.width=5");
    assert_eq!(errors.len(), 1);
    assert_eq!(style.ridge, Style::default().ridge);
    assert_eq!(style.valley.width, 5.0);
}

#[test]
fn every_printed_default_reads_back() {
    for option in OPTIONS {
        let setting = format!("{}={}", option.key, option.default_value());
        assert_eq!(Style::parse("", &setting), (Style::default(), vec![]), "{setting}");
    }
}
