# The programs of the corpus that draw with their own shaders. games.sh sources this, and says what
# each function sets. The rectangles are model-labelled, from the bare pictures.
# shellcheck shell=bash disable=SC2034 # The callers read the variables.

# Debian has no Quake data. Without it the program fails, and the rest of the corpus still runs.
need_quake_data() {
    [[ ! -d ${QUAKE_BASEDIR-}/id1 ]] || return 0
    say "${packages[0]} needs QUAKE_BASEDIR, the folder that holds Quake's id1/"
    command=(false)
}

# use_glmark2 PROGRAM SCENE
use_glmark2() {
    packages=("$1-x11")
    command=("$1" --size 640x480 --benchmark "$2")
}

# use_screensaver NAME [ARG]...
use_screensaver() {
    packages=(xscreensaver-gl xscreensaver-gl-extra)
    command=("${project:?}/scripts/programs/screensaver" "$@") frame=20
}

# LibreQuake's demo is in a protocol that DarkPlaces lacks, so this writes one: a view of an ogre.
game_darkplaces() {
    home_file demo.pl <<'PERL'
sub send_block { my $block = join '', @_; print pack('V f<3', length $block, -5, 127, 0), $block }
sub stage { pack 'C C', 25, @_ }
sub model_at { my ($model, $x, $y, $z, $yaw) = @_; pack 'C4 (s< C)3', $model, 0, 0, 0, 8 * $x, 0, 8 * $y, $yaw, 8 * $z, 0 }
my ($view, $time, $server, $light, $player, $static, $baseline) = (5, 7, 11, 12, 15, 20, 22);
print "-1\n";
send_block pack('C V C C (Z*)6', $server, 15, 1, 0, 'View', 'maps/LQ_greenwood.bsp', 'progs/v_shot.mdl',
    'progs/ogre.mdl', '', ''), pack('C v', $view, 1), stage(1);
send_block pack('C v', $baseline, 1), model_at(0, 482, -913, 21, 90), chr($static), model_at(3, 440, -800, 21, 218), stage(2);
send_block map({ pack 'C C Z*', $light, $_, 'z' } 0 .. 63), stage(3);
# Each step has the time, a player with a shotgun and full health, and that player's entity.
send_block pack('C f< C v V C v C6 C2', $time, 1 + $_ / 30, $player, 0x4200, 1, 2, 100, 25, 25, 0, 0, 0, 1, 128, 1)
    for 0 .. 900;
PERL
    # shellcheck disable=SC2016 # The inner shell expands the arguments.
    command=(sh -c 'mkdir -p .darkplaces/id1 && perl demo.pl >.darkplaces/id1/view.dem && exec "$@"' sh
        darkplaces -nosound -window -width 640 -height 480 -basedir "$(realpath -m "${QUAKE_BASEDIR:-.}")"
        +sv_public 0 +timedemo view)
    frame=25
    hud=(320x48+160+432 48x55+87+425)
    need_quake_data
}

game_dsda-doom-shaders() {
    packages=(dsda-doom freedoom)
    command=(dsda-doom -iwad /usr/share/games/doom/freedoom2.wad -nosound -geom 640x480w -vidmode gl
        -warp 1 -skill 3)
    frame=50
    hud=(640x77+0+403)
}

game_etruscanvenus() { use_screensaver etruscanvenus -mode surface -appearance solid; }

game_glmark2() {
    use_glmark2 glmark2 shading:shading=phong:model=cat
    frame=20
}

game_glmark2-es2() {
    use_glmark2 glmark2-es2 bump:bump-render=normals
    frame=20
}

game_glmark2-terrain() {
    use_glmark2 glmark2 terrain
    frame=3
}

game_hypertorus() { use_screensaver hypertorus -mode surface -appearance bands; }

game_klein() { use_screensaver klein -mode surface -appearance solid -view-mode turn; }

game_minetest-shaders() {
    game_minetest
    packages=(minetest)
    local settings=.minetest/minetest.conf
    # shellcheck disable=SC2154 # launch.sh keeps the files.
    home_file "$settings" <<<"${home_files[$settings]/enable_shaders=false/enable_shaders=true}"
}

game_openarena-opengl2() {
    packages=(openarena)
    command=("${project:?}/scripts/programs/openarena" +set cl_renderer opengl2 +set com_hunkmegs 256)
    frame=100
    hud=(296x16+8+0 96x16+272+169 111x48+36+432 94x48+189+432 30x47+300+426 60x48+405+432 30x27+479+444
        82x26+558+403 48x48+592+432)
}

game_projectiveplane() { use_screensaver projectiveplane -mode surface -appearance solid -view-mode turn; }

game_pymol() {
    # Its launcher takes the first python3 on PATH, which may not be Debian's.
    command=(/usr/bin/python3 -m pymol -q -x -i -W 640 -H 462 peptide.pml) frame=3
    home_file peptide.pml <<'PML'
set internal_feedback, 0
fab MKWAEYLRHFAE, helix, ss=1
remove hydrogens
dss
show_as cartoon
show sticks, sidechain or name CA
orient
zoom helix, -2
PML
}

game_quakespasm() {
    command=(env STEP=0.5 QUAKE_BASEDIR="$(realpath -m "${QUAKE_BASEDIR:-.}")" "${project:?}/scripts/programs/quake")
    frame=105
    hud=(320x48+160+432 208x32+8+0)
    need_quake_data
}

game_romanboy() { use_screensaver romanboy -mode surface -appearance solid -view-mode turn; }

game_sphereeversion() {
    use_screensaver sphereeversion -mode surface -appearance solid -graticule off -deformation-speed 100
    frame=30
}
