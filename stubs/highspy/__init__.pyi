# highspy exports the compiled solver `_Highs`, but its own top-level stub leaves it out. The
# submodules below resolve to the stubs that highspy ships.

from highspy._core import HighsBasis as HighsBasis
from highspy._core import HighsBasisStatus as HighsBasisStatus
from highspy._core import HighsModelStatus as HighsModelStatus
from highspy._core import HighsSolution as HighsSolution
from highspy._core import HighsStatus as HighsStatus
from highspy._core import MatrixFormat as MatrixFormat
from highspy._core import ObjSense as ObjSense
from highspy._core import _Highs as _Highs
from highspy.highs import Highs as Highs

kHighsInf: float
