"""Reads gcsc's DXF drawings back with ezdxf. The argument is gcsc."""

import subprocess
import sys
import tempfile
import unittest

import ezdxf

GCSC = sys.argv.pop()


def drawing_of(source):
    with tempfile.TemporaryDirectory() as folder:
        path = folder + "/out.dxf"
        done = subprocess.run([GCSC, "solve", "-", "-o", path], input=source, text=True, capture_output=True, check=True)
        return ezdxf.readfile(path), done.stderr


class Dxf(unittest.TestCase):
    def test_has_true_arcs_and_no_construction(self):
        drawing, warnings = drawing_of("""
            point O = (1, 2)
            point P = (1, -3)
            point Q = (-2, 6)
            point mark = (9, 9)
            construction point hidden = (7, 7)
            arc bow(O, P, Q)
            circle hole(O) = radius 0.5
            segment chord(P, Q)
            construction segment spoke(O, P)
            line guide(O, Q)
            """)
        self.assertFalse(drawing.audit().has_errors)
        mark, bow, hole, chord = drawing.modelspace()
        self.assertEqual([e.dxftype() for e in (mark, bow, hole, chord)], ["POINT", "ARC", "CIRCLE", "LINE"])
        self.assertEqual(mark.dxf.location, (9, 9, 0))
        self.assertTrue(bow.start_point.isclose((1, -3, 0)) and bow.end_point.isclose((-2, 6, 0)))
        self.assertEqual((hole.dxf.center, hole.dxf.radius), ((1, 2, 0), 0.5))
        self.assertEqual((chord.dxf.start, chord.dxf.end), ((1, -3, 0), (-2, 6, 0)))
        self.assertIn("no curve for guide", warnings)

    def test_trims_corners_and_leaves_out_a_side_that_is_used_up(self):
        drawing, _ = drawing_of("rounded_rectangle r(origin, 40, 10, 5)")
        lines = [(e.dxf.start, e.dxf.end) for e in drawing.query("LINE")]
        arcs = [(e.start_point, e.end_point) for e in drawing.query("ARC")]
        self.assertEqual((len(lines), len(arcs)), (2, 4))
        self.assertTrue(lines[0][0].isclose((-15, -5, 0)) and lines[0][1].isclose((15, -5, 0)))
        ends = [end for edge in lines + arcs for end in edge]
        for end in ends:
            self.assertEqual(sum(end.isclose(other, abs_tol=1e-9) for other in ends), 2)

    def test_states_the_unit_of_the_file(self):
        units = ezdxf.units.InsertUnits
        for name, unit in [("um", units.Microns), ("mm", units.Millimeters), ("cm", units.Centimeters),
                           ("m", units.Meters), ("in", units.Inches), ("ft", units.Feet)]:
            drawing, _ = drawing_of(f"unit {name}\npoint A = (3, 0)")
            self.assertEqual(drawing.header["$INSUNITS"], unit)
            self.assertEqual(drawing.modelspace()[0].dxf.location, (3, 0, 0))

    def test_keeps_heights_in_space(self):
        drawing, _ = drawing_of("space 3d\npoint A = (1, 2, 3)\nsegment s(origin, A)")
        self.assertEqual(drawing.modelspace()[0].dxf.end, (1, 2, 3))


unittest.main()
