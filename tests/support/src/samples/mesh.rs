//! Meshes of two elements.

/// A square and a triangle in Gmsh 2.
pub const GMSH_2: &str = "$MeshFormat\n2.2 0 8\n$EndMeshFormat
$PhysicalNames\n3\n1 7 \"edge\"\n2 7 \"top face\"\n2 4 \"core\"\n$EndPhysicalNames
$Nodes\n5\n1 0 0 0\n2 1 0 0\n3 1 1 0\n4 0 1 0\n9 0.5 2 0\n$EndNodes
$Elements\n3\n1 1 2 7 1 1 2\n2 3 2 4 1 1 2 3 4\n3 2 2 7 2 4 3 9\n$EndElements\n";

/// The same in Gmsh 4.
pub const GMSH_4: &str = "$MeshFormat\n4.1 0 8\n$EndMeshFormat
$PhysicalNames\n2\n2 7 \"top face\"\n2 4 \"core\"\n$EndPhysicalNames
$Entities\n1 0 2 0\n1 0 0 0 0\n1 0 0 0 1 1 0 1 4 0\n2 0 1 0 1 2 0 1 7 0\n$EndEntities
$Nodes\n2 5 1 9\n2 1 0 4\n1\n2\n3\n4\n0 0 0\n1 0 0\n1 1 0\n0 1 0\n2 2 0 1\n9\n0.5 2 0\n$EndNodes
$Elements\n3 3 1 3\n0 1 15 1\n1 1\n2 1 3 1\n2 1 2 3 4\n2 2 2 1\n3 4 3 9\n$EndElements\n";

/// The same for VABS.
pub const VABS: &str = "1 2\n1 0 0 # flags\n0 0 0 0\n\n5 2 2\n1 0 0\n2 1 0\n3 1 1\n4 0 1\n5 0.5 2
1 1 2 3 4 0 0 0 0 0\n2 4 3 5 0 0 0 0 0 0\n1 2 90\n2 1 0\n1 1 0\n2 2 30
1 0\n7.0D10 0.25\n2700\n2 1\n3 2 1\n6 5 4\n0.1 0.2 0.3\n1800\n";

/// A BECAS folder of two squares.
pub const BECAS: [(&str, &str); 5] = [
    ("N2D.in", "7 0 0\r\n2 1 0\r\n3 1 1\r\n4 0 1\r\n5 1 2\r\n6 0 2\r\n"),
    ("e2d.in", "1.0e+01 7 2 3 4 0 0 0 0\n20 4 3 5 6 0 0 0 0\n"),
    ("EMAT.in", "20 1 15 180\n10 1 0 0\n"),
    ("MATPROPS.in", "3 2 1 6 5 4 0.1 0.2 0.3 1800\n"),
    ("FAILMAT.in", "1  9 8 0  6 5 4  -3 -2 -1  0.01 0 0  0 0 0  0.02 0 0\n"),
];
