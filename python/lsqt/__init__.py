"""Makes hairball graphs readable, by bundling their edges along a low-stretch tree.

>>> import lsqt, networkx
>>> drawing = lsqt.bundle(networkx.les_miserables_graph())
>>> drawing.save("figure.svg", theme="light")
"""

from ._bundle import bundle, draw
from ._drawing import Drawing
from ._jobs import InputWarning
from ._native import VERSION

__version__ = VERSION
__all__ = ["Drawing", "InputWarning", "bundle", "draw"]
