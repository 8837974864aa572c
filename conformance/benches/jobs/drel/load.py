"""Load a DDLm dictionary with PyCifRW, ready to derive values: load.py DICTIONARY."""

import contextlib
import io
import sys

from CifFile import CifDic

with contextlib.redirect_stdout(io.StringIO()):
    CifDic(sys.argv[1], grammar="2.0", do_dREL=True)
