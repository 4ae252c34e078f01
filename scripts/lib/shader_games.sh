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

game_avogadro() {
    command=(avogadro2 -geometry 800x600 ring.xyz) frame=4
    hud=(800x89+0+0 266x489+0+89 800x22+0+578 34x34+295+513)
    home_file ring.xyz < <(awk 'BEGIN {
        print "18\nCyclohexane"
        for (i = 0; i < 6; i++) {
            x = cos(i * 1.0472); y = sin(i * 1.0472); z = i % 2 ? 1 : -1
            print "C", 1.46 * x, 1.46 * y, 0.25 * z
            print "H", 1.52 * x, 1.52 * y, 1.34 * z
            print "H", 2.48 * x, 2.48 * y, -0.12 * z
        }
    }')
}

game_colobot() {
    command=(colobot -resolution 640x480 -graphics gl33 -runscene missions103)
    frame=110 keys=90:Escape
    hud=(88x27+5+5 534x22+42+38 640x87+0+393 100x13+540+380 13x21+318+238)
}

game_cube2() {
    packages+=(cube2-data)
    command=(cube2 -t0 -w640 -h480 -lcolos) frame=225
    home_file .cube2/autoexec.cfg < <(printf '%s\n' 'mastername ""' 'autoupdateservers 0' 'consize 0' 'showfps 0')
    hud=(97x33+4+439 78x33+136+439 79x33+266+439)
}

