"""Wenchuan appendices B to E: each printed column was added up from the page, so that no cell can change unseen."""

from fractions import Fraction

import pytest

from rules.tables.printed import read_blocks

# Table, mortar; rows, dashes; the sums of the lower limits, upper limits, both ends of each spacing, and heights.
TOTALS = """
B.0.1-1 M2.5   93   44   225.1   429.1   1077.2   322.9
B.0.1-1 M5     93   11   359.3   729.5   1077.2   322.9
B.0.1-1 M7.5   93    6   358.8   817.2   1077.2   322.9
B.0.1-1 M10    93    1   372.5   858.8   1077.2   322.9
B.0.1-2 M5     44   12   140.8   234.5    434.0   145.2
B.0.1-2 M7.5   44    0   180.9   324.5    434.0   145.2
B.0.1-2 M10    44    0     176   334.1    434.0   145.2
C.0.1-1 M2.5   64   32   151.0   257.5    680.4   223.7
C.0.1-1 M5     64   10   233.3   425.3    680.4   223.7
C.0.1-1 M7.5   64    5   240.3   463.2    680.4   223.7
C.0.1-1 M10    64    1   257.3   491.2    680.4   223.7
C.0.1-2 M5     37    9   119.9   181.3    342.2   121.8
C.0.1-2 M7.5   37    0   154.4   242.9    342.2   121.8
C.0.1-2 M10    37    0     148     243    342.2   121.8
C.0.1-3 M0.7   29   11    82.8     108    209.7   105.5
C.0.1-3 M1     29    1   118.3   166.6    209.7   105.5
C.0.1-4 M2.5   36    6   126.2   240.8    350.8   123.6
C.0.1-4 M5     36    3   133.3   259.7    350.8   123.6
C.0.1-4 M7.5   36    0   145.2     279    350.8   123.6
C.0.1-4 M10    36    0     144     279    350.8   123.6
D.0.1-1 M0.7   32    5   124.7   175.2    240.6   117.5
D.0.1-1 M1     32    1   128.7   197.8    240.6   117.5
D.0.1-2 M0.7   19    6      52    75.8    130.8    61.8
D.0.1-2 M1     19    1      72   101.9    130.8    61.8
E.0.1-1 M2.5   49    6   179.3   398.5    518.4   168.2
E.0.1-1 M5     49    0   201.9   451.1    518.4   168.2
E.0.1-1 M7.5   49    0   197.1   454.2    518.4   168.2
E.0.1-1 M10    49    0     196     455    518.4   168.2
E.0.1-2 M1     81   14     268   529.7    807.6   279.2
E.0.1-2 M2.5   81    5   304.3   704.4    807.6   279.2
E.0.1-2 M5     81    0     324   763.1    807.6   279.2
E.0.1-2 M7.5   81    0     324   771.6    807.6   279.2
E.0.1-2 M10    81    0     324   773.4    807.6   279.2
"""


def both_ends(label):
    ends = label.replace("?", "0").split("~")
    return Fraction(ends[0]) + Fraction(ends[-1])


@pytest.mark.parametrize("table", dict.fromkeys(line[:7] for line in TOTALS.strip().splitlines()))
def test_the_columns_add_up(table):
    rows = [(block, line) for block in read_blocks(table) for line in block.lines]
    for mortar, *totals in (line.split()[1:] for line in TOTALS.splitlines() if line.startswith(table)):
        pairs = [line.pairs[block.mortars.index(Fraction(mortar[1:]))] for block, line in rows]
        assert list(map(Fraction, totals)) == [
            len(pairs),
            pairs.count((None, None)),
            sum(lower or 0 for lower, _ in pairs),
            sum(upper or 0 for _, upper in pairs),
            sum(both_ends(line.label) for _, line in rows),
            sum(block.height_m for block, _ in rows),
        ]
