"""Holds what examples/clippers/operation-counts.md says against `symflat count`.

Usage: operation_counts.py SYMFLAT, with tools/dev/report on PYTHONPATH.
"""

import itertools
import sys
import unittest

from counts import (ARITHMETIC, OPERATIONS, SAMPLES, count_averaged, count_each,
                    edges_cut, images)
from regions import STARTS, survey

SYMFLAT = sys.argv.pop(1)


def total(counts, *names):
    return sum(counts[name] for name in names)


class SymmetricForm(unittest.TestCase):
    def test_counts_of_the_main_paths(self):
        rows = [[counts[name] for name in OPERATIONS[:6]]
                for counts in count_averaged(SYMFLAT, "NLN", SAMPLES)]
        self.assertEqual(rows, [
            # compare, add, subtract, multiply, divide, negate
            [8, 0, 0, 0, 0, 0],
            [7.5, 1, 3, 1, 1, 3],
            [8, 1, 4, 2, 1, 9],
            [3.5, 0, 0, 0, 0, 6],
            [8, 1, 3, 1, 1, 6],
            [8, 2, 4, 2, 2, 6],
            [2.5, 0, 0, 0, 0, 6],
            [3.75, 0, 0, 0, 0, 7.5],
            [8, 1, 4, 2, 1, 16],
            [10, 2, 6, 4, 2, 16]])


class FlattenedForm(unittest.TestCase):
    """Each segment on its own, with no averaging, on every path."""

    @classmethod
    def setUpClass(cls):
        # No line between two of these points meets a corner of the window.
        xs = (-7.31, -1.73, -0.41, 0.59, 1.37, 5.93)
        ys = (-6.17, -1.29, -0.67, 0.23, 1.91, 8.11)
        points = list(itertools.product(xs, ys))
        segments = [image for segment in itertools.product(points, points)
                    for image in images(segment)[:2]]
        cls.runs = list(zip(segments, count_each(SYMFLAT, "NLN", segments),
                            count_each(SYMFLAT, "flat", segments)))

    def test_has_no_negation_and_no_call(self):
        for segment, _, flat in self.runs:
            self.assertEqual(total(flat, "negate", "call"), 0, segment)

    def test_never_does_more_of_anything(self):
        # A negation that is folded into an addition makes it a subtraction.
        kinds = [["compare"], ["add", "subtract"], ["multiply"], ["divide"], ["assign"]]
        for (segment, original, flat), kind in itertools.product(self.runs, kinds):
            self.assertLessEqual(total(flat, *kind), total(original, *kind),
                                 (segment, kind))

    def test_drops_the_test_that_leftedge_repeats(self):
        saved = set()
        for segment, original, flat in self.runs:
            (x1, y1), (x2, _) = segment
            repeats = abs(y1) < 1 and (x1 < -1 < x2 or x2 < 1 < x1)
            saved.add((repeats, original["compare"] - flat["compare"]))
        self.assertEqual(saved, {(False, 0), (True, 1)})

    def test_divides_once_for_each_intersection_that_it_returns(self):
        for segment, _, flat in self.runs:
            self.assertEqual(flat["divide"], len(edges_cut(segment) or ""), segment)


class Conclusions(unittest.TestCase):
    """The eight conclusions of section VIII of the paper."""

    @classmethod
    def setUpClass(cls):
        cls.cells = [cell for start in STARTS.values()
                     for cell in survey(SYMFLAT, start)]

    def counts(self, where=lambda cell: True):
        """The counts of CS, LB and NLN in some cells."""
        found = [tuple(cell.counts[name] for name in ("CS", "LB", "NLN"))
                 for cell in self.cells if where(cell)]
        self.assertTrue(found)
        return found

    def test_1_nln_divides_least(self):
        for cs, lb, nln in self.counts():
            self.assertLessEqual(nln["divide"], min(cs["divide"], lb["divide"]))

    def test_2_nln_compares_least(self):
        for cs, lb, nln in self.counts():
            self.assertLess(nln["compare"], min(cs["compare"], lb["compare"]))
        for cs, lb, nln in self.counts(lambda cell: cell.cut != ""):
            self.assertTrue(0.26 < nln["compare"] / cs["compare"] < 0.47)
            self.assertTrue(0.43 < nln["compare"] / lb["compare"] < 0.72)

    def test_3_nln_is_cheapest_for_all_costs_that_the_paper_allows(self):
        # Every such list of costs is a sum of multiples of these.
        extremes = [["compare"], ["add", "subtract"], ["multiply", "divide"],
                    ["subtract", "divide"], ["divide"]]
        for (cs, lb, nln), kind in itertools.product(self.counts(), extremes):
            self.assertLessEqual(total(nln, *kind),
                                 min(total(cs, *kind), total(lb, *kind)), kind)

    def test_4_lb_does_most_arithmetic(self):
        for cs, lb, nln in self.counts():
            for other in (cs, nln):
                self.assertGreater(total(lb, "multiply", "divide"),
                                   total(other, "multiply", "divide"))
                self.assertGreaterEqual(total(lb, *ARITHMETIC),
                                        total(other, *ARITHMETIC))

    def test_5_cs_compares_most_unless_both_ends_are_inside(self):
        for cs, lb, _ in self.counts(lambda cell: cell.cut != ""):
            self.assertGreaterEqual(cs["compare"], lb["compare"])

    def test_6_only_lb_does_arithmetic_for_a_trivial_reject(self):
        def trivial(cell):
            return any(abs(start) > 1 and start * end > 0
                       for start, end in zip(cell.start, cell.zone))

        for cs, lb, nln in self.counts(trivial):
            self.assertEqual(total(cs, *ARITHMETIC) + total(nln, *ARITHMETIC), 0)
            self.assertGreater(lb["divide"], 0)

    def test_7_lb_does_most_when_both_ends_are_inside(self):
        for cs, lb, nln in self.counts(lambda cell: cell.cut == ""):
            for name in ("compare", "subtract", "divide"):
                self.assertGreater(lb[name], max(cs[name], nln[name]))

    def test_8_cs_does_most_between_opposite_corners(self):
        def opposite(cell):
            return cell.start == STARTS["corner"] and cell.zone == (1, -1) and cell.cut

        for cs, lb, _ in self.counts(opposite):
            self.assertGreater(cs["compare"], 2 * lb["compare"])
            self.assertGreater(total(cs, "add", "subtract"),
                               total(lb, "add", "subtract"))


if __name__ == "__main__":
    unittest.main()