# LibreQuake's demo is in a protocol that DarkPlaces lacks, so this writes one: a view of an ogre.
game_darkplaces() {
    home_file demo.pl <<'PERL'
sub send_block { my $block = join '', @_; print pack('V f<3', length $block, -5, 127, 0), $block }
sub stage { pack 'C C', 25, @_ }
sub model_at {
    my ($model, $x, $y, $z, $yaw) = @_;
    pack 'C4 (s< C)3', $model, 0, 0, 0, 8 * $x, 0, 8 * $y, $yaw, 8 * $z, 0;
}
my ($view, $time, $server, $light, $player, $static, $baseline) = (5, 7, 11, 12, 15, 20, 22);
print "-1\n";
send_block pack('C V C C (Z*)6', $server, 15, 1, 0, 'View', 'maps/LQ_greenwood.bsp', 'progs/v_shot.mdl',
    'progs/ogre.mdl', '', ''), pack('C v', $view, 1), stage(1);
send_block pack('C v', $baseline, 1), model_at(0, 482, -913, 21, 90),
    chr($static), model_at(3, 440, -800, 21, 218), stage(2);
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

game_f3d() {
    packages+=(glmark2-data)
    command=(f3d --resolution '640,480' /usr/share/glmark2/models/bunny.obj) frame=2
}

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

game_godot3() {
    packages=(godot3-runner)
    command=(godot3-runner --audio-driver Dummy --resolution 640x480 --path yard) frame=5
    hud=(66x14+9+9)
    home_file yard/project.godot < <(printf '%s\n' config_version=4 '[application]' 'run/main_scene="res://yard.tscn"')
    home_file yard/yard.tscn < <(printf '%s\n' '[gd_scene format=2]' \
        '[ext_resource path="res://yard.gd" type="Script" id=1]' '[node name="Yard" type="Spatial"]' \
        'script = ExtResource( 1 )')
    home_file yard/yard.gd <<'GD'
extends Spatial

func add_shape(mesh, place, size, color):
    var shape = MeshInstance.new()
    shape.mesh = mesh
    shape.translation = place
    shape.scale = size
    shape.material_override = SpatialMaterial.new()
    shape.material_override.albedo_color = color
    add_child(shape)

func _ready():
    add_shape(CubeMesh.new(), Vector3(0, -1.1, 0), Vector3(7, 0.1, 7), Color.darkseagreen)
    add_shape(CubeMesh.new(), Vector3(-2, 0, -1), Vector3.ONE, Color.wheat)
    add_shape(PrismMesh.new(), Vector3(-2, 1.6, -1), Vector3(1.2, 0.6, 1.1), Color.firebrick)
    add_shape(CylinderMesh.new(), Vector3(1.5, 0.5, -2), Vector3(0.8, 1.5, 0.8), Color.steelblue)
    add_shape(SphereMesh.new(), Vector3(1, 0, 1.2), Vector3.ONE, Color.orange)
    var sun = DirectionalLight.new()
    sun.rotation_degrees = Vector3(-50, -30, 0)
    sun.shadow_enabled = true
    add_child(sun)
    var camera = Camera.new()
    camera.environment = Environment.new()
    camera.environment.background_mode = Environment.BG_SKY
    camera.environment.background_sky = ProceduralSky.new()
    add_child(camera)
    camera.look_at_from_position(Vector3(1.5, 2, 4.5), Vector3(-0.2, 0.2, 0), Vector3.UP)
    var label = Label.new()
    label.text = "Score 100"
    label.rect_position = Vector2(10, 10)
    add_child(label)
GD
}

game_godot3-gles2() {
    game_godot3
    command+=(--video-driver GLES2)
}

# Its window is always as large as the screen.
game_goxel() {
    command=(goxel hill.txt) frame=4
    hud=(2560x58+0+0 44x1518+0+58 4x1518+2556+58 2560x24+0+1576 52x86+88+1477)
    home_file hill.txt < <(awk 'BEGIN {
        for (x = -14; x < 14; x++) for (y = -14; y < 14; y++) for (z = 0; z < 8 + 7 * cos(x / 4) * cos(y / 5); z++)
            print x, y, z, (z < 5 ? "b08050" : z < 12 ? "60b040" : "f0f0f0")
    }')
}

game_hypertorus() { use_screensaver hypertorus -mode surface -appearance bands; }

game_klein() { use_screensaver klein -mode surface -appearance solid -view-mode turn; }

# Debian has no library of parts, so this writes one with a single brick.
game_leocad() {
    command=(leocad --libpath ldraw wall.ldr) frame=2
    hud=(800x92+0+0 306x482+494+92 3x482+0+92 800x26+0+574 83x83+403+99)
    home_file '.config/LeoCAD Software/LeoCAD.conf' < <(printf '%s\n' '[Settings]' CheckForUpdates=0)
    home_file ldraw/p/box.dat < <(printf '4 16 %s\n' '-1 0 -1 1 0 -1 1 0 1 -1 0 1' '-1 1 -1 1 1 -1 1 1 1 -1 1 1' \
        '-1 0 -1 1 0 -1 1 1 -1 -1 1 -1' '-1 0 1 1 0 1 1 1 1 -1 1 1' \
        '-1 0 -1 -1 0 1 -1 1 1 -1 1 -1' '1 0 -1 1 0 1 1 1 1 1 1 -1')
    home_file ldraw/parts/brick.dat < <(printf '%s\n' '0 Brick' '1 16 0 0 0 40 0 0 0 24 0 0 0 20 box.dat' \
        '1 16 '{-30,-10,10,30}' -4 '{-10,10}' 5 0 0 0 4 0 0 0 5 box.dat')
    home_file wall.ldr < <(printf '1 %s 1 0 0 0 1 0 0 0 1 brick.dat\n' '4 -80 -24 0' '1 0 -24 0' '2 80 -24 0' \
        '14 -40 -48 0' '15 40 -48 0' '4 0 -72 0' '14 20 -24 -60')
}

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

# The built-in profile would turn its shaders off.
game_quakespasm() {
    command=(env INKGL_LEGACY=0 STEP=0.5 QUAKE_BASEDIR="$(realpath -m "${QUAKE_BASEDIR:-.}")" "${project:?}/scripts/programs/quake")
    frame=105
    hud=(320x48+160+432 208x32+8+0)
    need_quake_data
}

game_romanboy() { use_screensaver romanboy -mode surface -appearance solid -view-mode turn; }

game_sphereeversion() {
    use_screensaver sphereeversion -mode surface -appearance solid -graticule off -deformation-speed 100
    frame=30
}

game_supertuxkart() {
    command=(supertuxkart --windowed --screensize=640x480 --no-sound --race-now --track=hacienda --numkarts=4
        --seed=7 --disable-dynamic-lights)
    home_file .config/supertuxkart/config-0.10/config.xml \
        <<<'<stkconfig version="8"><enable_internet value="2"/></stkconfig>'
    frame=40
    hud=(126x21+507+12 39x155+8+25 182x182+3+289 108x95+518+374)
}

game_supertuxkart-advanced() {
    game_supertuxkart
    packages=(supertuxkart)
    command=(env SUPERTUXKART_ROOT_PATH=./extra/ "${command[@]/--disable-dynamic-lights/--enable-dynamic-lights}")
    # With texture buffers, loading the track takes minutes in software.
    home_file extra/graphical_restrictions.xml \
        <<<'<graphical-restrictions><card contains="llvmpipe" disable="TextureBufferObject"/></graphical-restrictions>'
}

game_warzone2100() {
    # No setting stops its check for updates, but curl refuses a proxy of an unknown kind.
    command=(env -u no_proxy -u NO_PROXY https_proxy=off://off http_proxy=off://off warzone2100
        --window --resolution=640x480 --nosound --gfxbackend=opengl --noshadows --skirmish=highground.json
        --autogame)
    frame=8
    hud=(612x77+12+19 132x132+6+343 132x258+421+198 140x108+382+372 70x24+139+421 318x13+155+464)
}
