// A bearing block, with the shallow chamfers, tapers and fillets of a machined part.
$fn = 48;

module slab(size, height, inset) hull() {
    linear_extrude(height - inset / 2) square(size, center = true);
    linear_extrude(height) offset(-inset) square(size, center = true);
}

module along_y(from, length, radii)
    translate([0, from, 30]) rotate([-90, 0, 0]) cylinder(h = length, r1 = radii[0], r2 = radii[1]);

// The viewer has y up.
rotate([-90, 0, 0]) difference() {
    union() {
        slab([96, 44], 9, 4);
        hull() {
            along_y(-9, 18, [19, 19]);
            translate([-25, -9, 4]) cube([50, 18, 1]);
        }
        along_y(-14, 28, [15, 15]);
        along_y(-21, 7, [12.5, 15]);
        for (x = [-36, 36]) translate([x, 0, 0]) cylinder(h = 12, r = 7.5);
        translate([0, 0, 45]) cylinder(h = 9, r = 4.5, $fn = 6);
    }
    along_y(-30, 60, [9, 9]);
    translate([-2, -30, 30]) cube([4, 60, 11]);
    for (x = [-36, 36]) translate([x, 0, -1]) cylinder(h = 20, r = 4);
}
