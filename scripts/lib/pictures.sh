# Taking, judging and laying out many pictures. Source common.sh and install.sh first.
# A picture is named by its stem: STEM.png, with the program's output in STEM.log.
# shellcheck shell=bash

# Builds what every picture needs, and sets $work to a scratch folder. INKGL may name a ready command.
prepare_for_pictures() {
    need_snap
    need_packages fonts-dejavu-core
    if [[ ${INKGL-} ]]; then
        inkgl=$(command -v "$INKGL") || die "INKGL is '$INKGL', which is not a command"
    else
        need_rust
        build_release
    fi
    forget_inkgl_settings
    work=$(mktemp -d)
    trap 'wait; rm -rf "$work"' EXIT
    # Both would otherwise be compiled anew for each picture.
    export SNAP_GRABBER=$work/grabber.so MESA_SHADER_CACHE_DIR=$work/shaders
    build_grabber "$SNAP_GRABBER"
}

# take_picture FRAME STEM COMMAND [ARG]...: prints ok, ended, hung or warned. The notice that a
# program draws with shaders is no warning of a fault.
take_picture() {
    local limit=${TIME_LIMIT:-60} start=$SECONDS
    rm -f "$2.png"
    if ! "${project:?}/scripts/snap" --timeout "$limit" "$1" "$2.png" "${@:3}" &>"$2.log"; then
        if ((SECONDS - start >= limit)); then echo hung; else echo ended; fi
    elif grep 'inkgl: ' "$2.log" | grep -v 'with its own shaders' >/dev/null; then
        echo warned
    else
        echo ok
    fi
}

# take_styled STYLE FRAME STEM COMMAND [ARG]...: takes STEM-STYLE, as `take_variant` does.
take_styled() { take_variant "$1" "$2" "$3" "${inkgl:?}" run --style "$1" -- "${@:4}"; }

# take_variant NAME FRAME STEM COMMAND [ARG]...: takes STEM-NAME and compares it with STEM-bare.
# Prints identical, different, blank, or what went wrong in `take_picture`.
take_variant() {
    local styled=$3-$1 bare=$3-bare outcome
    outcome=$(take_picture "$2" "$styled" "${@:4}")
    if [[ $outcome != ok ]]; then
        echo "$outcome"
    elif same_picture "$bare" "$styled"; then
        echo identical
    elif is_blank "$styled" && ! is_blank "$bare"; then
        echo blank
    else
        echo different
    fi
}

# scripts/snap writes nothing but the pixels, so equal pictures are equal files.
same_picture() { cmp -s "$1.png" "$2.png"; }

# No edges at all, since a style's backdrop alone may be a gradient.
is_blank() {
    [[ $(convert "$1.png" -morphology Edge Diamond -separate -evaluate-sequence Max \
        -format '%[fx:maxima < 0.02]' info:) == 1 ]]
}

# line_up STEM LABEL OUT.png NAME...: each STEM-NAME in a row. A missing picture shows as red.
line_up() {
    local name pictures=()
    for name in "${@:4}"; do
        if [[ -s $1-$name.png ]]; then pictures+=("$1-$name.png"); else pictures+=(xc:darkred); fi
    done
    convert -size "${SIZE:?}" "${pictures[@]}" -resize "$SIZE" +append +repage \
        -background white -splice 0x24 -font DejaVu-Sans -pointsize 18 -annotate +2+18 "$2" "$3"
}

# pair_up STEM LABEL OUT.png
pair_up() { line_up "$@" bare cartoon; }

# make_sheet COLUMNS OUT.png TILE.png...
make_sheet() {
    montage -font DejaVu-Sans "${@:3}" -tile "$1x" -geometry +6+3 -strip "PNG24:$2"
}
